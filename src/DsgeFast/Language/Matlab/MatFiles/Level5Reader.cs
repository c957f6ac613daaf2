using System.Text;

namespace DsgeFast.Language.Matlab.MatFiles;

/// <summary>
/// The format of MATLAB 5 to 7. After a header, each variable is one element, perhaps compressed,
/// which holds further elements: flags, dimensions, a name and the contents.
/// </summary>
internal sealed class Level5Reader(MatDecoder decoder)
{
    public const int HeaderBytes = 128;

    public static Dictionary<string, Value> Read(string path, byte[] bytes)
    {
        // The header ends with "MI" as a 16-bit number, which shows the byte order.
        bool isBigEndian = Encoding.Latin1.GetString(bytes, HeaderBytes - 2, 2) switch
        {
            "MI" => true,
            "IM" => false,
            _ => throw new InvalidDataException(),
        };
        Level5Reader reader = new(new MatDecoder(path, isBigEndian));
        return reader.ReadVariables(bytes.AsMemory(HeaderBytes));
    }

    private Dictionary<string, Value> ReadVariables(ReadOnlyMemory<byte> bytes)
    {
        Dictionary<string, Value> variables = [];
        ElementStream file = new(decoder, bytes);
        while (!file.IsAtEnd)
        {
            Element element = Unpack(file.Next());
            NamedValue variable = ReadArray(element, depth: 0);
            if (variable.Name != "")
            {
                variables[variable.Name] = variable.Value;
            }
        }

        return variables;
    }

    private Element Unpack(Element element)
    {
        if (element.Type != MatType.Compressed)
        {
            return element;
        }

        ElementStream inflated = new(decoder, decoder.Inflate(element.Bytes));
        return inflated.Next();
    }

    private NamedValue ReadArray(Element array, int depth)
    {
        if (array.Type != MatType.Array)
        {
            throw new InvalidDataException();
        }

        ElementStream parts = new(decoder, array.Data);
        if (parts.IsAtEnd)
        {
            return new NamedValue(Name: "", Matrix.Empty);
        }

        // An object such as a table or a date has no dimensions here.
        ArrayFlags flags = new(decoder.Integer(parts.Next().Bytes));
        int[] dimensions =
            flags.Class == ArrayClass.Opaque ? [] : decoder.Integers(parts.Next().Bytes);
        string name = Encoding.Latin1.GetString(parts.Next().Bytes);
        bool isReadable = flags.Class <= ArrayClass.UInt64 && depth <= Limits.CallDepth;
        Value? contents = isReadable ? ReadContents(parts, flags, dimensions, depth) : null;
        return new NamedValue(name, contents ?? decoder.Unsupported(name));
    }

    /// <summary>Null for a kind of array that is not supported.</summary>
    private Value? ReadContents(
        ElementStream parts,
        ArrayFlags flags,
        int[] dimensions,
        int depth
    ) =>
        flags.Class switch
        {
            ArrayClass.Object => null,
            ArrayClass.Sparse => flags.IsComplex ? null : ReadSparse(parts, flags, dimensions),

            // Octave marks a sparse logical matrix as a full one. Its rows come first all the same.
            _ when flags.IsLogical && parts.HasSeveralLeft() => ReadSparse(
                parts,
                flags,
                dimensions
            ),
            ArrayClass.Cell => ReadCells(parts, dimensions, depth),
            ArrayClass.Struct => ReadStructs(parts, dimensions, depth),
            ArrayClass.Char => ReadText(parts.Next(), dimensions),
            _ when flags.IsLogical => StoredArrays.Numbers(
                dimensions,
                Numbers(parts),
                isLogical: true
            ),
            _ => StoredArrays.OfClass(flags.Class, ReadNumbers(parts, flags, dimensions)),
        };

    private Value? ReadNumbers(ElementStream parts, ArrayFlags flags, int[] dimensions) =>
        flags.IsComplex
            ? StoredArrays.Complex(dimensions, Numbers(parts), Numbers(parts))
            : StoredArrays.Numbers(dimensions, Numbers(parts));

    private Scalar[] Numbers(ElementStream parts)
    {
        Element data = parts.Next();
        return decoder.Numbers(data.Type, data.Bytes);
    }

    /// <summary>MATLAB mislabels the type of a logical one's values, which are all true.</summary>
    private Value? ReadSparse(ElementStream parts, ArrayFlags flags, int[] dimensions)
    {
        int[] rows = decoder.Integers(parts.Next().Bytes);
        int[] starts = decoder.Integers(parts.Next().Bytes);
        Scalar[] values = flags.IsLogical ? [.. rows.Select(_ => new Scalar(1))] : Numbers(parts);
        IEnumerable<(int, int, Scalar)> entries = StoredArrays.ByColumns(starts, rows, values);
        return StoredArrays.Scattered(decoder, dimensions, entries, flags.IsLogical);
    }

    private Value? ReadCells(ElementStream parts, int[] dimensions, int depth) =>
        StoredArrays.Cells(dimensions, ReadItems(parts, StoredArrays.Count(dimensions), depth));

    /// <summary>The width of a name, all the names padded to that width, then the values.</summary>
    private Value? ReadStructs(ElementStream parts, int[] dimensions, int depth)
    {
        int width = Math.Max(decoder.Integer(parts.Next().Bytes), 1);
        byte[] paddedNames = parts.Next().Bytes.ToArray();
        int count = StoredArrays.Count(dimensions);
        decoder.CountItems(checked(count + paddedNames.Length / width));
        string[] names = [.. paddedNames.Chunk(width).Select(UpToPadding)];
        Value[] values = ReadItems(parts, checked(count * names.Length), depth);
        return StoredArrays.Structs(dimensions, names, (f, k) => values[k * names.Length + f]);

        static string UpToPadding(byte[] name) => Encoding.Latin1.GetString(name).Split('\0')[0];
    }

    /// <summary>The list grows as items arrive, since a damaged file may claim any count.</summary>
    private Value[] ReadItems(ElementStream parts, int count, int depth)
    {
        List<Value> items = [];
        while (items.Count < count)
        {
            decoder.CountItems(1);
            items.Add(ReadArray(parts.Next(), depth + 1).Value);
        }

        return [.. items];
    }

    /// <summary>Null for text whose characters, once decoded, do not fill its dimensions.</summary>
    private Value? ReadText(Element data, int[] dimensions)
    {
        if (data.Type == MatType.Utf8)
        {
            decoder.CountValues(data.Bytes.Length);
            return StoredArrays.Utf8(dimensions, data.Bytes);
        }

        Scalar[] codes = decoder.Numbers(data.Type, data.Bytes);
        bool fills = codes.Length == StoredArrays.Count(dimensions);
        return fills ? StoredArrays.Text(dimensions, codes) : null;
    }

    /// <summary>An array as the file holds it. Those inside others have no name.</summary>
    private readonly record struct NamedValue(string Name, Value Value);
}
