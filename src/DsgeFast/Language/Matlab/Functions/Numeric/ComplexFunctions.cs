using System.Numerics;
using DsgeFast.Language.Matlab.Arrays;

namespace DsgeFast.Language.Matlab.Functions.Numeric;

/// <summary>The few functions that take complex numbers. All others refuse them.</summary>
/// <param name="math">The arithmetic.</param>
/// <param name="callReal">Calls a function of real numbers.</param>
internal sealed class ComplexFunctions(Arithmetic math, Func<FunctionCall, Value[]?> callReal)
{
    private static readonly ArraySize Single = new(1, 1);

    public Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("i" or "j", []) => [ComplexMatrix.Of(Single, [Complex.ImaginaryOne])],
            ("complex", [var real, var imaginary]) => [Join(real, imaginary)],
            (_, [ComplexMatrix a, .. var rest]) => CallOnComplex(call, a, rest),
            _ => null,
        };

    public static Value Elementwise(string name, Value a)
    {
        if (FunctionNamed(name) is not { } function)
        {
            throw ComplexMatrix.NotReal();
        }

        return ComplexOperators.Map(ComplexMatrix.From(a), function);
    }

    private static Converter<Complex, Complex>? FunctionNamed(string name) =>
        name switch
        {
            "real" => z => z.Real,
            "imag" => z => z.Imaginary,
            "abs" => z => z.Magnitude,
            "angle" => z => OnPrincipalBranch(z).Phase,
            "conj" => Complex.Conjugate,
            "double" or "full" => z => z,
            "exp" => z => z.Imaginary == 0 ? Math.Exp(z.Real) : Complex.Exp(z),
            "sqrt" => z => double.IsNaN(z.Real) ? z : Complex.Sqrt(OnPrincipalBranch(z)),
            "log" or "ln" => Log,
            "log2" => z => Scaled(Log(z), 1 / Math.Log(2)),
            "log10" => z => Scaled(Log(z), 1 / Math.Log(10)),
            _ => null,
        };

    private static Complex Scaled(Complex z, double factor) => ComplexOperators.Multiply(z, factor);

    private static Complex Log(Complex z) =>
        double.IsNaN(z.Real) ? z : Complex.Log(OnPrincipalBranch(z));

    /// <summary>
    /// Adding zero turns -0 into 0, which puts a negative number at the angle +pi.
    /// </summary>
    private static Complex OnPrincipalBranch(Complex z) => new(z.Real, z.Imaginary + 0.0);

    private static Matrix Test(ComplexMatrix a, Predicate<Complex> holds) =>
        ComplexOperators.Map(a, z => holds(z) ? 1 : 0).AsMatrix().ToLogical();

    private Value[]? CallOnComplex(FunctionCall call, ComplexMatrix a, Value[] rest) =>
        (call.Name, rest) switch
        {
            (_, []) when FunctionNamed(call.Name) is not null => [Elementwise(call.Name, a)],
            ("isnan", []) => [Test(a, z => double.IsNaN(z.Real) || double.IsNaN(z.Imaginary))],
            ("isinf", []) => [Test(a, Complex.IsInfinity)],
            ("isfinite", []) => [Test(a, Complex.IsFinite)],
            ("inv", []) => [ComplexOperators.Infix(math, a, "\\", Matrix.Identity(a.Size()))],
            ("prod", []) when IsVector(a) => [Product(a)],
            ("sort" or "max" or "min", []) when IsVector(a) => Ordered(call.Name, a),
            ("sort", [var way]) when IsVector(a) && way.Word() is "ascend" or "descend" => Ordered(
                way.AsText().ToLowerInvariant(),
                a
            ),
            ("sum" or "mean" or "cumsum" or "diff" or "diag" or "trace" or "tril" or "triu", _) =>
                PartByPart(call, a, rest),
            _ => null,
        };

    private static bool IsVector(ComplexMatrix a) => a.Rows == 1 || a.Columns == 1;

    private static Value Product(ComplexMatrix a) =>
        ComplexMatrix.Of(Single, [a.Items.Aggregate(ComplexOperators.Multiply)]);

    /// <summary>By modulus, and then by angle. The second output has the places.</summary>
    private static Value[] Ordered(string way, ComplexMatrix a)
    {
        if (a.Items.Any(z => double.IsNaN(z.Magnitude)))
        {
            throw new MatlabException("complex numbers with a NaN among them cannot be ordered");
        }

        int sign = way is "max" or "descend" ? -1 : 1;
        int[] places =
        [
            .. Enumerable
                .Range(0, a.Items.Length)
                .OrderBy(k => sign * a.Items[k].Magnitude)
                .ThenBy(k => sign * OnPrincipalBranch(a.Items[k]).Phase),
        ];
        Extents size = way is "max" or "min" ? new Extents(1, 1) : Extents.Of(a);
        Matrix indices = Matrix.Of(size.Rows, size.Columns, (i, j) => places[i + j] + 1);
        return [Rearrangement.Of(a, size, (i, j, _) => places[i + j]), indices];
    }

    /// <summary>A linear f has f(x + iy) = f(x) + i f(y).</summary>
    private Value[]? PartByPart(FunctionCall call, ComplexMatrix a, Value[] rest)
    {
        if (rest.Any(argument => argument.Word() is not (null or "all")))
        {
            return null;
        }

        Value[]? real = callReal(call with { Arguments = [Elementwise("real", a), .. rest] });
        Value[]? imaginary = callReal(call with { Arguments = [Elementwise("imag", a), .. rest] });
        return real is null || imaginary is null ? null : [Join(real[0], imaginary[0])];
    }

    private Value Join(Value real, Value imaginary)
    {
        ComplexMatrix y = ComplexMatrix.From(imaginary.AsMatrix());
        Value turned = ComplexOperators.Map(y, z => new Complex(0, z.Real));
        return ComplexOperators.Infix(math, real.AsMatrix(), "+", turned);
    }
}
