namespace DsgeFast.Data.Dates;

/// <summary>
/// The frequency of some dates. Days or months that lie a quarter apart stand for quarters, and
/// likewise for months, half-years and years.
/// </summary>
/// <param name="Months">The length of the period that each date stands for; 0 for a day.</param>
/// <param name="Step">
/// The periods, or days, from one row to the next; 0 for days that keep no step.
/// </param>
internal sealed record Spacing(int Months, int Step) : IComparer<Period>
{
    public static readonly Spacing None = new(Period.Daily, Step: 0);

    private const int Week = 7;
    private const double DaysAMonth = 365.25 / 12;

    /// <summary>Months differ in length, and their last working day moves about.</summary>
    private const double SlackInDays = 5;

    /// <summary>Whether each period is meant to have a row. Days leave out holidays.</summary>
    public bool IsRegular => Months > 0 || Step >= Week;

    public string Name =>
        Months switch
        {
            Period.Yearly => "yearly",
            Period.HalfYearly => "half-yearly",
            Period.Quarterly => "quarterly",
            Period.Monthly => "monthly",
            _ => Step == Week ? "weekly" : "daily",
        };

    public static Spacing Of(IReadOnlyList<Period> dates)
    {
        int longest = dates.Count == 0 ? Period.Daily : dates.Max(date => date.Months);
        if (longest is Period.Quarterly or Period.HalfYearly)
        {
            return new Spacing(longest, Step: 1);
        }

        if (longest == Period.Daily)
        {
            return OfDays(dates);
        }

        long apart = Median(Gaps(dates, date => date.Ordinal));
        return OfMonths(dates, longest == Period.Yearly ? Period.Yearly : apart);
    }

    /// <summary>The period that a date stands for.</summary>
    public Period PeriodOf(Period date) => Months > 0 ? date.Within(Months) : date;

    /// <summary>By their periods.</summary>
    public int Compare(Period? x, Period? y) =>
        x is null || y is null ? 0 : Place(x).CompareTo(Place(y));

    /// <summary>The number of periods that lie between two dates in order.</summary>
    public long Between(Period earlier, Period later)
    {
        if (!IsRegular)
        {
            return 0;
        }

        long apart =
            Months > 0 ? Place(later) - Place(earlier) : later.DayNumber - earlier.DayNumber;
        return Math.Max(apart / Step - 1, 0);
    }

    /// <summary>The number of periods that the dates leave out, from first to last.</summary>
    public long Skipped(IEnumerable<Period> dates)
    {
        Period[] sorted = [.. dates.Order(this)];
        long skipped = 0;
        for (int t = 1; t < sorted.Length; t++)
        {
            skipped += Between(sorted[t - 1], sorted[t]);
        }

        return skipped;
    }

    /// <summary>The date so many rows later, as a day or a month if this one is.</summary>
    public Period After(Period date, long rows) =>
        Months > 0
            ? date.MonthsLater(rows * Step * Months)
            : Period.OfDayNumber(date.DayNumber + rows * Step) ?? date;

    /// <summary>A number that grows with time, and is the same for dates of one period.</summary>
    private long Place(Period date) =>
        Months > 0
            ? date.Within(Months).Ordinal / Months
            : (long)date.DayNumber * Period.SecondsADay + date.Second;

    private static Spacing OfDays(IReadOnlyList<Period> dates)
    {
        int[] gaps = Gaps(dates, date => date.DayNumber);
        int days = Median(gaps);
        long months = (long)Math.Round(days / DaysAMonth);
        bool isInWeeks = days % Week == 0 && Array.TrueForAll(gaps, gap => gap % days == 0);
        bool isInMonths = months > 0 && Math.Abs(days - months * DaysAMonth) <= SlackInDays;

        // Four weeks are not a month: thirteen of them make a year.
        bool isFourWeekly = isInWeeks && months == 1 && gaps.Length > 1;
        if (isInMonths && !isFourWeekly)
        {
            return OfMonths(dates, months);
        }

        bool hasStep = gaps.Length > 1 && (isInWeeks || days == 1);
        return new Spacing(Period.Daily, hasStep ? days : 0);
    }

    private static Spacing OfMonths(IReadOnlyList<Period> dates, long apart)
    {
        int[] lengths = [Period.Yearly, Period.HalfYearly, Period.Quarterly, Period.Monthly];
        Spacing single = new(lengths.First(length => apart % length == 0), Step: 1);

        // Every fifth year, say. It takes three rows to show such a step.
        int[] gaps = Gaps(dates, single.Place);
        int step = Median(gaps);
        bool hasStep = gaps.Length > 1 && gaps[0] == gaps[^1];
        return hasStep ? single with { Step = step } : single;
    }

    /// <summary>Those between the different values, from the smallest gap to the largest.</summary>
    private static int[] Gaps(IReadOnlyList<Period> dates, Func<Period, long> place)
    {
        Period[] sorted = [.. dates];
        Array.Sort(sorted, (a, b) => place(a).CompareTo(place(b)));
        List<int> gaps = [];
        for (int t = 1; t < sorted.Length; t++)
        {
            gaps.Add(int.CreateSaturating(place(sorted[t]) - place(sorted[t - 1])));
        }

        gaps.RemoveAll(gap => gap == 0);
        gaps.Sort();
        return [.. gaps];
    }

    private static int Median(int[] gaps) => gaps.Length == 0 ? 1 : gaps[(gaps.Length - 1) / 2];
}
