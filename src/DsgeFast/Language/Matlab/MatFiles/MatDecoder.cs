using System.IO.Compression;

namespace DsgeFast.Language.Matlab.MatFiles;

/// <summary>Decodes the bytes of one file, and keeps what they expand to within limits.</summary>
internal sealed class MatDecoder(string path, bool isBigEndian = false)
{
    public const int MostValues = 2 * Limits.ArrayElements;

    /// <summary>Against the limit, a cell or a field counts as this many numbers.</summary>
    private const int ValuesPerItem = 4;

    private long inflatedBytes;
    private long values;

    private SourcePosition Position => new(path);

    /// <summary>The bytes that one number takes.</summary>
    public static int Width(MatType type) =>
        type switch
        {
            MatType.Int8 or MatType.UInt8 => 1,
            MatType.Int16 or MatType.UInt16 or MatType.Utf16 => 2,
            MatType.Int32 or MatType.UInt32 or MatType.Single or MatType.Utf32 => 4,
            MatType.Int64 or MatType.UInt64 or MatType.Double => 8,
            _ => throw new InvalidDataException(),
        };

    /// <summary>Nothing tells the length of a variable of Octave's, so the reading ends.</summary>
    public static NotSupportedException UnknownType(string type) =>
        new($"Octave's type '{type[..Math.Min(type.Length, 40)]}'");

    /// <summary>The number at the start of the data.</summary>
    public double Number(MatType type, ReadOnlySpan<byte> data) => Number(type, data, isBigEndian);

    private static double Number(MatType type, ReadOnlySpan<byte> data, bool isBigEndian)
    {
        Span<byte> bytes = stackalloc byte[Width(type)];
        data[..bytes.Length].CopyTo(bytes);
        bool isInOtherByteOrder = isBigEndian == BitConverter.IsLittleEndian;
        if (isInOtherByteOrder)
        {
            bytes.Reverse();
        }

        return type switch
        {
            MatType.Int8 => (sbyte)bytes[0],
            MatType.UInt8 => bytes[0],
            MatType.Int16 => BitConverter.ToInt16(bytes),
            MatType.UInt16 or MatType.Utf16 => BitConverter.ToUInt16(bytes),
            MatType.Int32 => BitConverter.ToInt32(bytes),
            MatType.UInt32 or MatType.Utf32 => BitConverter.ToUInt32(bytes),
            MatType.Single => BitConverter.ToSingle(bytes),
            MatType.Double => BitConverter.ToDouble(bytes),
            MatType.Int64 => BitConverter.ToInt64(bytes),
            _ => BitConverter.ToUInt64(bytes),
        };
    }

    public Scalar[] Numbers(MatType type, ReadOnlySpan<byte> data) =>
        Numbers(type, data, isBigEndian);

    public Scalar[] Numbers(MatType type, ReadOnlySpan<byte> data, bool inBigEndian)
    {
        int width = Width(type);
        int count = data.Length / width;
        CountValues(count);
        Scalar[] numbers = new Scalar[count];
        for (int i = 0; i < count; i++)
        {
            numbers[i] = Number(type, data[(i * width)..], inBigEndian);
        }

        return numbers;
    }

    public int Integer(ReadOnlySpan<byte> data) => (int)Number(MatType.Int32, data);

    public int[] Integers(ReadOnlySpan<byte> data) =>
        Array.ConvertAll(Numbers(MatType.Int32, data), item => (int)item.Number);

    public byte[] Inflate(ReadOnlySpan<byte> data)
    {
        // To set the stream up takes as long as to decode so many numbers.
        CountValues(64);
        using ZLibStream stream = new(new MemoryStream(data.ToArray()), CompressionMode.Decompress);
        return ReadAll(stream);
    }

    /// <summary>A gzip file ends with its length, which shows whether it was cut short.</summary>
    public byte[] Unzip(byte[] data)
    {
        using GZipStream stream = new(new MemoryStream(data), CompressionMode.Decompress);
        byte[] whole = ReadAll(stream);
        if (Integer(data.AsSpan(^sizeof(int)..)) != whole.Length)
        {
            throw new InvalidDataException();
        }

        return whole;
    }

    /// <summary>To be called before so many values are allocated. Returns the count.</summary>
    public int CountValues(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        values += count;
        if (values > MostValues)
        {
            throw Limits.Exceeded("The number of values in the file", MostValues, Position);
        }

        return count;
    }

    /// <summary>Likewise for cells, fields and structures.</summary>
    public void CountItems(int count) => CountValues(checked(ValuesPerItem * count));

    /// <summary>Likewise for one item, inside so many others.</summary>
    public void CountItem(int depth)
    {
        if (depth > Limits.CallDepth)
        {
            throw Limits.Exceeded("The nesting in the file", Limits.CallDepth, Position);
        }

        CountItems(1);
    }

    /// <summary>Likewise for bytes that the file does not hold as they are.</summary>
    public void CountBytes(int count)
    {
        // Format 7.3 needs them twice: in chunks, and put together.
        const long MostBytes = 2L * Limits.FileBytes;
        inflatedBytes += count;
        if (count > Limits.FileBytes || inflatedBytes > MostBytes)
        {
            throw TooLarge();
        }
    }

    /// <summary>What stands for a variable of a kind that we cannot hold.</summary>
    public Unknown Unsupported(string name)
    {
        const string Reason =
            "only numbers in up to three dimensions, strings, cells and structures can be read";
        return new Unknown(Position, $"load {name}", Reason);
    }

    private InputException TooLarge() =>
        Limits.Exceeded("The decompressed size in bytes", Limits.FileBytes, Position);

    private byte[] ReadAll(Stream stream)
    {
        using MemoryStream whole = new();
        Span<byte> buffer = stackalloc byte[1 << 12];
        for (int count = stream.Read(buffer); count > 0; count = stream.Read(buffer))
        {
            CountBytes(count);
            whole.Write(buffer[..count]);
            if (whole.Length > Limits.FileBytes)
            {
                throw TooLarge();
            }
        }

        return whole.ToArray();
    }
}
