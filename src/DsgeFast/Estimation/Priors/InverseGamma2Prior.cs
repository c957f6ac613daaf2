using DsgeFast.Numerics;
using MathNet.Numerics;

namespace DsgeFast.Estimation.Priors;

/// <summary>
/// The inverse gamma of a variance (Bauwens, Lubrano and Richard, 1999, appendix A):
/// <c>p(x) = (s/2)^(nu/2) u^-(nu/2+1) exp(-s / (2 u)) / Gamma(nu/2)</c>, with <c>u = x - Lower</c>.
/// </summary>
internal sealed class InverseGamma2Prior : PriorDistribution
{
    private readonly double nu;
    private readonly double s;

    public InverseGamma2Prior(StatedPrior stated)
        : base(stated)
    {
        // The file gives m = E u and v = Var u / m^2.
        // m = s / (nu - 2), and v = 2 / (nu - 4).
        double v = stated.RelativeVariance;
        nu = 4 + 2 / v;
        s = 2 * stated.Excess * (1 + 1 / v);
        LogConstant = nu / 2 * Math.Log(s / 2) - SpecialFunctions.GammaLn(nu / 2);
    }

    public override (double First, double Second) Hyperparameters => (s, nu);

    public override double Mode => Lower + s / (nu + 2);

    public override double MassBelow(double x) => GammaAbove(nu / 2, s / (2 * Excess(x)));

    public override double MassAbove(double x) => GammaBelow(nu / 2, s / (2 * Excess(x)));

    protected override double LogKernel(double x)
    {
        double u = x - Lower;
        return -(nu / 2 + 1) * Math.Log(u) - s / (2 * u);
    }

    public override double Slope(double x)
    {
        double u = x - Lower;
        return (s / u - nu - 2) / (2 * u);
    }

    /// <summary><c>s / u</c> is chi-squared with nu degrees of freedom.</summary>
    public override double Draw(RandomStream random)
    {
        double chiSquared = 2 * random.Gamma(nu / 2);
        return Lower + s / chiSquared;
    }
}
