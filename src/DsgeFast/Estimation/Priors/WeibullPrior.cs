using DsgeFast.Numerics;
using MathNet.Numerics;

namespace DsgeFast.Estimation.Priors;

/// <summary>
/// <c>p(x) = k u^(k-1) exp(-(u / lambda)^k) / lambda^k</c>, with <c>u = x - Lower</c>.
/// </summary>
internal sealed class WeibullPrior : PriorDistribution
{
    private readonly double k;
    private readonly double lambda;

    public WeibullPrior(StatedPrior stated)
        : base(stated)
    {
        // The file gives m = E u and v = Var u / m^2.
        // m = lambda Gamma(1 + 1/k), and 1 + v = Gamma(1 + 2/k) / Gamma(1 + 1/k)^2.
        k = SolveForShape(shape => VarianceGap(shape, stated.RelativeVariance));
        lambda = stated.Excess / SpecialFunctions.Gamma(1 + 1 / k);
        LogConstant = Math.Log(k) - k * Math.Log(lambda);
    }

    public override (double First, double Second) Hyperparameters => (lambda, k);

    public override bool IsInfiniteAtLower => k < 1 - ShapeRounding;

    public override double Mode => Lower + lambda * Math.Pow(Math.Max(k - 1, 0) / k, 1 / k);

    public override double MassBelow(double x) =>
        -SpecialFunctions.Expm1(-Math.Pow(Excess(x) / lambda, k));

    public override double MassAbove(double x) => Math.Exp(-Math.Pow(Excess(x) / lambda, k));

    protected override double LogKernel(double x)
    {
        double u = x - Lower;
        return (k - 1) * Math.Log(u) - Math.Pow(u / lambda, k);
    }

    public override double Slope(double x)
    {
        double u = x - Lower;
        return (k - 1 - k * Math.Pow(u / lambda, k)) / u;
    }

    /// <summary><c>(u / lambda)^k</c> is a standard exponential variate.</summary>
    public override double Draw(RandomStream random)
    {
        double exponential = -Math.Log(random.Uniform());
        return Lower + lambda * Math.Pow(exponential, 1 / k);
    }

    /// <summary>The equation for v in logs, its left side less its right.</summary>
    private static double VarianceGap(double k, double v)
    {
        double logFirstMoment = SpecialFunctions.GammaLn(1 + 1 / k);
        double logSecondMoment = SpecialFunctions.GammaLn(1 + 2 / k);
        return Math.Log(1 + v) - logSecondMoment + 2 * logFirstMoment;
    }
}
