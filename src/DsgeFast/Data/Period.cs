using DsgeFast.Data.Dates;

namespace DsgeFast.Data;

/// <summary>A year, a half-year, a quarter, a month or a day.</summary>
/// <remarks>
/// Dates are classes, as are tokens and cells: collections of structs are not precompiled, and
/// would slow the start of every command that reads data.
/// </remarks>
/// <param name="Year">The year. It is a long, so that its months can be counted.</param>
/// <param name="Month">The month that it ends in or falls in, from 1.</param>
/// <param name="Months">Its length: 12, 6, 3, 1, or 0 for a day.</param>
/// <param name="Day">For a day, its number in the month; otherwise 0.</param>
/// <param name="Second">For a day with a time stamp, the seconds since midnight.</param>
internal sealed record Period(long Year, int Month, int Months, int Day = 0, int Second = 0)
{
    public const int Yearly = 12;
    public const int HalfYearly = 6;
    public const int Quarterly = 3;
    public const int Monthly = 1;
    public const int Daily = 0;

    public const int Century = 100;
    public const int QuartersAYear = 4;
    public const int SecondsADay = 86_400;

    /// <summary>Months since the year 0.</summary>
    public long Ordinal => Yearly * Year + Month;

    public bool IsDay => Months == Daily;

    /// <summary>For a day, those since 1 January of the year 1, which was a Monday.</summary>
    public int DayNumber => new DateOnly((int)Math.Max(Year, 1), Month, 1).DayNumber + Day - 1;

    /// <summary>Null for anything but a date that shows itself to be one, unlike 1959.</summary>
    public static Period? TryParse(string text) =>
        DateText.Parse(text, DateStyle.MonthFirst) ?? DateText.Parse(text, DateStyle.DayFirst);

    /// <summary>Null outside the calendar, whose years run from 1 to 9999.</summary>
    public static Period? OfDayNumber(double number)
    {
        if (!(number >= 0 && number <= DateOnly.MaxValue.DayNumber))
        {
            return null;
        }

        DateOnly day = DateOnly.FromDayNumber((int)number);
        return new Period(day.Year, day.Month, Daily, day.Day);
    }

    /// <summary>Such as the third quarter of a year; null where there is no such part.</summary>
    public static Period? OfPart(long year, int part, int months) =>
        part >= 1 && part <= Yearly / months ? new Period(year, part * months, months) : null;

    /// <summary>Whether the other ends within this one. A day stands for its month.</summary>
    public bool Holds(Period other) =>
        other.Ordinal <= Ordinal && other.Ordinal > Ordinal - Math.Max(Months, Monthly);

    /// <summary>The period of that length which this one ends in.</summary>
    public Period Within(int months) => new(Year, (Month + months - 1) / months * months, months);

    public Period After(int periods) => MonthsLater((long)periods * Months);

    /// <summary>A day keeps its number, unless the new month is too short for it.</summary>
    public Period MonthsLater(long count)
    {
        // Counted from 0, so that December stays in its own year.
        long months = Ordinal - 1 + count;
        long year = months / Yearly;
        int month = (int)(months % Yearly) + 1;
        int day = IsDay ? Math.Min(Day, DateTime.DaysInMonth((int)Math.Max(year, 1), month)) : 0;
        return new Period(year, month, Months, day);
    }

    public override string ToString() =>
        Months switch
        {
            Yearly => $"{Year}Y",
            HalfYearly => $"{Year}H{Month / HalfYearly}",
            Quarterly => $"{Year}Q{Month / Quarterly}",
            Monthly => $"{Year}M{Month}",
            _ => $"{Year:D4}-{Month:D2}-{Day:D2}",
        };
}
