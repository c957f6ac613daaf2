namespace DsgeFast;

/// <summary>The posterior of one parameter.</summary>
/// <param name="Mean">The mean of the draws.</param>
/// <param name="StandardDeviation">Their standard deviation.</param>
/// <param name="HpdLow">The lower end of the shortest interval that holds 90% of them.</param>
/// <param name="HpdHigh">Its upper end.</param>
/// <param name="EffectiveSize">The bulk effective sample size of all chains together.</param>
/// <param name="RHat">The rank-normalised split R-hat; below 1.01 the chains agree.</param>
public sealed record ParameterSummary(double Mean, double StandardDeviation, double HpdLow, double HpdHigh, double EffectiveSize, double RHat);

/// <summary>The maximum of the posterior, or of the likelihood where there are no priors.</summary>
/// <param name="LogPosterior">The value there.</param>
/// <param name="Parameters">The point.</param>
/// <param name="StandardErrors">From the inverse Hessian; NaN for a parameter along which there is no curvature.</param>
public sealed record Mode(double LogPosterior, IReadOnlyDictionary<string, double> Parameters, IReadOnlyDictionary<string, double> StandardErrors);

/// <summary>The result of <see cref="Posterior.Estimate"/>. A figure that does not apply is NaN.</summary>
public sealed class Estimate
{
    private readonly OrderedDictionary<string, double> evidence = [];

    internal Estimate()
    {
    }

    /// <summary>Determinate, unless no parameters were found at which the model has a solution. There are then no other results.</summary>
    public SolveStatus Status { get; internal set; }

    /// <summary>The mode; null after sequential Monte Carlo, which needs none.</summary>
    public Mode? Mode { get; internal set; }

    /// <summary>The sampler that was used.</summary>
    public Sampler Sampler { get; internal set; }

    /// <summary>By parameter; empty where there was no sampler.</summary>
    public IReadOnlyDictionary<string, ParameterSummary> Parameters { get; internal set; } = new Dictionary<string, ParameterSummary>();

    /// <summary>Evenly spaced draws, for analysis; null where there was no sampler.</summary>
    public ParameterDraws? Draws { get; internal set; }

    /// <summary>By the methods that apply: <c>laplace</c>, <c>harmonic_mean</c> and <c>smc</c>.</summary>
    public IReadOnlyDictionary<string, double> LogMarginalLikelihood => evidence;

    /// <summary>The share of the prior where the model has no unique stable solution. As in Dynare, marginal likelihoods do not make up for it.</summary>
    public double PriorMassLost { get; internal set; } = double.NaN;

    /// <summary>Whether every R-hat is below 1.01 and every effective size at least 400.</summary>
    public bool HasConverged { get; internal set; }

    /// <summary>The number of divergent transitions of NUTS after warm-up.</summary>
    public long Divergences { get; internal set; }

    /// <summary>The mean probability of acceptance after warm-up.</summary>
    public double Acceptance { get; internal set; } = double.NaN;

    /// <summary>The number of likelihood evaluations.</summary>
    public long Evaluations { get; internal set; }

    /// <summary>The wall time.</summary>
    public double Seconds { get; internal set; }

    /// <summary>What the user should know before relying on the result.</summary>
    public IReadOnlyList<string> Notes => NoteList;

    internal List<string> NoteList { get; } = [];

    internal void AddEvidence(string method, double value)
    {
        if (double.IsFinite(value))
        {
            evidence[method] = value;
        }
    }
}
