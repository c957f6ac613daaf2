using DsgeFast.Estimation.Modes;
using DsgeFast.Estimation.Storage;

namespace DsgeFast.Estimation.Diagnostics;

/// <summary>What a run's draws so far show, and whether they can be trusted.</summary>
internal sealed class DrawReview
{
    public DrawReview(DrawFile[] chains, Landscape? landscape, DensityFactory densities)
    {
        IReadOnlyList<string> names = densities.Kernel.Names;
        Chains = chains;
        Total = chains.Sum(chain => chain.Rows);
        Summaries = DrawSummary.ByColumn(
            chains,
            names.Count,
            densities.Threads,
            DrawSummary.Summarize
        );
        Moves = DrawSummary.MovesOf(chains);
        if (landscape is { HasSeveralModes: true })
        {
            Visits = new ModeVisits(landscape, chains, names);
        }

        IEnumerable<Mixing> mixing = names.Zip(Summaries, MixingOf);
        Verdict = Verdict.Of(mixing, Moves.Divergences, Total, Visits?.Doubt);
    }

    public DrawFile[] Chains { get; }

    /// <summary>The number of draws in all chains.</summary>
    public long Total { get; }

    public ParameterSummary[] Summaries { get; }

    public Moves Moves { get; }

    /// <summary>Null where one mode has all of the mass.</summary>
    public ModeVisits? Visits { get; }

    public Verdict Verdict { get; }

    public bool DivergesTooOften => Verdict.AreTooMany(Moves.Divergences, Total);

    /// <summary>The least effective size; zero where a chain has not moved.</summary>
    public double LeastSize =>
        Summaries.Min(summary => double.IsNaN(summary.EffectiveSize) ? 0 : summary.EffectiveSize);

    /// <summary>Whether every parameter has more than the least that a verdict asks for.</summary>
    public bool IsPrecise =>
        LeastSize > Verdict.GoodSize && Summaries.All(summary => summary.RHat < Verdict.MostRHat);

    private static Mixing MixingOf(string name, ParameterSummary summary) =>
        new(name, summary.RHat, summary.EffectiveSize);
}
