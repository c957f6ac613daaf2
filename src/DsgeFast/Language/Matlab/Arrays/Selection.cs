namespace DsgeFast.Language.Matlab.Arrays;

/// <summary>The places, from 0, that each of an array's subscripts picks.</summary>
internal sealed class Selection
{
    private readonly int[][] places;

    public Selection(Arithmetic math, Shape array, Value[] subscripts)
    {
        places = new int[subscripts.Length][];
        Shape = Shape.Single;
        Reach = Shape.Single;
        for (int k = 0; k < places.Length; k++)
        {
            places[k] = PlacesOf(math, subscripts[k], array.Extent(k, places.Length));
            Shape = Shape.With(k, places[k].Length);
            Reach = Reach.With(k, places[k].Length == 0 ? 0 : places[k].Max() + 1);
        }
    }

    /// <summary>How many places each subscript picks.</summary>
    public Shape Shape { get; }

    /// <summary>The smallest array that has all these places.</summary>
    public Shape Reach { get; }

    public int[] this[int subscript] => places[subscript];

    /// <summary>As in MATLAB, a colon arrives as the string <c>':'</c>.</summary>
    public static bool IsColon(Value subscript) =>
        subscript is Matrix { IsText: true, Items: [{ Number: ':' }] };

    /// <summary>
    /// The offset of the one item that plain indices pick within an array, or -1.
    /// </summary>
    public static int SingleOffset(Shape array, Value[] subscripts)
    {
        int offset = 0;
        int stride = 1;
        for (int k = 0; k < subscripts.Length; k++)
        {
            int extent = array.Extent(k, subscripts.Length);
            if (subscripts[k] is not Matrix { IsText: false, Items: [{ Trace: null } index] })
            {
                return -1;
            }

            int fromOne = (int)index.Number;
            if (fromOne != index.Number || fromOne < 1 || fromOne > extent)
            {
                return -1;
            }

            offset += (fromOne - 1) * stride;
            stride *= extent;
        }

        return subscripts.Length == 0 ? -1 : offset;
    }

    public bool IsWithin(Shape array)
    {
        for (int k = 0; k < places.Length; k++)
        {
            if (Reach[k] > array.Extent(k, places.Length))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Where the selected items lie among the items of an array.</summary>
    public int[] Offsets(Shape array)
    {
        if (places is [var linear])
        {
            return linear;
        }

        int[] offsets = new int[Shape.CheckedCount()];
        int next = 0;
        foreach (int page in places.Length > 2 ? places[2] : [0])
        {
            foreach (int column in places[1])
            {
                int top = (page * array.Columns + column) * array.Rows;
                foreach (int row in places[0])
                {
                    offsets[next++] = top + row;
                }
            }
        }

        return offsets;
    }

    /// <summary>What a colon, a mask or a list of indices picks.</summary>
    private static int[] PlacesOf(Arithmetic math, Value subscript, int extent)
    {
        if (IsColon(subscript))
        {
            math.Spend(WorkCost.InBulk(extent));
            return [.. Enumerable.Range(0, extent)];
        }

        Matrix index = subscript is Cube cube ? cube.Unfolded() : subscript.AsMatrix();
        Scalar[] items = index.Items;
        math.Spend(items.Length);
        return index.IsLogical
            ? [.. Enumerable.Range(0, items.Length).Where(k => math.Fix(items[k]) != 0)]
            : Array.ConvertAll(items, item => Place(math, item));
    }

    private static int Place(Arithmetic math, Scalar index)
    {
        if (!double.IsInteger(index.Number) || index.Number < 1)
        {
            throw MatlabException.Raised("an index is not a positive whole number");
        }

        return math.Integer(index) - 1;
    }
}
