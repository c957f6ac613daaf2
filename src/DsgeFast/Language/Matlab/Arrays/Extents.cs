namespace DsgeFast.Language.Matlab.Arrays;

/// <summary>
/// The lengths of an array. Dimensions count from 1, and all past the third are 1.
/// </summary>
internal readonly record struct Extents(int Rows, int Columns, int Pages = 1)
{
    public long Count => long.CreateSaturating((double)Rows * Columns * Pages);

    public ArraySize Page => new(Rows, Columns);

    /// <summary>
    /// Where a function works unless told otherwise: the first length that is not 1.
    /// </summary>
    public int LeadingDimension =>
        this switch
        {
            { Rows: 1, Columns: not 1 } => 2,
            { Rows: 1, Pages: not 1 } => 3,
            _ => 1,
        };

    public int this[int dimension] =>
        dimension switch
        {
            1 => Rows,
            2 => Columns,
            3 => Pages,
            _ => 1,
        };

    public static Extents Of(Value value) =>
        value is Cube cube
            ? new Extents(cube.Rows, cube.Columns, cube.Pages)
            : new Extents(value.Size().Rows, value.Size().Columns);

    /// <summary>From two or more lengths.</summary>
    public static Extents Of(int[] lengths)
    {
        if (lengths.Skip(3).Any(length => length != 1))
        {
            throw TooManyDimensions();
        }

        return new Extents(lengths[0], lengths[1], lengths.Length > 2 ? lengths[2] : 1);
    }

    public Extents With(int dimension, int length) =>
        dimension switch
        {
            1 => this with { Rows = length },
            2 => this with { Columns = length },
            3 => this with { Pages = length },
            _ when length == 1 => this,
            _ => throw TooManyDimensions(),
        };

    /// <summary>The size of an operation item by item: a length of 1 stretches.</summary>
    public Extents StretchedTo(Extents other) =>
        new(
            Stretch(Rows, other.Rows),
            Stretch(Columns, other.Columns),
            Stretch(Pages, other.Pages)
        );

    /// <summary>How far apart neighbours along a dimension lie among the items.</summary>
    public int Stride(int dimension) =>
        dimension switch
        {
            1 => 1,
            2 => Rows,
            3 => Rows * Columns,
            _ => (int)Count,
        };

    /// <summary>The place of an item in the space that copies of this array would tile.</summary>
    public int Tiled(int row, int column, int page) =>
        (page % Pages * Columns + column % Columns) * Rows + row % Rows;

    /// <summary>Room for the items of a new array, if within the limit.</summary>
    public T[] Allocate<T>() =>
        Grid<T>.Allocate(Rows, Math.Min((long)Columns * Pages, int.MaxValue));

    /// <summary>Likewise, filled from row, column and page.</summary>
    public T[] Fill<T>(Func<int, int, int, T> item)
    {
        T[] items = Allocate<T>();
        int next = 0;
        for (int page = 0; page < Pages && items.Length > 0; page++)
        {
            for (int column = 0; column < Columns; column++)
            {
                for (int row = 0; row < Rows; row++)
                {
                    items[next] = item(row, column, page);
                    next++;
                }
            }
        }

        return items;
    }

    private static int Stretch(int first, int second)
    {
        if (first != second && first != 1 && second != 1)
        {
            throw Matrix.SizesDiffer();
        }

        return first == 1 ? second : first;
    }

    private static MatlabException TooManyDimensions() =>
        new("arrays of more than three dimensions are not supported");
}
