namespace DsgeFast.Data.Dates;

/// <summary>Some cells of a file, read as dates.</summary>
/// <param name="Labels">For each cell, its text, or the day that it counts.</param>
/// <param name="Dates">For each cell, its date or null.</param>
/// <param name="Doubt">Why another reading may be the right one, if it may.</param>
/// <param name="IsOrderInDoubt">Whether that would put the cells in another order.</param>
internal sealed record DatedCells(
    string[] Labels,
    Period?[] Dates,
    string? Doubt = null,
    bool IsOrderInDoubt = false
)
{
    /// <summary>Whether they are plain numbers, and so may be asked for as a series.</summary>
    public bool AreNumbers { get; init; }

    public int Different => Dates.OfType<Period>().Distinct().Count();

    public bool HasRepeats => Different < Dates.OfType<Period>().Count();
}

/// <summary>Decides whether a column holds dates, and how they are spelled.</summary>
/// <param name="serialOrigin">Day 0 of the spreadsheet that the cells come from.</param>
internal sealed class DateReader(int serialOrigin)
{
    private const int LastDay = 31;

    /// <summary>The last working day of a month comes no earlier.</summary>
    private const int EarliestMonthEnd = 26;

    /// <summary>So many cells at each end show whether text could be dates.</summary>
    private const int CellsSampled = 20;

    private static readonly DateStyle[] Styles = Enum.GetValues<DateStyle>();

    /// <summary>Null unless most of the cells that are not empty are dates.</summary>
    public DatedCells? Read(string[] cells, DateHeading heading) =>
        ReadText(cells) ?? ReadNumbers(cells, heading);

    /// <summary>Only dates that cannot be numbers, whatever their heading.</summary>
    public static DatedCells? ReadText(string[] cells)
    {
        IEnumerable<string> sample = cells.Take(CellsSampled).Concat(cells.TakeLast(CellsSampled));
        if (!sample.Any(cell => Period.TryParse(cell) is not null))
        {
            return null;
        }

        string[] labels = Different(cells);
        List<DateReading> readings = [];
        foreach (DateStyle style in Styles)
        {
            DateReading reading = new(labels, label => DateText.Parse(label, style), style);
            if (!readings.Exists(other => Enumerable.SequenceEqual(other.Dates, reading.Dates)))
            {
                readings.Add(reading);
            }
        }

        int most = readings.Max(reading => reading.Found.Length);
        readings.RemoveAll(reading => reading.Found.Length < most);

        // Many days can be read with the year first, so that comes last.
        if (readings.Exists(reading => reading.Style != DateStyle.YearFirst && reading.IsSorted))
        {
            readings.RemoveAll(reading => reading.Style == DateStyle.YearFirst);
        }

        DateReading best = Best(readings);
        if (CouldLackYears(labels, best))
        {
            return null;
        }

        // Some offices list the years among the quarters.
        DatedCells read = Spread(cells, labels, best, NumericDates.Year);
        bool isMostly = 2 * read.Dates.Count(date => date is not null) > cells.Count(IsFilled);
        bool isMostlyText = 2 * most >= read.Different;
        return isMostly && isMostlyText ? WithDoubt(read, labels, best, readings) : null;
    }

    /// <summary>
    /// Whole numbers that count the periods off, as those of a simulation do. As in Dynare, they
    /// stand for years.
    /// </summary>
    public static DatedCells? ReadCounts(string[] cells)
    {
        double[] counts = [.. Different(cells).Select(NumericDates.NumberOf).Order()];
        bool areWhole = counts.All(count => double.IsInteger(count) && count >= 0);
        if (!areWhole || counts is not [0 or 1, _, _, ..] || counts[^1] >= 2 * counts.Length)
        {
            return null;
        }

        return new DatedCells(cells, Array.ConvertAll(cells, YearOf)) { AreNumbers = true };

        static Period? YearOf(string cell) =>
            IsFilled(cell)
                ? Period.OfPart((long)NumericDates.NumberOf(cell), 1, Period.Yearly)
                : null;
    }

    /// <summary>Years of two digits, which only their heading can show to be years.</summary>
    public static DatedCells? ReadShortYears(string[] cells)
    {
        string[] labels = Different(cells);
        return PackedDates.Years(labels) is { } years ? SpreadNumbers(cells, labels, years) : null;
    }

    private DatedCells? ReadNumbers(string[] cells, DateHeading heading)
    {
        if (heading == DateHeading.Other)
        {
            return null;
        }

        string[] labels = Different(cells);
        List<DateReading> spelled = Fitting(NumericDates.Spelled());
        spelled.RemoveAll(reading => !IsCredible(reading, heading));
        List<DateReading> packed = spelled.Exists(reading => reading.IsRegular)
            ? []
            : PackedDates.Readings(labels, heading);
        List<DateReading> counted = Fitting(NumericDates.Counted(serialOrigin));
        counted.RemoveAll(reading => !IsCredibleCount(reading, heading));
        if (spelled.Count + packed.Count + counted.Count == 0)
        {
            return null;
        }

        DateReading best = Best([.. spelled, .. packed, .. counted.OrderByDescending(IsOnEdges)]);
        DatedCells read = SpreadNumbers(cells, labels, best);
        if (packed.Contains(best))
        {
            return WithDoubt(read, labels, best, packed);
        }

        return counted.Contains(best) ? read with { Labels = Days() } : read;

        string[] Days() => [.. read.Dates.Select((date, i) => date?.ToString() ?? cells[i])];

        List<DateReading> Fitting(IEnumerable<Func<string, Period?>> ways) =>
            [.. ways.Select(way => DateReading.OfNumbers(labels, way)).OfType<DateReading>()];
    }

    /// <summary>Counted from another program's origin, first and last days of months slip.</summary>
    private static bool IsOnEdges(DateReading reading) =>
        reading.Found.All(NumericDates.StartsOrEndsMonth);

    /// <summary>Unless the heading vouches for them, numbers must count off the periods.</summary>
    private static bool IsCredible(DateReading reading, DateHeading heading)
    {
        bool areDays = reading.Found[0].IsDay;
        bool countsOff = reading.IsRegular && reading.Spacing.Step == 1 && reading.Found.Length > 2;
        return heading == DateHeading.Certain || countsOff || (areDays && reading.IsSorted);
    }

    /// <summary>Any numbers count days, but few fall on the same day of each month.</summary>
    private static bool IsCredibleCount(DateReading reading, DateHeading heading)
    {
        const int Slack = 3;
        Period[] days = reading.Found;
        int spread = days.Max(day => day.Day) - days.Min(day => day.Day);
        bool isMonthly = reading.IsRegular && reading.Spacing.Months > 0 && days.Length > 2;
        bool keepsTheDay = spread == 0 || (spread <= Slack && IsAtEdge(days[0].Day));
        if (isMonthly && keepsTheDay)
        {
            return true;
        }

        bool isLate = days.All(day => day.Year >= NumericDates.FirstCredibleYear);

        // Packed digits, read as seconds, are days of 1970 in no order.
        bool isDaily = reading.Spacing.Months == 0 && reading.IsSorted;
        bool isSpaced = reading.Repeated == 0 && (reading.IsRegular || isDaily);
        return heading == DateHeading.Certain && isLate && isSpaced;

        static bool IsAtEdge(int day) => day is <= 1 + Slack or >= LastDay - 2 * Slack;
    }

    /// <summary>A tie goes to the earlier reading.</summary>
    private static DateReading Best(List<DateReading> readings) =>
        readings is [DateReading only]
            ? only
            : readings.OrderBy(Rank).ThenBy(reading => reading.Skipped + reading.Repeated).First();

    /// <summary>Evenly spaced is best, and next comes sorted as the file stands.</summary>
    private static int Rank(DateReading reading) =>
        (reading.IsRegular, reading.IsSorted) switch
        {
            (true, true) => 0,
            (true, false) => 1,
            (false, true) => 2,
            (false, false) => 3,
        };

    /// <summary>Jan-01 to Jan-31 and then Feb-01 are days, and not months of 31 years.</summary>
    private static bool CouldLackYears(string[] labels, DateReading reading)
    {
        bool areMonths = reading.Found.All(date => date.Months == Period.Monthly);
        bool couldBeDays = reading.Found.All(date => date.Year - 2000 is >= 1 and <= LastDay);
        bool showsYear =
            labels.Any(label => label.Count(char.IsAsciiDigit) > 4)
            || labels.Any(label => label.Contains($"{reading.Found[0].Year}"));
        bool endsAMonth = reading.Found.Any(date => date.Year - 2000 >= EarliestMonthEnd);
        return areMonths && couldBeDays && endsAMonth && !showsYear && !reading.IsSorted;
    }

    /// <summary>
    /// The first of each quarter, year after year, is not the 1st, 4th, 7th and 10th of January.
    /// Within one year it could be, and so could any dates that fit both readings equally.
    /// </summary>
    private static DatedCells WithDoubt(
        DatedCells read,
        string[] labels,
        DateReading best,
        List<DateReading> readings
    )
    {
        bool isOneYear = best.Found.All(date => date.Year == best.Found[0].Year);
        DateReading? rival = readings.Find(other =>
            other.Style is DateStyle.MonthFirst or DateStyle.DayFirst or DateStyle.YearFirst
            && other.Found[0].IsDay
            && !other.HasSamePeriods(best)
            && (isOneYear || Rank(other) == Rank(best))
        );
        if (rival is null)
        {
            return read;
        }

        int i = Enumerable.Range(0, labels.Length).First(k => best.Dates[k] != rival.Dates[k]);
        return read with
        {
            Doubt = $"The date {labels[i]} could be {best.Dates[i]} or {rival.Dates[i]}",
            IsOrderInDoubt = Rank(rival) == Rank(best) && !rival.HasSameOrder(best),
        };
    }

    private static DatedCells Spread(
        string[] cells,
        string[] labels,
        DateReading reading,
        Func<string, Period?> otherwise
    )
    {
        Dictionary<string, Period?> byLabel = new() { [""] = null };
        for (int i = 0; i < labels.Length; i++)
        {
            byLabel[labels[i]] = reading.Dates[i] ?? otherwise(labels[i]);
        }

        return new DatedCells(cells, Array.ConvertAll(cells, cell => byLabel[cell]));
    }

    private static DatedCells SpreadNumbers(string[] cells, string[] labels, DateReading reading) =>
        Spread(cells, labels, reading, _ => null) with
        {
            AreNumbers = true,
        };

    private static string[] Different(string[] cells) => [.. cells.Where(IsFilled).Distinct()];

    private static bool IsFilled(string cell) => cell != "";
}
