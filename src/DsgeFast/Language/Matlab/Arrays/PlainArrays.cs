using System.Runtime.CompilerServices;
using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Language.Matlab.Arrays;

/// <summary>
/// Quick loops for the work that fills a loop such as value function iteration. They take matrices
/// that have items and no formulas, and give the same bits as the general code.
/// </summary>
internal static class PlainArrays
{
    public static bool Fits(Value value) =>
        value is Matrix { Items.Length: > 0 } matrix && MatrixAlgebra.IsPlain(matrix);

    /// <summary>Item by item. A dimension of length 1 stretches to match the other's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static NumberArray Combine(Arithmetic math, Matrix a, Operation operation, Matrix b)
    {
        Extents size = Extents.Of(a).StretchedTo(Extents.Of(b));
        Scalar[] items = Matrix.Allocate(size.Rows, size.Columns);
        math.Spend(
            operation == Operation.Power ? 2L * items.Length : WorkCost.InBulk(items.Length)
        );
        int stepA = a.Rows == 1 ? 0 : 1;
        int stepB = b.Rows == 1 ? 0 : 1;
        for (int j = 0; j < size.Columns; j++)
        {
            ReadOnlySpan<Scalar> x = ColumnOf(a, j);
            ReadOnlySpan<Scalar> y = ColumnOf(b, j);
            Span<Scalar> column = items.AsSpan(j * size.Rows, size.Rows);
            for (int i = 0; i < column.Length; i++)
            {
                column[i] = Apply(operation, x[i * stepA].Number, y[i * stepB].Number);
            }
        }

        return new NumberArray(size, items);
    }

    /// <summary>An operation of one operand, item by item.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Matrix Map(Arithmetic math, Operation operation, Matrix a)
    {
        math.Spend(WorkCost.InBulk(a.Items.Length));
        Scalar[] items = new Scalar[a.Items.Length];
        for (int k = 0; k < items.Length; k++)
        {
            items[k] = Apply(operation, a.Items[k].Number, 0);
        }

        return new Matrix(a.Rows, a.Columns, items);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Matrix Transposed(Matrix a)
    {
        Scalar[] items = new Scalar[a.Items.Length];
        for (int i = 0; i < a.Rows; i++)
        {
            Span<Scalar> column = items.AsSpan(i * a.Columns, a.Columns);
            for (int j = 0; j < column.Length; j++)
            {
                column[j] = a[i, j].Number;
            }
        }

        return a with
        {
            Rows = a.Columns,
            Columns = a.Rows,
            Items = items,
        };
    }

    /// <summary>The sum of each column (dimension 1) or row (2).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Matrix Sums(Arithmetic math, Matrix a, int dimension)
    {
        math.Spend(WorkCost.InBulk(a.Items.Length));
        double[] sums = new double[dimension == 1 ? a.Columns : a.Rows];
        for (int j = 0; j < a.Columns; j++)
        {
            ReadOnlySpan<Scalar> column = ColumnOf(a, j);
            for (int i = 0; i < column.Length; i++)
            {
                sums[dimension == 1 ? j : i] += column[i].Number;
            }
        }

        return ForEachLine(sums, dimension);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool HasNaN(Scalar[] items)
    {
        foreach (Scalar item in items)
        {
            if (double.IsNaN(item.Number))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// The largest or smallest item of each column (dimension 1) or row (2), and the first place of
    /// it, from 1. A NaN is passed over, unless the line has nothing else.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (Matrix Extremes, Matrix Places) Extremes(
        Arithmetic math,
        Matrix a,
        Operation operation,
        int dimension
    )
    {
        math.Spend(WorkCost.InBulk(a.Items.Length));
        int lines = dimension == 1 ? a.Columns : a.Rows;
        double[] best = [.. Enumerable.Repeat(double.NaN, lines)];
        int[] places = new int[lines];
        double sign = operation == Operation.Max ? 1 : -1;
        for (int j = 0; j < a.Columns; j++)
        {
            ReadOnlySpan<Scalar> column = ColumnOf(a, j);
            for (int i = 0; i < column.Length; i++)
            {
                int line = dimension == 1 ? j : i;
                double x = column[i].Number;
                bool isFirstNumber = double.IsNaN(best[line]) && !double.IsNaN(x);
                if (isFirstNumber || sign * x > sign * best[line])
                {
                    best[line] = x;
                    places[line] = dimension == 1 ? i : j;
                }
                else if (x == 0 && best[line] == 0)
                {
                    // The two zeros are equal, yet one of them is the larger.
                    best[line] = operation.Apply(best[line], x);
                }
            }
        }

        double[] fromOne = Array.ConvertAll(places, place => place + 1.0);
        return (ForEachLine(best, dimension), ForEachLine(fromOne, dimension));
    }

    /// <summary>A row for the columns, or a column for the rows.</summary>
    private static Matrix ForEachLine(double[] numbers, int dimension)
    {
        Scalar[] items = Array.ConvertAll(numbers, number => new Scalar(number));
        return dimension == 1
            ? new Matrix(1, items.Length, items)
            : new Matrix(items.Length, 1, items);
    }

    /// <summary>The only column stands for every one.</summary>
    private static ReadOnlySpan<Scalar> ColumnOf(Matrix a, int column) =>
        a.Items.AsSpan(a.Columns == 1 ? 0 : column * a.Rows, a.Rows);

    /// <summary>The commonest operations, without a call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Apply(Operation operation, double x, double y) =>
        operation switch
        {
            Operation.Add => x + y,
            Operation.Subtract => x - y,
            Operation.Multiply => x * y,
            Operation.Divide => x / y,
            Operation.Less => x < y ? 1 : 0,
            Operation.Equal => x == y ? 1 : 0,
            Operation.NotEqual => x != y ? 1 : 0,
            _ => operation.Apply(x, y),
        };
}
