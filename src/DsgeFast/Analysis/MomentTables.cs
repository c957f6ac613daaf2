using DsgeFast.Solving.Linear.Covariances;

namespace DsgeFast.Analysis;

/// <summary>Second moments as the tables that business-cycle papers print.</summary>
internal sealed class MomentTables
{
    /// <summary>Below this share of the largest, a standard deviation is rounding error.</summary>
    private const double RoundingShare = 1e-13;

    private readonly Solution solution;
    private readonly int[] variables;
    private readonly string[] names;
    private readonly SecondMoments moments;
    private readonly string filterLabel;
    private readonly double[] variances;
    private readonly double[] deviations;
    private readonly double negligible;

    /// <param name="solution">The solution.</param>
    /// <param name="variables">Those that the moments are of.</param>
    /// <param name="names">Of the first of them, which make the rows.</param>
    /// <param name="moments">Their autocovariances.</param>
    /// <param name="filterLabel">Says in each title how they were filtered.</param>
    public MomentTables(
        Solution solution,
        int[] variables,
        string[] names,
        SecondMoments moments,
        string filterLabel
    )
    {
        this.solution = solution;
        this.variables = variables;
        this.names = names;
        this.moments = moments;
        this.filterLabel = filterLabel;
        variances = [.. moments.Variances];
        deviations = Array.ConvertAll(variances, Math.Sqrt);
        negligible = RoundingShare * deviations.Where(double.IsFinite).DefaultIfEmpty().Max();
    }

    public Table Summary(int output)
    {
        int y = Array.IndexOf(variables, output);
        string title = $"Moments{filterLabel}, with ratios to {NameOf(output)}";
        string[] columns = ["mean", "std", "variance", "relative_std", "correlation"];
        return SummaryTables.OfRows(
            "moments",
            title,
            names,
            columns,
            names.Select((_, i) => Row(i))
        );

        double[] Row(int i) =>
            [
                solution.Levels[variables[i]],
                deviations[i],
                variances[i],
                deviations[i] / deviations[y],
                Correlation(i, y, lag: 0),
            ];
    }

    public Table Correlations()
    {
        string title = $"Correlations{filterLabel}";
        return new Table("correlations", title, names, names, (i, j) => Correlation(i, j, lag: 0));
    }

    public Table Autocorrelations(int lags)
    {
        string title = $"Autocorrelations{filterLabel}";
        string[] orders = Table.NumberedLabels(1, lags);
        return new Table("autocorrelations", title, names, orders, WithOwnPast);

        double WithOwnPast(int i, int column) => Correlation(i, i, lag: column + 1);
    }

    public Table CrossCorrelations(int output, int lags)
    {
        int y = Array.IndexOf(variables, output);
        string title =
            $"Correlations{filterLabel} of each variable at t + k with {NameOf(output)} at t";
        string[] shifts = Table.NumberedLabels(-lags, 2 * lags + 1);
        return new Table("cross_correlations", title, names, shifts, WithOutput);

        // corr(x_i(t + k), y(t))
        double WithOutput(int i, int column)
        {
            int k = column - lags;
            return k >= 0 ? Correlation(y, i, k) : Correlation(i, y, -k);
        }
    }

    public Table VarianceDecomposition()
    {
        int[] shocks = solution.MovingShocks;
        string[] shockNames = Array.ConvertAll(shocks, shock => solution.ShockNames[shock]);
        string title = $"Variance decomposition{filterLabel}, in percent";
        return new Table("variance_decomposition", title, names, shockNames, (i, k) =>
            Percent(i, shocks[k])
        )
        {
            AddsUp = true,
        };
    }

    /// <summary>The same numbers for the variables that make the rows, with every cross term.</summary>
    public MomentMatrices Matrices(int lags)
    {
        int n = names.Length;
        return new MomentMatrices(
            Means: [.. names.Select((_, i) => Mean(i))],
            Covariances: MomentMatrices.Tabulate(n, n, (i, j) => moments.Lagged[0][i, j]),
            Correlations: [.. Enumerable.Range(0, lags + 1).Select(CorrelationsAt)],
            Shares: MomentMatrices.Tabulate(n, solution.ShockNames.Length, Percent)
        );

        double Mean(int i) =>
            double.IsNaN(variances[i]) ? double.NaN : solution.Levels[variables[i]];

        double[,] CorrelationsAt(int lag) =>
            MomentMatrices.Tabulate(n, n, (i, j) => Correlation(earlier: j, later: i, lag));
    }

    private double Percent(int i, int shock) =>
        Moves(i) ? 100 * moments.ByShock[shock, i] / variances[i] : double.NaN;

    /// <summary><c>corr(x_earlier(t - lag), x_later(t))</c>.</summary>
    private double Correlation(int earlier, int later, int lag)
    {
        if (!Moves(earlier) || !Moves(later))
        {
            return double.NaN;
        }

        return moments.Lagged[lag][earlier, later] / (deviations[earlier] * deviations[later]);
    }

    private bool Moves(int i) => deviations[i] > negligible;

    private string NameOf(int variable) => solution.Definition.Variables[variable].Name;
}
