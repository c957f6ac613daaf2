using System.Text;

namespace DsgeFast.Language.Matlab.MatFiles;

/// <summary>
/// The format of MATLAB 5 to 7. After a header, each variable is one element, perhaps compressed,
/// which holds further elements: flags, dimensions, a name and the contents.
/// </summary>
internal sealed class Level5Reader(MatDecoder decoder)
{
    private const int HeaderBytes = 128;

    // In the flags of an array, whose lowest byte is its class.
    private const int ClassMask = 0xFF;
    private const int LogicalFlag = 0x200;
    private const int ComplexFlag = 0x800;

    /// <summary>Against the limit, a cell or a field counts as this many numbers.</summary>
    private const int ValuesPerItem = 4;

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
            if (element.Type != MatType.Array)
            {
                continue;
            }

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
        ElementStream parts = new(decoder, array.Data);
        if (parts.IsAtEnd)
        {
            return new NamedValue(Name: "", Matrix.Empty);
        }

        int flags = decoder.Integer(parts.Next().Bytes);
        if (ClassOf(flags) > ArrayClass.LastNumeric || depth > Limits.CallDepth)
        {
            return new NamedValue(Name: "", decoder.Unsupported(name: ""));
        }

        int[] dimensions = decoder.Integers(parts.Next().Bytes);
        if (dimensions.Any(length => length < 0))
        {
            throw new InvalidDataException();
        }

        string name = Encoding.Latin1.GetString(parts.Next().Bytes);
        Value? contents = ReadContents(parts, flags, dimensions, depth);
        return new NamedValue(name, contents ?? decoder.Unsupported(name));
    }

    /// <summary>Null for a kind of array that is not supported.</summary>
    private Value? ReadContents(ElementStream parts, int flags, int[] dimensions, int depth)
    {
        ArraySize size = new(dimensions[0], dimensions[1]);
        int count = checked((int)size.Count);
        if (dimensions.Length > 2 || (flags & ComplexFlag) != 0)
        {
            return null;
        }

        return ClassOf(flags) switch
        {
            ArrayClass.Object or ArrayClass.Sparse => null,
            ArrayClass.Cell => new Cells(size.Rows, size.Columns, ReadItems(parts, count, depth)),
            ArrayClass.Struct => count == 1 ? ReadStruct(parts, depth) : null,
            _ => ReadMatrix(parts.Next(), flags, size),
        };
    }

    /// <summary>The width of a name, all the names padded to that width, then the values.</summary>
    private Struct ReadStruct(ElementStream parts, int depth)
    {
        int width = Math.Max(decoder.Integer(parts.Next().Bytes), 1);
        byte[] paddedNames = parts.Next().Bytes.ToArray();
        string[] names = [.. paddedNames.Chunk(width).Select(UpToPadding)];
        Value[] values = ReadItems(parts, names.Length, depth);
        return new Struct(names.Zip(values).ToDictionary());

        static string UpToPadding(byte[] name) => Encoding.Latin1.GetString(name).Split('\0')[0];
    }

    /// <summary>The list grows as items arrive, since a damaged file may claim any count.</summary>
    private Value[] ReadItems(ElementStream parts, int count, int depth)
    {
        List<Value> items = [];
        while (items.Count < count)
        {
            decoder.CountValues(ValuesPerItem);
            items.Add(ReadArray(parts.Next(), depth + 1).Value);
        }

        return [.. items];
    }

    /// <summary>Null for text whose characters, once decoded, do not fill its dimensions.</summary>
    private Matrix? ReadMatrix(Element data, int flags, ArraySize size)
    {
        bool isText = ClassOf(flags) == ArrayClass.Char;
        bool isLogical = (flags & LogicalFlag) != 0;
        Scalar[] items =
            data.Type == MatType.Utf8
                ? Characters(data.Bytes)
                : decoder.Numbers(data.Type, data.Bytes);
        if (items.Length == size.Count)
        {
            return new Matrix(size.Rows, size.Columns, items, isText, isLogical);
        }

        if (!isText)
        {
            throw new InvalidDataException();
        }

        return null;
    }

    private static Scalar[] Characters(ReadOnlySpan<byte> utf8)
    {
        int length = Math.Min(utf8.Length, Limits.ArrayElements);
        return Matrix.Of(Encoding.UTF8.GetString(utf8[..length])).Items;
    }

    private static ArrayClass ClassOf(int flags) => (ArrayClass)(flags & ClassMask);

    /// <summary>An array as the file holds it. Those inside others have no name.</summary>
    private readonly record struct NamedValue(string Name, Value Value);
}
