using DsgeFast.Language.Matlab.Arrays;

namespace DsgeFast.Language.Matlab.Functions.Numeric;

/// <summary>Functions that move the items of an array, or pick some of them.</summary>
internal sealed class Rearranging(Arithmetic math)
{
    public Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("reshape", [var a, .. var size and not []]) => [Reshape(a, NewSize(a, size))],
            ("vec", [var a]) => [Reshape(a, new Extents((int)Extents.Of(a).Count, 1))],
            ("squeeze", [var a]) => [a is Cube ? Squeeze(a) : a],
            ("repmat", [var a, .. var copies and not []]) => [Repeat(a, math.Size(copies))],
            ("permute", [var a, var order]) => [Permute(a, math.Wholes(order))],

            ("flipud", [var a]) => [Flip(a, 1)],
            ("fliplr", [var a]) => [Flip(a, 2)],
            ("flip", [var a]) => [Flip(a, Extents.Of(a).LeadingDimension)],
            ("flip" or "flipdim", [var a, var dimension]) => [Flip(a, math.Positive(dimension))],
            ("circshift", [var a, var by]) => [Shift(a, math.Wholes(by))],
            ("circshift", [var a, var by, var dimension]) =>
            [
                Shift(a, math.Whole(by), math.Positive(dimension)),
            ],

            ("diag", [Matrix a]) => [Diagonal(a, 0)],
            ("diag", [Matrix a, var k]) => [Diagonal(a, math.Whole(k))],
            ("tril", [Matrix a]) => [Band(a, int.MinValue, 0)],
            ("tril", [Matrix a, var k]) => [Band(a, int.MinValue, math.Whole(k))],
            ("triu", [Matrix a]) => [Band(a, 0, int.MaxValue)],
            ("triu", [Matrix a, var k]) => [Band(a, math.Whole(k), int.MaxValue)],
            _ => null,
        };

    /// <summary>One of the lengths may be <c>[]</c>, for whatever is left.</summary>
    private Extents NewSize(Value a, Value[] arguments)
    {
        int open = Array.FindIndex(arguments, argument => argument is Matrix { Items: [] });
        int[] lengths = arguments is [var only]
            ? math.Wholes(only)
            : [.. arguments.Select(LengthOrOne)];
        if (lengths.Length < 2 || lengths.Min() < 0)
        {
            throw MatlabException.Raised("a size needs two lengths, and none negative");
        }

        if (open >= 0)
        {
            lengths[open] = (int)(Extents.Of(a).Count / Math.Max(Extents.Of(lengths).Count, 1));
        }

        return Extents.Of(lengths);

        int LengthOrOne(Value length, int place) => place == open ? 1 : math.Whole(length);
    }

    private static Value Reshape(Value a, Extents size)
    {
        if (size.Count != Extents.Of(a).Count)
        {
            throw MatlabException.Raised("reshape cannot change the number of items");
        }

        return a is Matrix or Cube
            ? (NumberArray.From(a) with { Size = size }).ToValueLike(a)
            : Rearrangement.Of(a, size, size.Tiled);
    }

    private static Value Squeeze(Value cube) =>
        Reshape(cube, Extents.Of([.. cube.Dimensions().Where(length => length != 1), 1, 1]));

    private static Value Repeat(Value a, Extents copies)
    {
        Extents own = Extents.Of(a);
        return Rearrangement.Of(a, new Extents(Length(1), Length(2), Length(3)), own.Tiled);

        int Length(int dimension) => int.CreateSaturating((long)own[dimension] * copies[dimension]);
    }

    /// <summary>Dimension d of the result is dimension order(d) of the array.</summary>
    private static Value Permute(Value a, int[] order)
    {
        bool isPermutation = order.Order().SequenceEqual(Enumerable.Range(1, order.Length));
        if (!isPermutation || order.Length < a.Dimensions().Length)
        {
            throw MatlabException.Raised("the order must name each dimension once");
        }

        Extents own = Extents.Of(a);
        Extents size = Extents.Of(Array.ConvertAll(order, dimension => own[dimension]));
        int[] strides = [.. order.Select(own.Stride), 0];
        return Rearrangement.Of(a, size, (i, j, k) =>
            i * strides[0] + j * strides[1] + k * strides[2]
        );
    }

    private static Value Flip(Value a, int dimension)
    {
        int last = Extents.Of(a)[dimension] - 1;
        return MoveAlong(a, dimension, index => last - index);
    }

    /// <summary>One shift works on the leading dimension, and several on one each.</summary>
    private static Value Shift(Value a, int[] shifts)
    {
        if (shifts is [var only])
        {
            return Shift(a, only, Extents.Of(a).LeadingDimension);
        }

        return shifts.Index().Aggregate(a, (moved, by) => Shift(moved, by.Item, by.Index + 1));
    }

    private static Value Shift(Value a, int by, int dimension)
    {
        int n = Extents.Of(a)[dimension];
        return MoveAlong(a, dimension, index => (index - by % n + n) % n);
    }

    /// <summary>
    /// Along a dimension, the result's item at an index is the array's at its source.
    /// </summary>
    private static Value MoveAlong(Value a, int dimension, Func<int, int> source)
    {
        Extents size = Extents.Of(a);
        return Rearrangement.Of(a, size, (i, j, k) => size.Tiled(At(1, i), At(2, j), At(3, k)));

        int At(int own, int index) => own == dimension ? source(index) : index;
    }

    /// <summary>Puts a vector on the k-th diagonal, or takes that diagonal from a matrix.</summary>
    private static Value Diagonal(Matrix a, int k)
    {
        if (a.IsVector)
        {
            int side = a.Items.Length + Math.Abs(k);
            Matrix square = Matrix.Of(side, side, (i, j) =>
                j - i == k ? a.Items[Math.Min(i, j)] : 0
            );
            return NumberArray.From(square).ToValueLike(a);
        }

        if (a is { Rows: 0, Columns: 0 })
        {
            return a;
        }

        int top = Math.Max(-k, 0);
        int left = Math.Max(k, 0);
        int length = Math.Max(Math.Min(a.Rows - top, a.Columns - left), 0);
        return Rearrangement.Of(a, new Extents(length, 1), (i, _, _) =>
            (left + i) * a.Rows + top + i
        );
    }

    /// <summary>Keeps the diagonals from the lowest to the highest.</summary>
    private static Matrix Band(Matrix a, int lowest, int highest)
    {
        return a with { Items = Matrix.Fill(a.Rows, a.Columns, Item) };

        Scalar Item(int i, int j) => j - i >= lowest && j - i <= highest ? a[i, j] : 0;
    }
}
