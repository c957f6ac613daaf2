using System.Globalization;

namespace DsgeFast.Data.Dates;

/// <summary>
/// The ways in which a plain number can be a date. None of them proves that it is one, so
/// <see cref="DateReader"/> asks the heading and the other rows too.
/// </summary>
internal static class NumericDates
{
    /// <summary>Day 0 of a spreadsheet, counting Excel's 29 February 1900.</summary>
    public static readonly int SerialOrigin = new DateOnly(1899, 12, 30).DayNumber;

    /// <summary>Few data start earlier, and smaller numbers are as likely to count rows.</summary>
    public const int FirstCredibleYear = 1927;

    private const int FirstYear = 1200;
    private const int LastYear = 2300;
    private const int YearDigits = 4;

    /// <summary>Day 0 of MATLAB's datenum, whose year 0 has 366 days.</summary>
    private const int DatenumOrigin = -367;

    private static readonly int UnixOrigin = new DateOnly(1970, 1, 1).DayNumber;

    /// <summary>Those whose digits show the year, and so can serve as labels.</summary>
    public static IEnumerable<Func<string, Period?>> Spelled() =>
        [Year, Fraction, .. PartAfterYear(), Tenths, TimeStamp];

    /// <summary>Those in which the decimals are a share of the year.</summary>
    public static IEnumerable<Func<string, Period?>> Fractions() => [Fraction, Tenths];

    /// <summary>Those in which the number of the quarter or the month follows.</summary>
    public static IEnumerable<Func<string, Period?>> PartAfterYear() =>
        [
            text => Digits(text, DateStyle.Quarters),
            text => Digits(text, DateStyle.Months),
            Hundredths,
        ];

    /// <summary>Those that count days, seconds, or their thousandths or billionths.</summary>
    /// <param name="serialOrigin">Day 0 of the spreadsheet that the numbers come from.</param>
    public static IEnumerable<Func<string, Period?>> Counted(int serialOrigin) =>
        [
            text => Count(text, serialOrigin, perDay: 1),
            text => Count(text, DatenumOrigin, perDay: 1),
            DaysOfR,
            text => Count(text, UnixOrigin, Period.SecondsADay),
            text => Count(text, UnixOrigin, 1e3 * Period.SecondsADay),
            text => Count(text, UnixOrigin, 1e9 * Period.SecondsADay),
        ];

    /// <summary>1959, or 1959.0 as pandas writes it.</summary>
    public static Period? Year(string text)
    {
        double year = NumberOf(text);
        bool isValid = IsYear(year) && double.IsInteger(year);
        return isValid ? Period.OfPart((long)year, 1, Period.Yearly) : null;
    }

    /// <summary>NaN for what is no number.</summary>
    public static double NumberOf(string text)
    {
        // Every cell of a table comes here, and most need no cleaning.
        CultureInfo culture = CultureInfo.InvariantCulture;
        bool isNumber =
            double.TryParse(text, NumberStyles.Float, culture, out double number)
            || double.TryParse(Plain(text), NumberStyles.Float, culture, out number);
        return isNumber ? number : double.NaN;
    }

    /// <summary>The runs of digits in a text.</summary>
    public static IEnumerable<double> WholesIn(string text) =>
        string.Concat(text.Select(c => char.IsAsciiDigit(c) ? c : ' '))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(NumberOf);

    public static bool IsYear(double number) => number is >= FirstYear and < LastYear;

    public static bool StartsOrEndsMonth(Period day) =>
        day.Day == 1 || Period.OfDayNumber(day.DayNumber + 1) is { Day: 1 };

    /// <summary>Without flags, and with a point for a decimal comma.</summary>
    public static string Plain(string text) => DateText.Bare(text).Replace(',', '.');

    /// <summary>1959.75 is October. It may be rounded, and may mark the period's middle.</summary>
    private static Period? Fraction(string text)
    {
        // Two decimals are off by up to 0.005 years, or 0.06 months.
        const double Rounding = 0.07;
        double year = NumberOf(text);
        double months = Period.Yearly * year;
        double nearestHalf = Math.Round(2 * months) / 2;
        if (!IsYear(year) || Math.Abs(months - nearestHalf) > Rounding)
        {
            return null;
        }

        return new Period(Year: 0, Month: 1, Period.Monthly).MonthsLater((long)nearestHalf);
    }

    /// <summary>19594 and 1959.4; 195910, 1959.10 and 10.1959; 19591001.</summary>
    private static Period? Digits(string text, DateStyle style)
    {
        string[] parts = Plain(text).Split('.') switch
        {
            [{ Length: 5 or 6 } whole, .. [] or ["0"]] => [whole[..4], whole[4..]],
            [{ Length: 8 } whole, .. [] or ["0"]] => [whole[..4], whole[4..6], whole[6..]],
            [{ Length: YearDigits } year, string part] => [year, part],
            [string part, { Length: YearDigits } year] => [year, part],
            _ => [],
        };
        bool hasYear = parts.Length > 0 && IsYear(NumberOf(parts[0]));
        return hasYear ? DateText.Parse(string.Join('-', parts), style) : null;
    }

    /// <summary>1959.01 to 1959.12, where October has lost its last zero.</summary>
    private static Period? Hundredths(string text)
    {
        double year = NumberOf(text);
        double month = Math.Round(100 * (year - Math.Floor(year)), digits: 6);
        bool isValid = IsYear(year) && double.IsInteger(month);
        return isValid ? Period.OfPart((long)year, (int)month, Period.Monthly) : null;
    }

    /// <summary>1959.0, 1959.3, 1959.5 and 1959.8: quarters in a cell of one decimal.</summary>
    private static Period? Tenths(string text)
    {
        double year = NumberOf(text);
        int quarter = Math.Round(10 * (year - Math.Floor(year)), digits: 6) switch
        {
            0 => 1,
            2 or 3 => 2,
            5 => 3,
            7 or 8 => 4,
            _ => 0,
        };
        return IsYear(year) ? Period.OfPart((long)year, quarter, Period.Quarterly) : null;
    }

    /// <summary>195910010930 or 19591001093000.</summary>
    private static Period? TimeStamp(string text)
    {
        string[] formats = ["yyyyMMddHHmm", "yyyyMMddHHmmss"];
        CultureInfo culture = CultureInfo.InvariantCulture;
        bool isStamp = DateTime.TryParseExact(text, formats, culture, default, out DateTime time);
        return isStamp && IsYear(time.Year) ? Period.TryParse(time.ToString("s", culture)) : null;
    }

    /// <summary>R counts days from 1970. Any small number would fit, but few fall on such days.</summary>
    private static Period? DaysOfR(string text) =>
        Count(text, UnixOrigin, perDay: 1) is { } day && StartsOrEndsMonth(day) ? day : null;

    private static Period? Count(string text, int origin, double perDay)
    {
        Period? day = Period.OfDayNumber(origin + NumberOf(text) / perDay);
        return day is { } found && IsYear(found.Year) ? found : null;
    }
}
