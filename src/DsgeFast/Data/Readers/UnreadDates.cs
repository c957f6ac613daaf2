using DsgeFast.Data.Dates;

namespace DsgeFast.Data.Readers;

/// <summary>
/// In a table without dates, the doubts that a column leaves about the order of the rows, or about
/// a period that they skip.
/// </summary>
internal static class UnreadDates
{
    public static IEnumerable<InputWarning> In(string file, TableLayout layout, DatedCells?[] alone)
    {
        for (int column = 0; column < layout.Header.Length; column++)
        {
            string name = layout.Header[column];
            List<CellRow> rows = layout.Body.FindAll(row => row[column] != "");
            if (rows.Count < 2 || DateHeadings.IsOfRelease(name))
            {
                continue;
            }

            DateHeading heading = layout.HeadingOf(column);
            bool isMeant =
                heading == DateHeading.Certain || (heading != DateHeading.Other && column == 0);
            if (isMeant && rows.Find(row => Cell.IsFormula(row[column])) is { } formula)
            {
                throw NumberColumn.Uncomputed(formula.At(file, column), "among the dates");
            }

            string[] cells = [.. rows.Select(row => row[column])];
            string? doubt =
                heading == DateHeading.Other
                    ? AboutSeries(cells, alone[column], isFirst: column == 0)
                    : AboutNamedColumn(name, cells, heading);
            if (doubt is not null)
            {
                string message =
                    $"The column '{name}' {doubt}. The rows are taken as they stand, oldest first.";
                yield return new InputWarning(message, rows[0].At(file, column).Position);
            }
        }
    }

    private static string? AboutNamedColumn(string name, string[] cells, DateHeading heading)
    {
        double[] numbers = Array.ConvertAll(cells, NumericDates.NumberOf);
        double[] steps = StepsOf(numbers);
        PeriodCount? count = PeriodCount.Of(cells);
        if (RunsBack(steps) || count is { RunsBack: true })
        {
            return "runs backwards, but does not give each row a date of its own";
        }

        if (count?.Jump is { } t)
        {
            return $"{Jump(cells, t)}, as if periods were skipped";
        }

        if (AboutParts(cells, DateHeadings.MonthsOfPart(name)) is { } aboutParts)
        {
            return aboutParts;
        }

        bool isText = cells.All(cell => !Cell.IsMissing(cell)) && numbers.Any(double.IsNaN);
        bool isUnread =
            heading == DateHeading.Certain
                ? isText || steps.Any(step => step < 0)
                : isText && cells.All(cell => cell.Any(char.IsAsciiDigit));
        string? unread = isUnread ? NotRead(cells[0]) : null;
        return AboutYearlessDays(cells) ?? AboutShortYear(numbers) ?? unread;
    }

    /// <summary>A column that is named like a series may step like a calendar.</summary>
    private static string? AboutSeries(string[] cells, DatedCells? read, bool isFirst)
    {
        if (read is null)
        {
            string? aboutDays = isFirst ? AboutYearlessDays(cells) : null;
            return aboutDays
                ?? AboutParts(cells, months: 0)
                ?? AboutTextWithYears(cells)
                ?? AboutCount(cells);
        }

        const string Advice = "if so, name it 'date'";
        int[] rows =
        [
            .. Enumerable.Range(0, read.Dates.Length).Where(i => read.Dates[i] is not null),
        ];
        Period[] dates = [.. read.Dates.OfType<Period>()];
        Spacing spacing = Spacing.Of(dates);
        double[] moves = [.. dates.Skip(1).Select((date, t) => spacing.Compare(date, dates[t]))];
        if (RunsBack(moves))
        {
            return $"could hold dates that run backwards; {Advice}";
        }

        int skip = Enumerable
            .Range(0, moves.Length)
            .FirstOrDefault(t => spacing.Between(dates[t], dates[t + 1]) > 0, -1);
        if (skip < 0 || moves.Any(move => move <= 0))
        {
            return AboutShortYear(Array.ConvertAll(cells, NumericDates.NumberOf));
        }

        string jump = $"from {read.Labels[rows[skip]]} to {read.Labels[rows[skip + 1]]}";
        return $"could hold dates that jump {jump}; {Advice}";
    }

    /// <summary>Text that is mostly different, and whose years run one way.</summary>
    private static string? AboutTextWithYears(string[] cells)
    {
        if (!cells.All(cell => YearIn(cell) > 0 && double.IsNaN(NumericDates.NumberOf(cell))))
        {
            return null;
        }

        double[] steps = StepsOf(Array.ConvertAll(cells, YearIn));
        bool runsOneWay = RunsBack(steps) || steps.All(step => step >= 0);
        bool datesRows = runsOneWay && 2 * cells.Distinct().Count() > cells.Length;
        return datesRows ? NotRead(cells[0]) : null;
    }

    /// <summary>The first run of digits that is a year; 0 if none is.</summary>
    private static double YearIn(string cell) =>
        NumericDates.WholesIn(cell).FirstOrDefault(NumericDates.IsYear);

    /// <summary>Quarters or months that run backwards, or leave one out.</summary>
    private static string? AboutParts(string[] cells, int months)
    {
        const string Subject = "could name the parts of a year, and";
        if (Cycles.MonthsBetween(cells, months) is not { } steps)
        {
            return Cycles.Jump(cells) is { } t ? $"{Subject} {Jump(cells, t)}" : null;
        }

        int usual = Cycles.Commonest(steps);
        int odd = Array.FindIndex(steps, step => step != usual);
        bool keepsStep = 2 * steps.Count(step => step == usual) > steps.Length;
        return usual switch
        {
            < 0 when keepsStep => $"{Subject} runs backwards",
            > 0 when keepsStep && odd >= 0 => $"{Subject} {Jump(cells, odd)}",
            _ => null,
        };
    }

    /// <summary>Numbers that go up or down by a period in nearly every row.</summary>
    private static string? AboutCount(string[] cells)
    {
        string[] first = [.. cells.Take(UnnamedDates.CellsSampled)];
        if (CouldBeRates(first) || PeriodCount.Of(first) is null)
        {
            return null;
        }

        return PeriodCount.Of(cells) switch
        {
            { } count when !UnnamedDates.IsEven(count.Steps, count.Odd) => null,
            { RunsBack: true } => "could count the periods backwards",
            { Jump: { } t } => $"could count the periods, and {Jump(cells, t)}",
            _ => null,
        };
    }

    /// <summary>Interest rates move by a quarter too, but are lower than most short years.</summary>
    private static bool CouldBeRates(string[] cells)
    {
        const int FirstShortYear = NumericDates.FirstCredibleYear % Period.Century;
        return cells.Any(Cell.IsFractional) && cells.Max(NumericDates.NumberOf) < FirstShortYear;
    }

    private static string Jump(string[] cells, int t) => $"jumps from {cells[t]} to {cells[t + 1]}";

    private static string NotRead(string cell) => $"holds '{cell}', which is not read as a date";

    private static string? AboutYearlessDays(string[] cells) =>
        cells.All(Cell.IsDate) && cells[0] != cells[^1]
            ? $"holds '{cells[0]}', which may be a day without its year"
            : null;

    /// <summary>Years with a row for each quarter or month. The first and the last may be cut.</summary>
    private static string? AboutShortYear(double[] years)
    {
        bool areYears = years.All(year => double.IsInteger(year) && NumericDates.IsYear(year));
        if (!areYears || StepsOf(years).Any(step => step < 0))
        {
            return null;
        }

        ILookup<int, double> rows = years.ToLookup(year => (int)year);
        int usual = Cycles.Commonest(rows.Select(year => year.Count()).OrderDescending());
        if (usual is not (2 or 4 or Period.Yearly))
        {
            return null;
        }

        for (int year = (int)years[0] + 1; year < years[^1]; year++)
        {
            if (rows[year].Count() != usual)
            {
                return $"has {rows[year].Count()} rows for {year}, and {usual} for other years";
            }
        }

        return null;
    }

    private static bool RunsBack(double[] steps) =>
        steps.All(step => step <= 0) && steps.Any(step => step < 0);

    private static double[] StepsOf(double[] numbers) =>
        [.. numbers.Skip(1).Select((number, t) => number - numbers[t])];
}
