using DsgeFast.Data.Dates;

namespace DsgeFast.Data.Readers;

/// <summary>The column of a table that holds its dates, or the two or three that do.</summary>
/// <param name="Columns">Their places, from 0. The year's is the first.</param>
/// <param name="Cells">One for each row of the table's body.</param>
internal sealed record DateColumn(int[] Columns, DatedCells Cells)
{
    /// <summary>Further columns that are named as the dates of the series beside them.</summary>
    public List<DateColumn> Others { get; init; } = [];

    /// <summary>Whether no heading says that these numbers are dates.</summary>
    public bool IsGuessed { get; init; }

    /// <summary>
    /// Of several, such as the dates and the day of the last update, the one whose name says so;
    /// then the one with most different dates; then one that needs no unnamed column; then the first.
    /// </summary>
    public static DateColumn? Find(TableLayout layout, DateReader reader)
    {
        List<DateColumn> found = [];
        for (int column = 0; column < layout.Header.Length; column++)
        {
            found.AddRange(WithParts(layout, column));
            DateHeading heading = layout.HeadingOf(column);
            string[] cells = layout.CellsOf(column);
            DatedCells? read =
                heading == DateHeading.Other && column > 0 ? null : SplitDates.ReadJoined(cells);
            read ??= reader.Read(cells, heading);
            read ??= DateHeadings.IsYear(layout.Header[column])
                ? DateReader.ReadShortYears(cells)
                : null;
            if (read is null || IsRemark(layout.Header[column], read))
            {
                continue;
            }

            DateColumn dates = new([column], read);
            if (IsCredible(dates, layout) && !AreCodes(dates, layout))
            {
                found.Add(dates);
            }
        }

        if (found.Count <= 1)
        {
            return found.FirstOrDefault();
        }

        DateColumn best = found
            .OrderBy(IsAside)
            .ThenByDescending(dates => dates.Cells.Different)
            .ThenBy(HasUnnamedParts)
            .First();
        return best with { Others = found.FindAll(other => !IsAside(other) && StandsApart(other)) };

        // Next to the dates, it is the same dates again, or those of the fiscal year.
        bool StandsApart(DateColumn other) =>
            other.Columns.All(column => best.Columns.All(own => Math.Abs(column - own) > 1));

        bool HasUnnamedParts(DateColumn dates) =>
            dates.Columns is [_, int parts, ..]
            && DateHeadings.MonthsOfPart(layout.Header[parts]) == 0;

        bool IsAside(DateColumn dates)
        {
            DatedCells cells = dates.Cells;
            bool areYearsAlone = cells.AreNumbers && cells.HasRepeats;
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
                layout.HeadingOf(column) != DateHeading.Other
                && DateReader.ReadCounts(layout.CellsOf(column)) is { HasRepeats: true } read
            )
            {
                return new DateColumn([column], read);
            }
        }

        return null;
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

    /// <summary>A column with one date throughout, or with years alone, does not date the rows.</summary>
    private static bool IsCredible(DateColumn dates, TableLayout layout)
    {
        DatedCells read = dates.Cells;
        DateHeading heading = layout.HeadingOf(dates.Columns[0]);
        int rows = layout.Body.Count(row => !row.IsBlank);
        bool datesMostRows = 2 * read.Dates.Count(date => date is not null) > rows;

        // Years that start again belong to another series; those that just repeat, to quarters.
        bool startsAgain =
            read.AreNumbers && heading == DateHeading.Certain && Runs(read) > read.Different;
        bool varies = read.AreNumbers
            ? read.Different > 1 && (startsAgain || 2 * read.Different > rows || IsLong())
            : read.Different > 1 || rows == 1 || heading == DateHeading.Certain;
        return datesMostRows && varies;

        bool IsLong() => LongTable.IsOne(layout, dates);

        static int Runs(DatedCells cells) =>
            cells
                .Dates.Where(
                    (date, i) => date is not null && (i == 0 || date != cells.Dates[i - 1])
                )
                .Count();
    }

    /// <summary>
    /// Among the series, 1-10 and 2Q24 may be anything. Without a full year they must step like a
    /// calendar.
    /// </summary>
    private static bool AreCodes(DateColumn dates, TableLayout layout)
    {
        int column = dates.Columns[0];
        DatedCells read = dates.Cells;
        bool isAmongSeries = column > 0 && layout.HeadingOf(column) == DateHeading.Other;
        return isAmongSeries && !read.Labels.Where(ShowsYear).Any() && !UnnamedDates.KeepStep(read);

        bool ShowsYear(string label, int row) =>
            read.Dates[row] is { } date && label.Contains($"{date.Year:D4}");
    }

    /// <summary>As the index of pandas does from 0, and that of R from 1.</summary>
    private static bool NumberRows(string[] cells) =>
        cells.Select((cell, row) => NumericDates.NumberOf(cell) - row).Distinct().ToList()
            is [0 or 1];

    /// <summary>This column as the years, with each other that can be their parts.</summary>
    private static IEnumerable<DateColumn> WithParts(TableLayout layout, int years)
    {
        string[] names = layout.Header;
        bool mayBeYears = layout.HeadingOf(years) != DateHeading.Other;
        for (int parts = 0; mayBeYears && parts < names.Length; parts++)
        {
            bool isNamed = DateHeadings.MonthsOfPart(names[parts]) > 0;

            // Series may be named m1 and m2.
            bool isBeside = Math.Abs(parts - years) == 1 && !SeriesKeys.IsKeyHeading(names[parts]);
            if (parts == years || !(isNamed || isBeside))
            {
                continue;
            }

            string[] cells = layout.CellsOf(parts);
            if (!isNamed && NumberRows(cells))
            {
                continue;
            }

            if (
                SplitDates.Read(layout.CellsOf(years), names[years], cells, names[parts])
                is not { } read
            )
            {
                continue;
            }

            int days = Array.FindIndex(names, DateHeadings.IsDay);
            bool needsDays = days >= 0 && (names[days].Length > 1 || names[parts].Length == 1);
            DatedCells? daily = needsDays ? SplitDates.WithDays(read, layout.CellsOf(days)) : null;
            int[] columns = daily is null ? [years, parts] : [years, parts, days];
            yield return new DateColumn(columns, (daily ?? read) with { AreNumbers = true });
        }
    }
}
