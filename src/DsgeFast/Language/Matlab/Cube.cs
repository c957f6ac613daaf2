using DsgeFast.Language.Matlab.Arrays;

namespace DsgeFast.Language.Matlab;

/// <summary>
/// Numbers in three dimensions: pages of matrices, one after another. It is no
/// <see cref="Matrix"/>, so code for matrices refuses it. An array of one page is always a matrix.
/// </summary>
internal sealed record Cube : Value
{
    private Cube(ArraySize page, int pages, Scalar[] items, bool isLogical)
    {
        Rows = page.Rows;
        Columns = page.Columns;
        Pages = pages;
        Items = items;
        IsLogical = isLogical;
    }

    public int Rows { get; }

    public int Columns { get; }

    public int Pages { get; }

    public Scalar[] Items { get; }

    public bool IsLogical { get; }

    public Scalar this[int row, int column, int page] =>
        Items[(page * Columns + column) * Rows + row];

    /// <summary>A cube, or a matrix where there is one page. Indices count from 0.</summary>
    public static Value Of(int rows, int columns, int pages, Func<int, int, int, Scalar> item) =>
        Of(new ArraySize(rows, columns), pages, new Extents(rows, columns, pages).Fill(item));

    /// <summary>Likewise, from items in column-major order.</summary>
    public static Value Of(ArraySize page, int pages, Scalar[] items, bool isLogical = false) =>
        pages == 1
            ? new Matrix(page.Rows, page.Columns, items, IsLogical: isLogical)
            : new Cube(page, pages, items, isLogical);

    public static MatlabException NotOfNumbers() =>
        new("only real numbers are supported in three dimensions");

    /// <summary>The pages side by side: <c>a(:, :)</c>.</summary>
    public Matrix Unfolded() => new(Rows, Columns * Pages, Items, IsLogical: IsLogical);
}
