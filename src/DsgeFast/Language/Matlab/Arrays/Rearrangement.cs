namespace DsgeFast.Language.Matlab.Arrays;

/// <summary>Moves the items of an array of any kind, and keeps the kind.</summary>
internal static class Rearrangement
{
    /// <param name="a">The array.</param>
    /// <param name="size">Of the result.</param>
    /// <param name="source">From the result's row, column and page to a place in a.</param>
    public static Value Of(Value a, Extents size, Func<int, int, int, int> source)
    {
        return a switch
        {
            Matrix or Cube => new NumberArray(size, Pick(NumberArray.From(a).Items)).ToValueLike(a),
            _ when size.Pages != 1 => throw Cube.NotOfNumbers(),
            Cells cells => new Cells(size.Rows, size.Columns, Pick(cells.Items)),
            ComplexMatrix complex => ComplexMatrix.Of(size.Page, Pick(complex.Items)),
            StructArray array => StructArray.Of(size.Page, Pick(array.Items), array.Names),
            Struct single => StructArray.Of(size.Page, Pick([single]), single.Fields.Keys),
            _ => throw a.Mismatch("an array"),
        };

        T[] Pick<T>(T[] items) => size.Fill((i, j, k) => items[source(i, j, k)]);
    }

    public static Value Transposed(Value a)
    {
        ArraySize size = a.Size();
        return Of(a, new Extents(size.Columns, size.Rows), (i, j, _) => i * size.Rows + j);
    }
}
