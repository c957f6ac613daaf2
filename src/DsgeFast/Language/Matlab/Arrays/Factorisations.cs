using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace DsgeFast.Language.Matlab.Arrays;

/// <summary>
/// What needs eigenvalues, singular values or a QR decomposition, by Math.NET. No formula can
/// follow these, so a traced matrix is fixed.
/// </summary>
internal sealed class Factorisations(Arithmetic math)
{
    /// <summary>The distance from 1 to the next double.</summary>
    public const double Epsilon = 1.0 / (1L << 52);

    /// <summary>
    /// Eigenvectors that are conditioned worse than this would lose half the digits.
    /// </summary>
    private const double WorstCondition = 1e7;

    /// <summary>Relative to the result, an imaginary part below this is rounding error.</summary>
    private const double Rounding = 1e-12;

    /// <summary>A decomposition of order n counts as so many times n^3 steps.</summary>
    private const long StepsPerCube = 3;

    public static Matrix ToMatrix(DenseMatrix a) =>
        Matrix.Of(a.RowCount, a.ColumnCount, (i, j) => a[i, j]);

    /// <summary>The finite numbers of a matrix, charged for a decomposition.</summary>
    public DenseMatrix Fixed(Matrix a)
    {
        double[] items = Array.ConvertAll(a.Items, item => new Term(math, item).Fix());
        if (!Array.TrueForAll(items, double.IsFinite))
        {
            throw MatlabException.Raised("the matrix holds NaN or Inf");
        }

        math.Spend(StepsPerCube * items.Length * Math.Min(a.Rows, a.Columns));
        return DenseMatrix.Build.Dense(a.Rows, a.Columns, items);
    }

    /// <summary>
    /// Likewise, divided by a power of 2 near the largest. The squares of the rest must not underflow
    /// in a decomposition, so those far below rounding become 0.
    /// </summary>
    public (DenseMatrix Scaled, double Scale) Scaled(Matrix a)
    {
        const double Negligible = 1e-100;
        DenseMatrix items = Fixed(a);
        double largest = items.Enumerate().Max(Math.Abs);
        double scale = largest == 0 ? 1 : Math.ScaleB(1, Math.ILogB(largest));
        items.MapInplace(x => x / scale);
        items.CoerceZero(Negligible);
        return (items, scale);
    }

    /// <summary>The largest first.</summary>
    public double[] SingularValues(Matrix a) =>
        a.Items is [] ? [] : [.. Converged(() => Fixed(a).Svd(computeVectors: false)).S];

    /// <summary>a = U S V', with U and V square.</summary>
    public Svd<double> SingularVectors(Matrix a)
    {
        long side = Math.Max(a.Rows, a.Columns);
        if (a.Items is [] || side * side > Limits.ArrayElements)
        {
            throw new MatlabException("the matrix is empty, or too long for its singular vectors");
        }

        math.Spend(side * a.Items.Length);
        return Converged(() => Fixed(a).Svd());
    }

    /// <summary>By default, singular values count from max(size(a)) eps(norm(a)) on.</summary>
    public static int Rank(Matrix a, IReadOnlyList<double> values, double? tolerance = null)
    {
        double norm = values.Count == 0 ? 0 : values[0];
        double spacing = Math.BitIncrement(norm) - norm;
        double least = tolerance ?? Math.Max(a.Rows, a.Columns) * spacing;
        return values.Count(value => value > least);
    }

    /// <summary>
    /// The x of least |a x - b|. Where many would do, MATLAB picks one by its pivots.
    /// </summary>
    public Matrix LeastSquares(Matrix a, Matrix b)
    {
        if (a.Rows < a.Columns)
        {
            throw NoSingleSolution();
        }

        if (a.Items.Any(item => new Term(math, item).IsNaN))
        {
            return Matrix.Filled(new ArraySize(a.Columns, b.Columns), double.NaN);
        }

        // With a = Q R, x = R \ Q' b. Columns of unit length make the rank free of their units.
        DenseMatrix left = Fixed(a);
        double[] lengths = [.. left.ColumnNorms(2)];
        if (lengths.Contains(0))
        {
            throw NoSingleSolution();
        }

        QR<double> qr = left.NormalizeColumns(2).QR(QRMethod.Thin);
        if (Rank(a, SingularValues(ToMatrix(qr.R))) < a.Columns)
        {
            throw NoSingleSolution();
        }

        Matrix projection = new MatrixAlgebra(math).Product(ToMatrix(qr.Q.Transpose()), b);
        Matrix x = new GaussJordan(math, ToMatrix(qr.R), projection).Solution();
        return Matrix.Of(x.Rows, x.Columns, (i, j) => new Term(math, x[i, j]) / lengths[i]);
    }

    /// <summary>
    /// a V = V diag(values), with columns of unit length. The values of a symmetric matrix ascend.
    /// </summary>
    public Eigensystem Eigen(Matrix a)
    {
        MatrixAlgebra.RequireSquare(a);
        if (a.Items is [])
        {
            return new Eigensystem([], []);
        }

        Evd<double> evd = Converged(() => Fixed(a).Evd());
        Complex[] values = [.. evd.EigenValues];
        DenseMatrix parts = evd.EigenVectors;
        Matrix<Complex> vectors = Matrix<Complex>.Build.Dense(a.Rows, a.Rows, Item);
        return new Eigensystem(values, vectors.NormalizeColumns(2).ToColumnMajorArray());

        // The vectors u + iv and u - iv of a conjugate pair are held as the columns u and v.
        Complex Item(int i, int j) =>
            values[j].Imaginary switch
            {
                > 0 => new Complex(parts[i, j], parts[i, j + 1]),
                < 0 => new Complex(parts[i, j - 1], -parts[i, j]),
                _ => parts[i, j],
            };
    }

    /// <summary>f(a) = V diag(f(values)) inv(V).</summary>
    public Value Function(Matrix a, Converter<Complex, Complex> f)
    {
        Eigensystem system = Eigen(a);
        if (a.Items is [])
        {
            return a;
        }

        Matrix<Complex> v = Matrix<Complex>.Build.Dense(a.Rows, a.Rows, system.Vectors);
        Matrix<Complex> inverse = v.Inverse();
        if (!(v.L1Norm() * inverse.L1Norm() < WorstCondition))
        {
            throw new MatlabException("the matrix has too few independent eigenvectors");
        }

        Complex[] values = Array.ConvertAll(system.Values, f);
        Matrix<Complex> result = v * Matrix<Complex>.Build.DenseOfDiagonalArray(values) * inverse;
        Complex[] items = result.ToColumnMajorArray();
        double noise = Rounding * result.L1Norm();
        bool isReal = Array.TrueForAll(items, z => Math.Abs(z.Imaginary) <= noise);
        return ComplexMatrix.Of(a.Size(), isReal ? [.. items.Select(z => (Complex)z.Real)] : items);
    }

    private static MatlabException NoSingleSolution() =>
        new("the system does not determine all its unknowns; pinv gives the shortest solution");

    private static T Converged<T>(Func<T> decompose)
    {
        try
        {
            return decompose();
        }
        catch (NonConvergenceException)
        {
            throw new MatlabException("the decomposition of the matrix did not converge");
        }
    }

    /// <summary>Eigenvalues, and their vectors one after another.</summary>
    public sealed record Eigensystem(Complex[] Values, Complex[] Vectors);
}
