using DsgeFast.Language.Matlab.Arrays;
using DsgeFast.Language.Matlab.Execution;
using DsgeFast.Numerics.Symbolic;
using static DsgeFast.Language.Matlab.Term;

namespace DsgeFast.Language.Matlab.Functions.Numeric;

/// <summary>
/// Functions of a matrix that take a fixed number of steps, and so can be traced.
/// </summary>
internal sealed class LinearAlgebra(Machine machine)
{
    private readonly Arithmetic math = machine.Math;
    private readonly Operators operators = machine.Operators;

    public Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("inv", [Matrix a]) => [operators.Algebra.Inverse(a, () => WarnOfSingularity(call))],
            ("det", [Matrix a]) => [Matrix.Of(Eliminated(a, rightSides: 0).Determinant())],
            ("rcond", [Matrix a]) => [Matrix.Of(ReciprocalCondition(a))],
            ("trace", [Matrix a]) => [Matrix.Of(Trace(a))],
            ("chol", [Matrix a]) => Cholesky(a, isLower: false, call.Outputs),
            ("chol", [Matrix a, var part]) when part.Word() is "upper" or "lower" => Cholesky(
                a,
                isLower: part.Word() == "lower",
                call.Outputs
            ),
            ("norm", [Matrix a]) => [Matrix.Of(Norm(a, 2))],
            ("norm", [Matrix a, var kind]) => [Matrix.Of(Norm(a, kind))],
            ("expm", [Matrix a]) => [Exponential(a)],
            _ => null,
        };

    /// <summary>
    /// The R of R' R = a, from the upper triangle of a. It ends before the first pivot that is not
    /// positive.
    /// </summary>
    public static Matrix UpperCholesky(Arithmetic math, Matrix a)
    {
        MatrixAlgebra.RequireSquare(a);
        List<Term[]> columns = [];
        for (int j = 0; j < a.Rows; j++)
        {
            // R(i, j) = (a(i, j) - sum over k < i of R(k, i) R(k, j)) / R(i, i)
            Term[] column = new Term[j + 1];
            for (int i = 0; i < j; i++)
            {
                column[i] = Remainder(a[i, j], columns[i], column, i) / columns[i][i];
            }

            Term pivot = Remainder(a[j, j], column, column, j);
            if (!(pivot > 0))
            {
                break;
            }

            column[j] = Sqrt(pivot);
            columns.Add(column);
        }

        return Matrix.Of(columns.Count, columns.Count, (i, j) => i <= j ? columns[j][i].Scalar : 0);

        Term Remainder(Scalar item, Term[] left, Term[] right, int count) =>
            new Term(math, item) - Dot(left.AsSpan(0, count), right);
    }

    private void WarnOfSingularity(FunctionCall call)
    {
        const string Message = "The matrix is singular, so inv gives Inf, as in MATLAB.";
        machine.Host.Warn(new InputWarning(Message, call.Position));
    }

    private GaussJordan Eliminated(Matrix a, int rightSides) =>
        new(math, a, Matrix.Identity(new ArraySize(a.Rows, rightSides)));

    /// <summary>1 / (|a| |inv(a)|) in the 1-norm, which MATLAB estimates.</summary>
    private Term ReciprocalCondition(Matrix a)
    {
        GaussJordan system = Eliminated(a, a.Rows);
        return system.IsSingular
            ? new Term(math, system.Determinant())
            : 1 / (Norm(a, 1) * Norm(system.Solution(), 1));
    }

    private Term Trace(Matrix a)
    {
        MatrixAlgebra.RequireSquare(a);
        return Sum(Enumerable.Range(0, a.Rows).Select(i => new Term(math, a[i, i])));
    }

    /// <summary>
    /// The second output is 0, or the order of the first minor that is not positive.
    /// </summary>
    private Value[] Cholesky(Matrix a, bool isLower, int outputs)
    {
        Matrix root = UpperCholesky(math, isLower ? a.Transposed() : a);
        int failure = root.Rows == a.Rows ? 0 : root.Rows + 1;
        if (failure > 0 && outputs < 2)
        {
            throw MatlabException.Raised("the matrix is not positive definite");
        }

        return [isLower ? root.Transposed() : root, Matrix.Of(failure)];
    }

    private Term Norm(Matrix a, Value kind) =>
        kind.Word() switch
        {
            "fro" => VectorNorm(math.Terms(a), 2),
            "inf" => Norm(a, double.PositiveInfinity),
            _ => Norm(a, math.Number(kind)),
        };

    private Term Norm(Matrix a, double p) =>
        p switch
        {
            _ when a.Items is [] => 0,
            _ when a.IsVector => VectorNorm(math.Terms(a), p),
            1 => Largest(math.Terms(a).Chunk(a.Rows).Select(column => VectorNorm(column, 1))),
            double.PositiveInfinity => Norm(a.Transposed(), 1),
            2 when !a.Items.All(x => double.IsFinite(x.Number)) => Norm(a, 1),
            2 => operators.Algebra.Factors.SingularValues(a)[0],
            _ => throw MatlabException.Raised("the norm of a matrix must be 1, 2, Inf or 'fro'"),
        };

    private static Term VectorNorm(Term[] x, double p) =>
        p switch
        {
            1 => Sum(x.Select(Abs)),
            2 => Sqrt(Dot(x, x)),
            double.PositiveInfinity => Largest(x.Select(Abs)),
            double.NegativeInfinity => Fold(Operation.Min, x.Select(Abs), double.PositiveInfinity),
            > 0 => Pow(Sum(x.Select(item => Pow(Abs(item), p))), 1 / p),
            _ => throw new MatlabException("the order of the norm must be positive"),
        };

    private static Term Largest(IEnumerable<Term> sizes) => Fold(Operation.Max, sizes, seed: 0);

    /// <summary>
    /// exp(a) = exp(b)^(2^s), with b = a / 2^s small enough for its Taylor series (Moler and Van
    /// Loan, 2003, method 3). The series still holds where traced parameters double the norm.
    /// </summary>
    private Matrix Exponential(Matrix a)
    {
        const int Terms = 20;
        MatrixAlgebra.RequireSquare(a);
        Term norm = Norm(a, 1);
        if (!double.IsFinite(norm.Number))
        {
            throw new MatlabException("the matrix holds NaN or Inf");
        }

        int s = Math.ILogB(Math.Max(norm.Number, 0.5)) + 1;
        math.Require(Apply(Operation.Less, norm, Math.ScaleB(2, s)));
        Matrix identity = Matrix.Identity(a.Size());
        Matrix sum = identity;
        for (int k = Terms; k >= 1; k--)
        {
            // Horner's rule: sum = I + b sum / k.
            Matrix term = operators.Infix(
                operators.Algebra.Product(a, sum),
                "/",
                Matrix.Of(Math.ScaleB(k, s))
            );
            sum = operators.Infix(identity, "+", term);
        }

        return Enumerable
            .Range(0, s)
            .Aggregate(sum, (power, _) => operators.Algebra.Product(power, power));
    }
}
