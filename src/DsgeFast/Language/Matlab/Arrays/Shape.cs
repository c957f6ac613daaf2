namespace DsgeFast.Language.Matlab.Arrays;

/// <summary>The lengths of an array in three dimensions. A matrix has one page.</summary>
internal readonly record struct Shape(int Rows, int Columns, int Pages = 1)
{
    public const int Dimensions = 3;

    public static Shape Nothing => new(0, 0);

    public static Shape Single => new(1, 1);

    public long Count => (long)Rows * Columns * Pages;

    public ArraySize Page => new(Rows, Columns);

    /// <summary>The only dimension whose length is not 1, or null.</summary>
    public int? Direction =>
        this switch
        {
            (not 1, 1, 1) => 0,
            (1, not 1, 1) => 1,
            (1, 1, not 1) => 2,
            _ => null,
        };

    /// <summary>Dimensions count from 0. Those past the last have length 1.</summary>
    public int this[int dimension] =>
        dimension switch
        {
            0 => Rows,
            1 => Columns,
            2 => Pages,
            _ => 1,
        };

    public static Shape Of(Value value) =>
        value switch
        {
            Cube cube => new Shape(cube.Rows, cube.Columns, cube.Pages),
            ArrayDraft draft => draft.Store.Shape,
            StructDraft => Single,
            _ => Of(value.Size()),
        };

    public static Shape Of(ArraySize size) => new(size.Rows, size.Columns);

    public Shape With(int dimension, int length) =>
        dimension switch
        {
            0 => this with { Rows = length },
            1 => this with { Columns = length },
            2 => this with { Pages = length },
            _ when length == 1 => this,
            _ => throw new MatlabException("arrays of over three dimensions are not supported"),
        };

    /// <summary>
    /// The length that a subscript sees. The last of them runs over all further dimensions.
    /// </summary>
    public int Extent(int place, int subscripts) =>
        (place == subscripts - 1, place) switch
        {
            (true, 0) => (int)Count,
            (true, 1) => Columns * Pages,
            _ => this[place],
        };

    /// <summary>The number of items of a new array, if within the limit.</summary>
    public int CheckedCount()
    {
        double most = (double)Math.Max(Rows, 1) * Math.Max(Columns, 1) * Math.Max(Pages, 1);
        if (most > Limits.ArrayElements)
        {
            throw MatlabException.ArrayTooLarge();
        }

        return (int)Count;
    }

    public override string ToString() =>
        Pages == 1 ? $"{Rows}x{Columns}" : $"{Rows}x{Columns}x{Pages}";
}
