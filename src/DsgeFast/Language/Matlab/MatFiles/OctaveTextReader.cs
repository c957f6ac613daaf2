using System.Globalization;
using System.Text;
using DsgeFast.Language.Matlab.Io;

namespace DsgeFast.Language.Matlab.MatFiles;

/// <summary>
/// What Octave saves by default. Each variable is a few lines such as <c># name: y</c>,
/// <c># type: matrix</c> and <c># rows: 24</c>, and then its numbers or its own variables.
/// </summary>
/// <param name="decoder">Keeps the limits.</param>
/// <param name="text">One character for each byte, since strings are measured in bytes.</param>
internal sealed class OctaveTextReader(MatDecoder decoder, string text)
{
    private int place;

    public static bool Fits(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> start = bytes[..Math.Min(bytes.Length, 1 << 12)].TrimStart("\r\n "u8);
        return start.StartsWith("#"u8)
            && start.IndexOf("# name: "u8) >= 0
            && start.IndexOf("\n# type: "u8) >= 0;
    }

    public static Dictionary<string, Value> Read(string path, byte[] bytes)
    {
        string text = Encoding.Latin1.GetString(bytes);
        bool isFromWindows = text.IndexOf('\n') == text.IndexOf('\r') + 1;
        text = isFromWindows ? text.Replace("\r\n", "\n") : text;
        OctaveTextReader reader = new(new MatDecoder(path), text);
        Dictionary<string, Value> variables = [];
        while (reader.SkipToVariable())
        {
            (string name, Value value) = reader.ReadVariable(depth: 0);
            variables[name] = value;
        }

        return variables;
    }

    /// <summary>Only comments may come between: numbers there mean that a size is wrong.</summary>
    private bool SkipToVariable()
    {
        while (SkipBlanks() && !IsAt("# name:"))
        {
            if (!NextLine().StartsWith('#'))
            {
                throw new InvalidDataException();
            }
        }

        return place < text.Length;
    }

    private KeyValuePair<string, Value> ReadVariable(int depth)
    {
        decoder.CountItem(depth);
        string name = Keyword("name");
        string type = Keyword("type").Replace("global ", "").Replace("float ", "");
        return KeyValuePair.Create(name, ReadValue(type, depth) ?? decoder.Unsupported(name));
    }

    private Value? ReadValue(string type, int depth) =>
        type.Split(' ') switch
        {
            ["string" or "sq_string" or "null_string" or "null_sq_string"] => ReadText(),
            ["cell"] => ReadCells(depth),
            ["scalar", "struct"] or ["struct"] => ReadStructs(type == "struct", depth),
            ["range" or "double_range"] => ReadRange(),
            ["complex", "scalar"] => StoredArrays.Interleaved([1, 1], Numbers(2)),
            ["complex", "matrix"] => ReadComplex(),
            ["diagonal", "matrix"] => ReadDiagonal(),
            ["permutation", "matrix"] => ReadPermutation(),
            ["sparse", "matrix"] or ["sparse", "bool", "matrix"] => ReadSparse(type),
            ["sparse", "complex", "matrix"] or ["complex", "diagonal", "matrix"] => SkipNumbers(),
            ["bool"] => StoredArrays.Numbers([1, 1], Numbers(1), isLogical: true),
            [.., "scalar"] => StoredArrays.Numbers([1, 1], Numbers(1)),
            ["matrix" or "null_matrix"] or [_, "matrix"] => ReadMatrix(type == "bool matrix"),
            ["lazy_index"] => ReadVariable(depth + 1).Value,
            ["function", "handle"] or ["class"] => SkipObject(depth),
            _ => throw new NotSupportedException($"Octave's type '{Excerpt(type)}'"),
        };

    private static string Excerpt(string type) => type[..Math.Min(type.Length, 40)];

    /// <summary>After <c>rows</c> numbers go row by row, and after <c>ndims</c> by columns.</summary>
    private Value? ReadMatrix(bool isLogical)
    {
        bool isByRows = IsNext("rows");
        int[] dimensions = Dimensions();
        Scalar[] items = Numbers(StoredArrays.Count(dimensions));
        return isByRows
            ? new Matrix(dimensions[1], dimensions[0], items, IsLogical: isLogical).Transposed()
            : StoredArrays.Numbers(dimensions, items, isLogical);
    }

    private Value? ReadComplex()
    {
        bool isByRows = IsNext("rows");
        int[] size = Dimensions();
        Scalar[] parts = Numbers(checked(2 * StoredArrays.Count(size)));
        IEnumerable<int> all = Enumerable.Range(0, parts.Length);
        return StoredArrays.Interleaved(size, isByRows ? [.. all.Select(ByRows)] : parts);

        Scalar ByRows(int k) => parts[2 * (k / 2 % size[0] * size[1] + k / 2 / size[0]) + k % 2];
    }

    private Value? ReadDiagonal()
    {
        int[] dimensions = Dimensions();
        Scalar[] diagonal = Numbers(dimensions.Min());
        return StoredArrays.Scattered(decoder, dimensions, diagonal.Select((x, k) => (k, k, x)));
    }

    private Value? ReadPermutation()
    {
        int size = Integer("size");
        bool isByColumns = Keyword("orient") == "c";
        IEnumerable<(int, int, Scalar)> ones = Numbers(size).Select(Entry);
        return StoredArrays.Scattered(decoder, [size, size], ones);

        (int, int, Scalar) Entry(Scalar other, int k) =>
            isByColumns ? (Index(other), k, 1) : (k, Index(other), 1);
    }

    /// <summary>A row, a column and a value on each line.</summary>
    private Value? ReadSparse(string type)
    {
        int count = Integer("nnz");
        int[] dimensions = Dimensions();
        IEnumerable<(int, int, Scalar)> entries = Numbers(checked(3 * count))
            .Chunk(3)
            .Select(line => (Index(line[0]), Index(line[1]), line[2]));
        return StoredArrays.Scattered(decoder, dimensions, entries, type.Contains("bool"));
    }

    private static int Index(Scalar fromOne) => (int)fromOne.Number - 1;

    private Value? ReadRange()
    {
        // Since Octave 8 a fourth number says whether it runs backwards.
        bool hasDirection = SkipBlanks() && NextLine().Contains("reverse");
        Value? range = StoredArrays.Range(decoder, Numbers(3));
        return hasDirection && Numbers(1)[0].Number != 0 ? null : range;
    }

    private Value? ReadText()
    {
        if (!IsNext("elements"))
        {
            int[] dimensions = Dimensions();
            bool isEmpty = StoredArrays.Count(dimensions) == 0;
            string all = isEmpty ? "" : AfterLine(StoredArrays.Count(dimensions));
            return StoredArrays.Utf8(dimensions, Encoding.Latin1.GetBytes(all));
        }

        string[] rows = new string[decoder.CountValues(Integer("elements"))];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = Characters(Integer("length"));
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
        int[] dimensions = Dimensions();
        IEnumerable<KeyValuePair<string, Value>> items = Inner(
            StoredArrays.Count(dimensions),
            depth
        );
        return StoredArrays.Cells(dimensions, [.. items.Select(item => item.Value)]);
    }

    /// <summary>In an array of structures each field is a cell array.</summary>
    private Value? ReadStructs(bool isArray, int depth)
    {
        int[]? dimensions = IsNext("ndims") ? Dimensions() : null;
        Dictionary<string, Value> fields = new(Inner(Integer("length"), depth));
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
        while (SkipBlanks() && !IsAt("# name:"))
        {
            NextLine();
        }

        return null;
    }

    /// <summary>The variables that it holds must not pass for the file's own.</summary>
    private Value? SkipObject(int depth)
    {
        while (SkipBlanks() && !IsAt("# name:"))
        {
            if (IsNext("length"))
            {
                Inner(Integer("length"), depth);
                break;
            }

            NextLine();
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

    private int[] Dimensions() =>
        IsNext("rows")
            ? [Integer("rows"), Integer("columns")]
            : [.. Numbers(Integer("ndims")).Select(length => checked((int)length.Number))];

    /// <summary>A complex number is written as <c>(1,2)</c>, and counts as two.</summary>
    private Scalar[] Numbers(int count)
    {
        const string Separators = " \t\r\n(),";
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, text.Length - place);
        Scalar[] numbers = new Scalar[decoder.CountValues(count)];
        for (int k = 0; k < count; k++)
        {
            ReadOnlySpan<char> rest = text.AsSpan(place).TrimStart(Separators);
            int length = rest.IndexOfAny(Separators) is >= 0 and int end ? end : rest.Length;
            numbers[k] = NumberTable.TryParse(rest[..length].ToString())
                ?? throw new InvalidDataException();
            place = text.Length - rest[length..].TrimStart(')').Length;
        }

        return numbers;
    }

    private string AfterLine(int length)
    {
        NextLine();
        return Characters(decoder.CountValues(length));
    }

    private string Characters(int length)
    {
        string characters = text.Substring(place, length);
        place += length;
        return characters;
    }

    private int Integer(string keyword) =>
        int.Parse(Keyword(keyword), NumberStyles.None, CultureInfo.InvariantCulture);

    private string Keyword(string keyword) =>
        IsNext(keyword)
            ? NextLine()[(keyword.Length + 3)..].Trim()
            : throw new InvalidDataException();

    private bool IsNext(string keyword) => SkipBlanks() && IsAt($"# {keyword}:");

    private bool IsAt(string start) => text.AsSpan(place).StartsWith(start);

    /// <summary>False at the end.</summary>
    private bool SkipBlanks()
    {
        place = text.Length - text.AsSpan(place).TrimStart().Length;
        return place < text.Length;
    }

    private string NextLine()
    {
        int end = text.IndexOf('\n', place) is >= 0 and int found ? found : text.Length;
        string line = text[place..end];
        place = Math.Min(end + 1, text.Length);
        return line;
    }
}
