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
    internal Estimate()
    {
    }

    /// <summary>The mode.</summary>
    public Mode? Mode { get; internal set; }

    /// <summary>The sampler that was used.</summary>
    public Sampler Sampler { get; internal set; }

    /// <summary>By parameter; empty where there was no sampler.</summary>
    public IReadOnlyDictionary<string, ParameterSummary> Parameters { get; internal set; } = new Dictionary<string, ParameterSummary>();

    /// <summary>The log marginal likelihood by Laplace's approximation.</summary>
    public double Laplace { get; internal set; } = double.NaN;

    /// <summary>The log marginal likelihood by the modified harmonic mean.</summary>
    public double HarmonicMean { get; internal set; } = double.NaN;

    /// <summary>The mean probability of acceptance after warm-up.</summary>
    public double Acceptance { get; internal set; } = double.NaN;

    /// <summary>The number of likelihood evaluations.</summary>
    public long Evaluations { get; internal set; }

    /// <summary>The wall time.</summary>
    public double Seconds { get; internal set; }

    /// <summary>What the user should know before relying on the result.</summary>
    public IReadOnlyList<string> Notes => NoteList;

    internal List<string> NoteList { get; } = [];
}
