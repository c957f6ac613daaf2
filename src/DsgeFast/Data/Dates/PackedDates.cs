using System.Globalization;

namespace DsgeFast.Data.Dates;

/// <summary>
/// Dates in plain numbers that show little of being dates, such as 961, 96.25 and 01011996.
/// Many other numbers fit these, so they count only if they are in order and step like a calendar.
/// </summary>
internal static class PackedDates
{
    private const int ShortYear = 2;
    private const int FewestDates = 4;

    /// <summary>With earlier years at their end, serials and 20011231 would fit too.</summary>
    private const int FirstYear = 1900;
    private const int LastYear = 2099;

    /// <summary>
    /// A letter for each digit of the year, the quarter or the month. Years since 1900 reach 100 in
    /// 2000, and c is that 1, or else 0 or absent.
    /// </summary>
    private static readonly string[] Layouts =
        "cyyq yyqq cyymm qqyy mmyy qqyyyy mmyyyy qq.yy mm.yy qq.yyyy mm.yyyy".Split(' ');

    private static readonly (string Layout, DateStyle Style)[] DayLayouts =
    [
        ("mmddyyyy", DateStyle.MonthFirst),
        ("ddmmyyyy", DateStyle.DayFirst),
        ("yymmdd", DateStyle.YearFirst),
        ("mmddyy", DateStyle.MonthFirst),
        ("ddmmyy", DateStyle.DayFirst),
    ];

    /// <summary>The readings that fit the labels and step like a calendar.</summary>
    /// <param name="labels">All different, in the order of the file.</param>
    /// <param name="heading">Only one that vouches for them makes dates of 59.75 and 311259.</param>
    public static List<DateReading> Readings(string[] labels, DateHeading heading)
    {
        bool isVouched = heading == DateHeading.Certain;
        IEnumerable<DateReading?> inDigits = Layouts
            .Select(layout => DateReading.OfNumbers(labels, text => Unpacked(text, layout)))
            .Concat(DayLayouts.Select(day => OfDays(labels, day.Layout, day.Style)));
        IEnumerable<DateReading?> afterYear = NumericDates.PartAfterYear().Select(OfShortYears);
        IEnumerable<DateReading?> fractions = NumericDates
            .Fractions()
            .Select(OfShortYears)
            .Where(reading => isVouched && StartsCredibly(reading));

        // Day by day, these are a run like any other.
        DateReading? ofYear = DateReading.OfNumbers(labels, DayOfYear);
        ofYear = isVouched || ofYear is { Spacing.Months: > 0 } ? ofYear : null;
        return
        [
            .. inDigits
                .Concat(afterYear)
                .Concat(fractions)
                .Append(ofYear)
                .OfType<DateReading>()
                .Where(StepsLikeACalendar)
                .Where(reading => IsMoreThanARun(reading, labels, isVouched)),
        ];

        DateReading? OfShortYears(Func<string, Period?> way) =>
            DateReading.OfNumbers(labels, text => WithShortYear(text, way));
    }

    /// <summary>59, 60 and so on, for a column that is named as the years.</summary>
    public static DateReading? Years(string[] labels)
    {
        DateReading? years = DateReading.OfNumbers(labels, text => Unpacked(text, "yy"));
        bool countsOff = years is { Spacing.Step: 1 } && StepsLikeACalendar(years);
        return countsOff && StartsCredibly(years) ? years : null;
    }

    private static DateReading? OfDays(string[] labels, string layout, DateStyle style) =>
        DateReading.OfNumbers(labels, text => Unpacked(text, layout), style);

    private static bool StepsLikeACalendar(DateReading reading)
    {
        bool keepsStep = reading.IsRegular || reading.Spacing is { Months: Period.Daily, Step: 1 };
        return reading.Found.Length >= FewestDates
            && reading.IsSorted
            && keepsStep
            && !LacksTheSameParts(reading);
    }

    /// <summary>101 to 110 and 201 to 210 are codes, and not years without their last months.</summary>
    private static bool LacksTheSameParts(DateReading reading)
    {
        int months = reading.Spacing.Months;
        int parts = reading.Found.DistinctBy(date => reading.Spacing.PeriodOf(date).Month).Count();
        return reading.Skipped > 1 && months > 0 && parts < Period.Yearly / months;
    }

    /// <summary>
    /// Any run of whole numbers passes for years at the end of a date, for the parts of one year or
    /// for the days of one month. A date shows by its carry into the next field, or by its length.
    /// </summary>
    private static bool IsMoreThanARun(DateReading reading, string[] labels, bool isVouched)
    {
        const int DayWithShortYear = 6;
        Period[] dates = reading.Found;
        int digits = labels.Min(label => Whole(label).Length);
        bool isWholeDay =
            digits > DayWithShortYear
            || (isVouched && digits == DayWithShortYear && dates[0].IsDay);
        return reading.Spacing switch
        {
            _ when isWholeDay => true,
            _ when dates[0].IsDay && digits < DayWithShortYear - 1 => false,
            { Months: Period.Daily } => dates.Any(date => date.Month != dates[0].Month),
            { Step: not 1 } => false,
            { Months: Period.Yearly } => reading.Style == DateStyle.YearFirst,
            _ => dates[0].IsDay || dates.Any(date => date.Year != dates[0].Year),
        };
    }

    /// <summary>
    /// Even steps, as in 0, 0.25, 0.5, may be a simulation's time. They are taken for dates only where
    /// they start in the years whose data were written so.
    /// </summary>
    private static bool StartsCredibly(DateReading? reading) =>
        reading?.Found.Min(date => date.Year) is >= NumericDates.FirstCredibleYear and < 2000;

    /// <summary>96.25 as the way reads 1996.25, with the century left open.</summary>
    private static Period? WithShortYear(string text, Func<string, Period?> way)
    {
        string whole = Whole(text);
        string decimals = NumericDates.Plain(text)[whole.Length..];
        string inFull = $"19{whole.PadLeft(ShortYear, '0')}{decimals}";
        Period? date = whole.Length <= ShortYear ? way(inFull) : null;
        return date is { } found ? found with { Year = found.Year % Period.Century } : null;
    }

    /// <summary>1959274 is the first of October.</summary>
    private static Period? DayOfYear(string text)
    {
        const int Thousand = 1000;
        double number = NumericDates.NumberOf(text);
        if (!double.IsInteger(number) || !NumericDates.IsYear(number / Thousand))
        {
            return null;
        }

        (int year, int day) = Math.DivRem((int)number, Thousand);
        Period? date = Period.OfDayNumber(new DateOnly(year, 1, 1).DayNumber + day - 1);
        return date?.Year == year ? date : null;
    }

    private static string Whole(string text) => NumericDates.Plain(text).Split('.')[0];

    private static Period? Unpacked(string text, string layout)
    {
        if (Padded(text, layout) is not { } digits)
        {
            return null;
        }

        if (layout is ['c', ..] && Field('c') > 1)
        {
            return null;
        }

        int year = Field('y');
        if (layout.Count(letter => letter == 'y') > ShortYear && year is < FirstYear or > LastYear)
        {
            return null;
        }

        return layout switch
        {
            _ when layout.Contains('d') => Day(year, Field('m'), Field('d')),
            _ when layout.Contains('m') => Period.OfPart(year, Field('m'), Period.Monthly),
            _ when layout.Contains('q') => Period.OfPart(year, Field('q'), Period.Quarterly),
            _ => Period.OfPart(year, 1, Period.Yearly),
        };

        int Field(char letter) =>
            int.Parse(
                digits[layout.IndexOf(letter)..(layout.LastIndexOf(letter) + 1)],
                CultureInfo.InvariantCulture
            );
    }

    private static Period? Day(int year, int month, int day) =>
        DateText.Parse($"{year:D2}-{month}-{day}", DateStyle.YearFirst);

    /// <summary>With the zeros that a number loses at either end. Null if it does not fit.</summary>
    private static string? Padded(string text, string layout)
    {
        string[] parts = NumericDates.Plain(text).Split('.');
        string[] fields = layout.Split('.');
        if (parts.Length > 2 || !parts.All(part => part.All(char.IsAsciiDigit)))
        {
            return null;
        }

        string whole = parts[0].PadLeft(fields[0].Length, '0');
        string decimals = parts is [_, string written] ? written.TrimEnd('0') : "";
        int places = fields is [_, string field] ? field.Length : 0;
        bool fits = whole.Length == fields[0].Length && decimals.Length <= places;
        return fits ? $"{whole}.{decimals.PadRight(places, '0')}" : null;
    }
}
