using DsgeFast.Language.Matlab.Arrays;
using DsgeFast.Numerics.Symbolic;
using static DsgeFast.Language.Matlab.Term;

namespace DsgeFast.Language.Matlab.Functions.Numeric;

/// <summary>
/// Functions that work item by item: those below, and all of <see cref="ScalarFunctions"/>.
/// </summary>
internal sealed class ElementwiseFunctions(Arithmetic math, Operators operators)
{
    public Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            (_, [var a, var b]) when SymbolOf(call.Name) is { } symbol =>
            [
                operators.Infix(a, symbol, b),
            ],
            ("transpose", [var a]) => [operators.Unary(".'", a)],
            ("ctranspose", [var a]) => [operators.Unary("'", a)],
            ("uminus", [var a]) => [operators.Unary("-", a)],
            ("not", [var a]) => [operators.Unary("~", a)],
            ("xor", [var a, var b]) =>
            [
                operators.Infix(operators.Truths(a), "~=", operators.Truths(b)),
            ],
            ("logical", [Matrix { IsText: false } or Cube]) =>
            [
                operators.Truths(call.Arguments[0]),
            ],
            ("double" or "conj", [var a]) => [NumberArray.From(a).ToValue()],
            ("real", [_]) => Each(call, x => KeptReal(x[0])),
            ("abs", [var a]) when !PlainArrays.Fits(a) => Each(call, x => Abs(KeptReal(x[0]))),
            ("isreal", [var a]) => [Matrix.Of(a is Matrix or Cube && math.Terms(a).All(IsReal))],
            ("imag", [_]) => Each(call, x => IsReal(x[0]) ? 0 : x[0]),
            ("angle", [_]) => Each(call, x => Angle(0, x[0])),

            // As arithmetic, the answers become conditions of traced formulas.
            ("isnan", [_]) => Test(call, x => !x.Is(x)),
            ("isinf", [_]) => Test(call, IsInfinite),
            ("isfinite", [_]) => Test(call, x => x.Is(x) && !IsInfinite(x)),

            ("mod", [_, _]) => Each(call, x => Remainder(x[0], x[1], Operation.Floor)),
            ("rem", [_, _]) => Each(call, x => Remainder(x[0], x[1], Operation.Truncate)),
            ("round", [var a, var digits]) => [RoundTo(a, math.Whole(digits))],
            ("hypot", [_, _]) => Each(call, x => Sqrt(x[0] * x[0] + x[1] * x[1])),
            ("atan2", [_, _]) => Each(call, x => Angle(x[0], x[1])),
            ("nthroot", [_, _]) => Each(call, x => NthRoot(x[0], x[1])),
            ("log1p", [_]) => Each(call, x => LogOfOnePlus(x[0])),
            ("expm1", [_]) => Each(call, x => ExpLessOne(x[0])),
            ("eps", [Matrix { IsText: false } or Cube]) => Each(call, x => Spacing(x[0].Fix())),
            (_, [var a]) => CallScalarFunction(call.Name, a),
            _ => null,
        };

    /// <summary>Whether it names an operator that works item by item, as <c>times</c> does.</summary>
    public static bool IsOperator(string name) =>
        SymbolOf(name) is not (null or "*" or "/" or "\\" or "^");

    private static string? SymbolOf(string name) =>
        name switch
        {
            "plus" => "+",
            "minus" => "-",
            "times" => ".*",
            "rdivide" => "./",
            "ldivide" => ".\\",
            "power" => ".^",
            "mtimes" => "*",
            "mrdivide" => "/",
            "mldivide" => "\\",
            "mpower" => "^",
            "eq" => "==",
            "ne" => "~=",
            "lt" => "<",
            "le" => "<=",
            "gt" => ">",
            "ge" => ">=",
            "and" => "&",
            "or" => "|",
            _ => null,
        };

    private Value[] Each(FunctionCall call, Func<Term[], Term> formula) =>
        [NumberArray.Zip(math, call.Arguments, formula).ToValue()];

    private Value[] Test(FunctionCall call, Func<Term, bool> holds) =>
        [NumberArray.Zip(math, call.Arguments, x => holds(x[0]) ? 1 : 0).ToValue(isLogical: true)];

    private static bool IsInfinite(Term x) => Abs(x).Is(double.PositiveInfinity);

    /// <summary>
    /// At other parameters a formula turns complex by turning NaN, so that is fixed.
    /// </summary>
    private bool IsReal(Term x)
    {
        math.IsTrue(math.Apply(Operation.NotEqual, x, x));
        return !RealDomain.IsComplex(x);
    }

    /// <summary>
    /// For a function that would make a complex number real again, which no formula follows.
    /// </summary>
    private Term KeptReal(Scalar x)
    {
        RealDomain.RequireReal(x);
        math.KeepReal(x);
        return new Term(math, x);
    }

    /// <summary>x - y rounding(x / y).</summary>
    private static Term Remainder(Term x, Term y, Operation rounding)
    {
        if (y.Number == 0 && y.Is(0))
        {
            return rounding == Operation.Floor ? x : double.NaN;
        }

        // 0.3 is taken for a multiple of 0.1, though their quotient is 2.9999999999999996.
        Term quotient = x / y;
        Term nearest = Apply(Operation.Round, quotient);
        Term slack = Factorisations.Epsilon * Abs(nearest);
        Term isApart = Apply(Operation.LessOrEqual, slack, Abs(quotient - nearest));
        Term isExact = Apply(Operation.Equal, y, Apply(Operation.Round, y));
        Term hasRemainder = Apply(Operation.Max, isApart, isExact);
        return hasRemainder * (x - y * Apply(rounding, quotient));
    }

    private Value RoundTo(Value a, int digits)
    {
        double scale = Math.Pow(10, Math.Abs(digits));
        return NumberArray.From(a).Map(x => Rounded(new Term(math, x))).ToValue();

        Term Rounded(Term x)
        {
            if (digits < 0)
            {
                return Apply(Operation.Round, x / scale) * scale;
            }

            bool hasSuchDigits = Math.Abs(x.Number) * scale < 1 / Factorisations.Epsilon;
            return hasSuchDigits ? Apply(Operation.Round, x * scale) / scale : x;
        }
    }

    /// <summary>atan(y / x), moved into the quadrant of (x, y).</summary>
    private static Term Angle(Term y, Term x)
    {
        bool isRegular = x.Number != 0 && double.IsFinite(x.Number);
        if (!isRegular)
        {
            return Math.Atan2(y.Fix(), x.Fix());
        }

        Term angle = Apply(Operation.Atan, y / x);
        if (x > 0)
        {
            return angle;
        }

        return y < 0 ? angle - Math.PI : angle + Math.PI;
    }

    /// <summary>The real root. It is exact where it is a whole number.</summary>
    private static Term NthRoot(Term x, Term n)
    {
        if (x < 0)
        {
            if (!double.IsOddInteger(n.Fix()))
            {
                throw MatlabException.Raised("only an odd root of a negative number is real");
            }

            return -NthRoot(-x, n);
        }

        Term root = Pow(x, 1 / n);
        double whole = Math.Round(root.Number);
        return Math.Pow(whole, n.Number) == x.Number ? Corrected(root, whole) : root;
    }

    /// <summary>ln(1 + x) = 2 atanh(x / (2 + x)), which keeps the digits of a small x.</summary>
    public static Term LogOfOnePlus(Term x)
    {
        if (x.Number < -1)
        {
            throw ComplexMatrix.NotReal();
        }

        return Math.Abs(x.Number) < 0.5 ? 2 * Apply(Operation.Atanh, x / (2 + x)) : Log(1 + x);
    }

    /// <summary>exp(x) - 1 = 2 exp(x / 2) sinh(x / 2), likewise.</summary>
    public static Term ExpLessOne(Term x) =>
        Math.Abs(x.Number) < 0.5 ? 2 * Exp(x / 2) * Apply(Operation.Sinh, x / 2) : Exp(x) - 1;

    private static double Spacing(double x) => Math.BitIncrement(Math.Abs(x)) - Math.Abs(x);

    /// <summary>The exact number, with a formula that is moved by its rounding error.</summary>
    private static Term Corrected(Term formula, double exact)
    {
        double error = exact - formula.Number;
        Term moved = error != 0 && !double.IsNaN(error) ? formula + error : formula;
        return moved with { Scalar = moved.Scalar with { Number = exact } };
    }

    /// <summary>
    /// Null where each item needs care: the gamma functions have exact values, and a NaN may stand
    /// for a complex number.
    /// </summary>
    private Matrix? InQuickLoop(string name, Value a)
    {
        Operation? operation = ScalarFunctions.UnaryOperation(name);
        if (operation is null or Operation.Gamma or Operation.LogGamma || !PlainArrays.Fits(a))
        {
            return null;
        }

        Matrix results = PlainArrays.Map(math, operation.Value, a.AsMatrix());
        return PlainArrays.HasNaN(results.Items) ? null : results;
    }

    private Value[]? CallScalarFunction(string name, Value a)
    {
        if (!ScalarFunctions.TryApply(name, [0], out _))
        {
            return null;
        }

        if (InQuickLoop(name, a) is { } real)
        {
            return [real];
        }

        bool isComplex = false;
        NumberArray results = NumberArray.From(a).Map(OfItem);
        return [isComplex ? ComplexFunctions.Elementwise(name, a) : results.ToValue()];

        Scalar OfItem(Scalar x)
        {
            if (name == "gammaln" && x.Number < 0 && x.Trace is null)
            {
                throw MatlabException.Raised("gammaln is not defined for a negative number");
            }

            ScalarFunctions.TryApply(math, name, [x], out Scalar result);
            if (RealDomain.IsLeftBy(name, x.Number))
            {
                isComplex |= result.Trace is null;
                return RealDomain.Marked(result);
            }

            double? exact = ScalarFunctions.ExactValue(name, x.Number);
            return exact is null ? result : Corrected(new Term(math, result), exact.Value);
        }
    }
}
