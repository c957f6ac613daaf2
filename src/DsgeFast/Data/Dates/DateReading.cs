namespace DsgeFast.Data.Dates;

/// <summary>One way of reading some labels as dates, and how well it fits them.</summary>
internal sealed class DateReading
{
    /// <summary>A last year of 49 is 2049, and one of 50 is 1950.</summary>
    private const int Pivot = 50;

    private readonly Period[] periods;

    /// <param name="labels">All different, in the order of the file.</param>
    /// <param name="read">Gives null for a label that is no date.</param>
    /// <param name="style">The style that reads them, where there is a choice.</param>
    public DateReading(string[] labels, Func<string, Period?> read, DateStyle? style = null)
    {
        Style = style;
        Dates = [.. labels.Select(read)];
        if (Array.Exists(Dates, date => date is { Year: < Period.Century }))
        {
            CompleteYears(labels);
        }

        Found = [.. Dates.OfType<Period>()];
        Spacing = Spacing.Of(Found);
        Skipped = Spacing.Skipped(Found);
        periods = Array.ConvertAll(Found, Spacing.PeriodOf);
    }

    public DateStyle? Style { get; }

    /// <summary>One for each label.</summary>
    public Period?[] Dates { get; }

    /// <summary>Those that are not null.</summary>
    public Period[] Found { get; }

    public Spacing Spacing { get; }

    public long Skipped { get; }

    public int Repeated => periods.Length - periods.Distinct().Count();

    /// <summary>Whether they keep a step, and most periods have one date.</summary>
    public bool IsRegular => Spacing.IsRegular && 2 * (Skipped + Repeated) <= Found.Length;

    /// <summary>Whether they run forwards throughout, or backwards.</summary>
    public bool IsSorted =>
        periods.SequenceEqual(periods.Order(Spacing))
        || periods.SequenceEqual(periods.OrderDescending(Spacing));

    /// <summary>Null unless most labels are numbers, and the way reads each of those.</summary>
    public static DateReading? OfNumbers(
        string[] labels,
        Func<string, Period?> way,
        DateStyle? style = null
    )
    {
        bool fitsAll = labels.All(label => !IsNumber(label) || way(label) is not null);
        return fitsAll && 2 * labels.Count(IsNumber) > labels.Length
            ? new DateReading(labels, label => way(label) ?? Period.TryParse(label), style)
            : null;

        static bool IsNumber(string label) => !double.IsNaN(NumericDates.NumberOf(label));
    }

    public bool HasSamePeriods(DateReading other) =>
        Spacing == other.Spacing && periods.SequenceEqual(other.periods);

    public bool HasSameOrder(DateReading other) => Order().SequenceEqual(other.Order());

    private IEnumerable<int> Order() =>
        Enumerable.Range(0, periods.Length).OrderBy(i => periods[i], Spacing);

    /// <summary>
    /// Two-digit years run on from one century into the next, so the series starts after the
    /// longest stretch of years that it lacks.
    /// </summary>
    private void CompleteYears(string[] labels)
    {
        Period[] all = [.. Dates.OfType<Period>().Where(date => date.Year < Period.Century)];
        long[] cut = [.. all.Select(date => date.Year).Distinct().Order()];
        if (cut[0] > 0 && AreDynares(labels))
        {
            return;
        }

        int indexOfLast = Enumerable.Range(0, cut.Length).MaxBy(LackedAfter);
        long last = cut[indexOfLast];
        long lastCentury = last < Pivot ? 2000 : 1900;
        for (int i = 0; i < Dates.Length; i++)
        {
            if (Dates[i] is { Year: < Period.Century } date)
            {
                long century = date.Year <= last ? lastCentury : lastCentury - Period.Century;
                Dates[i] = date with { Year = century + date.Year };
            }
        }

        long LackedAfter(int i) =>
            (i + 1 < cut.Length ? cut[i + 1] : cut[0] + Period.Century) - cut[i];
    }

    /// <summary>Dynare counts from the year 1, so its 1Y and 50Q1 mean what they say.</summary>
    private bool AreDynares(string[] labels) =>
        Dates
            .Zip(labels)
            .All(pair => pair.First is not { } date || IsAsDynareWrites(date, pair.Second));

    private static bool IsAsDynareWrites(Period date, string label) =>
        !date.IsDay
        && label.StartsWith($"{date.Year}", StringComparison.Ordinal)
        && label.All(char.IsAsciiLetterOrDigit)
        && label.Count(char.IsAsciiLetter) == 1;
}
