using System.Globalization;

namespace DsgeFast;

/// <summary>Labelled numbers: the form of every analysis' result. A value that does not exist is NaN.</summary>
public sealed class Table
{
    internal Table(string name, string title, IReadOnlyList<string> rows, IReadOnlyList<string> columns, Func<int, int, double> value)
    {
        (Name, Title, Rows, Columns, Values) = (name, title, rows, columns, new double[rows.Count * columns.Count]);
        for (int k = 0; k < Values.Length; k++)
        {
            Values[k] = value(k / columns.Count, k % columns.Count);
        }
    }

    /// <summary>A key such as <c>irfs/e</c>. The parts between slashes nest in JSON.</summary>
    public string Name { get; }

    /// <summary>What it shows, for people.</summary>
    public string Title { get; }

    /// <summary>The labels of the rows.</summary>
    public IReadOnlyList<string> Rows { get; }

    /// <summary>The labels of the columns.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>Whether the rows are a sequence, such as periods, and not names.</summary>
    public bool IsSeries { get; internal init; }

    /// <summary>Where the table holds medians over draws, the 5% quantiles.</summary>
    public Table? Lower { get; internal set; }

    /// <summary>Where the table holds medians over draws, the 95% quantiles.</summary>
    public Table? Upper { get; internal set; }

    internal double[] Values { get; }

    /// <summary>One value, by its place.</summary>
    public double this[int row, int column] => Values[row * Columns.Count + column];

    /// <summary>One value, by its labels.</summary>
    public double this[string row, string column] => this[Place(Rows, row), Place(Columns, column)];

    /// <summary>One column, by its label.</summary>
    public double[] this[string column] => Place(Columns, column) is var place ? [.. Rows.Select((_, row) => this[row, place])] : [];

    /// <summary>Writes it as CSV, with any bands in further columns. A missing value is an empty cell.</summary>
    public void WriteCsv(TextWriter writer)
    {
        (string Suffix, Table Part)[] parts = Lower is null ? [("", this)] : [("", this), ("_lower", Lower), ("_upper", Upper!)];
        writer.Write($"{(IsSeries ? "period" : "name")},{string.Join(',', parts.SelectMany(part => Columns.Select(column => CsvText(column + part.Suffix))))}\n");
        for (int row = 0; row < Rows.Count; row++)
        {
            IEnumerable<double> values = parts.SelectMany(part => Columns.Select((_, column) => part.Part[row, column]));
            writer.Write($"{CsvText(Rows[row])},{string.Join(',', values.Select(value => double.IsFinite(value) ? value.ToString(CultureInfo.InvariantCulture) : ""))}\n");
        }
    }

    /// <summary>A label as a cell that no spreadsheet takes for a formula.</summary>
    internal static string CsvText(string text)
    {
        string safe = text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] && !double.TryParse(text, CultureInfo.InvariantCulture, out _) ? "'" + text : text;
        return safe.AsSpan().ContainsAny(",;\"\n\r") ? $"\"{safe.Replace("\"", "\"\"")}\"" : safe;
    }

    internal static string[] Count(int first, int count) => [.. Enumerable.Range(first, count).Select(number => number.ToString(CultureInfo.InvariantCulture))];

    internal Table With(Func<int, double> value) => new(Name, Title, Rows, Columns, (row, column) => value(row * Columns.Count + column)) { IsSeries = IsSeries };

    private static int Place(IReadOnlyList<string> labels, string label) => labels.ToList().IndexOf(label) is >= 0 and int place
        ? place
        : throw new KeyNotFoundException($"The table has no '{label}'.");
}
