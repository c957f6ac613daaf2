using DsgeFast.Language.Matlab.Arrays;

namespace DsgeFast.Language.Matlab.Functions.Numeric;

/// <summary>Sorting and finding.</summary>
internal sealed class Ordering(Arithmetic math)
{
    /// <summary>The work of sorting or of looking up, for each item.</summary>
    public const long CostPerItem = 30;

    public Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("sort", [Matrix or Cube, .. var options]) => Sort(
                call.Arguments[0],
                options,
                call.Outputs
            ),
            ("sortrows", [Matrix a]) => SortRows(a, [.. Enumerable.Range(1, a.Columns)]),
            ("sortrows", [Matrix a, var columns]) => SortRows(a, math.Wholes(columns)),

            ("find", [var a]) => Found(a, NonZero(a), call.Outputs),
            ("find", [var a, var count]) => Found(
                a,
                [.. NonZero(a).Take(math.Positive(count))],
                call.Outputs
            ),
            ("find", [var a, var count, var end]) when end.Word() == "first" => Call(
                call with
                {
                    Arguments = [a, count],
                }
            ),
            ("find", [var a, var count, var end]) when end.Word() == "last" => Found(
                a,
                [.. NonZero(a).TakeLast(math.Positive(count))],
                call.Outputs
            ),
            ("nnz", [var a]) => [Matrix.Of(NonZero(a).Length)],
            ("nonzeros", [Matrix a]) => [Matrix.Column(NonZero(a).Select(k => a.Items[k]))],
            ("sub2ind", [var size, _, _, ..]) =>
            [
                LinearIndices(math.Wholes(size), call.Arguments[1..]),
            ],
            ("ind2sub", [var size, var indices]) => Subscripts(
                math.Wholes(size),
                indices,
                call.Outputs
            ),
            _ => null,
        };

    public static Term[] Sorted(Term[] line) => Array.ConvertAll(Order(line), k => line[k]);

    /// <summary>
    /// The places, from 0, in order. NaN is the largest, and equal items keep their order. That
    /// each item stays before the next becomes a condition of traced formulas.
    /// </summary>
    private static int[] Order(Term[] line, bool descends = false)
    {
        IEnumerable<int> places = Enumerable.Range(0, line.Length);
        line.FirstOrDefault().Math?.Spend(CostPerItem * line.Length);
        int sign = descends ? -1 : 1;
        int[] order =
        [
            .. places.OrderBy(k => line[k].IsNaN ? sign : 0).ThenBy(k => sign * line[k].Number),
        ];
        for (int k = 1; k < order.Length; k++)
        {
            Term before = line[order[k - 1]];
            Term after = line[order[k]];
            _ = before < after || before > after;
        }

        return order;
    }

    /// <summary><c>sort(a, dimension, direction)</c>, where either may be left out.</summary>
    private Value[] Sort(Value a, Value[] options, int outputs)
    {
        string? direction = options.LastOrDefault()?.Word();
        Value[] dimension = direction is "ascend" or "descend" ? options[..^1] : options;
        Lines lines = new(math, a, dimension.WithoutWords());
        Value sorted = Arranged((line, k) => line[k]).ToValueLike(a);
        return outputs < 2 ? [sorted] : [sorted, Arranged((_, k) => k + 1).ToValue()];

        NumberArray Arranged(Func<Term[], int, Term> item) =>
            lines.Change(lines.Length, line =>
                Array.ConvertAll(Order(line, direction == "descend"), k => item(line, k))
            );
    }

    /// <summary>Sorts by the last key first. A negative column sorts downwards.</summary>
    private Value[] SortRows(Matrix a, int[] keys)
    {
        int[] rows = [.. Enumerable.Range(0, a.Rows)];
        foreach (int key in keys.Reverse())
        {
            int column = Math.Abs(key) - 1;
            if (column < 0 || column >= a.Columns)
            {
                throw MatlabException.Raised("the matrix has no such column");
            }

            Term[] line = Array.ConvertAll(rows, i => new Term(math, a[i, column]));
            int[] before = rows;
            rows = Array.ConvertAll(Order(line, descends: key < 0), k => before[k]);
        }

        Value sorted = Rearrangement.Of(a, Extents.Of(a), (i, j, _) => j * a.Rows + rows[i]);
        return [sorted, Matrix.Column(rows.Select(i => i + 1.0))];
    }

    private int[] NonZero(Value a)
    {
        Scalar[] items = NumberArray.From(a).Items;
        return [.. Enumerable.Range(0, items.Length).Where(k => math.IsTrue(items[k]))];
    }

    /// <summary>
    /// The indices, or else the rows, columns and items. They are rows for a row.
    /// </summary>
    private static Value[] Found(Value a, int[] places, int outputs)
    {
        Extents own = Extents.Of(a);
        Extents size = own switch
        {
            (0, 0, 1) or (1, 1, 1) => new Extents(places.Length, places.Length),
            (1, _, 1) => new Extents(1, places.Length),
            _ => new Extents(places.Length, 1),
        };
        if (outputs < 2)
        {
            return [Indices(k => k)];
        }

        Value items = Rearrangement.Of(a, size, (i, j, _) => places[i + j]);
        return [Indices(k => k % own.Rows), Indices(k => k / own.Rows), items];

        Matrix Indices(Func<int, int> part) =>
            Matrix.Of(size.Rows, size.Columns, (i, j) => part(places[i + j]) + 1);
    }

    /// <summary>1 + (i - 1) + m (j - 1) + m n (k - 1).</summary>
    private Value LinearIndices(int[] size, Value[] subscripts)
    {
        if (size.Length != subscripts.Length)
        {
            throw new MatlabException("there must be one subscript for each dimension");
        }

        return NumberArray.Zip(math, subscripts, Index).ToValue();

        Term Index(Term[] at)
        {
            double index = 0;
            for (int d = size.Length - 1; d >= 0; d--)
            {
                index = index * size[d] + Within(at[d], size[d]);
            }

            return index + 1;
        }
    }

    private Value[] Subscripts(int[] size, Value indices, int outputs)
    {
        if (size.Length != outputs || outputs < 2)
        {
            throw new MatlabException("there must be one output for each dimension");
        }

        Extents extents = Extents.Of(size);
        return [.. Enumerable.Range(1, outputs).Select(Along)];

        Value Along(int d) => NumberArray.From(indices).Map(k => Subscript(k, d)).ToValue();

        int Subscript(Scalar k, int d) =>
            Within(k, extents.Count) / extents.Stride(d) % extents[d] + 1;
    }

    /// <summary>From 0.</summary>
    private int Within(Scalar index, long length)
    {
        int fromOne = math.Integer(index);
        if (fromOne < 1 || fromOne > length)
        {
            throw MatlabException.Raised("an index is out of range");
        }

        return fromOne - 1;
    }
}
