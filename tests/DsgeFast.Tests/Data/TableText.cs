using DsgeFast.Data;
using DsgeFast.Data.Readers;

namespace DsgeFast.Tests.Data;

/// <summary>Samples of the series y, from tables that a test spells out.</summary>
internal static class TableText
{
    /// <summary>From rows whose cells are separated by bars, without a file.</summary>
    public static Sample OfRows(IEnumerable<string> rows, SampleOptions? options = null)
    {
        List<CellRow> cells = [.. rows.Select((row, i) => new CellRow(i + 1, row.Split('|')))];
        return Select(CellTable.Read("table.csv", cells), options);
    }

    public static Sample OfFile(string path, SampleOptions? options = null) =>
        Select(DataSet.Load(path).Table, options);

    public static string Said(this Sample sample) =>
        string.Join('\n', sample.Warnings.Select(warning => warning.Message));

    private static Sample Select(SeriesTable table, SampleOptions? options) =>
        SampleSelector.Select(table, ["y"], options ?? new SampleOptions());
}
