using DsgeFast.Data.Dates;

namespace DsgeFast.Data.Readers;

/// <summary>The column of a table that holds its dates, or the two or three that do.</summary>
/// <param name="Columns">Their places, from 0. The year's is the first.</param>
/// <param name="Cells">One for each row of the table's body.</param>
internal sealed record DateColumn(int[] Columns, DatedCells Cells)
{
    /// <summary>Further columns that are named as the dates of the series beside them.</summary>
    public List<DateColumn> Others { get; init; } = [];

    /// <summary>
    /// Of several, such as the dates and the day of the last update, the one whose name says so;
    /// then the one with most different dates; then the first.
    /// </summary>
    /// <param name="layout">The table.</param>
    /// <param name="reader">For the file's numbers.</param>
    /// <param name="mayRepeat">Whether it may be a long table, with many rows a period.</param>
    public static DateColumn? Find(TableLayout layout, DateReader reader, bool mayRepeat)
    {
        List<DateColumn> found = [];
        for (int column = 0; column < layout.Header.Length; column++)
        {
            found.AddRange(WithParts(layout, column));
            DateHeading heading = HeadingOf(layout, column);
            string[] cells = CellsOf(layout, column);
            DatedCells? read =
                heading == DateHeading.Other && column > 0 ? null : SplitDates.ReadJoined(cells);
            read ??= reader.Read(cells, heading);
            if (read is null || IsRemark(layout.Header[column], read))
            {
                continue;
            }

            if (IsCredible(read, layout, heading, mayRepeat))
            {
                found.Add(new DateColumn([column], read));
            }
        }

        if (found.Count <= 1)
        {
            return found.FirstOrDefault();
        }

        DateColumn best = found
            .OrderBy(IsAside)
            .ThenByDescending(dates => dates.Cells.Different)
            .First();
        return best with { Others = found.FindAll(other => !IsAside(other) && StandsApart(other)) };

        // Next to the dates, it is the same dates again, or those of the fiscal year.
        bool StandsApart(DateColumn other) =>
            other.Columns.All(column => best.Columns.All(own => Math.Abs(column - own) > 1));

        bool IsAside(DateColumn dates)
        {
            DatedCells cells = dates.Cells;
            bool areYearsAlone =
                cells.AreNumbers && cells.Different < cells.Dates.OfType<Period>().Count();
            return dates.Columns is [int only]
                && (areYearsAlone || !DateHeadings.IsPlain(layout.Header[only]));
        }
    }

    /// <summary>The periods' numbers in a long table. Unlike those of rows, they repeat.</summary>
    public static DateColumn? FindCounts(TableLayout layout)
    {
        for (int column = 0; column < layout.Header.Length; column++)
        {
            if (
                HeadingOf(layout, column) != DateHeading.Other
                && DateReader.ReadCounts(CellsOf(layout, column)) is { } read
                && read.Different < read.Dates.OfType<Period>().Count()
            )
            {
                return new DateColumn([column], read);
            }
        }

        return null;
    }

    /// <summary>
    /// For a table in which none was found, the doubt that a column named as dates leaves about
    /// the order of its rows.
    /// </summary>
    public static IEnumerable<InputWarning> Unread(string file, TableLayout layout)
    {
        for (int column = 0; column < layout.Header.Length; column++)
        {
            string name = layout.Header[column];
            DateHeading heading = HeadingOf(layout, column);
            List<CellRow> rows = layout.Body.FindAll(row => row[column] != "");
            bool isSeries = heading == DateHeading.Other && column > 0;
            if (rows.Count < 2 || isSeries || DateHeadings.IsOfRelease(name))
            {
                continue;
            }

            bool isMeant =
                heading == DateHeading.Certain || (heading != DateHeading.Other && column == 0);
            if (isMeant && rows.Find(row => Cell.IsFormula(row[column])) is { } formula)
            {
                throw NumberColumn.Uncomputed(formula.At(file, column), "among the dates");
            }

            if (DoubtAbout([.. rows.Select(row => row[column])], heading) is { } doubt)
            {
                string message =
                    $"The column '{name}' {doubt}. The rows are taken as they stand, oldest first.";
                yield return new InputWarning(message, rows[0].At(file, column).Position);
            }
        }
    }

    private static string? DoubtAbout(string[] cells, DateHeading heading)
    {
        if (cells.All(Cell.IsDate) && cells[0] != cells[^1])
        {
            return $"holds '{cells[0]}', which may be a day without its year";
        }

        double[] numbers = Array.ConvertAll(cells, NumericDates.NumberOf);
        bool runsBack =
            numbers[0] > numbers[^1]
            && Enumerable.Range(1, numbers.Length - 1).All(t => numbers[t] <= numbers[t - 1]);
        double[] steps = [.. numbers.Skip(1).Select((number, t) => number - numbers[t])];
        if (heading == DateHeading.Other)
        {
            return DoubtAboutSeries(cells, steps, runsBack);
        }

        if (runsBack)
        {
            return "runs backwards, but does not give each row a date of its own";
        }

        if (SkipInCount(steps) is { } skip)
        {
            return $"jumps from {cells[skip]} to {cells[skip + 1]}, as if periods were skipped";
        }

        bool isText = cells.All(cell => !Cell.IsMissing(cell)) && numbers.Any(double.IsNaN);
        bool isUnread =
            heading == DateHeading.Certain
                ? isText || steps.Any(step => step < 0)
                : isText && cells.All(cell => cell.Any(char.IsAsciiDigit));
        return isUnread ? $"holds '{cells[0]}', which is not read as a date" : null;
    }

    /// <summary>A first column that is named like a series may step like a calendar.</summary>
    private static string? DoubtAboutSeries(string[] cells, double[] steps, bool runsBack)
    {
        double shortest = steps.Min();
        int? skip =
            shortest > 0
                ? SkipInCount([.. steps.Select(step => Math.Round(step / shortest))])
                : null;
        DateReader reader = new(NumericDates.SerialOrigin);
        if ((!runsBack && skip is null) || reader.Read(cells, DateHeading.Possible) is null)
        {
            return null;
        }

        string fault = skip is { } t ? $"jump from {cells[t]} to {cells[t + 1]}" : "run backwards";
        return $"could hold dates that {fault}; if so, name it 'date'";
    }

    /// <summary>The first longer step of numbers that count the periods, as Stata's do.</summary>
    private static int? SkipInCount(double[] steps)
    {
        bool counts =
            steps.All(step => double.IsInteger(step) && step >= 1)
            && 2 * steps.Count(step => step == 1) > steps.Length;
        int skip = Array.FindIndex(steps, step => step > 1);
        return counts && skip >= 0 ? skip : null;
    }

    /// <summary>Days of release can stand in for the periods only if they run one way.</summary>
    private static bool IsRemark(string name, DatedCells read)
    {
        if (!DateHeadings.IsOfRelease(name))
        {
            return false;
        }

        Period[] dates = [.. read.Dates.OfType<Period>()];
        int[] moves = [.. dates.Skip(1).Select((date, t) => Spacing.None.Compare(date, dates[t]))];
        return !moves.All(move => move > 0) && !moves.All(move => move < 0);
    }

    /// <summary>An unnamed column of numbers can be dates only at the table's edge.</summary>
    private static DateHeading HeadingOf(TableLayout layout, int column)
    {
        string name = layout.Header[column];
        DateHeading heading =
            name == "" && column > FirstUsed(layout) + 1
                ? DateHeading.Other
                : DateHeadings.Of(name);
        bool isOpen = heading == DateHeading.Other && column == 0 && layout.HasRowHeadings;
        return isOpen ? DateHeading.Possible : heading;
    }

    private static int FirstUsed(TableLayout layout) =>
        Enumerable
            .Range(0, layout.Header.Length)
            .FirstOrDefault(column => layout.Body.Exists(row => row[column] != ""));

    /// <summary>A column with one date throughout, or with years alone, does not date the rows.</summary>
    private static bool IsCredible(
        DatedCells read,
        TableLayout layout,
        DateHeading heading,
        bool mayRepeat
    )
    {
        int rows = layout.Body.Count(row => !row.IsBlank);
        bool datesMostRows = 2 * read.Dates.Count(date => date is not null) > rows;

        // Years that start again belong to another series; those that just repeat, to quarters.
        bool startsAgain =
            read.AreNumbers && heading == DateHeading.Certain && Runs(read) > read.Different;
        bool varies = read.AreNumbers
            ? read.Different > 1 && (mayRepeat || startsAgain || 2 * read.Different > rows)
            : read.Different > 1 || rows == 1 || heading == DateHeading.Certain;
        return datesMostRows && varies;

        static int Runs(DatedCells cells) =>
            cells
                .Dates.Where(
                    (date, i) => date is not null && (i == 0 || date != cells.Dates[i - 1])
                )
                .Count();
    }

    /// <summary>This column as the years, with each other that can be their parts.</summary>
    private static IEnumerable<DateColumn> WithParts(TableLayout layout, int years)
    {
        string[] names = layout.Header;
        bool mayBeYears = HeadingOf(layout, years) != DateHeading.Other;
        for (int parts = 0; mayBeYears && parts < names.Length; parts++)
        {
            bool isNamed = DateHeadings.MonthsOfPart(names[parts]) > 0;

            // Series may be named m1 and m2.
            bool isBeside = Math.Abs(parts - years) == 1 && !SeriesKeys.IsKeyHeading(names[parts]);
            if (parts == years || !(isNamed || isBeside))
            {
                continue;
            }

            string[] cells = CellsOf(layout, parts);
            if (
                SplitDates.Read(CellsOf(layout, years), names[years], cells, names[parts])
                is not { } read
            )
            {
                continue;
            }

            int days = Array.FindIndex(names, DateHeadings.IsDay);
            bool needsDays = days >= 0 && (names[days].Length > 1 || names[parts].Length == 1);
            DatedCells? daily = needsDays ? SplitDates.WithDays(read, CellsOf(layout, days)) : null;
            int[] columns = daily is null ? [years, parts] : [years, parts, days];
            yield return new DateColumn(columns, (daily ?? read) with { AreNumbers = true });
        }
    }

    /// <summary>A mark of a missing value is no more a date than an empty cell is.</summary>
    private static string[] CellsOf(TableLayout layout, int column) =>
        [.. layout.Body.Select(row => Cell.IsMissing(row[column]) ? "" : row[column])];
}
