using DsgeFast.Numerics;

namespace DsgeFast.Estimation.Priors;

/// <summary>
/// A prior without the tails that <c>prior_trunc</c> cuts off. As in Dynare, the rest is not
/// scaled up to a mass of 1.
/// </summary>
internal sealed class TrimmedPrior : PriorDistribution
{
    private readonly PriorDistribution whole;

    public TrimmedPrior(PriorDistribution whole, double lower, double upper)
        : base(whole, lower, upper)
    {
        this.whole = whole;
        IncludesEnds = true;
    }

    public override bool IsCut => true;

    public override (double First, double Second) Hyperparameters => whole.Hyperparameters;

    public override double Mode => Math.Clamp(whole.Mode, Lower, Upper);

    public override double MassBelow(double x) => whole.MassBelow(x);

    public override double MassAbove(double x) => whole.MassAbove(x);

    protected override double LogKernel(double x) => whole.LogDensity(x);

    public override double Slope(double x) => whole.Slope(x);

    public override double Draw(RandomStream random) => whole.Draw(random);
}
