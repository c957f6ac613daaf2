using DsgeFast.Numerics;

namespace DsgeFast.Analysis;

/// <summary>An economy that follows a decision rule, one period at a time.</summary>
internal sealed class SimulatedEconomy
{
    private readonly Solution solution;
    private readonly int[] observed;
    private readonly double[] errorFactor;
    private readonly double[] unitShocks;
    private readonly double[] unitErrors;
    private readonly double[] shocks;
    private double[] states;

    public SimulatedEconomy(Solution solution)
    {
        this.solution = solution;
        states = solution.InitialStates();
        observed = solution.Definition.Observed;
        unitShocks = new double[solution.ShockNames.Length];
        unitErrors = new double[observed.Length];
        shocks = new double[unitShocks.Length];
        errorFactor = [.. solution.System.ErrorCovariance];
        if (!Cholesky.TryFactor(errorFactor, observed.Length))
        {
            throw new InputException(
                "The covariance matrix of the measurement errors is not positive semidefinite."
            );
        }
    }

    /// <summary>Draws this period's shocks and measurement errors.</summary>
    /// <param name="random">The source.</param>
    /// <param name="onlyShock">The one orthogonalised shock that is kept; null for all.</param>
    public void DrawShocks(RandomStream random, int? onlyShock = null)
    {
        random.Normals(unitShocks);
        random.Normals(unitErrors);
        if (onlyShock is { } kept)
        {
            unitShocks.AsSpan(..kept).Clear();
            unitShocks.AsSpan(kept + 1).Clear();
        }

        // e(t) = L u(t), where L L' is the covariance of the shocks.
        for (int k = 0; k < shocks.Length; k++)
        {
            shocks[k] = RowTimes(solution.ShockFactor, k, unitShocks);
        }
    }

    /// <summary>Takes this period's shocks from paths, which are zero past their ends.</summary>
    public void TakeShocks(double[][] paths, long t)
    {
        for (int k = 0; k < shocks.Length; k++)
        {
            shocks[k] = t < paths[k].Length ? paths[k][t] : 0;
        }
    }

    /// <summary>A variable itself, with no trend or measurement error.</summary>
    public double LevelOf(int variable) => solution.Levels[variable] + Deviation(variable);

    public double ShockOf(int shock) => shocks[shock];

    /// <summary>A variable as the data would hold it.</summary>
    public double Observe(int variable, double time)
    {
        // data(t) = y(t) - y* + (y* + trend t) + error(t)
        int series = Array.IndexOf(observed, variable);
        double error = series < 0 ? 0 : RowTimes(errorFactor, series, unitErrors);
        double value = Deviation(variable) + solution.Level(variable, time) + error;
        return solution.Definition.Options.Sample.TakesLogs ? Math.Exp(value) : value;
    }

    /// <summary>Makes this period's states the lagged ones.</summary>
    public void Advance() => states = Array.ConvertAll(solution.Rule.Pattern.States, Deviation);

    /// <summary><c>y(t) - y* = Transition (s(t-1) - s*) + Impact e(t)</c>.</summary>
    private double Deviation(int variable) =>
        Vectors.Dot(solution.Rule.OnStates(variable), states)
        + Vectors.Dot(solution.Rule.OnShocks(variable), shocks);

    private static double RowTimes(double[] matrix, int row, double[] vector) =>
        Vectors.Dot(matrix.AsSpan(row * vector.Length, vector.Length), vector);
}
