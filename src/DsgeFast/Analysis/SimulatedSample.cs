using DsgeFast.Numerics;

namespace DsgeFast.Analysis;

/// <summary>
/// One simulated history, as <c>stoch_simul(periods=)</c> makes it: the variables themselves, with
/// no trend or measurement error. Nothing is stored: each question replays the same shocks.
/// </summary>
internal sealed class SimulatedSample(Solution solution, int periods, long seed)
{
    public int Periods => periods;

    /// <summary>A series for each variable.</summary>
    /// <param name="variables">The variables.</param>
    /// <param name="onlyShock">One of the orthogonalised shocks, which then acts alone.</param>
    public double[][] Paths(int[] variables, int? onlyShock = null) =>
        Record(solution.Random(seed), variables.Length, onlyShock, (economy, i) =>
            economy.LevelOf(variables[i])
        );

    /// <summary>A series for each shock, in its own units.</summary>
    public double[][] Shocks() =>
        Record(solution.Random(seed), solution.ShockNames.Length, onlyShock: null, (economy, k) =>
            economy.ShockOf(k)
        );

    /// <summary>This history and further ones, each from the same start.</summary>
    public double[][][] Replications(int[] variables, int count)
    {
        RandomStream random = solution.Random(seed);
        double[][][] histories = new double[count][][];
        for (int r = 0; r < count; r++)
        {
            histories[r] = Record(random, variables.Length, onlyShock: null, (economy, i) =>
                economy.LevelOf(variables[i])
            );
        }

        return histories;
    }

    private double[][] Record(
        RandomStream random,
        int count,
        int? onlyShock,
        Func<SimulatedEconomy, int, double> read
    )
    {
        double[][] series = [.. Enumerable.Range(0, count).Select(_ => new double[periods])];
        SimulatedEconomy economy = new(solution);
        for (int t = 0; t < periods; t++)
        {
            economy.DrawShocks(random, onlyShock);
            for (int i = 0; i < count; i++)
            {
                series[i][t] = read(economy, i);
            }

            economy.Advance();
        }

        return series;
    }
}
