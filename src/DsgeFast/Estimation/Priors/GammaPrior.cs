using DsgeFast.Numerics;
using MathNet.Numerics;

namespace DsgeFast.Estimation.Priors;

/// <summary>
/// <c>p(x) = u^(k-1) exp(-u / theta) / (Gamma(k) theta^k)</c>, with <c>u = x - Lower</c>.
/// </summary>
internal sealed class GammaPrior : PriorDistribution
{
    private readonly double k;
    private readonly double theta;

    public GammaPrior(StatedPrior stated)
        : base(stated)
    {
        // The file gives m = E u and v = Var u / m^2.
        // m = k theta, and v = 1 / k.
        k = 1 / stated.RelativeVariance;
        theta = stated.RelativeVariance * stated.Excess;
        LogConstant = -SpecialFunctions.GammaLn(k) - k * Math.Log(theta);
    }

    public override (double First, double Second) Hyperparameters => (k, theta);

    public override bool IsInfiniteAtLower => k < 1 - ShapeRounding;

    public override double Mode => Lower + Math.Max(k - 1, 0) * theta;

    public override double MassBelow(double x) => GammaBelow(k, Excess(x) / theta);

    public override double MassAbove(double x) => GammaAbove(k, Excess(x) / theta);

    protected override double LogKernel(double x)
    {
        double u = x - Lower;
        return (k - 1) * Math.Log(u) - u / theta;
    }

    public override double Slope(double x)
    {
        double u = x - Lower;
        return (k - 1) / u - 1 / theta;
    }

    public override double Draw(RandomStream random) => Lower + theta * random.Gamma(k);
}
