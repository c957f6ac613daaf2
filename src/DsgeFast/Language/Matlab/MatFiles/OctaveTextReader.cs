using System.Text;

namespace DsgeFast.Language.Matlab.MatFiles;

/// <summary>
/// What Octave saves by default. Each variable is a few lines such as <c># name: y</c>,
/// <c># type: matrix</c> and <c># rows: 24</c>, and then its numbers or its own variables.
/// </summary>
internal sealed class OctaveTextReader(MatDecoder decoder, OctaveText text)
{
    public static bool Fits(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> start = bytes[..Math.Min(bytes.Length, 1 << 12)].TrimStart("\r\n "u8);
        return start.StartsWith("#"u8)
            && start.IndexOf("# name: "u8) >= 0
            && start.IndexOf("\n# type: "u8) >= 0;
    }

    public static Dictionary<string, Value> Read(string path, byte[] bytes)
    {
        MatDecoder decoder = new(path);
        OctaveText text = OctaveText.Of(decoder, bytes);
        OctaveTextReader reader = new(decoder, text);
        Dictionary<string, Value> variables = [];
        while (text.SkipToVariable())
        {
            (string name, Value value) = reader.ReadVariable(depth: 0);
            variables[name] = value;
        }

        return variables;
    }

    private KeyValuePair<string, Value> ReadVariable(int depth)
    {
        decoder.CountItem(depth);
        string name = text.Keyword("name");
        string type = text.Keyword("type").Replace("global ", "").Replace("float ", "");
        Value? value = StoredArrays.OfClass(type, ReadValue(type, depth));
        return KeyValuePair.Create(name, value ?? decoder.Unsupported(name));
    }

    private Value? ReadValue(string type, int depth) =>
        type.Split(' ') switch
        {
            ["string" or "sq_string" or "null_string" or "null_sq_string"] => ReadText(),
            ["cell"] => ReadCells(depth),
            ["scalar", "struct"] or ["struct"] => ReadStructs(type == "struct", depth),
            ["range" or "double_range"] => ReadRange(),
            ["complex", "scalar"] => StoredArrays.Interleaved([1, 1], text.Numbers(2)),
            ["complex", "matrix"] => ReadComplex(),
            ["diagonal", "matrix"] => StoredArrays.Diagonal(
                decoder,
                text.Dimensions(),
                text.Numbers
            ),
            ["permutation", "matrix"] => ReadPermutation(),
            ["sparse", "matrix"] or ["sparse", "bool", "matrix"] => ReadSparse(type),
            ["sparse", "complex", "matrix"] or ["complex", "diagonal", "matrix"] => SkipNumbers(),
            ["bool"] => StoredArrays.Numbers([1, 1], text.Numbers(1), isLogical: true),
            [.., "scalar"] => StoredArrays.Numbers([1, 1], text.Numbers(1)),
            ["matrix" or "null_matrix"] or [_, "matrix"] => ReadMatrix(type == "bool matrix"),
            ["lazy_index"] => ReadVariable(depth + 1).Value,
            ["function", "handle"] or ["class"] => SkipObject(depth),
            _ => throw MatDecoder.UnknownType(type),
        };

    private Value? ReadMatrix(bool isLogical)
    {
        (int[] dimensions, Scalar[] items) = ReadItems(parts: 1);
        return StoredArrays.Numbers(dimensions, items, isLogical);
    }

    private Value? ReadComplex()
    {
        (int[] dimensions, Scalar[] items) = ReadItems(parts: 2);
        return StoredArrays.Interleaved(dimensions, items);
    }

    /// <summary>
    /// Gives items of so many numbers each, by columns. After <c>ndims</c> they stand so, and after
    /// <c>rows</c> they stand row by row.
    /// </summary>
    private (int[] Dimensions, Scalar[] Numbers) ReadItems(int parts)
    {
        bool isByRows = text.IsNext("rows");
        int[] size = text.Dimensions();
        Scalar[] numbers = text.Numbers(checked(parts * StoredArrays.Count(size)));
        return (size, isByRows ? [.. Enumerable.Range(0, numbers.Length).Select(At)] : numbers);

        Scalar At(int k)
        {
            (int column, int row) = Math.DivRem(k / parts, size[0]);
            return numbers[parts * (row * size[1] + column) + k % parts];
        }
    }

    private Value? ReadPermutation()
    {
        int size = text.Integer("size");
        bool isByColumns = text.Keyword("orient") == "c";
        IEnumerable<(int, int, Scalar)> ones = text.Numbers(size).Select(Entry);
        return StoredArrays.Scattered(decoder, [size, size], ones);

        (int, int, Scalar) Entry(Scalar other, int k) =>
            isByColumns ? (Index(other), k, 1) : (k, Index(other), 1);
    }

    /// <summary>A row, a column and a value on each line.</summary>
    private Value? ReadSparse(string type)
    {
        int count = text.Integer("nnz");
        int[] dimensions = text.Dimensions();
        IEnumerable<(int, int, Scalar)> entries = text.Numbers(checked(3 * count))
            .Chunk(3)
            .Select(line => (Index(line[0]), Index(line[1]), line[2]));
        return StoredArrays.Scattered(decoder, dimensions, entries, type.Contains("bool"));
    }

    private static int Index(Scalar fromOne) => (int)fromOne.Number - 1;

    private Value? ReadRange()
    {
        // Since Octave 8 a fourth number says whether it runs backwards.
        bool hasDirection = text.SkipBlanks() && text.NextLine().Contains("reverse");
        Value? range = StoredArrays.Range(decoder, text.Numbers(3));
        return hasDirection && text.Numbers(1)[0].Number != 0 ? null : range;
    }

    private Value? ReadText()
    {
        if (!text.IsNext("elements"))
        {
            int[] dimensions = text.Dimensions();
            bool isEmpty = StoredArrays.Count(dimensions) == 0;
            string all = isEmpty ? "" : text.AfterLine(StoredArrays.Count(dimensions));
            return StoredArrays.Utf8(dimensions, Encoding.Latin1.GetBytes(all));
        }

        string[] rows = new string[decoder.CountValues(text.Integer("elements"))];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = text.Characters(text.Integer("length"));
        }

        int[] size = [rows.Length, rows.FirstOrDefault("").Length];
        byte[] bytes = new byte[decoder.CountValues(StoredArrays.Count(size))];
        for (int k = 0; k < bytes.Length; k++)
        {
            bytes[k] = (byte)rows[k % rows.Length][k / rows.Length];
        }

        return StoredArrays.Utf8(size, bytes);
    }

    private Value? ReadCells(int depth)
    {
        int[] dimensions = text.Dimensions();
        IEnumerable<KeyValuePair<string, Value>> items = Inner(
            StoredArrays.Count(dimensions),
            depth
        );
        return StoredArrays.Cells(dimensions, [.. items.Select(item => item.Value)]);
    }

    /// <summary>In an array of structures each field is a cell array.</summary>
    private Value? ReadStructs(bool isArray, int depth)
    {
        int[]? dimensions = text.IsNext("ndims") ? text.Dimensions() : null;
        Dictionary<string, Value> fields = new(Inner(text.Integer("length"), depth));
        if (!isArray)
        {
            return new Struct(fields);
        }

        dimensions ??= (fields.Values.FirstOrDefault() as Cells)?.Dimensions() ?? [1, 1];
        decoder.CountItems(StoredArrays.Count(dimensions));
        return StoredArrays.Structs(dimensions, fields);
    }

    private Value? SkipNumbers()
    {
        while (text.IsInsideVariable())
        {
            text.NextLine();
        }

        return null;
    }

    /// <summary>The variables that it holds must not pass for the file's own.</summary>
    private Value? SkipObject(int depth)
    {
        while (text.IsInsideVariable())
        {
            if (text.IsNext("length"))
            {
                Inner(text.Integer("length"), depth);
                break;
            }

            text.NextLine();
        }

        return null;
    }

    private List<KeyValuePair<string, Value>> Inner(int count, int depth)
    {
        List<KeyValuePair<string, Value>> variables = [];
        while (variables.Count < count)
        {
            variables.Add(ReadVariable(depth + 1));
        }

        return variables;
    }
}
