using System.Runtime.CompilerServices;
using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Language.Matlab.Arrays;

/// <summary>
/// Solves A X = B by Gauss-Jordan elimination with partial pivoting (Higham, 2002, Accuracy and
/// Stability of Numerical Algorithms, chapter 14). Every operation on an item can be traced.
/// </summary>
internal sealed class GaussJordan
{
    /// <summary>A pivot this small beside what was taken from it is only rounding error.</summary>
    private const double Cancellation = 1e-15;

    /// <summary>So many items of a row operation count as one operation.</summary>
    private const int ItemsPerOperation = 4;

    private readonly Arithmetic math;
    private readonly int n;
    private readonly int rightSides;
    private readonly bool isPlain;
    private readonly List<Scalar> pivots = [];

    /// <summary>Row operations take [A B] to [I X].</summary>
    private readonly Scalar[][] rows;

    private int swaps;

    public GaussJordan(Arithmetic math, Matrix a, Matrix b)
    {
        if (a.Columns != a.Rows || b.Rows != a.Rows)
        {
            throw MatlabException.Raised("the matrix must be square, and the sizes must agree");
        }

        this.math = math;
        n = a.Rows;
        rightSides = b.Columns;
        isPlain = MatrixAlgebra.IsPlain(a) && MatrixAlgebra.IsPlain(b);
        rows = [.. Enumerable.Range(0, n).Select(i => AugmentedRow(a, b, i))];
        Reduce();
    }

    /// <summary>A pivot is exactly zero.</summary>
    public bool IsSingular => pivots.Count < n;

    /// <summary>A pivot is zero but for rounding, so that no digit of X would be right.</summary>
    public bool IsNearlySingular { get; private set; }

    public static MatlabException Singular() => new("the matrix is singular");

    public Matrix Solution()
    {
        if (IsSingular)
        {
            throw Singular();
        }

        return Matrix.Of(n, rightSides, (i, j) => rows[i][n + j]);
    }

    /// <summary>The product of the pivots. Each exchange of rows changes its sign.</summary>
    public Scalar Determinant()
    {
        if (IsSingular)
        {
            // The formulas hold only where this column stays zero.
            Array.ForEach(rows[pivots.Count..], row => math.Fix(row[pivots.Count]));
            return 0;
        }

        Scalar sign = swaps % 2 == 0 ? 1 : -1;
        return pivots.Aggregate(sign, (total, x) => math.Apply(Operation.Multiply, total, x));
    }

    private Scalar[] AugmentedRow(Matrix a, Matrix b, int i) =>
        Matrix.Fill(1, n + b.Columns, (_, j) => j < n ? a[i, j] : b[i, j - n]);

    private void Reduce()
    {
        // For each item of A, the sum of the sizes of the terms that were taken from it.
        double[][] taken = [.. rows.Select(_ => new double[n])];
        for (int k = 0; k < n; k++)
        {
            // Of the rows from k on, that with the largest item in column k goes first.
            int best = Enumerable.Range(k, n - k).MaxBy(i => SizeForPivot(rows[i][k]));
            Scalar pivot = rows[best][k];
            if (pivot.Number == 0)
            {
                return;
            }

            IsNearlySingular |= Math.Abs(pivot.Number) < Cancellation * taken[best][k];
            pivots.Add(pivot);
            swaps += best == k ? 0 : 1;
            (rows[k], rows[best]) = (rows[best], rows[k]);
            (taken[k], taken[best]) = (taken[best], taken[k]);
            rows[k] = Array.ConvertAll(rows[k], item => math.Apply(Operation.Divide, item, pivot));
            for (int i = 0; i < n; i++)
            {
                if (i != k)
                {
                    Eliminate(rows[i], taken[i], k);
                }
            }
        }
    }

    /// <summary>A NaN goes first, so that it spreads and is not taken for singularity.</summary>
    private static double SizeForPivot(Scalar x) =>
        double.IsNaN(x.Number) ? double.PositiveInfinity : Math.Abs(x.Number);

    /// <summary>row(j) -= row(k) pivotRow(j). The columns up to k are not needed again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(Scalar[] row, double[] taken, int k)
    {
        Scalar[] pivotRow = rows[k];
        double factor = row[k].Number;
        math.Spend(1 + (row.Length - k) / ItemsPerOperation);
        for (int j = k + 1; j < taken.Length; j++)
        {
            taken[j] += Math.Abs(factor * pivotRow[j].Number);
        }

        if (isPlain)
        {
            for (int j = k + 1; j < row.Length; j++)
            {
                row[j] = row[j].Number - factor * pivotRow[j].Number;
            }

            return;
        }

        for (int j = row.Length - 1; j > k; j--)
        {
            row[j] = LessProduct(row[j], row[k], pivotRow[j]);
        }
    }

    private Scalar LessProduct(Scalar x, Scalar a, Scalar b) =>
        math.Apply(Operation.Subtract, x, math.Apply(Operation.Multiply, a, b));
}
