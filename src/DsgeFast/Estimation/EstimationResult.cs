namespace DsgeFast.Estimation;

/// <summary>What an estimation has found so far. A figure that does not apply is NaN.</summary>
/// <param name="Sampler">The sampler of the run.</param>
internal sealed record EstimationResult(Sampler Sampler)
{
    /// <summary>Determinate, unless no parameters were found that give a solution.</summary>
    public SolveStatus Status { get; init; } = SolveStatus.Determinate;

    public Mode? Mode { get; init; }

    /// <summary>Empty where there was no sampler.</summary>
    public OrderedDictionary<string, ParameterSummary> Parameters { get; init; } = [];

    /// <summary>Null where there was no sampler.</summary>
    public ThinnedDraws? Draws { get; init; }

    /// <summary>Log marginal likelihoods, by <see cref="EvidenceMethod"/>.</summary>
    public OrderedDictionary<string, double> Evidence { get; init; } = [];

    /// <summary>The share of the prior where the model has no unique stable solution.</summary>
    public double PriorMassLost { get; init; } = double.NaN;

    public bool HasConverged { get; init; }

    /// <summary>Why the draws do not weigh the modes rightly, if they may not.</summary>
    public string? DoubtAboutModes { get; init; }

    public long Divergences { get; init; }

    public double Acceptance { get; init; } = double.NaN;

    public long Evaluations { get; init; }

    public double Seconds { get; init; }

    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>A method that gives no finite value does not apply, and is left out.</summary>
    public EstimationResult WithEvidence(string method, double logEvidence)
    {
        if (!double.IsFinite(logEvidence))
        {
            return this;
        }

        OrderedDictionary<string, double> evidence = new(Evidence) { [method] = logEvidence };
        return this with { Evidence = evidence };
    }
}

/// <summary>Evenly spaced draws from so many chains, one after the other.</summary>
internal sealed record ThinnedDraws(double[][] Vectors, int Chains)
{
    /// <summary>How many are kept for analysis.</summary>
    public const int Usual = 1000;
}
