using System.Globalization;
using System.Text.RegularExpressions;
using DsgeFast.Language.Matlab;
using DsgeFast.Language.Matlab.Arrays;
using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Tests.Language.Functions;

/// <summary>
/// Makes one number of a call a traced parameter, and moves it. Wherever the formulas claim to hold
/// and give numbers, those must be what the call gives there.
/// </summary>
internal static class TracedCall
{
    private const double Tolerance = 1e-6;

    private static readonly Regex Literal = new(@"(?<![\w.]|e-)\d+(\.\d+)?(?![\w.])");

    /// <summary>
    /// How a formula fails, or null. It counts the points at which one was compared.
    /// </summary>
    public static string? Failure(string call, int outputs, Random random, ref int compared)
    {
        MatchCollection literals = Literal.Matches(call);
        if (literals.Count == 0)
        {
            return null;
        }

        Match literal = literals[random.Next(literals.Count)];
        string code = call[..literal.Index] + "p" + call[(literal.Index + literal.Length)..];
        double start = double.Parse(literal.Value, CultureInfo.InvariantCulture);
        ExpressionGraph graph = new();
        Workbench traced = new(graph);
        Scalar[]? formulas = Items(traced, code, outputs, new Scalar(start, graph.Parameter(0)));
        foreach (double p in new[] { start, start + 0.01, start - 1.37, start + 2 })
        {
            bool holds = traced.Math.Conditions.All(condition => ValueAt(condition, p) != 0);
            if (formulas is null || (!holds && p != start))
            {
                continue;
            }

            double[] claimed = [.. formulas.Select(item => ValueAt(traced.Math.Formula(item), p))];
            Scalar[]? plain = Items(new Workbench(), code, outputs, p);
            compared++;
            if (!holds || !Agree(claimed, plain))
            {
                string truth = plain is null
                    ? "no real value"
                    : string.Join(' ', plain.Select(x => x.Number));
                string claim = holds ? string.Join(' ', claimed) : "nothing";
                return $"{code}, traced at p = {start}, gives {claim} at {p}, for {truth}";
            }
        }

        return null;

        double ValueAt(Expr formula, double p) => graph.Evaluate(formula, _ => p);
    }

    /// <summary>
    /// A formula that is not finite gives no steady state, and so claims nothing.
    /// </summary>
    private static bool Agree(double[] claimed, Scalar[]? plain)
    {
        if (!claimed.All(double.IsFinite))
        {
            return true;
        }

        return plain?.Length == claimed.Length && claimed.Zip(plain, IsNear).All(isNear => isNear);

        static bool IsNear(double x, Scalar y) =>
            Math.Abs(x - y.Number) <= Tolerance * (1 + Math.Abs(x));
    }

    /// <summary>Those of all the outputs. Null unless they are real.</summary>
    private static Scalar[]? Items(Workbench bench, string code, int outputs, Scalar p)
    {
        bench.Variables["p"] = Matrix.Of(p);
        Value[] values = bench.Evaluate(code, outputs);
        bool areReal = values.All(value => value is Matrix or Cube);
        return areReal ? [.. values.SelectMany(value => NumberArray.From(value).Items)] : null;
    }
}
