using System.Globalization;

namespace DsgeFast.Tests.Data;

/// <summary>A way of writing a period, given its first day.</summary>
/// <param name="Heading">What stands over the dates. A bar separates two columns.</param>
/// <param name="Months">The length of a period.</param>
/// <param name="Write">Its cells.</param>
internal sealed record DateSpelling(string Heading, int Months, Func<DateTime, string> Write);

/// <summary>Dates as offices and programs write them, made by .NET's calendar and not ours.</summary>
internal static class DateSpellings
{
    private static readonly int[] Lengths = [1, 3, 12];
    private static readonly bool[] Both = [true, false];
    private static readonly string[] Roman = "I II III IV V VI VII VIII IX X XI XII".Split(' ');
    private static readonly string[] Ordinal = ["1st", "2nd", "3rd", "4th"];
    private static readonly string[] French =
        "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.".Split(' ');

    public static IEnumerable<DateSpelling> All() =>
        [.. Quarters(), .. Halves(), .. Lengths.SelectMany(AnyLength), .. Packed(), .. Others()];

    private static IEnumerable<DateSpelling> Quarters()
    {
        // {0} is the first day, {1} the quarter, {2} that in roman, and {3} as an ordinal.
        string[] texts =
        [
            .. "{0:yyyy}Q{1} {0:yyyy}q{1} {0:yyyy}-Q{1} {0:yyyy}:{1} {0:yyyy}:0{1}".Split(' '),
            .. "{0:yyyy}-T{1} {0:yyyy}K{1} {0:yyyy}-{2} {0:yyyy}:{2} {0:yyyy}T{2}".Split(' '),
            .. "{0:yyyy}.{2} {2}/{0:yyyy} {1}Q{0:yyyy} {1}Q{0:yy} Q{1}-{0:yy}".Split(' '),
            .. "{0:yyyy}-{1} {0:yyyy}/{1} {0:yyyy}Q0{1} X{0:yyyy}.Q{1} {0:yy}:{1}".Split(' '),
            "{0:yyyy} Q{1}",
            "Q{1} {0:yyyy}",
            "T{1} {0:yyyy}",
            "{3} quarter {0:yyyy}",
            "{0:yyyy}Q{1} [YR{0:yyyy}Q{1}]",
            "{0:yy}Q{1}",
        ];
        string[] numbers =
        [
            "{0:yyyy}{1}",
            "{0:yyyy}0{1}",
            "{0:yyyy}.{1}",
            "{0:yyyy}.0{1}",
            .. "{0:yy}{1} {0:yy}0{1} {0:yy}.{1} {1}{0:yy} {1}.{0:yy} {1}{0:yyyy}".Split(' '),
        ];
        string[] pairs = ["{0:yyyy}|{1}", "{0:yyyy}|Q{1}", "{0:yyyy}|{2}", "{0:yy}|{1}"];
        return
        [
            .. texts.Select(format => Quarter("when", format)),
            .. numbers.SelectMany(format => new[] { Quarter("date", format), Quarter("", format) }),
            .. pairs.Select(format => Quarter("Year|Quarter", format)),
            Quarter("|", "{0:yyyy}|{1}"),
            Quarter("qtr|yr", "{1}|{0:yyyy}"),
            Quarter("Year|Period", "{0:yyyy}|Q0{1}"),
        ];

        static DateSpelling Quarter(string heading, string format) =>
            new(heading, 3, day => Format(format, day, (day.Month + 2) / 3));
    }

    private static IEnumerable<DateSpelling> Halves() =>
        [
            new("", 6, day => Format("{0:yyyy}-S{1}", day, (day.Month + 5) / 6)),
            new("", 6, day => Format("{0:yyyy}H{1}", day, (day.Month + 5) / 6)),
        ];

    /// <summary>A day or a month may stand for a month, a quarter or a year.</summary>
    private static IEnumerable<DateSpelling> AnyLength(int months)
    {
        string[] texts =
        [
            .. "yyyy-MM-dd yyyy/MM/dd M/d/yyyy dd/MM/yyyy dd.MM.yyyy M/d/yy dd/MM/yy".Split(' '),
            .. "d-MMM-yy ddMMMyyyy MMM-yy yyyy-MM yyyy'm'M yyyy-'M'MM MM/yyyy".Split(' '),
            "MMMM d, yyyy",
            "dddd, d MMMM yyyy",
            "yyyy MMM",
            "yyyy-MM-dd HH:mm:ss+00:00",
            "yyyy-MM-ddTHH:mm:ss.fffZ",
            "M/d/yyyy h:mm:ss tt",
        ];
        List<DateSpelling> all =
        [
            .. texts.Select(text => Of("", day => Format($"{{0:{text}}}", day))),
        ];
        foreach (string heading in new[] { "DATE", "" })
        {
            all.Add(Of(heading, day => Format("{0:yyyyMMdd}", day)));
            all.Add(Of(heading, day => Format("{0:yyyyMM}", day)));
            all.Add(Of(heading, day => Format("{0:yyMMdd}", day)));
            all.Add(Of(heading, day => Format("{0:ddMMyyyy}", Last(day))));
            all.Add(Of(heading, day => Format("{0:Mddyyyy}", day)));
            all.Add(Of(heading, day => Format("{0:yyyyMMddHHmmss}", day)));
            all.Add(Of(heading, day => $"{(day - DateTime.UnixEpoch).Days}"));
            all.Add(Of(heading, day => $"{(int)day.ToOADate()}"));
            all.Add(Of(heading, day => $"{(int)Last(day).ToOADate()}"));
            all.Add(Of(heading, day => $"{(int)day.ToOADate() + 693_960}"));
            all.Add(Of(heading, day => $"{(long)(day - DateTime.UnixEpoch).TotalSeconds}"));
            all.Add(Of(heading, day => Number(day.Year + (day.Month - 1) / 12.0, "0.###")));
            all.Add(Of(heading, day => Number(day.Year + (day.Month - 1) / 12.0, "F2")));
        }

        all.Add(Of("time", day => Number(day.Year + (day.Month - 1 + months / 2.0) / 12, "R")));
        all.Add(Of("", day => Format("{0:M/d/yyyy}", Last(day))));
        all.Add(Of("", day => Format("{0:dd/MM/yy}", Last(day))));
        all.Add(Of("", day => Format("{0:yyyy-MM-dd}", LastWorking(day))));
        all.Add(Of("", day => $"{French[day.Month - 1]} {day.Year}"));
        return all;

        DateSpelling Of(string heading, Func<DateTime, string> write) =>
            new(heading, months, write);

        DateTime Last(DateTime day) => day.AddMonths(months).AddDays(-1);

        DateTime LastWorking(DateTime day) =>
            Enumerable
                .Range(0, 3)
                .Select(back => Last(day).AddDays(-back))
                .First(last => last.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday));
    }

    /// <summary>Months and quarters in numbers, also as a spreadsheet leaves them, without zeros.</summary>
    private static IEnumerable<DateSpelling> Packed() =>
        from format in "yyMM yy.MM MMyy MM.yy MMyyyy MM.yyyy ddMMyy MMddyy".Split(' ')
        from months in Lengths[..2]
        from hasZeros in Both
        select new DateSpelling("", months, day =>
            Digits(Format($"{{0:{format}}}", day), hasZeros)
        );

    private static string Digits(string text, bool hasZeros) =>
        hasZeros ? text : Number(double.Parse(text, CultureInfo.InvariantCulture), "R");

    private static IEnumerable<DateSpelling> Others() =>
        [
            new("", 1, day => Format("{0:yyyy}:{0:MM}", day)),
            new("", 1, day => $"{day.Year}-{Roman[day.Month - 1]}"),
            new("Date", 1, day => Number(day.Year + day.Month / 100.0, "0.##")),
            new("Datum", 1, day => Format("{0:MM.yyyy}", day)),
            new("year|month", 1, day => $"{day.Year}|{day.Month}"),
            new("year|month", 3, day => $"{day.Year}|{day.Month}"),
            new("year|month|day", 1, day => $"{day.Year}|{day.Month}|1"),
            new("Jahr|", 1, day => Format("{0:yyyy}|{0:MMMM}", day)),
            new("year", 12, day => $"{day.Year}"),
            new("obs", 12, day => $"{day.Year}.0"),
            new("", 12, day => $"{day.Year}Y"),
            new("", 12, day => $"{day.Year} [YR{day.Year}]"),
            new("", 12, day => $"{day.Year}/{(day.Year + 1) % 100:D2}"),
        ];

    private static string Format(string format, DateTime day, int part = 1) =>
        string.Format(
            CultureInfo.InvariantCulture,
            format,
            day,
            part,
            Roman[part - 1],
            Ordinal[part - 1]
        );

    private static string Number(double value, string format) =>
        value.ToString(format, CultureInfo.InvariantCulture);
}
