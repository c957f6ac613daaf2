using DsgeFast.Numerics;
using MathNet.Numerics;

namespace DsgeFast.Estimation.Priors;

/// <summary><c>p(x) = exp(-(x - mu)^2 / (2 sigma^2)) / (sigma sqrt(2 pi))</c>.</summary>
internal sealed class NormalPrior : PriorDistribution
{
    private readonly double mu;
    private readonly double sigma;

    public NormalPrior(StatedPrior stated)
        : base(stated)
    {
        mu = stated.Mean;
        sigma = stated.Deviation;
        Spread = sigma;
        IncludesEnds = true;
        LogConstant = -Math.Log(sigma * Math.Sqrt(2 * Math.PI));
    }

    public override bool IsCut => double.IsFinite(Lower) || double.IsFinite(Upper);

    public override (double First, double Second) Hyperparameters => (mu, sigma);

    public override double Mode => Math.Clamp(mu, Lower, Upper);

    public override double MassBelow(double x) =>
        SpecialFunctions.Erfc((mu - x) / (sigma * Math.Sqrt(2))) / 2;

    public override double MassAbove(double x) =>
        SpecialFunctions.Erfc((x - mu) / (sigma * Math.Sqrt(2))) / 2;

    protected override double LogKernel(double x) => -0.5 * (x - mu) * (x - mu) / (sigma * sigma);

    public override double Slope(double x) => (mu - x) / (sigma * sigma);

    public override double Draw(RandomStream random) => mu + sigma * random.Normal();
}
