using System.Numerics;
using DsgeFast.Language.Matlab.Arrays;
using DsgeFast.Language.Matlab.Execution;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace DsgeFast.Language.Matlab.Functions.Numeric;

/// <summary>Functions that rest on eigenvalues or singular values.</summary>
internal sealed class SpectralFunctions(Machine machine)
{
    private readonly Arithmetic math = machine.Math;
    private readonly MatrixAlgebra algebra = machine.Operators.Algebra;

    private Factorisations Factors => algebra.Factors;

    public Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("eig", [Matrix a]) when call.Outputs > 1 => Eigenvectors(a, call),
            ("eig", [Matrix a]) => [Column(Factors.Eigen(a).Values)],
            ("roots", [Matrix { IsVector: true } or Matrix { Items: [] }]) =>
            [
                Roots(call.Arguments[0]),
            ],
            ("sqrtm", [Matrix a]) => [Factors.Function(a, Complex.Sqrt)],
            ("logm", [Matrix a]) => [Factors.Function(a, Complex.Log)],

            ("svd", [Matrix a]) when call.Outputs > 1 => SingularVectors(a, call),
            ("svd", [Matrix a]) => [Matrix.Column(Factors.SingularValues(a))],
            ("cond", [Matrix a]) => [Matrix.Of(Condition(Factors.SingularValues(a)))],
            ("rank", [Matrix a]) => [Matrix.Of(Rank(a, tolerance: null))],
            ("rank", [Matrix a, var tolerance]) => [Matrix.Of(Rank(a, math.Number(tolerance)))],
            ("pinv", [Matrix a]) => [PseudoInverse(a, tolerance: null)],
            ("pinv", [Matrix a, var tolerance]) => [PseudoInverse(a, math.Number(tolerance))],
            ("null", [Matrix a]) => [NullSpace(a, call)],

            // After the two matrices come tolerances, and the choice of a method.
            (
                "lyapunov_symm",
                [Matrix a, Matrix b, _, var criterion, _, ..]
                    and { Length: <= 7 }
            ) => [Lyapunov(a, b, math.Number(criterion)), Matrix.Empty],
            _ => null,
        };

    private static Value Column(Complex[] values) =>
        ComplexMatrix.Of(new ArraySize(values.Length, Math.Min(values.Length, 1)), values);

    private static double Condition(double[] values) =>
        values switch
        {
            [] => 0,
            [.., 0] => double.PositiveInfinity,
            _ => values[0] / values[^1],
        };

    private void WarnOfChoice(FunctionCall call)
    {
        string message =
            $"The vectors of {call.Name} are not unique: in sign, order or basis they may differ "
            + "from MATLAB's.";
        machine.Host.Warn(new InputWarning(message, call.Position));
    }

    /// <summary><c>[V, D]</c>, with a V = V D.</summary>
    private Value[] Eigenvectors(Matrix a, FunctionCall call)
    {
        (Complex[] values, Complex[] vectors) = Factors.Eigen(a);
        Complex[] diagonal = ComplexMatrix.Fill(a.Rows, a.Rows, (i, j) => i == j ? values[i] : 0);
        WarnOfChoice(call);
        return [ComplexMatrix.Of(a.Size(), vectors), ComplexMatrix.Of(a.Size(), diagonal)];
    }

    /// <summary>The eigenvalues of the companion matrix, and a zero for each that ends p.</summary>
    private Value Roots(Value polynomial)
    {
        double[] p = [.. math.Terms(polynomial).Select(x => x.Fix()).SkipWhile(x => x == 0)];
        int n = Math.Max(Array.FindLastIndex(p, x => x != 0), 0);
        Matrix companion = Matrix.Of(n, n, (i, j) => i == 0 ? -p[j + 1] / p[0] : Below(i, j));
        Complex[] zeros = new Complex[Math.Max(p.Length - 1 - n, 0)];
        return Column([.. Factors.Eigen(companion).Values, .. zeros]);

        static double Below(int i, int j) => i == j + 1 ? 1 : 0;
    }

    /// <summary><c>[U, S, V]</c>, with a = U S V'.</summary>
    private Value[] SingularVectors(Matrix a, FunctionCall call)
    {
        Svd<double> svd = Factors.SingularVectors(a);
        WarnOfChoice(call);
        return [.. new[] { svd.U, svd.W, svd.VT.Transpose() }.Select(Factorisations.ToMatrix)];
    }

    private int Rank(Matrix a, double? tolerance) =>
        Factorisations.Rank(a, Factors.SingularValues(a), tolerance);

    /// <summary>V inv(S) U', over the singular values that count.</summary>
    private Matrix PseudoInverse(Matrix a, double? tolerance)
    {
        if (a.Items is [])
        {
            return a.Transposed();
        }

        if (a.Rows < a.Columns)
        {
            return PseudoInverse(a.Transposed(), tolerance).Transposed();
        }

        // With a = Q R, pinv(a) = pinv(R) Q', which spares the long square U of a tall matrix.
        (DenseMatrix scaled, double scale) = Factors.Scaled(a);
        QR<double> qr = scaled.QR(QRMethod.Thin);
        Svd<double> svd = Factors.SingularVectors(Factorisations.ToMatrix(qr.R));
        double[] values = [.. svd.S * scale];
        int rank = Factorisations.Rank(a, values, tolerance);
        Matrix left = Matrix.Of(a.Columns, rank, (i, k) => svd.VT[k, i] / values[k]);
        Matrix ofR = algebra.Product(left, Matrix.Of(rank, a.Columns, (k, j) => svd.U[j, k]));
        return algebra.Product(ofR, Factorisations.ToMatrix(qr.Q.Transpose()));
    }

    /// <summary>The columns of V whose singular values do not count.</summary>
    private Matrix NullSpace(Matrix a, FunctionCall call)
    {
        Svd<double> svd = Factors.SingularVectors(a);
        int rank = Factorisations.Rank(a, [.. svd.S]);
        if (rank < a.Columns)
        {
            WarnOfChoice(call);
        }

        return Matrix.Of(a.Columns, a.Columns - rank, (i, k) => svd.VT[rank + k, i]);
    }

    /// <summary>
    /// Dynare's solution of X = A X A' + B. It takes roots above 2 - criterion for unit roots, and
    /// leaves their part out, which is refused here.
    /// </summary>
    private Matrix Lyapunov(Matrix a, Matrix b, double criterion)
    {
        double radius = Factors.Eigen(a).Values.Select(z => z.Magnitude).DefaultIfEmpty().Max();
        if (a.Size() != b.Size() || a.Items is [])
        {
            throw Matrix.SizesDiffer();
        }

        DenseMatrix? x =
            radius > 2 - criterion
                ? null
                : Decompositions.Lyapunov(Factors.Fixed(a), Factors.Fixed(b));
        if (x is null)
        {
            throw new MatlabException("lyapunov_symm is supported only without unit roots");
        }

        return Factorisations.ToMatrix(x);
    }
}
