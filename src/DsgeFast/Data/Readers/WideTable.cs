using DsgeFast.Data.Dates;

namespace DsgeFast.Data.Readers;

/// <summary>A table with a row for each series and a column for each period.</summary>
internal static class WideTable
{
    /// <summary>The dates are looked for in so many rows at the top.</summary>
    private const int RowsSearched = 40;

    /// <summary>Null unless a row, or two, has dates after its headings, over labelled rows.</summary>
    public static SeriesTable? Find(string file, List<CellRow> all, DateReader reader)
    {
        List<CellRow> rows = all.FindAll(row => !row.IsBlank);
        for (int top = 0; top < Math.Min(rows.Count - 1, RowsSearched); top++)
        {
            if (DateRowAt(rows, top, reader) is not { } dates)
            {
                continue;
            }

            List<CellRow> body = [.. rows.Skip(top + dates.Rows).Where(dates.HeadsSeries)];
            if (body.Count > 0 && !rows.Take(top).Any(dates.IsUnderNamesIn))
            {
                return Read(file, rows[top..(top + dates.Rows)], dates, body);
            }
        }

        return null;
    }

    private static DateRow? DateRowAt(List<CellRow> rows, int top, DateReader reader)
    {
        CellRow row = rows[top];
        int left = Array.FindIndex(row.Cells, IsDateLike);
        if (left < 1)
        {
            return null;
        }

        // Words after the dates, such as "Base year", head columns of remarks.
        int width = Math.Max(row.Cells.Length, rows[top + 1].Cells.Length);
        string[] upper =
        [
            .. Enumerable
                .Range(0, width)
                .Select(i => i >= left && IsDateLike(row[i]) ? row[i] : ""),
        ];
        string[] lower =
        [
            .. Enumerable.Range(0, width).Select(i => i >= left ? rows[top + 1][i] : ""),
        ];
        string lowerName = rows[top + 1].Cells.Take(left).LastOrDefault(cell => cell != "") ?? "";
        if (SplitDates.Read(upper, yearName: "", lower, lowerName) is { } split)
        {
            return new DateRow(left, Rows: 2, split);
        }

        bool isVouched = DateHeadings.Of(row[left - 1]) == DateHeading.Certain;
        DatedCells? read = reader.Read(
            upper,
            isVouched ? DateHeading.Certain : DateHeading.Possible
        );
        read ??= top == 0 ? DateReader.ReadCounts(upper) : null;
        int names = row.Cells.Skip(left).Count(cell => Cell.IsName(cell) && !IsDateLike(cell));
        return read is not null && read.Different > Math.Max(1, names)
            ? new DateRow(left, Rows: 1, read)
            : null;

        static bool IsDateLike(string cell) =>
            Cell.IsNumeric(cell) || Cell.IsDate(cell) || NumericDates.Year(cell) is not null;
    }

    private static SeriesTable Read(
        string file,
        List<CellRow> header,
        DateRow dates,
        List<CellRow> body
    )
    {
        List<InputWarning> warnings = [];
        IEnumerable<int> places = Enumerable
            .Range(0, dates.Cells.Labels.Length)
            .Where(i => dates.Cells.Labels[i] != "");
        List<Moment> moments = Moments.Of(
            dates.Cells,
            places,
            i => header[^1].At(file, i).Position,
            warnings
        );
        Timeline timeline = Moments.InOrder(moments, warnings);
        CellTable.RefuseExtraCells(file, body, header.Max(row => row.Cells.Length));

        SeriesKeys keys = KeysOf(header, dates.Left, body);
        SeriesTable periods = new(file, [])
        {
            Timeline = timeline,
            Warnings = [.. warnings, .. timeline.Skips("The dates"), .. timeline.Shuffled()],
            CountingWarnings = timeline.Reversed(),
        };
        return TableOf(keys.Names) with { Gather = TableOf };

        SeriesTable TableOf(string[] names) =>
            periods with
            {
                Columns =
                [
                    .. names
                        .Distinct()
                        .Where(name => keys.RowsOf(name).Length > 0)
                        .Select(SeriesOf),
                ],
            };

        Series SeriesOf(string name) =>
            NumberColumn.SeriesOf(
                name,
                () => CellsOf(file, RowOf(file, name, keys, body), timeline, body),
                body
            );
    }

    private static SeriesKeys KeysOf(List<CellRow> header, int left, List<CellRow> body)
    {
        // Eurostat joins the labels with commas, under a heading such as freq,unit,geo\TIME_PERIOD.
        string[] headings =
        [
            .. Enumerable
                .Range(0, left)
                .Select(i => header[^1][i] == "" ? header[0][i] : header[^1][i]),
        ];
        string[] joined = headings[0].Split('\\')[0].Split(',');
        bool areJoined =
            left == 1 && body.TrueForAll(row => row[0].Count(',') == joined.Length - 1);
        return areJoined
            ? new SeriesKeys(joined, [.. body.Select(row => row[0].Split(','))])
            : new SeriesKeys(headings, [.. body.Select(row => row.Cells[..left])]);
    }

    private static CellRow RowOf(string file, string name, SeriesKeys keys, List<CellRow> body)
    {
        int[] rows = keys.RowsOf(name);
        if (rows is [int first, int second, ..])
        {
            throw new InputException(
                $"'{name}' labels {rows.Length} rows, such as this and line {body[first].Line}."
                    + $"{keys.Difference(first, second)} Remove or rename all but one.",
                new SourcePosition(file, body[second].Line)
            );
        }

        return body[rows[0]];
    }

    private static PlacedCell[] CellsOf(
        string file,
        CellRow row,
        Timeline timeline,
        List<CellRow> body
    )
    {
        Moment rightmost = timeline.Moments.OrderBy(moment => moment.Row).Last();
        if (row == body[^1])
        {
            CellTable.RefuseTruncatedFile(
                file,
                body,
                rightmost.Row.GetValueOrDefault(),
                rightmost.Label
            );
        }

        return
        [
            .. timeline.Moments.Select(at => at.Row is { } i ? row.At(file, i) : PlacedCell.Absent),
        ];
    }

    /// <summary>The dates over the columns.</summary>
    /// <param name="Left">The number of columns of labels.</param>
    /// <param name="Rows">Two where the years stand over the quarters or the months.</param>
    /// <param name="Cells">One for each column.</param>
    private sealed record DateRow(int Left, int Rows, DatedCells Cells)
    {
        private int[] Columns { get; } =
        [.. Enumerable.Range(0, Cells.Dates.Length).Where(i => Cells.Dates[i] is not null)];

        /// <summary>Whether the row has a label, and values or their marks under the dates.</summary>
        public bool HeadsSeries(CellRow row)
        {
            string[] labels = [.. row.Cells.Take(Left)];
            bool isLabelled = labels.Any(Cell.IsName) && !Cell.IsDate(labels[0]);
            return isLabelled
                && Columns.Any(i => row[i] != "" && !Cell.IsName(row[i]) && !Cell.IsDate(row[i]));
        }

        /// <summary>If so, the row is a header, and the dates are a row of its table.</summary>
        public bool IsUnderNamesIn(CellRow row) =>
            2 * Columns.Select(i => row[i]).Where(Cell.IsName).Distinct().Count() > Columns.Length;
    }
}
