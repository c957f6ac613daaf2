using System.Numerics;

namespace DsgeFast.Language.Matlab.Arrays;

/// <summary>
/// Arithmetic on complex numbers. They have no order, so comparisons of size are refused.
/// </summary>
internal static class ComplexOperators
{
    /// <summary>
    /// Up to this, a whole exponent is applied by multiplying, which keeps i^2 real.
    /// </summary>
    private const int LargestRepeat = 1024;

    public static Value Unary(Arithmetic math, string symbol, ComplexMatrix a)
    {
        math.Spend(a.Items.Length);
        return symbol switch
        {
            "+" => a,
            "-" => Map(a, z => -z),
            ".'" => Rearrangement.Transposed(a),
            "'" => Rearrangement.Transposed(Map(a, Complex.Conjugate)),
            _ => throw ComplexMatrix.NotReal(),
        };
    }

    public static Value Map(ComplexMatrix a, Converter<Complex, Complex> function) =>
        ComplexMatrix.Of(a.Size(), Array.ConvertAll(a.Items, function));

    public static Value Infix(Arithmetic math, Value first, string symbol, Value second)
    {
        ComplexMatrix a = ComplexMatrix.From(first);
        ComplexMatrix b = ComplexMatrix.From(second);

        return (symbol, a.Items, b.Items) switch
        {
            ("+", _, _) => Zip(math, a, b, (x, y) => x + y),
            ("-", _, _) => Zip(math, a, b, (x, y) => x - y),
            (".*", _, _) or ("*", [_], _) or ("*", _, [_]) => Zip(math, a, b, Multiply),
            ("./", _, _) or ("/", _, [_]) => Zip(math, a, b, Divide),
            (".\\", _, _) or ("\\", [_], _) => Zip(math, b, a, Divide),
            (".^", _, _) or ("^", [_], [_]) => Zip(math, a, b, Power),
            ("==", _, _) => Zip(math, a, b, (x, y) => x == y ? 1 : 0).AsMatrix().ToLogical(),
            ("~=" or "!=", _, _) => Zip(math, a, b, (x, y) => x != y ? 1 : 0)
                .AsMatrix()
                .ToLogical(),
            ("*", _, _) => Product(math, a, b),
            ("\\", _, _) => Solve(math, a, b),
            ("/", _, _) => Rearrangement.Transposed(
                Infix(math, Rearrangement.Transposed(b), "\\", Rearrangement.Transposed(a))
            ),
            _ => throw ComplexMatrix.NotReal(),
        };
    }

    public static Complex Power(Complex z, Complex exponent)
    {
        bool isRealExponent = exponent.Imaginary == 0;
        if (z.Imaginary == 0 && isRealExponent && !RealDomain.IsLeftByPower(z.Real, exponent.Real))
        {
            return Math.Pow(z.Real, exponent.Real);
        }

        double n = Math.Abs(exponent.Real);
        if (!isRealExponent || !double.IsInteger(n) || n > LargestRepeat)
        {
            return Complex.Pow(z, exponent);
        }

        Complex power = Enumerable.Repeat(z, (int)n).Aggregate(Complex.One, Multiply);
        return exponent.Real < 0 ? Divide(1, power) : power;
    }

    /// <summary>A real factor scales each part, so that an infinite one gives no NaN.</summary>
    public static Complex Multiply(Complex x, Complex y) =>
        (x.Imaginary, y.Imaginary) switch
        {
            (0, 0) => x.Real * y.Real,
            (0, _) => new Complex(x.Real * y.Real, x.Real * y.Imaginary),
            (_, 0) => new Complex(x.Real * y.Real, x.Imaginary * y.Real),
            _ => x * y,
        };

    private static Complex Divide(Complex x, Complex y) =>
        (x.Imaginary, y.Imaginary) switch
        {
            (0, 0) => x.Real / y.Real,
            (_, 0) => new Complex(x.Real / y.Real, x.Imaginary / y.Real),
            _ => x / y,
        };

    private static Value Zip(
        Arithmetic math,
        ComplexMatrix a,
        ComplexMatrix b,
        Func<Complex, Complex, Complex> f
    )
    {
        Extents left = Extents.Of(a);
        Extents right = Extents.Of(b);
        Extents size = left.StretchedTo(right);
        Complex[] items = size.Fill(Item);
        math.Spend(WorkCost.ComplexOperation * items.Length);
        return ComplexMatrix.Of(size.Page, items);

        Complex Item(int i, int j, int k) =>
            f(a.Items[left.Tiled(i, j, k)], b.Items[right.Tiled(i, j, k)]);
    }

    /// <summary>(a b)(i, j) = sum over k of a(i, k) b(k, j).</summary>
    private static Value Product(Arithmetic math, ComplexMatrix a, ComplexMatrix b)
    {
        if (a.Columns != b.Rows)
        {
            throw Matrix.SizesDiffer();
        }

        math.Spend((long)a.Items.Length * b.Columns);
        Complex[] items = ComplexMatrix.Fill(a.Rows, b.Columns, RowTimesColumn);
        return ComplexMatrix.Of(new ArraySize(a.Rows, b.Columns), items);

        Complex RowTimesColumn(int i, int j)
        {
            Complex sum = 0;
            for (int k = 0; k < b.Rows; k++)
            {
                sum += Multiply(a[i, k], b[k, j]);
            }

            return sum;
        }
    }

    /// <summary>(P + iQ)(X + iY) = C + iD is the real system [P -Q; Q P] [X; Y] = [C; D].</summary>
    private static Value Solve(Arithmetic math, ComplexMatrix a, ComplexMatrix b)
    {
        int n = a.Rows;
        if (a.Columns != n || b.Rows != n)
        {
            throw new MatlabException("only square systems can be solved in complex numbers");
        }

        Matrix left = Matrix.Of(2 * n, 2 * n, (i, j) => Part(Turned(a[i % n, j % n], j), i));
        Matrix right = Matrix.Of(2 * n, b.Columns, (i, j) => Part(b[i % n, j], i));
        Matrix x = new MatrixAlgebra(math).Solve(left, right);
        return ComplexMatrix.Of(b.Size(), ComplexMatrix.Fill(n, b.Columns, Joined));

        Complex Turned(Complex z, int column) => column < n ? z : z * Complex.ImaginaryOne;

        double Part(Complex z, int row) => row < n ? z.Real : z.Imaginary;

        Complex Joined(int i, int j) => new(x[i, j].Number, x[n + i, j].Number);
    }
}
