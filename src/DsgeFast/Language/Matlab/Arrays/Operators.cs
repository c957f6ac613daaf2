using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Language.Matlab.Arrays;

/// <summary>MATLAB's operators on whole arrays.</summary>
internal sealed class Operators(Arithmetic math)
{
    /// <summary>In steps. It lets <c>0:0.1:0.3</c> reach its end in spite of rounding.</summary>
    private const double RangeSlack = 1e-14;

    public MatrixAlgebra Algebra => field ??= new MatrixAlgebra(math);

    public Value Unary(string symbol, Value operand) =>
        (symbol, operand) switch
        {
            (_, ComplexMatrix complex) => ComplexOperators.Unary(math, symbol, complex),
            ("'" or ".'", _) => Transposed(operand),
            ("+", _) => NumberArray.From(operand).ToValue(),
            ("-", Matrix matrix) when PlainArrays.Fits(matrix) => PlainArrays.Map(
                math,
                Operation.Negate,
                matrix
            ),
            ("-", _) => NumberArray.From(operand).Map(Negate).ToValue(),
            _ => Infix(Truths(operand), "==", Matrix.Of(0)),
        };

    /// <summary>For code that needs a real matrix.</summary>
    public Matrix Infix(Matrix a, string symbol, Matrix b) => Infix((Value)a, symbol, b).AsMatrix();

    /// <summary>With a single number, the matrix operators work item by item.</summary>
    public Value Infix(Value a, string symbol, Value b)
    {
        if (a is ComplexMatrix || b is ComplexMatrix)
        {
            return ComplexOperators.Infix(math, a, symbol, b);
        }

        return symbol switch
        {
            "*" when !IsSingle(a) && !IsSingle(b) => Algebra.Product(a.AsMatrix(), b.AsMatrix()),
            "/" when !IsSingle(b) => RightDivide(a.AsMatrix(), b.AsMatrix()),
            "\\" when !IsSingle(a) => Algebra.Solve(a.AsMatrix(), b.AsMatrix()),
            "^" when !IsSingle(a) || !IsSingle(b) => Algebra.Power(a.AsMatrix(), b.AsMatrix()),

            "+" => ItemByItem(a, Operation.Add, b).ToValue(),
            "-" => ItemByItem(a, Operation.Subtract, b).ToValue(),
            "*" or ".*" => ItemByItem(a, Operation.Multiply, b).ToValue(),
            "/" or "./" => ItemByItem(a, Operation.Divide, b).ToValue(),
            "\\" or ".\\" => ItemByItem(b, Operation.Divide, a).ToValue(),
            "^" or ".^" => Power(a, b),

            // Of truth values, "and" is the smaller and "or" the larger.
            "&" => Compare(Truths(a), Operation.Min, Truths(b)),
            "|" => Compare(Truths(a), Operation.Max, Truths(b)),
            "<" => Compare(a, Operation.Less, b),
            "<=" => Compare(a, Operation.LessOrEqual, b),
            ">" => Compare(b, Operation.Less, a),
            ">=" => Compare(b, Operation.LessOrEqual, a),
            "==" => Compare(a, Operation.Equal, b),
            "!=" or "~=" => Compare(a, Operation.NotEqual, b),
            _ => throw new MatlabException($"'{symbol}' is not supported"),
        };
    }

    /// <summary>The same size and the same items.</summary>
    public bool AreEqual(Matrix a, Matrix b) =>
        a.Size() == b.Size() && (a.Items is [] || math.IsTrue(Infix(a, "==", b)));

    /// <summary><c>logical(a)</c>.</summary>
    public Value Truths(Value a)
    {
        Arithmetic.RequireTruthValues(NumberArray.From(a).Items);
        return ItemByItem(a, Operation.NotEqual, Matrix.Of(0)).ToValue(isLogical: true);
    }

    /// <summary>
    /// <c>first:step:last</c>. All three are fixed, as they set the length. No item passes the
    /// last.
    /// </summary>
    public Matrix Range(Scalar first, Scalar step, Scalar last)
    {
        double from = new Term(math, first).Fix();
        double by = new Term(math, step).Fix();
        double to = new Term(math, last).Fix();
        if (double.IsNaN(from) || double.IsNaN(by) || double.IsNaN(to))
        {
            return Matrix.Of(double.NaN);
        }

        Scalar[] items = Matrix.Allocate(1, int.CreateSaturating(LengthOfRange(from, by, to)));
        math.Spend(WorkCost.InBulk(items.Length));
        for (int j = 0; j < items.Length; j++)
        {
            items[j] = j == 0 ? from : NotPastTheEnd(from + j * by);
        }

        return new Matrix(1, items.Length, items);

        double NotPastTheEnd(double x) => by > 0 ? Math.Min(x, to) : Math.Max(x, to);
    }

    private static double LengthOfRange(double from, double by, double to)
    {
        bool isEmpty = by == 0 || (by > 0 ? from > to : from < to);
        if (isEmpty)
        {
            return 0;
        }

        // The rounding errors of the ends grow with their size, but must stay well under a step.
        double size = Math.Max(Math.Abs(from), Math.Abs(to));
        double slack = Math.Min(RangeSlack * size / Math.Abs(by), 1e-3);
        double steps = (to - from) / by;
        return double.IsNaN(steps) ? 1 : Math.Floor(steps + slack) + 1;
    }

    private static bool IsSingle(Value a) => a is Matrix { IsScalar: true };

    private static bool ArePlain(Value a, Value b) => PlainArrays.Fits(a) && PlainArrays.Fits(b);

    private Value Transposed(Value a)
    {
        bool keepsItsItems = a is Matrix { IsVector: true };
        math.Spend(keepsItsItems ? 0 : WorkCost.Copying(a.Size().Count));
        return a is Matrix matrix ? matrix.Transposed() : Rearrangement.Transposed(a);
    }

    private Scalar Negate(Scalar x) => math.Apply(Operation.Negate, x);

    /// <summary>a / b = (b' \ a')'.</summary>
    private Matrix RightDivide(Matrix a, Matrix b) =>
        Algebra.Solve(b.Transposed(), a.Transposed()).Transposed();

    private Value Power(Value a, Value b)
    {
        // Only where the real power is NaN may it be complex.
        if (ArePlain(a, b))
        {
            NumberArray real = PlainArrays.Combine(
                math,
                a.AsMatrix(),
                Operation.Power,
                b.AsMatrix()
            );
            if (!PlainArrays.HasNaN(real.Items))
            {
                return real.ToValue();
            }
        }

        bool isComplex = false;
        NumberArray powers = NumberArray.Zip(a, b, OfItems);
        return isComplex ? ComplexOperators.Infix(math, a, ".^", b) : powers.ToValue();

        Scalar OfItems(Scalar x, Scalar exponent)
        {
            Scalar power = math.Apply(Operation.Power, x, exponent);
            if (!RealDomain.IsLeftByPower(x.Number, exponent.Number))
            {
                return power;
            }

            isComplex |= power.Trace is null;
            return RealDomain.Marked(power);
        }
    }

    private Value Compare(Value a, Operation operation, Value b)
    {
        NumberArray truths = ArePlain(a, b)
            ? PlainArrays.Combine(math, a.AsMatrix(), operation, b.AsMatrix())
            : NumberArray.Zip(a, b, OfItems);
        return truths.ToValue(isLogical: true);

        Scalar OfItems(Scalar x, Scalar y)
        {
            // Of a traced complex number it is known only that it is not zero.
            bool isEquality = operation is Operation.Equal or Operation.NotEqual;
            if (!isEquality || (x.Number != 0 && y.Number != 0))
            {
                RealDomain.RequireReal(x);
                RealDomain.RequireReal(y);
            }

            return math.Apply(operation, x, y);
        }
    }

    private NumberArray ItemByItem(Value a, Operation operation, Value b) =>
        ArePlain(a, b)
            ? PlainArrays.Combine(math, a.AsMatrix(), operation, b.AsMatrix())
            : NumberArray.Zip(a, b, (x, y) => math.Apply(operation, x, y));
}
