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
        int[] places = [.. Enumerable.Range(0, body.Count).Skip(start).Where(i => !body[i].IsVoid)];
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
        if (dates.IsGuessed && !timeline.Moments.SequenceEqual(moments))
        {
            warnings.Add(UnnamedDates.About(file, layout, dates));
        }

        warnings.AddRange(timeline.Skips("The dates"));
        timeline = body.Exists(row => row.IsVoid) ? WithVoidRows(timeline, body) : timeline;
        CellRow?[] periods =
        [
            .. timeline.Moments.Select(at => at.Row is { } i && IsDated(i) ? body[i] : null),
        ];
        List<Series> series = CellTable.Columns(file, names, rows, periods);
        return new SeriesTable(file, WithOwnDatesRefused(file, series, names, body, dates))
        {
            Timeline = timeline,
            Warnings = [.. warnings, .. timeline.Shuffled()],
            CountingWarnings = [.. timeline.Reversed(), .. Uncounted(file, body, places[0])],
        };

        bool IsDated(int i) => dates.Cells.Dates[i] is not null;

        bool IsSeries(int i) => dates.Cells.AreNumbers || i != column;

        SourcePosition PositionOf(int i) => body[i].At(file, column).Position;
    }

    /// <summary>
    /// Series pasted side by side bring their own dates. Where those differ from the table's, a row
    /// holds values of different periods.
    /// </summary>
    private static List<Series> WithOwnDatesRefused(
        string file,
        List<Series> series,
        string[] names,
        List<CellRow> body,
        DateColumn dates
    )
    {
        List<Series> guarded = [];
        InputException? fault = null;
        for (int column = 0; column < names.Length; column++)
        {
            if (dates.Others.Find(other => other.Columns[0] == column) is { } own)
            {
                fault = Disagreement(file, body, dates, own);
            }

            fault = column == dates.Columns[0] ? null : fault;
            if (names[column] != "")
            {
                Series next = series[guarded.Count];
                guarded.Add(fault is null ? next : Refused(next.Name, fault));
            }
        }

        return guarded;

        static Series Refused(string name, InputException fault)
        {
            return new Series(name, Refuse);

            double[] Refuse()
            {
                throw new InputException($"'{name}' {fault.Message}", fault.Position);
            }
        }
    }

    private static InputException? Disagreement(
        string file,
        List<CellRow> body,
        DateColumn dates,
        DateColumn own
    )
    {
        Spacing first = Spacing.Of([.. dates.Cells.Dates.OfType<Period>()]);
        Spacing second = Spacing.Of([.. own.Cells.Dates.OfType<Period>()]);
        Spacing coarser = first.Months >= second.Months ? first : second;
        for (int i = 0; i < body.Count; i++)
        {
            if (
                dates.Cells.Dates[i] is { } a
                && own.Cells.Dates[i] is { } b
                && coarser.Compare(a, b) != 0
            )
            {
                return new InputException(
                    $"has dates of its own, with {own.Cells.Labels[i]} in the row of "
                        + $"{dates.Cells.Labels[i]}. Put all the series against one column of dates.",
                    body[i].At(file, own.Columns[0]).Position
                );
            }
        }

        return null;
    }

    /// <summary>
    /// Rows such as "Decimals, 2" and "Last update, 2024-01-05" stand above the dates. A row with
    /// data and a damaged date must not pass for one of them.
    /// </summary>
    private static bool Describes(CellRow row, int dateColumn)
    {
        string label = row[dateColumn];
        bool hasWords = Cell.IsName(label) && !label.Any(char.IsAsciiDigit);
        bool holdsUnits = label == "" && !row.Cells.Any(Cell.IsNumeric);
        return row.IsVoid || holdsUnits || (hasWords && !row.Cells.Any(Cell.IsFractional));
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
            if (Math.Abs(to - from) != after - before || !between.All(i => body[i].IsVoid))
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
        if (body[..first].Find(row => row.IsVoid && !row.IsBlank) is { } row)
        {
            const string Message = "This row has no date, so first_obs and nobs do not count it.";
            yield return new InputWarning(Message, new SourcePosition(file, row.Line));
        }
    }
}
