using DsgeFast.Numerics;
using MathNet.Numerics;

namespace DsgeFast.Estimation.Priors;

/// <summary>
/// <c>p(x) = (x - Lower)^(a-1) (Upper - x)^(b-1) / (B(a, b) (Upper - Lower)^(a+b-1))</c>.
/// </summary>
internal sealed class BetaPrior : PriorDistribution
{
    private readonly double a;
    private readonly double b;

    public BetaPrior(StatedPrior stated)
        : base(stated)
    {
        // On the unit interval the mean is s = a / (a + b), and the variance over the squared mean
        // is v = (1 - s) / (a + s).
        double width = Upper - Lower;
        double s = stated.Excess / width;
        a = (1 - s) / stated.RelativeVariance - s;
        b = a * (1 / s - 1);

        double mostDeviation = Math.Sqrt(stated.Excess * (Upper - Mean));
        stated.Require(
            a > 0 && double.IsFinite(b),
            $"a beta prior with this mean has a standard deviation below {mostDeviation:G4}"
        );
        LogConstant = -SpecialFunctions.BetaLn(a, b) - (a + b - 1) * Math.Log(width);
    }

    public override bool IsCut => false;

    public override (double First, double Second) Hyperparameters => (a, b);

    public override bool IsInfiniteAtLower => a < 1 - ShapeRounding;

    public override bool IsInfiniteAtUpper => b < 1 - ShapeRounding;

    public override double Mode => Lower + (Upper - Lower) * ModeOnUnitInterval();

    public override double MassBelow(double x) =>
        SpecialFunctions.BetaRegularized(a, b, Math.Clamp((x - Lower) / (Upper - Lower), 0, 1));

    public override double MassAbove(double x) =>
        SpecialFunctions.BetaRegularized(b, a, Math.Clamp((Upper - x) / (Upper - Lower), 0, 1));

    protected override double LogKernel(double x) =>
        (a - 1) * Math.Log(x - Lower) + (b - 1) * Math.Log(Upper - x);

    public override double Slope(double x) => (a - 1) / (x - Lower) - (b - 1) / (Upper - x);

    /// <summary>For gamma variates of shapes a and b, <c>Ga / (Ga + Gb)</c> is beta.</summary>
    public override double Draw(RandomStream random)
    {
        double gammaB = random.Gamma(b);
        double gammaA = random.Gamma(a);
        return Lower + (Upper - Lower) / (1 + gammaB / gammaA);
    }

    /// <summary>With a pole at each end there is no one mode, and a flat one has its middle.</summary>
    private double ModeOnUnitInterval()
    {
        if (IsInfiniteAtLower && IsInfiniteAtUpper)
        {
            return double.NaN;
        }

        double risingPart = Math.Max(a - 1, 0);
        double fallingPart = Math.Max(b - 1, 0);
        if (risingPart + fallingPart > ShapeRounding)
        {
            return risingPart / (risingPart + fallingPart);
        }

        return (1 + Math.Sign(Math.Round(a - b, 9))) / 2.0;
    }
}
