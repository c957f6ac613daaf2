using System.Text;

namespace DsgeFast.Language.Matlab.MatFiles;

/// <summary>
/// The format of MATLAB 4. Each variable is a header, a name, a real part and perhaps an imaginary
/// part.
/// </summary>
internal static class Level4Reader
{
    private const int HeaderBytes = 5 * sizeof(int);

    public static Dictionary<string, Value> Read(string path, ReadOnlySpan<byte> rest)
    {
        // The first integer is small, so its fourth byte is zero in a little-endian file.
        MatDecoder decoder = new(path, isBigEndian: rest[3] != 0);
        Dictionary<string, Value> variables = [];
        while (!rest.IsEmpty)
        {
            decoder.CountItems(1);
            Header header = Header.From(decoder.Integers(rest[..HeaderBytes]));
            rest = rest[HeaderBytes..];
            string name = Encoding.Latin1.GetString(rest[..header.NameBytes]).TrimEnd('\0');
            rest = rest[header.NameBytes..];

            int count = StoredArrays.Count([header.Rows, header.Columns]);
            int partBytes = checked(count * MatDecoder.Width(header.Type));
            variables[name] = header.IsSupported
                ? ReadMatrix(decoder, header, rest[..partBytes])
                : decoder.Unsupported(name);
            int dataBytes = header.IsComplex ? 2 * partBytes : partBytes;
            rest = rest[dataBytes..];
        }

        return variables;
    }

    private static Matrix ReadMatrix(MatDecoder decoder, Header header, ReadOnlySpan<byte> data)
    {
        Scalar[] items = decoder.Numbers(header.Type, data);
        return new Matrix(header.Rows, header.Columns, items, header.IsText);
    }

    /// <summary>
    /// In the code, the tens give the type, and the units are 0 for numbers, 1 for text and 2 for a
    /// sparse matrix.
    /// </summary>
    private sealed record Header(int Code, int Rows, int Columns, bool IsComplex, int NameBytes)
    {
        public MatType Type =>
            (Code / 10 % 10) switch
            {
                0 => MatType.Double,
                1 => MatType.Single,
                2 => MatType.Int32,
                3 => MatType.Int16,
                4 => MatType.UInt16,
                5 => MatType.UInt8,
                _ => throw new InvalidDataException(),
            };

        public bool IsText => Code % 10 == 1;

        public bool IsSupported => !IsComplex && !IsSparse;

        private bool IsSparse => Code % 10 > 1;

        public static Header From(int[] words) =>
            new(words[0], words[1], words[2], IsComplex: words[3] != 0, NameBytes: words[4]);
    }
}
