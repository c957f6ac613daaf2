namespace DsgeFast.Analysis.History;

/// <summary>
/// Some variables' deviations over some periods, each split into parts. After the parts stand the
/// rest that they leave unexplained, and the total.
/// </summary>
internal sealed class Split
{
    private readonly double[] values;

    /// <param name="periods">The number of periods.</param>
    /// <param name="variables">The number of variables.</param>
    /// <param name="columns">The number of parts, with the rest and the total.</param>
    /// <param name="value">By period, variable and column.</param>
    public Split(int periods, int variables, int columns, Func<int, int, int, double> value)
    {
        Periods = periods;
        Variables = variables;
        Columns = columns;
        values = new double[periods * variables * columns];
        for (int k = 0; k < values.Length; k++)
        {
            int row = k / columns;
            values[k] = value(row / variables, row % variables, k % columns);
        }
    }

    public int Periods { get; }

    public int Variables { get; }

    public int Columns { get; }

    public int Rest => Columns - 2;

    public int Total => Columns - 1;

    public double this[int period, int variable, int column] =>
        values[(period * Variables + variable) * Columns + column];

    /// <summary>From the parts and the totals, which give the rest.</summary>
    public static Split Of(
        int periods,
        int variables,
        int parts,
        Func<int, int, int, double> part,
        Func<int, int, double> total
    )
    {
        return new Split(periods, variables, parts + 2, Value);

        double Value(int t, int i, int column)
        {
            if (column < parts)
            {
                return part(t, i, column);
            }

            bool isRest = column == parts;
            double explained = isRest ? Enumerable.Range(0, parts).Sum(k => part(t, i, k)) : 0;
            return total(t, i) - explained;
        }
    }

    /// <summary>Other values for the same variables and columns.</summary>
    public Split With(int periods, Func<int, int, int, double> value) =>
        new(periods, Variables, Columns, value);

    public Split Slice(int first, int periods) => With(periods, (t, i, k) => this[first + t, i, k]);

    /// <summary>The change from the period before. The first period has none.</summary>
    public Split Differenced() =>
        With(Periods, (t, i, k) => t == 0 ? double.NaN : this[t, i, k] - this[t - 1, i, k]);

    public Split Flipped() => With(Periods, (t, i, k) => -this[t, i, k]);
}
