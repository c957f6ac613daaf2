using DsgeFast.Data.Dates;

namespace DsgeFast.Data.Readers;

/// <summary>Reads a table that has a date in each row.</summary>
internal static class DatedTable
{
    public static SeriesTable Read(string file, TableLayout layout, DateColumn dates)
    {
        List<CellRow> body = layout.Body;
        int column = dates.Columns[0];
        int start = Enumerable
            .Range(0, body.Count)
            .First(i => IsDated(i) || !Describes(body[i], column));
        string[] header = column == 0 ? layout.StartingAt(start).Header : layout.Header;

        List<InputWarning> warnings = [];
        int[] places =
        [
            .. Enumerable.Range(0, body.Count).Skip(start).Where(i => !IsVoid(body[i])),
        ];
        List<Moment> moments = Moments.Of(dates.Cells, places, PositionOf, warnings);
        List<CellRow> rows = [.. places.Select(i => body[i])];

        // Dates in text are no series, and nor is what stands over them in a row of codes.
        string[] names = [.. header.Select((name, i) => IsSeries(i) ? name : "")];
        if (LongTable.Find(file, names, body, moments, dates.Columns) is { } stacked)
        {
            CellTable.RefuseExtraCells(file, rows, names.Length);
            return stacked.AsSeries(warnings);
        }

        Timeline timeline = Moments.InOrder(moments, warnings);
        warnings.AddRange(timeline.Skips("The dates"));
        timeline = WithVoidRows(timeline, body);
        CellRow?[] periods =
        [
            .. timeline.Moments.Select(at => at.Row is { } i && IsDated(i) ? body[i] : null),
        ];
        return new SeriesTable(file, CellTable.Columns(file, names, rows, periods))
        {
            Timeline = timeline,
            Warnings = [.. warnings, .. timeline.Shuffled()],
            CountingWarnings = [.. timeline.Reversed(), .. Uncounted(file, body, places[0])],
        };

        bool IsDated(int i) => dates.Cells.Dates[i] is not null;

        bool IsSeries(int i) => dates.Cells.AreNumbers || i != column;

        SourcePosition PositionOf(int i) => body[i].At(file, column).Position;
    }

    /// <summary>It has neither a date nor a value.</summary>
    private static bool IsVoid(CellRow row) => row.Cells.All(Cell.IsMissing);

    /// <summary>
    /// Rows such as "Decimals, 2" and "Last update, 2024-01-05" stand above the dates. A row with
    /// data and a damaged date must not pass for one of them.
    /// </summary>
    private static bool Describes(CellRow row, int dateColumn)
    {
        string label = row[dateColumn];
        bool hasWords = Cell.IsName(label) && !label.Any(char.IsAsciiDigit);
        return IsVoid(row) || (hasWords && !row.Cells.Any(IsFractional));

        static bool IsFractional(string cell) => NumericDates.NumberOf(cell) % 1 is > 0 or < 0;
    }

    /// <summary>Empty rows that stand just where periods are skipped are those periods' rows.</summary>
    private static Timeline WithVoidRows(Timeline timeline, List<CellRow> body)
    {
        List<Moment> moments = [.. timeline.Moments];
        int[] dated =
        [
            .. Enumerable.Range(0, moments.Count).Where(t => moments[t].Row is not null),
        ];
        foreach ((int before, int after) in dated.Zip(dated.Skip(1)))
        {
            int from = moments[before].Row.GetValueOrDefault();
            int to = moments[after].Row.GetValueOrDefault();
            int step = Math.Sign(to - from);
            int[] between =
            [
                .. Enumerable.Range(1, after - before - 1).Select(k => from + k * step),
            ];
            if (Math.Abs(to - from) != after - before || !between.All(i => IsVoid(body[i])))
            {
                continue;
            }

            foreach ((int k, int row) in between.Index())
            {
                moments[before + 1 + k] = moments[before + 1 + k] with { Row = row };
            }
        }

        return timeline with
        {
            Moments = moments,
        };
    }

    private static IEnumerable<InputWarning> Uncounted(string file, List<CellRow> body, int first)
    {
        if (body[..first].Find(row => IsVoid(row) && !row.IsBlank) is { } row)
        {
            const string Message = "This row has no date, so first_obs and nobs do not count it.";
            yield return new InputWarning(Message, new SourcePosition(file, row.Line));
        }
    }
}
