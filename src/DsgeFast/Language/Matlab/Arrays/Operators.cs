using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Language.Matlab.Arrays;

/// <summary>MATLAB's operators on whole matrices.</summary>
internal sealed class Operators(Arithmetic math)
{
    /// <summary>In steps. It lets <c>0:0.1:0.3</c> reach its end in spite of rounding.</summary>
    private const double RangeSlack = 1e-10;

    public Value Unary(string symbol, Value operand) =>
        symbol switch
        {
            "'" or ".'" when operand is Cells cells => cells.Transposed(),
            "'" or ".'" => operand.AsMatrix().Transposed(),
            "+" => operand.AsMatrix(),
            "-" => operand.AsMatrix().Map(x => math.Apply(Operation.Negate, x)),
            _ => Not(operand.AsMatrix()),
        };

    public Value Infix(Value a, string symbol, Value b) =>
        Infix(a.AsMatrix(), symbol, b.AsMatrix());

    /// <summary>With a single number, the matrix operators work item by item.</summary>
    public Matrix Infix(Matrix a, string symbol, Matrix b) =>
        symbol switch
        {
            "*" when !a.IsScalar && !b.IsScalar => Product(a, b),
            "/" when !b.IsScalar => RightDivide(a, b),
            "\\" when !a.IsScalar => GaussJordan.Solve(math, a, b),
            "\\" => ItemByItem(b, "./", a),
            "^" => Power(a, b),
            "&" => Connect(a, Operation.Min, b),
            "|" => Connect(a, Operation.Max, b),
            "<" or "<=" or ">" or ">=" => ItemByItem(a, symbol, b).ToLogical(),
            "==" or "!=" or "~=" => ItemByItem(a, symbol, b).ToLogical(),
            _ => ItemByItem(a, symbol, b),
        };

    /// <summary>The same size and the same items.</summary>
    public bool AreEqual(Matrix a, Matrix b) =>
        a.Size() == b.Size() && (a.Items is [] || math.IsTrue(Infix(a, "==", b)));

    /// <summary><c>first:step:last</c>. All three are fixed, as they set the length.</summary>
    public Matrix Range(Scalar first, Scalar step, Scalar last)
    {
        double count = 0;
        if (math.Fix(step) != 0)
        {
            double steps = (math.Fix(last) - math.Fix(first)) / step.Number;
            count = Math.Floor(steps + RangeSlack) + 1;
        }

        // A range past the limit costs nothing, since it is refused before it is built.
        int length = count > 0 ? (int)count : 0;
        math.Spend(length <= Limits.ArrayElements ? length : 0);
        return Matrix.Of(1, length, (_, j) => first.Number + j * step.Number);
    }

    private Matrix Not(Matrix a) => Infix(a, "==", Matrix.Of(0));

    /// <summary>(a b)(i, j) = sum over k of a(i, k) b(k, j).</summary>
    private Matrix Product(Matrix a, Matrix b)
    {
        if (a.Columns != b.Rows)
        {
            throw Matrix.SizesDiffer();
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

    /// <summary>a / b = (b' \ a')'.</summary>
    private Matrix RightDivide(Matrix a, Matrix b) =>
        GaussJordan.Solve(math, b.Transposed(), a.Transposed()).Transposed();

    private Matrix Power(Matrix a, Matrix b)
    {
        if (!a.IsScalar || !b.IsScalar)
        {
            throw new MatlabException("powers of matrices are not supported");
        }

        return ItemByItem(a, "^", b);
    }

    /// <summary>Of truth values, "and" is the smaller and "or" the larger.</summary>
    private Matrix Connect(Matrix a, Operation minOrMax, Matrix b)
    {
        return Matrix.Zip(a, b, Combine).ToLogical();

        Scalar Combine(Scalar x, Scalar y) =>
            math.Apply(minOrMax, math.NonZero(x), math.NonZero(y));
    }

    private Matrix ItemByItem(Matrix a, string symbol, Matrix b) =>
        Matrix.Zip(a, b, (x, y) => OnScalars(x, symbol, y));

    private Scalar OnScalars(Scalar x, string symbol, Scalar y)
    {
        if (!ScalarFunctions.TryApply(math, symbol, [x, y], out Scalar result))
        {
            throw new MatlabException($"'{symbol}' is not supported");
        }

        return result;
    }
}
