using System.Text;

namespace DsgeFast.Language.Matlab.MatFiles;

/// <summary>
/// What Octave's <c>save -binary</c> writes. Each variable is a name, a comment, the name of a type
/// and the contents. Nothing tells their length, so a type that is not known ends the reading.
/// </summary>
internal sealed class OctaveBinaryReader(MatDecoder decoder, ByteCursor file)
{
    /// <summary>
    /// "Octave-1-", L or B for the byte order, and a byte for the kind of floats.
    /// </summary>
    private const int HeaderBytes = 11;

    /// <summary>By the byte that stands before an array of doubles, how they are stored.</summary>
    private static readonly MatType[] StoredTypes =
    [
        MatType.UInt8,
        MatType.UInt16,
        MatType.UInt32,
        MatType.Int8,
        MatType.Int16,
        MatType.Int32,
        MatType.Single,
        MatType.Double,
    ];

    public static bool Fits(ReadOnlySpan<byte> bytes) => bytes.StartsWith("Octave-1-"u8);

    public static Dictionary<string, Value> Read(string path, byte[] bytes)
    {
        ByteCursor file = new(bytes.AsMemory(HeaderBytes));
        OctaveBinaryReader reader = new(new MatDecoder(path, isBigEndian: bytes[9] == 'B'), file);
        Dictionary<string, Value> variables = [];
        while (!file.IsAtEnd)
        {
            (string name, Value value) = reader.ReadVariable(depth: 0);
            variables[name] = value;
        }

        return variables;
    }

    private KeyValuePair<string, Value> ReadVariable(int depth)
    {
        decoder.CountItem(depth);
        string name = Word();

        // The comment, whether it is global, and a mark that the type is given by name.
        Word();
        if (file.Take(2).Span[1] != byte.MaxValue)
        {
            throw new InvalidDataException();
        }

        string type = Word().Replace("float ", "");
        Value? value = StoredArrays.OfClass(type, ReadValue(type, depth));
        return KeyValuePair.Create(name, value ?? decoder.Unsupported(name));
    }

    private Value? ReadValue(string type, int depth)
    {
        string[] words = type.Split(' ');
        bool isScalar = words is [.., "scalar"] or ["bool"] or ["scalar", "struct"];
        return words switch
        {
            ["range" or "double_range"] => StoredArrays.Range(decoder, Doubles(3)),
            ["diagonal", "matrix"] => StoredArrays.Diagonal(
                decoder,
                [Integer(), Integer()],
                Doubles
            ),
            ["lazy_index"] => ReadVariable(depth + 1).Value,
            ["sparse" or "permutation" or "function" or "class", ..] or [_, _, _, ..] =>
                throw MatDecoder.UnknownType(type),
            _ => ReadArray(words, isScalar ? [1, 1] : Dimensions(), depth),
        };
    }

    private Value? ReadArray(string[] type, int[] dimensions, int depth)
    {
        int count = StoredArrays.Count(dimensions);
        return type switch
        {
            ["scalar", "struct"] => new Struct(new(Inner(Integer(), depth))),
            ["struct"] => ReadStructs(dimensions, depth),
            ["cell"] => StoredArrays.Cells(
                dimensions,
                [.. Inner(count, depth).Select(v => v.Value)]
            ),
            ["string" or "sq_string" or "null_string" or "null_sq_string"] => StoredArrays.Utf8(
                dimensions,
                file.Take(decoder.CountValues(count)).Span
            ),
            ["scalar" or "matrix" or "null_matrix"] => StoredArrays.Numbers(
                dimensions,
                Doubles(count)
            ),
            ["complex", _] => StoredArrays.Interleaved(dimensions, Doubles(checked(2 * count))),
            ["bool", ..] => StoredArrays.Numbers(dimensions, Numbers(MatType.UInt8, count), true),
            [string kind, _] when StoredArrays.IsInteger(kind) => StoredArrays.Numbers(
                dimensions,
                Numbers(Enum.Parse<MatType>(kind, true), count)
            ),
            _ => throw MatDecoder.UnknownType(string.Join(' ', type)),
        };
    }

    private Value? ReadStructs(int[] dimensions, int depth)
    {
        decoder.CountItems(StoredArrays.Count(dimensions));
        return StoredArrays.Structs(dimensions, new(Inner(Integer(), depth)));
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

    /// <summary>Their number comes first, negated.</summary>
    private int[] Dimensions() =>
        decoder.Integers(file.Take(checked(-sizeof(int) * Integer())).Span);

    private Scalar[] Doubles(int count) => Numbers(StoredTypes[file.Number(1)], count);

    private Scalar[] Numbers(MatType type, int count) =>
        decoder.Numbers(type, file.Take(checked(count * MatDecoder.Width(type))).Span);

    private int Integer() => decoder.Integer(file.Take(sizeof(int)).Span);

    private string Word() => Encoding.Latin1.GetString(file.Take(Integer()).Span);
}
