using DsgeFast.Estimation.Diagnostics;
using DsgeFast.Estimation.Sampling;
using DsgeFast.Estimation.Storage;
using DsgeFast.Numerics;

namespace DsgeFast;

/// <summary>
/// Convergence diagnostics of a stored run, or of chains from anywhere. Chains are cut to the
/// length of the shortest.
/// </summary>
public sealed class ChainDiagnostics
{
    private const int LeastDraws = 20;

    internal ChainDiagnostics(
        IReadOnlyList<string> names,
        DrawFile[] chains,
        long divergences,
        int? threads,
        string? doubtAboutModes = null
    )
    {
        Chains = chains.Length;
        Draws = chains.Length == 0 ? 0 : (int)chains.Min(chain => chain.Rows);
        Divergences = divergences;
        if (Draws < LeastDraws || names.Count == 0)
        {
            throw new InputException(
                $"Diagnostics need at least one parameter and {LeastDraws} draws in each chain, "
                    + $"and there are {Draws}."
            );
        }

        Parameters = DiagnoseEach(names, chains, Workers.Count(threads));

        ChainScan[] scans = Array.ConvertAll(chains, chain => Scan(chain, names.Count, Draws));
        RunningMoments[] moments = Array.ConvertAll(scans, scan => scan.Moments);
        Acceptance = Array.ConvertAll(scans, scan => scan.MovedShare);
        MultivariateGelmanRubin = GelmanRubinDiagnostic.Multivariate(moments, Draws);
        (HasConverged, Verdict) = Judge(
            Parameters,
            divergences,
            (long)Chains * Draws,
            doubtAboutModes
        );
    }

    /// <summary>The number of chains.</summary>
    public int Chains { get; }

    /// <summary>The number of draws used from each.</summary>
    public int Draws { get; }

    /// <summary>By name.</summary>
    public IReadOnlyDictionary<string, ParameterDiagnostics> Parameters { get; }

    /// <summary>Brooks and Gelman's factor over all parameters; NaN for one chain.</summary>
    public double MultivariateGelmanRubin { get; }

    /// <summary>For each chain, the share of its steps that moved.</summary>
    public IReadOnlyList<double> Acceptance { get; }

    /// <summary>The number of divergent transitions of NUTS.</summary>
    public long Divergences { get; }

    /// <summary>
    /// Whether every R-hat is below 1.01, and every bulk and tail effective size at least 400, with
    /// at most 1% of the transitions divergent.
    /// </summary>
    public bool HasConverged { get; }

    /// <summary>That, in plain words.</summary>
    public string Verdict { get; }

    /// <summary>
    /// Each table is one chain, or several where it has a column <c>chain</c>. Columns that only
    /// count draws are left out.
    /// </summary>
    /// <exception cref="InputException">
    /// The tables have different columns, missing values, or too few rows.
    /// </exception>
    public static ChainDiagnostics Of(IReadOnlyList<DataSet> tables, int? threads = null)
    {
        string[] names = ChainTables.ParameterNames(tables);
        DrawFile[] chains = [.. tables.SelectMany(table => ChainTables.Chains(table, names))];
        long divergences = (long)tables.Sum(ChainTables.Divergences);
        return new ChainDiagnostics(names, chains, divergences, threads);
    }

    private static OrderedDictionary<string, ParameterDiagnostics> DiagnoseEach(
        IReadOnlyList<string> names,
        DrawFile[] chains,
        int threads
    )
    {
        ParameterDiagnostics[] each = DrawSummary.ByColumn(chains, names.Count, threads, Diagnose);
        return new(names.Zip(each, KeyValuePair.Create));

        static ParameterDiagnostics Diagnose(double[][] draws) => new(draws);
    }

    /// <summary>One pass over a chain, for what involves all parameters at once.</summary>
    private static ChainScan Scan(DrawFile chain, int size, int draws)
    {
        RunningMoments moments = new(size);
        double[] previous = new double[size];
        double movedShare = 0;
        foreach (ReadOnlyMemory<double> row in chain.ReadRows().Take(draws))
        {
            ReadOnlySpan<double> point = row.Span[..size];
            if (moments.Count > 0 && !point.SequenceEqual(previous))
            {
                movedShare += 1.0 / (draws - 1);
            }

            moments.Add(point);
            point.CopyTo(previous);
        }

        return new ChainScan(moments, movedShare);
    }

    /// <summary>The smaller of a parameter's bulk and tail effective sizes counts.</summary>
    private static Verdict Judge(
        IReadOnlyDictionary<string, ParameterDiagnostics> parameters,
        long divergences,
        long draws,
        string? doubtAboutModes
    )
    {
        List<Mixing> mixing = [];
        foreach ((string name, ParameterDiagnostics parameter) in parameters)
        {
            double size = Math.Min(parameter.Summary.EffectiveSize, parameter.TailSize);
            mixing.Add(new Mixing(name, parameter.Summary.RHat, size));
        }

        return Estimation.Diagnostics.Verdict.Of(mixing, divergences, draws, doubtAboutModes);
    }

    private sealed record ChainScan(RunningMoments Moments, double MovedShare);
}
