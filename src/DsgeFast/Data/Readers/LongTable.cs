using DsgeFast.Data.Dates;

namespace DsgeFast.Data.Readers;

/// <summary>A table with a row for each series and period, as SDMX and pandas' melt give.</summary>
/// <param name="file">For messages.</param>
/// <param name="header">The names of its columns.</param>
/// <param name="body">Its rows.</param>
/// <param name="moments">The date of each row that has one.</param>
/// <param name="keys">The labels of those rows.</param>
/// <param name="values">The column that holds the values.</param>
internal sealed class LongTable(
    string file,
    string[] header,
    List<CellRow> body,
    List<Moment> moments,
    SeriesKeys keys,
    int values
)
{
    private static readonly string[] ValueHeadings = (
        "obsvalue value values val datavalue observationvalue observation valeur wert valor "
        + "valore waarde"
    ).Split(' ');

    /// <summary>
    /// Whether its headings suggest this shape, and its labels tell the rows of a date apart. Those
    /// that differ in every row only number the rows.
    /// </summary>
    public static bool IsOne(TableLayout layout, DateColumn dates)
    {
        string[] header = layout.Header;
        if (!header.Any(IsValueHeading) && !header.Any(SeriesKeys.IsKeyHeading))
        {
            return false;
        }

        int[] rows = [.. Enumerable.Range(0, layout.Body.Count).Where(IsDated)];
        int[] labelled =
        [
            .. Enumerable.Range(0, header.Length).Except(dates.Columns).Where(IsLabel),
        ];
        return 2 * rows.DistinctBy(DateAndLabels).Count() > rows.Length;

        bool IsDated(int row) => dates.Cells.Dates[row] is not null;

        bool IsLabel(int column)
        {
            string[] labels = [.. rows.Select(i => layout.Body[i][column]).Distinct()];
            bool areNames = SeriesKeys.IsKeyHeading(header[column]) || labels.Any(Cell.IsName);
            return areNames && labels.Length < rows.Length;
        }

        string DateAndLabels(int row) =>
            $"{dates.Cells.Dates[row]} {string.Join('\n', labelled.Select(i => layout.Body[row][i]))}";
    }

    /// <summary>Whether its headings name both the series and the values.</summary>
    public static bool IsSurelyOne(string[] header) =>
        header.Any(IsValueHeading) && header.Any(SeriesKeys.IsKeyHeading);

    /// <summary>
    /// Null unless it has labels and a column of values. That is one named so, or else the only
    /// one with numbers in a table whose dates repeat.
    /// </summary>
    public static LongTable? Find(
        string file,
        string[] header,
        List<CellRow> body,
        List<Moment> moments,
        int[] dateColumns
    )
    {
        CellRow[] rows = [.. moments.Select(moment => body[moment.Row.GetValueOrDefault()])];
        int[] others = [.. Enumerable.Range(0, header.Length).Except(dateColumns)];
        bool repeats = moments.DistinctBy(moment => moment.Date).Count() < moments.Count;
        int[] named = Array.FindAll(others, column => IsValueHeading(header[column]));
        int[] candidates = named.Length > 0 || !repeats ? named : Array.FindAll(others, HasNumbers);
        if (candidates is not [int values])
        {
            return null;
        }

        int[] labelled = Array.FindAll(others, column => column != values && header[column] != "");
        string[][] labels = Array.ConvertAll(rows, row => Array.ConvertAll(labelled, i => row[i]));
        SeriesKeys keys = new(Array.ConvertAll(labelled, i => header[i]), labels);
        return keys.Names.Length == 0
            ? null
            : new LongTable(file, header, body, moments, keys, values);

        bool HasNumbers(int column) =>
            header[column] != ""
            && !SeriesKeys.IsKeyHeading(header[column])
            && !SeriesKeys.IsRemarkHeading(header[column])
            && rows.Any(row => IsValue(Cell.WithoutFlags(row[column])));

        // Codes such as 4T start as numbers do.
        static bool IsValue(string cell) =>
            Cell.IsNumeric(cell) && !Cell.IsDate(cell) && !char.IsLetter(cell[^1]);
    }

    public SeriesTable AsSeries(List<InputWarning> warnings)
    {
        bool repeats = moments.DistinctBy(moment => moment.Date).Count() < moments.Count;
        string[] names = repeats
            ? keys.Names
            : [.. header.Where(name => name != "").Union(keys.Names)];
        List<Series> all =
        [
            .. names.Select(name => new Series(name, () => Gather([name], []).Columns[0].Values())),
        ];
        return new SeriesTable(file, all) { Gather = wanted => Gather(wanted, [.. warnings]) };
    }

    private static bool IsValueHeading(string name) =>
        ValueHeadings.Contains(DateHeadings.Key(name));

    /// <summary>The periods run from the first that any of these series has to the last.</summary>
    private SeriesTable Gather(string[] names, List<InputWarning> warnings)
    {
        Stack[] stacks =
        [
            .. names.Distinct().Select(name => StackOf(name, warnings)).OfType<Stack>(),
        ];
        if (stacks.Length == 0)
        {
            return new SeriesTable(file, []);
        }

        Spacing spacing = CommonSpacing(stacks);
        IEnumerable<Moment> all = stacks.SelectMany(stack => stack.Dated);
        Timeline common = Timeline.Of(
            [.. all.DistinctBy(at => spacing.PeriodOf(at.Date))],
            spacing
        );
        List<InputWarning> skips =
        [
            .. stacks.SelectMany(stack => stack.Timeline.Skips($"The dates of '{stack.Name}'")),
        ];
        return new SeriesTable(file, [.. stacks.Select(stack => SeriesOf(stack, common))])
        {
            Timeline = common,
            Warnings = [.. warnings, .. skips.Count > 0 ? skips : common.Skips("The dates")],
            CountingWarnings = stacks[0].Timeline.Reversed(),
        };
    }

    /// <summary>The rows with that label, or else all the rows of a column of that name.</summary>
    private Stack? StackOf(string name, List<InputWarning> warnings)
    {
        int column = Array.IndexOf(header, name);
        int[] rows = column >= 0 ? [] : keys.RowsOf(name);
        if (rows.Length > 0)
        {
            column = values;
        }
        else
        {
            column = column >= 0 ? column : Array.FindIndex(header, IsInOtherCase);
            rows = [.. Enumerable.Range(0, moments.Count)];
        }

        if (column < 0 || name == "")
        {
            return null;
        }

        if (
            rows.GroupBy(i => moments[i].Date).FirstOrDefault(same => same.Count() > 1) is { } twice
        )
        {
            throw Repeated(name, twice.First(), twice.ElementAt(1));
        }

        return new Stack(
            name,
            column,
            Moments.InOrder([.. rows.Select(i => moments[i])], warnings)
        );

        bool IsInOtherCase(string heading) =>
            heading.Equals(name, StringComparison.OrdinalIgnoreCase);
    }

    private InputException Repeated(string name, int first, int second) =>
        new(
            $"The period {moments[first].Label} comes twice for '{name}': here and on line "
                + $"{moments[first].Position.Line}.{keys.Difference(first, second)} Keep one of them.",
            moments[second].Position
        );

    private Spacing CommonSpacing(Stack[] stacks)
    {
        Stack[] several = Array.FindAll(stacks, stack => stack.Timeline.Moments.Count > 1);
        Stack lead = several.FirstOrDefault() ?? stacks[0];
        Spacing spacing = lead.Timeline.Spacing;
        if (
            Array.Find(several, stack => stack.Timeline.Spacing.Months != spacing.Months) is
            { } other
        )
        {
            throw new InputException(
                $"'{lead.Name}' is {spacing.Name}, but '{other.Name}' is "
                    + $"{other.Timeline.Spacing.Name}. Give both the dates of the model's periods.",
                new SourcePosition(file)
            );
        }

        return several.MinBy(stack => stack.Timeline.Spacing.Step)?.Timeline.Spacing ?? spacing;
    }

    private Series SeriesOf(Stack stack, Timeline common)
    {
        Spacing spacing = common.Spacing;
        Dictionary<Period, PlacedCell> cells = [];
        foreach (Moment moment in stack.Dated)
        {
            CellRow row = body[moment.Row.GetValueOrDefault()];
            cells[spacing.PeriodOf(moment.Date)] = row.At(file, stack.Column);
        }

        return NumberColumn.SeriesOf(stack.Name, Cells, body);

        PlacedCell[] Cells()
        {
            List<CellRow> filled = body.FindAll(row => !row.IsBlank);
            CellTable.RefuseTruncatedFile(file, filled, stack.Column, header[stack.Column]);
            return
            [
                .. common.Moments.Select(at =>
                    cells.GetValueOrDefault(spacing.PeriodOf(at.Date), PlacedCell.Absent)
                ),
            ];
        }
    }

    /// <summary>One series: the column of its values, and the periods of its rows.</summary>
    private sealed record Stack(string Name, int Column, Timeline Timeline)
    {
        public IEnumerable<Moment> Dated =>
            Timeline.Moments.Where(moment => moment.Row is not null);
    }
}
