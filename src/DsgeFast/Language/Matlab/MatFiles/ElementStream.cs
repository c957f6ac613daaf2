namespace DsgeFast.Language.Matlab.MatFiles;

/// <summary>The unit of the level 5 format: some data and its type.</summary>
internal readonly record struct Element(MatType Type, ReadOnlyMemory<byte> Data)
{
    public ReadOnlySpan<byte> Bytes => Data.Span;
}

/// <summary>Takes elements, each behind its tag, from a file or from another element.</summary>
internal sealed class ElementStream(MatDecoder decoder, ReadOnlyMemory<byte> bytes)
{
    /// <summary>Two words, a type and a length. Elements are padded to multiples of it.</summary>
    private const int TagBytes = 8;
    private const int WordBytes = 4;

    private ReadOnlyMemory<byte> rest = bytes;

    public bool IsAtEnd => rest.IsEmpty;

    public bool HasSeveralLeft()
    {
        ElementStream ahead = new(decoder, rest);
        ahead.Next();
        return !ahead.IsAtEnd;
    }

    public Element Next()
    {
        uint firstWord = (uint)decoder.Number(MatType.UInt32, rest.Span);
        MatType type = (MatType)(firstWord & 0xFFFF);

        // Up to four bytes fit into the tag itself, and their length shares the type's word.
        int smallLength = (int)(firstWord >> 16);
        if (smallLength != 0)
        {
            ReadOnlyMemory<byte> secondWord = rest[WordBytes..TagBytes];
            Skip(TagBytes);
            return new Element(type, secondWord[..smallLength]);
        }

        int length = decoder.Integer(rest.Span[WordBytes..]);
        ReadOnlyMemory<byte> data = rest.Slice(TagBytes, length);
        Skip(TagBytes + (type == MatType.Compressed ? length : Padded(length)));
        return new Element(type, data);
    }

    /// <summary>The last element may lack its padding.</summary>
    private void Skip(int count) => rest = rest[Math.Min(count, rest.Length)..];

    private static int Padded(int length) => (length + TagBytes - 1) / TagBytes * TagBytes;
}
