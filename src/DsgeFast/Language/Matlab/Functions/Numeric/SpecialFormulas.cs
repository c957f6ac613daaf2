using DsgeFast.Language.Matlab.Arrays;
using MathNet.Numerics;
using static DsgeFast.Language.Matlab.Term;

namespace DsgeFast.Language.Matlab.Functions.Numeric;

/// <summary>Relatives of the error and gamma functions, and Dynare's log densities.</summary>
internal sealed class SpecialFormulas(Arithmetic math)
{
    private const double Impossible = double.NegativeInfinity;

    /// <summary>
    /// Math.NET takes a smaller x for 0, though a small shape puts much mass there.
    /// </summary>
    private const double NearZero = 1e-14;

    public Value[]? Call(FunctionCall call)
    {
        // Of a vector, nchoosek lists the choices instead of counting them.
        bool listsChoices =
            call.Name == "nchoosek" && call.Arguments.Any(a => Extents.Of(a).Count != 1);
        if (listsChoices || FormulaOf(call.Name, call.Arguments.Length) is not { } formula)
        {
            return null;
        }

        return [NumberArray.Zip(math, call.Arguments.WithoutWords(), formula).ToValue()];
    }

    /// <summary>P(a, x), the share of the gamma integral below x, or the share above.</summary>
    public static double IncompleteGamma(double x, double a, bool isUpper = false)
    {
        if (x < 0 || a < 0)
        {
            throw MatlabException.Raised(
                "the incomplete gamma function needs numbers of at least 0"
            );
        }

        return (x, a) switch
        {
            (double.NaN, _) or (_, double.NaN) => double.NaN,
            (double.PositiveInfinity, _) or (_, 0) => isUpper ? 0 : 1,
            (0, _) or (_, double.PositiveInfinity) => isUpper ? 1 : 0,
            (< NearZero, _) => isUpper ? 1 - FirstTerm() : FirstTerm(),
            _ when isUpper => SpecialFunctions.GammaUpperRegularized(a, x),
            _ => SpecialFunctions.GammaLowerRegularized(a, x),
        };

        // x^a / Gamma(a + 1)
        double FirstTerm() => Math.Exp(a * Math.Log(x) - SpecialFunctions.GammaLn(a + 1));
    }

    /// <summary>I(x; a, b), the share of the beta integral below x.</summary>
    public static double IncompleteBeta(double x, double a, double b)
    {
        if (x < 0 || x > 1 || a <= 0 || b <= 0)
        {
            throw MatlabException.Raised(
                "an argument of the incomplete beta function is out of range"
            );
        }

        return double.IsFinite(x + a + b) ? SpecialFunctions.BetaRegularized(a, b, x) : double.NaN;
    }

    private Func<Term[], Term>? FormulaOf(string name, int arguments) =>
        (name, arguments) switch
        {
            ("erfinv", 1) => x => InverseErf(x[0]),
            ("erfcinv", 1) => x => InverseErfc(x[0]),
            ("beta", 2) => x => Exp(LogOfBetaFunction(x[0], x[1])),
            ("betaln", 2) => x => LogOfBetaFunction(x[0], x[1]),
            ("psi", 1) => x => Digamma(x[0].Fix()),
            ("gammainc", 2) => x => IncompleteGamma(x[0].Fix(), x[1].Fix()),
            ("betainc", 3) => x => IncompleteBeta(x[0].Fix(), x[1].Fix(), x[2].Fix()),
            ("factorial", 1) => x => Factorial(x[0]),
            ("nchoosek", 2) => x => Choices(Count(x[0]), Count(x[1])),

            ("lpdfnorm", 1) => x => Densities.LogNormal(x[0], 0, 1),
            ("lpdfnorm", 2) => x => Densities.LogNormal(x[0], x[1], 1),
            ("lpdfnorm", 3) => x => Densities.LogNormal(x[0], x[1], Positive(x[2])),
            ("lpdfgam", 3) => x => OnPositive(x, Densities.LogOfGamma),
            ("lpdfig1", 3) => x => OnPositive(x, Densities.LogOfInverseGamma1),
            ("lpdfig2", 3) => x => OnPositive(x, Densities.LogOfInverseGamma2),
            ("lpdfgweibull", 3) => x => Weibull(x[0], x[1], x[2]),
            ("lpdfgweibull", 4) => x => Weibull(x[0] - x[3], x[1], x[2]),
            ("lpdfgbeta", 5) => GeneralisedBeta,
            _ => null,
        };

    private static Term Positive(Term parameter)
    {
        if (parameter <= 0)
        {
            throw new MatlabException("a parameter that must be positive is not");
        }

        return parameter;
    }

    private static Term OnPositive(Term[] x, Func<Term, Term, Term, Term> logDensity) =>
        x[0] > 0 ? logDensity(x[0], Positive(x[1]), Positive(x[2])) : Impossible;

    private static Term Weibull(Term x, Term shape, Term scale) =>
        x >= 0 ? Densities.LogOfWeibull(x, Positive(shape), Positive(scale)) : Impossible;

    /// <summary>The arguments are x, a, b, and the two ends.</summary>
    private static Term GeneralisedBeta(Term[] x) =>
        x[0] > x[3] && x[0] < x[4]
            ? Densities.LogOfBeta(x[0], Positive(x[1]), Positive(x[2]), x[3], x[4])
            : Impossible;

    private static Term LogOfBetaFunction(Term a, Term b) => LogBeta(Positive(a), Positive(b));

    private static double Digamma(double x)
    {
        if (x < 0)
        {
            throw MatlabException.Raised("psi is not defined for a negative number");
        }

        return double.IsFinite(x) ? SpecialFunctions.DiGamma(x) : x;
    }

    /// <summary>erfcinv(y) = -Phi^-1(y / 2) / sqrt 2.</summary>
    private Term InverseErfc(Term y) => -Densities.Normal(math, "norminv", y / 2) / Math.Sqrt(2);

    /// <summary>erfinv(y) = erfcinv(1 - y), which would lose the digits of a small y.</summary>
    private Term InverseErf(Term y)
    {
        bool isPlainAndSmall = y.Scalar.Trace is null && Math.Abs(y.Number) < 1;
        return isPlainAndSmall ? SpecialFunctions.ErfInv(y.Number) : InverseErfc(1 - y);
    }

    private static double Count(Term n)
    {
        double count = n.Fix();
        if (!double.IsInteger(count) || count < 0)
        {
            throw MatlabException.Raised("a whole number of at least 0 is needed");
        }

        return count;
    }

    private static double Factorial(Term n) =>
        SpecialFunctions.Factorial(int.CreateSaturating(Count(n)));

    /// <summary>n! / (k! (n - k)!), as the product of (n - k + j) / j for j from 1 to k.</summary>
    private static double Choices(double n, double k)
    {
        if (k > n)
        {
            throw MatlabException.Raised("k must not exceed n");
        }

        double fewer = Math.Min(k, n - k);
        double choices = 1;
        for (int j = 1; j <= fewer && double.IsFinite(choices); j++)
        {
            choices = Math.Round(choices * (n - fewer + j) / j);
        }

        return choices;
    }
}
