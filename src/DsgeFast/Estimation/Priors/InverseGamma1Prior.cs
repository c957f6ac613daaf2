using DsgeFast.Numerics;
using MathNet.Numerics;

namespace DsgeFast.Estimation.Priors;

/// <summary>
/// The inverse gamma of a standard deviation (Bauwens, Lubrano and Richard, 1999, appendix A):
/// <c>p(x) = 2 (s/2)^(nu/2) u^-(nu+1) exp(-s / (2 u^2)) / Gamma(nu/2)</c>, with
/// <c>u = x - Lower</c>.
/// </summary>
internal sealed class InverseGamma1Prior : PriorDistribution
{
    private readonly double nu;
    private readonly double s;

    public InverseGamma1Prior(StatedPrior stated)
        : base(stated)
    {
        // The file gives m = E u and v = Var u / m^2.
        // m = sqrt(s/2) G(nu), and E u^2 = s / (nu - 2), so 1 + v = 2 / ((nu - 2) G(nu)^2).
        // The variance is infinite at nu = 2.
        double m = stated.Excess;
        double v = stated.RelativeVariance;
        nu = double.IsFinite(v) ? 2 + SolveForShape(aboveTwo => VarianceGap(aboveTwo, v)) : 2;
        s = 2 * m * m * Math.Exp(-2 * LogG(nu));
        LogConstant = Math.Log(2) + nu / 2 * Math.Log(s / 2) - SpecialFunctions.GammaLn(nu / 2);
    }

    public override (double First, double Second) Hyperparameters => (s, nu);

    public override double Mode => Lower + Math.Sqrt(s / (nu + 1));

    public override double MassBelow(double x) =>
        GammaAbove(nu / 2, s / (2 * Excess(x) * Excess(x)));

    public override double MassAbove(double x) =>
        GammaBelow(nu / 2, s / (2 * Excess(x) * Excess(x)));

    protected override double LogKernel(double x)
    {
        double u = x - Lower;
        return -(nu + 1) * Math.Log(u) - s / (2 * u * u);
    }

    public override double Slope(double x)
    {
        double u = x - Lower;
        return (s / (u * u) - nu - 1) / u;
    }

    /// <summary><c>s / u^2</c> is chi-squared with nu degrees of freedom.</summary>
    public override double Draw(RandomStream random)
    {
        double chiSquared = 2 * random.Gamma(nu / 2);
        return Lower + Math.Sqrt(s / chiSquared);
    }

    /// <summary>
    /// The equation for v in logs, its left side less its right, at <c>nu - 2</c>.
    /// </summary>
    private static double VarianceGap(double aboveTwo, double v) =>
        Math.Log((1 + v) * aboveTwo / 2) + 2 * LogG(2 + aboveTwo);

    /// <summary><c>G(nu) = Gamma((nu - 1) / 2) / Gamma(nu / 2)</c>.</summary>
    private static double LogG(double nu) =>
        SpecialFunctions.GammaLn((nu - 1) / 2) - SpecialFunctions.GammaLn(nu / 2);
}
