namespace DsgeFast;

/// <summary>The posterior of one parameter.</summary>
/// <param name="Mean">The mean of the draws.</param>
/// <param name="StandardDeviation">Their standard deviation.</param>
/// <param name="HpdLow">The lower end of the shortest interval that holds 90% of them.</param>
/// <param name="HpdHigh">Its upper end.</param>
/// <param name="EffectiveSize">The bulk effective sample size of all chains together.</param>
/// <param name="RHat">The rank-normalised split R-hat; below 1.01 the chains agree.</param>
public sealed record ParameterSummary(
    double Mean,
    double StandardDeviation,
    double HpdLow,
    double HpdHigh,
    double EffectiveSize,
    double RHat
)
{
    /// <summary>That of the draws.</summary>
    internal double Median { get; init; }
}
