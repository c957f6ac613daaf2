using System.Numerics;
using System.Text;
using DsgeFast.Language.Matlab.Arrays;

namespace DsgeFast.Language.Matlab.Printing;

/// <summary>
/// Values laid out as under MATLAB's <c>format short</c>, but with no common scale factor and no
/// breaking of wide rows. Cells and fields are summed up, each in a few words.
/// </summary>
internal static class Display
{
    private const int Decimals = 4;

    /// <summary>Of a longer array, a cell or a field shows only the size.</summary>
    private const int LongestSummedRow = 10;

    private const int LongestSummedText = 500;

    private const int MostItems = 100_000;

    /// <summary>What <c>disp</c> prints.</summary>
    public static string Of(Value value) =>
        value switch
        {
            Unknown => $"    {Summary(value)}\n",
            IntegerArray integers => Of(integers.Numbers),
            _ when Shape.Of(value).Count is 0 => "",
            _ when Shape.Of(value).Count > MostItems => $"    {SizeAndClass(value)}\n",
            Matrix { IsText: true } text => Lines(
                Enumerable.Range(0, text.Rows).Select(text.RowText)
            ),
            Matrix matrix => Numbers(matrix),
            ComplexMatrix matrix => Table(matrix, number => OfComplex(number), narrowest: 0),
            Cube cube => Pages(cube),
            Cells cells => Table(cells, item => $"{{{Summary(item)}}}", narrowest: 0),
            Struct single => Lines(
                single.Fields.Select(one => $"    {one.Key}: {Summary(one.Value)}")
            ),
            StructArray several =>
                $"  {SizeAndClass(value)} with fields: {string.Join(", ", several.Names)}\n",
            _ => $"    {Summary(value)}\n",
        };

    /// <summary>What a statement without a semicolon prints.</summary>
    public static string Named(string name, Value value)
    {
        bool fitsInLine = value switch
        {
            Unknown or Handle or IntegerArray => true,
            Matrix { IsText: true, Rows: 1 } text => text.Columns <= LongestSummedText,
            Matrix or ComplexMatrix => Shape.Of(value).Count <= 1,
            _ => Shape.Of(value).Count == 0,
        };
        return fitsInLine ? $"{name} = {Summary(value)}\n" : $"{name} =\n{Of(value)}";
    }

    /// <summary>What <c>class</c> gives.</summary>
    public static string ClassOf(Value value) =>
        value switch
        {
            Matrix { IsText: true } => "char",
            Matrix { IsLogical: true } or Cube { IsLogical: true } => "logical",
            Matrix or Cube or ComplexMatrix => "double",
            Cells => "cell",
            Struct or StructArray => "struct",
            Handle => "function_handle",
            _ => throw value.Mismatch("a value"),
        };

    private static string Summary(Value value) =>
        value switch
        {
            Unknown unknown => $"(not known: {unknown.Reason})",
            Handle handle => handle.Text,
            IntegerArray integers => Summary(integers.Numbers),
            Matrix { IsText: true, Rows: <= 1, Items.Length: <= LongestSummedText } =>
                $"'{value.AsText()}'",
            Matrix { Rows: 0, Columns: 0 } => "[]",
            Matrix { Items: [var only] } => OfReal(only.Number, IsWhole(only.Number)),
            ComplexMatrix { Items: [var only] } => OfComplex(only),
            Matrix { Rows: 1, Columns: > 0 and <= LongestSummedRow } row =>
                $"[{string.Join(' ', row.Items.Select(item => Summary(Matrix.Of(item))))}]",
            _ => SizeAndClass(value),
        };

    private static string SizeAndClass(Value value) => $"[{Shape.Of(value)} {ClassOf(value)}]";

    private static bool IsWhole(double number) =>
        !double.IsFinite(number) || (double.IsInteger(number) && Math.Abs(number) < 1e9);

    private static string OfReal(double number, bool isWhole) =>
        Math.Abs(number) switch
        {
            0 => "0",
            _ when isWhole => NumberText.Fixed(number, 0),
            >= 1e-3 and < 1e3 => NumberText.Fixed(number, Decimals),
            _ => NumberText.Scientific(number, Decimals),
        };

    private static string OfComplex(Complex number)
    {
        string real = OfReal(number.Real, isWhole: false);
        string imaginary = OfReal(Math.Abs(number.Imaginary), isWhole: false);
        return $"{real} {(number.Imaginary < 0 ? '-' : '+')} {imaginary}i";
    }

    private static string Numbers(Matrix matrix)
    {
        bool areWhole = Array.TrueForAll(matrix.Items, item => IsWhole(item.Number));
        return Table(matrix, item => OfReal(item.Number, areWhole), narrowest: areWhole ? 6 : 10);
    }

    private static string Pages(Cube cube)
    {
        StringBuilder text = new();
        for (int page = 0; page < cube.Pages; page++)
        {
            text.Append("(:,:,").Append(page + 1).Append(") =\n");
            text.Append(Numbers(Matrix.Of(cube.Rows, cube.Columns, (i, j) => cube[i, j, page])));
        }

        return text.ToString();
    }

    private static string Table<T>(Grid<T> grid, Func<T, string> write, int narrowest)
    {
        const int Gap = 3;
        const int WidestColumn = 200;
        string[] items = [.. grid.Items.Select(write)];
        int width = Math.Clamp(items.Max(item => item.Length) + Gap, narrowest, WidestColumn);
        return Lines(Enumerable.Range(0, grid.Rows).Select(Row));

        string Row(int i) =>
            string.Concat(
                Enumerable
                    .Range(0, grid.Columns)
                    .Select(j => items[j * grid.Rows + i].PadLeft(width))
            );
    }

    private static string Lines(IEnumerable<string> lines) =>
        string.Concat(lines.Select(line => line + "\n"));
}
