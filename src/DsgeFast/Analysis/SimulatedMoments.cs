using DsgeFast.Numerics;

namespace DsgeFast.Analysis;

/// <summary>A filter for a simulated series.</summary>
/// <param name="Label">For the titles of tables.</param>
/// <param name="Cycle">From the series to its cycle, which may be shorter.</param>
internal sealed record SampleFilter(string Label, Func<double[], double[]> Cycle)
{
    public static SampleFilter Demeaning { get; } = new("", LessMean);

    public int PeriodsLost { get; init; }

    private static double[] LessMean(double[] series)
    {
        double mean = Statistics.Mean(series);
        return Array.ConvertAll(series, value => value - mean);
    }
}

/// <summary>
/// The moments of a simulated sample, with Dynare's divisors. The mean is that of the series, and
/// all else that of its cycle c.
/// </summary>
internal sealed class SimulatedMoments
{
    /// <summary>Below this standard deviation a series counts as constant, as in Dynare.</summary>
    private const double Negligible = 1e-10;

    private readonly Solution solution;
    private readonly SimulatedSample sample;
    private readonly int[] variables;
    private readonly Request request;
    private readonly double[][] cycles;
    private readonly double[] deviations;

    public SimulatedMoments(
        Solution solution,
        SimulatedSample sample,
        int[] variables,
        Request request
    )
    {
        this.solution = solution;
        this.sample = sample;
        this.variables = variables;
        this.request = request;
        double[][] kept = Array.ConvertAll(sample.Paths(variables), Kept);
        cycles = [.. kept.Select(request.Filter.Cycle)];
        deviations = Array.ConvertAll(cycles, cycle => Math.Sqrt(MeanPower(cycle, 2)));

        int n = variables.Length;
        Matrices = new MomentMatrices(
            Means: Array.ConvertAll(kept, series => Statistics.Mean(series)),
            Covariances: MomentMatrices.Tabulate(n, n, Covariance),
            Correlations: [.. Enumerable.Range(0, request.Lags + 1).Select(CorrelationsAt)],
            Shares: request.Decomposes ? Shares() : new double[0, 0]
        );
        Skewness = [.. variables.Select((_, i) => Standardised(i, power: 3))];
        Kurtosis = [.. variables.Select((_, i) => Standardised(i, power: 4) - 3)];
    }

    public MomentMatrices Matrices { get; }

    public double[] Skewness { get; }

    /// <summary>In excess of a normal distribution's.</summary>
    public double[] Kurtosis { get; }

    public IEnumerable<Table> Tables()
    {
        string[] names = solution.NamesOf(variables);
        string of = $"of {cycles[0].Length} simulated periods{request.Filter.Label}";
        string[] columns = ["mean", "std", "variance", "skewness", "kurtosis"];
        IEnumerable<double[]> rows = names.Select((_, i) => SummaryRow(i));
        yield return SummaryTables.OfRows(
            "simulated_moments",
            $"Moments {of}",
            names,
            columns,
            rows
        );

        double[][,] correlations = Matrices.Correlations;
        yield return new Table(
            "simulated_correlations",
            $"Correlations {of}",
            names,
            names,
            (i, j) => correlations[0][i, j]
        );

        string[] lags = Table.NumberedLabels(1, request.Lags);
        yield return new Table(
            "simulated_autocorrelations",
            $"Autocorrelations {of}",
            names,
            lags,
            (i, k) => correlations[k + 1][i, i]
        );

        if (request.Decomposes)
        {
            int[] shocks = solution.MovingShocks;
            string[] shockNames = Array.ConvertAll(shocks, shock => solution.ShockNames[shock]);
            string title = $"Variance {of} under one shock at a time, in percent";
            yield return new Table(
                "simulated_variance_decomposition",
                title,
                names,
                shockNames,
                (i, k) => Matrices.Shares[i, shocks[k]]
            );
        }
    }

    private double[] SummaryRow(int i)
    {
        double variance = Matrices.Covariances[i, i];
        return [Matrices.Means[i], Math.Sqrt(variance), variance, Skewness[i], Kurtosis[i]];
    }

    private double[] Kept(double[] series) => series[request.Drop..];

    private bool Moves(int i) => deviations[i] >= Negligible;

    private static double MeanPower(double[] cycle, int power) =>
        cycle.Average(value => Math.Pow(value, power));

    /// <summary><c>mean(c^power) / s^power</c>.</summary>
    private double Standardised(int i, int power) =>
        Moves(i) ? MeanPower(cycles[i], power) / Math.Pow(deviations[i], power) : double.NaN;

    /// <summary><c>c_i' c_j / T</c>.</summary>
    private double Covariance(int i, int j) =>
        Moves(i) && Moves(j) ? Vectors.Dot(cycles[i], cycles[j]) / cycles[i].Length : 0;

    /// <summary>
    /// <c>mean(c_i(t) c_j(t - lag)) / (s_i s_j)</c>. From lag 1 on, every lag uses the same periods t,
    /// and s is the unbiased deviation of each stretch.
    /// </summary>
    private double[,] CorrelationsAt(int lag)
    {
        int skipped = lag == 0 ? 0 : request.Lags;
        double[][] now = Array.ConvertAll(cycles, cycle => cycle[skipped..]);
        double[][] before = Array.ConvertAll(cycles, cycle => cycle[(skipped - lag)..^lag]);
        double[] scaleNow = lag == 0 ? deviations : Array.ConvertAll(now, Deviation);
        double[] scaleBefore = lag == 0 ? deviations : Array.ConvertAll(before, Deviation);
        return MomentMatrices.Tabulate(cycles.Length, cycles.Length, Correlation);

        double Correlation(int i, int j) =>
            Moves(i) && Moves(j)
                ? Vectors.Dot(now[i], before[j]) / (now[i].Length * scaleNow[i] * scaleBefore[j])
                : double.NaN;
    }

    private static double Deviation(double[] series) => Math.Sqrt(Statistics.Variance(series));

    /// <summary>
    /// The variance under each shock alone. The shocks of a sample are correlated by chance, so the
    /// shares need not add up to 100.
    /// </summary>
    private double[,] Shares()
    {
        int[] shocks = solution.MovingShocks;
        double[,] shares = new double[variables.Length, solution.ShockNames.Length];
        foreach (int shock in shocks)
        {
            double[][] alone = sample.Paths(variables, onlyShock: shock);
            for (int i = 0; i < variables.Length; i++)
            {
                double part = Statistics.Variance(request.Filter.Cycle(Kept(alone[i])));
                double percent = shocks.Length == 1 ? 100 : 100 * part / Covariance(i, i);
                shares[i, shock] = Moves(i) ? percent : double.NaN;
            }
        }

        return shares;
    }

    /// <summary>Which moments to take.</summary>
    /// <param name="Drop">The periods at the start that are left out.</param>
    /// <param name="Filter">What is applied to the rest.</param>
    /// <param name="Lags">The number of autocorrelations.</param>
    /// <param name="Decomposes">Whether each shock is also simulated alone.</param>
    internal sealed record Request(int Drop, SampleFilter Filter, int Lags, bool Decomposes);
}
