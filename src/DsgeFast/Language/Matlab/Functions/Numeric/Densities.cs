using DsgeFast.Numerics.Symbolic;
using static DsgeFast.Language.Matlab.Term;

namespace DsgeFast.Language.Matlab.Functions.Numeric;

/// <summary>
/// Logarithms of densities within their supports, as formulas that can be traced.
/// </summary>
internal static class Densities
{
    /// <summary>-ln sigma - ln(2 pi) / 2 - z^2 / 2, with z = (x - mu) / sigma.</summary>
    public static Term LogNormal(Term x, Term mu, Term sigma)
    {
        Term z = (x - mu) / sigma;
        return -Log(sigma) - Math.Log(2 * Math.PI) / 2 - z * z / 2;
    }

    /// <summary>With shape a and scale b.</summary>
    public static Term LogOfGamma(Term x, Term a, Term b) =>
        TimesLog(a - 1, x) - x / b - LogGamma(a) - a * Log(b);

    /// <summary>On the interval from low to high.</summary>
    public static Term LogOfBeta(Term x, Term a, Term b, Term low, Term high)
    {
        Term kernel = TimesLog(a - 1, x - low) + TimesLog(b - 1, high - x);
        return kernel - LogBeta(a, b) - (a + b - 1) * Log(high - low);
    }

    /// <summary>
    /// Of Student's t: (1 + x^2 / nu)^(-(nu + 1) / 2) / (sqrt(nu) B(nu / 2, 1 / 2)).
    /// </summary>
    public static Term LogOfStudent(Term x, Term nu) =>
        -(nu + 1) / 2 * Log(1 + x * x / nu) - Log(nu) / 2 - LogBeta(nu / 2, 0.5);

    /// <summary>
    /// Of a variance x, whose inverse is gamma with shape nu / 2 and scale 2 / s.
    /// </summary>
    public static Term LogOfInverseGamma2(Term x, Term s, Term nu) =>
        LogOfGamma(1 / x, nu / 2, 2 / s) - 2 * Log(x);

    /// <summary>Of the square root of such a variance.</summary>
    public static Term LogOfInverseGamma1(Term x, Term s, Term nu) =>
        LogOfInverseGamma2(x * x, s, nu) + Log(2 * x);

    /// <summary>With shape a and scale b.</summary>
    public static Term LogOfWeibull(Term x, Term a, Term b) =>
        Log(a / b) + TimesLog(a - 1, x / b) - Pow(x / b, a);

    /// <summary>A function of the normal distribution, by the formula that equations use.</summary>
    public static Term Normal(Arithmetic math, string name, params Term[] arguments)
    {
        Scalar[] operands = Array.ConvertAll(arguments, term => term.Scalar);
        ScalarFunctions.TryApply<Scalar>(math, name, operands, out Scalar result);
        return new Term(math, result);
    }

    /// <summary>ln(x^p), which is 0 for x = p = 0.</summary>
    private static Term TimesLog(Term p, Term x)
    {
        bool isZeroToZero = p.Number == 0 && x.Number == 0;
        return isZeroToZero && p.Is(0) && x.Is(0) ? 0 : p * Apply(Operation.Log, x);
    }
}
