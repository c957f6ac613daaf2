using DsgeFast.Estimation.Modes;
using DsgeFast.Estimation.Storage;
using DsgeFast.Foundation;

namespace DsgeFast.Estimation.Diagnostics;

/// <summary>
/// How the draws fall among the posterior's modes. Chains that all stay at one mode agree with each
/// other, so R-hat alone cannot show that they miss another.
/// </summary>
internal sealed class ModeVisits
{
    /// <summary>A mode with less of the mass may be visited rarely.</summary>
    private const double LeastShare = 0.01;

    private readonly Landscape landscape;
    private readonly IReadOnlyList<string> names;

    /// <summary>For each chain, the basin of each of its draws.</summary>
    private readonly int[][] basins;

    public ModeVisits(Landscape landscape, DrawFile[] chains, IReadOnlyList<string> names)
    {
        this.landscape = landscape;
        this.names = names;
        basins = Array.ConvertAll(chains, BasinsOf);
        Shares = [.. landscape.Heavy.Select((_, k) => OfDraws.Average(one => one == k ? 1.0 : 0))];
        Doubt = FindDoubt();
    }

    /// <summary>The share of the draws in each heavy basin.</summary>
    public double[] Shares { get; }

    /// <summary>The basin of each draw, chain after chain.</summary>
    public IEnumerable<int> OfDraws => basins.SelectMany(chain => chain);

    /// <summary>Why those shares cannot be trusted, in a sentence; null where they can.</summary>
    public string? Doubt { get; }

    /// <summary>Whether a mode that counts has no draw at all.</summary>
    public bool MissesMode => Counted.Any(k => Shares[k] == 0);

    public string Note =>
        $"The posterior has {Shares.Length} modes with mass, so a mean may lie between them. "
        + $"The draws are shared as {landscape.Describe(Shares, names)}.";

    private IEnumerable<int> Counted =>
        Enumerable
            .Range(0, Shares.Length)
            .Where(k => Math.Max(Shares[k], landscape.Share(landscape.Heavy[k])) >= LeastShare);

    private int[] BasinsOf(DrawFile chain)
    {
        BasinShares shares = new(landscape.Heavy);
        List<int> found = [];
        foreach (ReadOnlyMemory<double> row in chain.ReadRows())
        {
            shares.Weigh(landscape.Coordinates.Box.ToFree(row.Span[..names.Count]));
            found.Add(shares.Largest);
        }

        return [.. found];
    }

    private string? FindDoubt()
    {
        if (MissesMode)
        {
            IEnumerable<string> missed = Counted.Where(k => Shares[k] == 0).Select(Place);
            return $"No draw lies at the mode around {Spelling.List(missed)}, which has real mass.";
        }

        string unsure = Spelling.List(Counted.Where(IsUnsure).Select(Place));
        return unsure == ""
            ? null
            : $"The draws pass too rarely to and from the mode around {unsure} to weigh it.";
    }

    /// <summary>By the effective size of whether a draw is in the basin.</summary>
    private bool IsUnsure(int k)
    {
        if (Shares[k] > 1 - LeastShare)
        {
            return false;
        }

        double[][] isInside = Array.ConvertAll(basins, chain =>
            Array.ConvertAll(chain, basin => basin == k ? 1.0 : 0)
        );
        return !(new RankedChains(isInside).BulkSize() >= Verdict.LeastSize);
    }

    private string Place(int k) => $"({landscape.Place(landscape.Heavy[k], names)})";
}
