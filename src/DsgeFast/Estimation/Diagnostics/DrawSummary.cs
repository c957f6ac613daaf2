using DsgeFast.Estimation.Sampling;
using DsgeFast.Estimation.Storage;
using DsgeFast.Numerics;

namespace DsgeFast.Estimation.Diagnostics;

/// <summary>
/// What is reported of a run's draws. The files are read a few columns at a time, so memory does
/// not grow with their width.
/// </summary>
internal static class DrawSummary
{
    /// <summary>They take 32 MB.</summary>
    private const long ValuesAtOnce = 4 << 20;

    /// <summary>The share of the draws in the interval of highest density.</summary>
    private const double IntervalShare = 0.9;

    /// <summary>One parameter's summary, from its draws in each chain.</summary>
    public static ParameterSummary Summarize(double[][] chains) =>
        Summarize(chains, new RankedChains(chains));

    public static ParameterSummary Summarize(double[][] chains, RankedChains ranked)
    {
        double[] all = [.. chains.SelectMany(chain => chain)];

        // The halves lack the middle draw of an odd chain, which may be its only one.
        double[] sorted = ranked.Sorted.Length > 0 ? ranked.Sorted : [.. all.Order()];
        (double low, double high) = Statistics.HighestDensity(sorted, IntervalShare);
        return new ParameterSummary(
            Mean: Statistics.Mean(all),
            StandardDeviation: Math.Sqrt(Statistics.Variance(all)),
            HpdLow: low,
            HpdHigh: high,
            EffectiveSize: ranked.BulkSize(),
            RHat: ranked.RHat()
        )
        {
            Median = Statistics.Quantile(sorted, 0.5),
        };
    }

    /// <summary>
    /// Applies a function to each of the first columns, given as one array for each chain. Chains
    /// are cut to the length of the shortest.
    /// </summary>
    public static T[] ByColumn<T>(
        DrawFile[] chains,
        int columns,
        int threads,
        Func<double[][], T> function
    )
    {
        int length = (int)chains.Min(chain => chain.Rows);
        long valuesPerColumn = Math.Max(1, (long)length * chains.Length);
        int columnsAtOnce = (int)Math.Clamp(ValuesAtOnce / valuesPerColumn, 1, columns);
        T[] results = new T[columns];
        for (int first = 0; first < columns; first += columnsAtOnce)
        {
            int count = Math.Min(columnsAtOnce, columns - first);
            double[][][] read = [.. chains.Select(file => file.ReadColumns(first, count, length))];
            Workers.Run(count, threads, Apply);

            void Apply(int j)
            {
                double[][] column = Array.ConvertAll(read, chain => chain[j]);
                results[first + j] = function(column);
            }
        }

        return results;
    }

    public static Moves MovesOf(DrawFile[] chains)
    {
        double accepted = 0;
        double diverged = 0;
        foreach (ReadOnlyMemory<double> row in AllRows(chains))
        {
            accepted += row.Span[DrawRow.Acceptance];
            diverged += row.Span[DrawRow.Divergent];
        }

        long total = chains.Sum(chain => chain.Rows);
        return new Moves(accepted / total, (long)diverged);
    }

    /// <summary>At most so many evenly spaced parameter vectors, chain after chain.</summary>
    public static double[][] Thin(DrawFile[] chains, int size, int most)
    {
        long total = chains.Sum(chain => chain.Rows);
        long seen = 0;
        List<double[]> kept = [];
        foreach (ReadOnlyMemory<double> row in AllRows(chains))
        {
            seen++;
            long due = seen * most / total;
            if (kept.Count < due)
            {
                kept.Add(row[..size].ToArray());
            }
        }

        return [.. kept];
    }

    /// <summary>Chain after chain, in a reused buffer.</summary>
    public static IEnumerable<ReadOnlyMemory<double>> AllRows(DrawFile[] chains) =>
        chains.SelectMany(chain => chain.ReadRows());
}

/// <summary>How a sampler moved, over all its chains.</summary>
/// <param name="Acceptance">The mean probability of acceptance.</param>
/// <param name="Divergences">The number of divergent transitions.</param>
internal sealed record Moves(double Acceptance, long Divergences);
