using System.Text;

namespace DsgeFast.Cli.Output;

/// <summary>Prints the library's tables for people.</summary>
internal static class TableText
{
    /// <summary>
    /// Below this share of the largest, an entry is rounding error and shows as 0.
    /// </summary>
    private const double RoundingShare = 1e-13;

    /// <summary>A decision rule with more rows makes equations too long to read.</summary>
    private const int MostRowsInEquations = 9;

    public static void Print(params IEnumerable<Table> tables)
    {
        foreach (Table table in tables)
        {
            PrintGrid(table);
            if (table is { Name: "decision_rule", Rows.Count: <= MostRowsInEquations })
            {
                PrintEquations(table);
            }
        }
    }

    private static string Percent(double share) => $" {100 * share:0.###}%";

    /// <summary>Each column is followed by its bands, if it has any.</summary>
    private static void PrintGrid(Table table)
    {
        (string Suffix, Table Values)[] parts = table is { Lower: { } lower, Upper: { } upper }
            ? [("", table), (Percent(table.Tail), lower), (Percent(1 - table.Tail), upper)]
            : [("", table)];
        double[][] rows = [.. table.Rows.Select((_, row) => Row(row))];
        IEnumerable<double> finite = rows.SelectMany(row => row).Where(double.IsFinite);
        double noise = RoundingShare * finite.Select(Math.Abs).DefaultIfEmpty().Max();

        string[] header = ["", .. table.Columns.SelectMany(Headings)];
        TextGrid.Print(table.Title, header, table.Rows.Zip(rows, Cells));

        IEnumerable<string> Headings(string column) => parts.Select(part => column + part.Suffix);

        double[] Row(int row) =>
            [
                .. table.Columns.SelectMany(
                    (_, column) => parts.Select(part => part.Values[row, column])
                ),
            ];

        string[] Cells(string label, double[] values) =>
            [
                label,
                .. values.Select(value => TextGrid.Format(Math.Abs(value) < noise ? 0 : value)),
            ];
    }

    private static void PrintEquations(Table rule)
    {
        Messages.Say("\nIn deviations from the steady state");
        foreach (string variable in rule.Columns)
        {
            // The first row is the constant.
            Messages.Say($"{variable} = {Sum(rule[variable][1..], [.. rule.Rows.Skip(1)])}");
        }
    }

    /// <summary>As in <c>-0.5 k(-1) + 2 e</c>.</summary>
    private static string Sum(double[] coefficients, string[] names)
    {
        double noise = RoundingShare * coefficients.Select(Math.Abs).DefaultIfEmpty().Max();
        StringBuilder sum = new();
        foreach ((double coefficient, string name) in coefficients.Zip(names))
        {
            if (Math.Abs(coefficient) > noise)
            {
                sum.Append(Sign(coefficient, isFirst: sum.Length == 0));
                sum.Append(TextGrid.Format(Math.Abs(coefficient))).Append(' ').Append(name);
            }
        }

        return sum.Length == 0 ? "0" : sum.ToString();
    }

    private static string Sign(double coefficient, bool isFirst)
    {
        if (isFirst)
        {
            return coefficient < 0 ? "-" : "";
        }

        return coefficient < 0 ? " - " : " + ";
    }
}
