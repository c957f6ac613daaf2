using DsgeFast.Estimation;

namespace DsgeFast;

/// <summary>
/// The result of <see cref="Posterior.Estimate"/>. A figure that does not apply is NaN.
/// </summary>
public sealed class Estimate
{
    private readonly EstimationResult result;

    internal Estimate(IReadOnlyList<string> names, EstimationResult result)
    {
        this.result = result;
        if (result.Draws is { } draws)
        {
            Draws = new ParameterDraws([.. names], draws.Vectors) { Chains = draws.Chains };
        }
    }

    /// <summary>
    /// Determinate, unless no parameters were found at which the model has a solution. There are
    /// then no other results.
    /// </summary>
    public SolveStatus Status => result.Status;

    /// <summary>The mode; null only where no parameters give a solution.</summary>
    public Mode? Mode => result.Mode;

    /// <summary>The sampler that was used.</summary>
    public Sampler Sampler => result.Sampler;

    /// <summary>By parameter; empty where there was no sampler.</summary>
    public IReadOnlyDictionary<string, ParameterSummary> Parameters => result.Parameters;

    /// <summary>Evenly spaced draws, for analysis; null where there was no sampler.</summary>
    public ParameterDraws? Draws { get; }

    /// <summary>
    /// By the methods that apply: <c>laplace</c>, <c>harmonic_mean</c> and <c>smc</c>.
    /// </summary>
    public IReadOnlyDictionary<string, double> LogMarginalLikelihood => result.Evidence;

    /// <summary>
    /// The share of the prior where the model has no unique stable solution. As in Dynare, marginal
    /// likelihoods do not make up for it.
    /// </summary>
    public double PriorMassLost => result.PriorMassLost;

    /// <summary>
    /// Whether every R-hat is below 1.01 and every effective size at least 400, with at most 1% of
    /// the transitions divergent.
    /// </summary>
    public bool HasConverged => result.HasConverged;

    /// <summary>The number of divergent transitions of NUTS after warm-up.</summary>
    public long Divergences => result.Divergences;

    /// <summary>The mean probability of acceptance after warm-up.</summary>
    public double Acceptance => result.Acceptance;

    /// <summary>The number of likelihood evaluations.</summary>
    public long Evaluations => result.Evaluations;

    /// <summary>The wall time.</summary>
    public double Seconds => result.Seconds;

    /// <summary>What the user should know before relying on the result.</summary>
    public IReadOnlyList<string> Notes => result.Notes;
}
