using DsgeFast.Language.Matlab.Arrays;

namespace DsgeFast.Language.Matlab;

/// <summary>Numbers, character codes or truth values. A single number is 1 by 1.</summary>
internal sealed record Matrix(
    int Rows,
    int Columns,
    Scalar[] Items,
    bool IsText = false,
    bool IsLogical = false
) : Grid<Scalar>(Rows, Columns, Items)
{
    public static Matrix Empty { get; } = new(0, 0, []);

    public bool IsScalar => Items.Length == 1;

    public bool IsVector => Rows == 1 || Columns == 1;

    public static Matrix Of(Scalar value) => new(1, 1, [value]);

    public static Matrix Of(bool truth) => new(1, 1, [truth ? 1 : 0], IsLogical: true);

    public static Matrix Of(string text)
    {
        int rows = text.Length == 0 ? 0 : 1;
        Scalar[] codes = Fill(1, text.Length, (_, j) => text[j]);
        return new Matrix(rows, text.Length, codes, IsText: true);
    }

    public static Matrix Of(int rows, int columns, Func<int, int, Scalar> item) =>
        new(rows, columns, Fill(rows, columns, item));

    public static Matrix Filled(ArraySize size, double value) =>
        Of(size.Rows, size.Columns, (_, _) => value);

    public static Matrix Identity(ArraySize size) =>
        Of(size.Rows, size.Columns, (i, j) => i == j ? 1 : 0);

    public static Matrix Column(IEnumerable<Scalar> values)
    {
        Scalar[] items = [.. values];
        return new Matrix(items.Length, 1, items);
    }

    public static Matrix Column(IEnumerable<double> values) =>
        Column(values.Select(value => new Scalar(value)));

    public static MatlabException SizesDiffer() =>
        MatlabException.Raised("the sizes of the matrices do not agree");

    /// <summary>Item by item. The result is neither text nor logical.</summary>
    public Matrix Map(Converter<Scalar, Scalar> function) =>
        new(Rows, Columns, Array.ConvertAll(Items, function));

    public Matrix Transposed() =>
        !IsVector && PlainArrays.Fits(this)
            ? PlainArrays.Transposed(this)
            : this with
            {
                Rows = Columns,
                Columns = Rows,
                Items = TransposedItems(),
            };

    /// <summary>The same items, marked as truth values.</summary>
    public Matrix ToLogical() => this with { IsLogical = true };

    public string RowText(int row) =>
        string.Concat(Enumerable.Range(0, Columns).Select(j => (char)this[row, j].Number));

    public string[] UnpaddedRows() =>
        [.. Enumerable.Range(0, Rows).Select(row => RowText(row).TrimEnd())];
}
