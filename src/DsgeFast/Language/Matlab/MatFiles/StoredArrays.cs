using System.Numerics;

namespace DsgeFast.Language.Matlab.MatFiles;

/// <summary>
/// Makes values of the dimensions and the items that a file gives, whatever its format. Null stands
/// for a shape that no value has, and items that do not fill their dimensions show damage.
/// </summary>
internal static class StoredArrays
{
    /// <summary>How many items there are. Even an empty array may not have any length.</summary>
    public static int Count(int[] dimensions)
    {
        if (dimensions.Length < 2 || dimensions.Any(n => n is < 0 or > MatDecoder.MostValues))
        {
            throw new InvalidDataException();
        }

        return dimensions.Aggregate(1, (product, length) => checked(product * length));
    }

    public static Value? Numbers(int[] dimensions, Scalar[] items, bool isLogical = false)
    {
        Require(dimensions, items.Length);
        int pages = dimensions.Length > 2 ? dimensions[2] : 1;
        ArraySize page = new(dimensions[0], dimensions[1]);
        bool fits = HasAtMost(3, dimensions) && page.Count <= int.MaxValue;
        return fits ? Cube.Of(page, pages, items, isLogical) : null;
    }

    public static bool IsInteger(string type) =>
        type.TrimStart('u') is ['i', 'n', 't', >= '1' and <= '8', ..];

    /// <summary>Marks real numbers whose class is one of integers. Complex ones have no value.</summary>
    public static Value? OfClass(ArrayClass kind, Value? numbers) =>
        numbers switch
        {
            _ when kind < ArrayClass.Int8 => numbers,
            Matrix or Cube => new IntegerArray(kind, numbers),
            _ => null,
        };

    /// <summary>Likewise by the name of a type, such as "int32" or "uint8 matrix".</summary>
    public static Value? OfClass(string type, Value? numbers) =>
        IsInteger(type)
            ? OfClass(Enum.Parse<ArrayClass>(type.Split(' ')[0], ignoreCase: true), numbers)
            : numbers;

    public static Value? Complex(int[] dimensions, Scalar[] real, Scalar[] imaginary)
    {
        Require(dimensions, real.Length);
        Require(dimensions, imaginary.Length);
        Complex[] items = [.. real.Zip(imaginary, (a, b) => new Complex(a.Number, b.Number))];
        return SizeOf(dimensions) is { } size ? ComplexMatrix.Of(size, items) : null;
    }

    /// <summary>Each real part is followed by its imaginary part.</summary>
    public static Value? Interleaved(int[] dimensions, Scalar[] parts) =>
        Complex(
            dimensions,
            [.. parts.Where((_, k) => k % 2 == 0)],
            [.. parts.Where((_, k) => k % 2 == 1)]
        );

    public static Value? Text(int[] dimensions, Scalar[] codes)
    {
        Require(dimensions, codes.Length);
        return SizeOf(dimensions) is { } size
            ? new Matrix(size.Rows, size.Columns, codes, IsText: true)
            : null;
    }

    /// <summary>Octave counts text in bytes, so a row gets shorter as it is decoded.</summary>
    public static Value? Utf8(int[] dimensions, ReadOnlySpan<byte> bytes)
    {
        string text = System.Text.Encoding.UTF8.GetString(bytes);
        int count = Count(dimensions);
        bool isShortened = text.Length != count;
        if (isShortened && (dimensions is not [1, _] || bytes.Length != count))
        {
            return null;
        }

        Scalar[] codes = [.. text.Select(character => new Scalar(character))];
        return Text(isShortened ? [1, text.Length] : dimensions, codes);
    }

    public static Value? Cells(int[] dimensions, Value[] items)
    {
        Require(dimensions, items.Length);
        return SizeOf(dimensions) is { } size ? new Cells(size.Rows, size.Columns, items) : null;
    }

    /// <summary>
    /// The function gives a field of a structure, by their numbers in that order.
    /// </summary>
    public static Value? Structs(int[] dimensions, string[] names, Func<int, int, Value> field)
    {
        Struct[] items = [.. Enumerable.Range(0, Count(dimensions)).Select(StructAt)];
        return SizeOf(dimensions) is { } size ? StructArray.Of(size, items, names) : null;

        // MATLAB can repeat a name, and then shows the first field that has it.
        Struct StructAt(int k)
        {
            Dictionary<string, Value> fields = [];
            for (int f = 0; f < names.Length; f++)
            {
                fields.TryAdd(names[f], field(f, k));
            }

            return new Struct(fields);
        }
    }

    /// <summary>From a cell array for each field, as Octave and format 7.3 store them.</summary>
    public static Value? Structs(int[] dimensions, Dictionary<string, Value> columns)
    {
        Value[][] items = [.. columns.Values.OfType<Cells>().Select(cells => cells.Items)];
        Array.ForEach(items, column => Require(dimensions, column.Length));
        return items.Length == columns.Count
            ? Structs(dimensions, [.. columns.Keys], (f, k) => items[f][k])
            : null;
    }

    /// <summary>A sparse or diagonal matrix in full, unless that is too large.</summary>
    public static Value? Scattered(
        MatDecoder decoder,
        int[] dimensions,
        IEnumerable<(int Row, int Column, Scalar Value)> entries,
        bool isLogical = false
    )
    {
        if (
            dimensions is not [int rows, int columns]
            || (long)rows * columns > Limits.ArrayElements
        )
        {
            return null;
        }

        Scalar[] items = new Scalar[decoder.CountValues(Count(dimensions))];
        foreach ((int row, int column, Scalar value) in entries)
        {
            if (row < 0 || row >= rows || column < 0 || column >= columns)
            {
                throw new InvalidDataException();
            }

            items[column * rows + row] = value;
        }

        return Numbers(dimensions, items, isLogical);
    }

    /// <summary>The function reads so many numbers.</summary>
    public static Value? Diagonal(MatDecoder decoder, int[] dimensions, Func<int, Scalar[]> read)
    {
        Scalar[] diagonal = read(Math.Min(dimensions[0], dimensions[1]));
        return Scattered(decoder, dimensions, diagonal.Select((x, k) => (k, k, x)));
    }

    /// <summary>Column j has the rows and values from starts[j] up to starts[j + 1].</summary>
    public static IEnumerable<(int, int, Scalar)> ByColumns(
        int[] starts,
        int[] rows,
        Scalar[] values
    )
    {
        for (int column = 0; column + 1 < starts.Length; column++)
        {
            if (starts[column] > starts[column + 1])
            {
                throw new InvalidDataException();
            }

            for (int k = starts[column]; k < starts[column + 1]; k++)
            {
                yield return (rows[k], column, values[k]);
            }
        }
    }

    /// <summary>Octave's <c>first:step:last</c>, which allows for rounding at its end.</summary>
    public static Value? Range(MatDecoder decoder, Scalar[] firstLastStep)
    {
        double first = firstLastStep[0].Number;
        double last = firstLastStep[1].Number;
        double step = firstLastStep[2].Number;
        const double Slack = 1 + 3 * 2.220446049250313e-16;
        double steps = Math.Floor((last - first) / step * Slack);
        if (!(steps < Limits.ArrayElements) || !double.IsFinite(steps))
        {
            return null;
        }

        int count = decoder.CountValues((int)Math.Max(steps + 1, 0));
        return Matrix.Of(1, count, (_, k) => UpToLast(first + k * step));

        double UpToLast(double x) => step > 0 ? Math.Min(x, last) : Math.Max(x, last);
    }

    private static void Require(int[] dimensions, int items)
    {
        if (Count(dimensions) != items)
        {
            throw new InvalidDataException();
        }
    }

    private static bool HasAtMost(int rank, int[] dimensions) =>
        dimensions.Skip(rank).All(length => length == 1);

    private static ArraySize? SizeOf(int[] dimensions) =>
        HasAtMost(2, dimensions) ? new ArraySize(dimensions[0], dimensions[1]) : null;
}
