using DsgeFast.Data.Dates;

namespace DsgeFast.Data.Readers;

/// <summary>
/// Dates in numbers under headings that do not say so. Only their steps can show what they are.
/// </summary>
internal static class UnnamedDates
{
    /// <summary>So many cells at the top rule out most series.</summary>
    public const int CellsSampled = 40;

    /// <summary>A series is unlikely to step like a calendar so many times.</summary>
    private const int FewestSteps = 7;

    /// <summary>Nor will it keep the step in all rows but one in so many.</summary>
    private const int StepsPerOddOne = 20;

    /// <summary>A year with its parts, or one column alone: whichever has most even steps.</summary>
    /// <param name="layout">The table.</param>
    /// <param name="alone">Its columns, as <see cref="ReadEach"/> gives them.</param>
    public static DateColumn? Find(TableLayout layout, DatedCells?[] alone)
    {
        int[] columns = [.. Enumerable.Range(0, layout.Header.Length)];
        int[] parts = Array.FindAll(columns, column => CouldBeParts(layout, column));
        DateColumn? found = columns
            .SelectMany(years => WithParts(layout, years, parts))
            .Concat(columns.SelectMany(column => Alone(layout, column, alone[column])))
            .Where(dates => DatesEachRow(layout, dates))
            .MaxBy(dates => dates.Cells.Different - Steps(dates.Cells).Odd);
        return found is null ? null : found with { IsGuessed = true };
    }

    /// <summary>Each column by itself, as under no heading; null for one that holds no dates.</summary>
    public static DatedCells?[] ReadEach(TableLayout layout, DateReader reader) =>
        [.. layout.Header.Select((_, column) => ReadAlone(layout, column, reader))];

    /// <summary>Whether three in four of the different dates are next to the one before.</summary>
    public static bool KeepStep(DatedCells cells)
    {
        (int steps, int odd) = Steps(cells);
        return steps > 1 && odd <= Math.Max(steps / 4, 1);
    }

    /// <summary>Whether one column alone keeps its step too well to be a series.</summary>
    public static bool IsEven(int steps, int odd) =>
        steps >= FewestSteps && odd <= Math.Max(steps / StepsPerOddOne, 1);

    /// <summary>For where the guess has moved a row, or put one in.</summary>
    public static InputWarning About(string file, TableLayout layout, DateColumn dates)
    {
        string names = string.Join("' and '", dates.Columns.Select(i => layout.Header[i]));
        return new InputWarning(
            $"The numbers under '{names}' step like a calendar, and are read as the dates.",
            layout.Body[0].At(file, dates.Columns[0]).Position
        );
    }

    private static DatedCells? ReadAlone(TableLayout layout, int column, DateReader reader)
    {
        IEnumerable<string> filled = Filled(layout, column);
        if (WandersAbout([.. filled.Take(CellsSampled)]))
        {
            return null;
        }

        string[] first = TableLayout.Ungrouped([.. filled.Distinct().Take(CellsSampled)]);
        bool areNumbers = !first.Select(NumericDates.NumberOf).Any(double.IsNaN);
        return areNumbers && reader.Read(first, DateHeading.Possible) is not null
            ? reader.Read(layout.CellsOf(column), DateHeading.Possible)
            : null;
    }

    /// <summary>
    /// A date is mostly followed by itself or by one other, even in a long table. And dates that do
    /// not start like a year take the same few steps again and again.
    /// </summary>
    private static bool WandersAbout(string[] cells)
    {
        const int Decimals = 6;
        const int MostSteps = 30;
        (string From, string To)[] moves = [.. cells.Zip(cells.Skip(1)).Distinct()];
        bool branches = moves.Count(move => move.From != move.To) > 2 * cells.Distinct().Count();
        return branches
            || (moves.DistinctBy(StepOf).Count() > MostSteps && !Cell.IsSerialOrYear(cells[0]));

        static double StepOf((string From, string To) move) =>
            Math.Round(NumericDates.NumberOf(move.To) - NumericDates.NumberOf(move.From), Decimals);
    }

    private static IEnumerable<DateColumn> WithParts(
        TableLayout layout,
        int years,
        int[] mayBeParts
    )
    {
        if (mayBeParts.Length == 0 || !CouldBeYears(layout, years))
        {
            yield break;
        }

        foreach (int parts in mayBeParts.Except([years]))
        {
            DatedCells? read = SplitDates.Read(
                layout.CellsOf(years),
                yearName: "year",
                layout.CellsOf(parts),
                partName: ""
            );
            if (read is not null && KeepStep(read))
            {
                yield return new DateColumn([years, parts], read with { AreNumbers = true });
            }
        }
    }

    private static IEnumerable<DateColumn> Alone(TableLayout layout, int column, DatedCells? read)
    {
        if (read is null)
        {
            yield break;
        }

        // A slow series, in whole numbers, may stand still or jump now and then.
        DateColumn dates = new([column], read);
        (int steps, int odd) = Steps(read);
        if (IsEven(steps, odd) && (!read.HasRepeats || LongTable.IsOne(layout, dates)))
        {
            yield return dates;
        }
    }

    private static bool DatesEachRow(TableLayout layout, DateColumn dates)
    {
        Period?[] ofRows = [.. dates.Cells.Dates.Where((_, i) => !layout.Body[i].IsVoid)];
        bool tellsRowsApart = 4 * dates.Cells.Different > 3 * ofRows.Length;
        return !ofRows.Contains(null) && (tellsRowsApart || LongTable.IsOne(layout, dates));
    }

    /// <summary>Between the different dates, and those that are not one period the usual way.</summary>
    private static (int All, int Odd) Steps(DatedCells cells)
    {
        Period[] dates = [.. cells.Dates.OfType<Period>().Distinct()];
        Spacing spacing = Spacing.Of(dates);
        if (spacing is { Months: > 0, Step: > 1 })
        {
            return (dates.Length - 1, dates.Length - 1);
        }

        (Period Before, Period After)[] steps = [.. dates.Zip(dates.Skip(1))];
        int forwards = steps.Count(step => AreNext(step.Before, step.After));
        int backwards = steps.Count(step => AreNext(step.After, step.Before));
        return (steps.Length, steps.Length - Math.Max(forwards, backwards));

        bool AreNext(Period earlier, Period later) =>
            earlier.IsDay
                ? spacing.Compare(earlier, later) < 0 && spacing.Between(earlier, later) == 0
                : later.Ordinal - earlier.Ordinal == spacing.Months;
    }

    private static bool CouldBeParts(TableLayout layout, int column) =>
        !SeriesKeys.IsKeyHeading(layout.Header[column]) && Filled(layout, column).All(CouldBePart);

    private static bool CouldBePart(string cell) =>
        (Cell.IsWhole(cell) && NumericDates.NumberOf(cell) <= Period.Yearly)
        || SplitDates.IsPart(cell);

    /// <summary>
    /// Years of two digits may start again at 0 once. Numbers that run on from 0 or 1 are more
    /// likely those of chains or of countries.
    /// </summary>
    private static bool CouldBeYears(TableLayout layout, int column)
    {
        if (!Filled(layout, column).All(cell => Cell.IsWhole(cell) || Cell.IsGroupedYear(cell)))
        {
            return false;
        }

        double[] years = [.. layout.CellsOf(column).Except([""]).Select(NumericDates.NumberOf)];
        bool haveSeveralRows = 3 * years.Length <= 2 * layout.Body.Count;
        int rises = years.Skip(1).Where((year, t) => year > years[t]).Count();
        bool runOneWay = Math.Min(rises, years.Length - 1 - rises) <= 1;
        return haveSeveralRows && runOneWay && years.Any(year => year > years.Length);
    }

    private static IEnumerable<string> Filled(TableLayout layout, int column) =>
        layout.Body.Select(row => row[column]).Where(cell => !Cell.IsMissing(cell));
}
