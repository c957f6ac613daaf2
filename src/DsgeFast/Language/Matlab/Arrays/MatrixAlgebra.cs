using System.Numerics;
using System.Runtime.CompilerServices;
using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Language.Matlab.Arrays;

/// <summary>Products, quotients and powers of real matrices.</summary>
internal sealed class MatrixAlgebra(Arithmetic math)
{
    /// <summary>So many terms of a product of plain numbers count as one operation.</summary>
    private const int PlainTermsPerOperation = 16;

    /// <summary>Likewise where a factor is a vector.</summary>
    private const int ThinTermsPerOperation = 6;

    public Factorisations Factors { get; } = new(math);

    /// <summary>Whether no item has a formula. It is asked before each operator on matrices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool IsPlain(Matrix a)
    {
        foreach (Scalar item in a.Items)
        {
            if (item.Trace is not null)
            {
                return false;
            }
        }

        return true;
    }

    public static void RequireSquare(Matrix a)
    {
        if (a.Rows != a.Columns)
        {
            throw MatlabException.Raised("the matrix must be square");
        }
    }

    /// <summary>(a b)(i, j) = sum over k of a(i, k) b(k, j).</summary>
    public Matrix Product(Matrix a, Matrix b)
    {
        if (a.Columns != b.Rows)
        {
            throw Matrix.SizesDiffer();
        }

        if (IsPlain(a) && IsPlain(b))
        {
            return a.Rows == 1 || b.Columns == 1 ? ThinProduct(a, b) : PlainProduct(a, b);
        }

        return Matrix.Of(a.Rows, b.Columns, RowTimesColumn);

        Scalar RowTimesColumn(int i, int j)
        {
            Scalar sum = 0;
            for (int k = 0; k < b.Rows; k++)
            {
                Scalar term = math.Apply(Operation.Multiply, a[i, k], b[k, j]);
                sum = math.Apply(Operation.Add, sum, term);
            }

            return sum;
        }
    }

    /// <summary>a \ b. With more equations than unknowns, by least squares.</summary>
    public Matrix Solve(Matrix a, Matrix b)
    {
        if (a.Rows != b.Rows)
        {
            throw Matrix.SizesDiffer();
        }

        if (a.Items is [] || b.Items is [])
        {
            return Matrix.Filled(new ArraySize(a.Columns, b.Columns), 0);
        }

        return a.Rows == a.Columns
            ? Solution(new GaussJordan(math, a, b))
            : Factors.LeastSquares(a, b);
    }

    /// <summary>inv(a) = a \ I. As in MATLAB, that of a singular matrix is all Inf.</summary>
    public Matrix Inverse(Matrix a, Action onSingular)
    {
        GaussJordan system = new(math, a, Matrix.Identity(new ArraySize(a.Rows, a.Rows)));
        if (system.IsSingular && IsPlain(a))
        {
            onSingular();
            return Matrix.Filled(a.Size(), double.PositiveInfinity);
        }

        return Solution(system);
    }

    /// <summary>A matrix to the power of a number, or a number to that of a matrix.</summary>
    public Value Power(Matrix a, Matrix b)
    {
        RequireSquare(a);
        RequireSquare(b);
        if (b.IsScalar)
        {
            double p = new Term(math, b.Items[0]).Fix();
            bool isWhole = double.IsInteger(p) && Math.Abs(p) < long.MaxValue;
            return isWhole
                ? WholePower(a, (long)p)
                : Factors.Function(a, z => ComplexOperators.Power(z, p));
        }

        if (!a.IsScalar)
        {
            throw MatlabException.Raised("the base or the exponent must be a single number");
        }

        double radix = new Term(math, a.Items[0]).Fix();
        return Factors.Function(b, z => ComplexOperators.Power(radix, z));
    }

    private static Matrix Solution(GaussJordan system)
    {
        if (system.IsNearlySingular)
        {
            throw new MatlabException("the matrix is singular to working precision");
        }

        return system.Solution();
    }

    /// <summary>The product of those of a, a^2, a^4, ... whose bit is set in p.</summary>
    private Matrix WholePower(Matrix a, long p)
    {
        Matrix identity = Matrix.Identity(a.Size());
        Matrix square = p < 0 ? Solve(a, identity) : a.Map(x => x);
        Matrix? power = null;
        for (long bits = Math.Abs(p); bits > 0; bits /= 2)
        {
            if (bits % 2 == 1)
            {
                power = power is null ? square : Product(power, square);
            }

            square = bits > 1 ? Product(square, square) : square;
        }

        return power ?? identity;
    }

    /// <summary>With a vector, packing the matrix would take longer than the product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Matrix ThinProduct(Matrix a, Matrix b)
    {
        Scalar[] sums = Matrix.Allocate(a.Rows, b.Columns);
        math.Spend((long)a.Items.Length * b.Columns / ThinTermsPerOperation + sums.Length);
        for (int j = 0; j < b.Columns; j++)
        {
            if (a.Rows == 1)
            {
                sums[j] = Dot(a.Items, b.Items.AsSpan(j * b.Rows, b.Rows));
                continue;
            }

            Span<Scalar> target = sums.AsSpan(j * a.Rows, a.Rows);
            for (int k = 0; k < b.Rows; k++)
            {
                ReadOnlySpan<Scalar> column = a.Items.AsSpan(k * a.Rows, a.Rows);
                double factor = b[k, j].Number;
                for (int i = 0; i < target.Length; i++)
                {
                    target[i] = target[i].Number + column[i].Number * factor;
                }
            }
        }

        return new Matrix(a.Rows, b.Columns, sums);
    }

    /// <summary>Like the thin one, it adds the terms in the same order as the traced product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Matrix PlainProduct(Matrix a, Matrix b)
    {
        double[] left = Array.ConvertAll(a.Items, item => item.Number);
        double[] sums = Grid<double>.Allocate(a.Rows, b.Columns);
        math.Spend((long)left.Length * b.Columns / PlainTermsPerOperation);
        math.Spend(WorkCost.InBulk(left.Length + sums.Length));
        for (int j = 0; j < b.Columns; j++)
        {
            Span<double> target = sums.AsSpan(j * a.Rows, a.Rows);
            for (int k = 0; k < b.Rows; k++)
            {
                AddMultiple(target, left.AsSpan(k * a.Rows, a.Rows), b[k, j].Number);
            }
        }

        return new Matrix(a.Rows, b.Columns, Array.ConvertAll(sums, sum => new Scalar(sum)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Dot(ReadOnlySpan<Scalar> x, ReadOnlySpan<Scalar> y)
    {
        double sum = 0;
        for (int k = 0; k < x.Length; k++)
        {
            sum += x[k].Number * y[k].Number;
        }

        return sum;
    }

    private static void AddMultiple(Span<double> target, ReadOnlySpan<double> column, double factor)
    {
        int width = Vector<double>.Count;
        int whole = target.Length / width * width;
        for (int i = 0; i < whole; i += width)
        {
            Vector<double> terms = Vector.Create(column[i..]) * factor;
            (Vector.Create<double>(target[i..]) + terms).CopyTo(target[i..]);
        }

        for (int i = whole; i < target.Length; i++)
        {
            target[i] += column[i] * factor;
        }
    }
}
