using System.Text;

namespace DsgeFast.Language.Matlab.MatFiles;

/// <summary>Takes one part after another from some bytes. It fails at their end.</summary>
internal sealed class ByteCursor(ReadOnlyMemory<byte> bytes)
{
    public ReadOnlyMemory<byte> Rest { get; private set; } = bytes;

    public bool IsAtEnd => Rest.IsEmpty;

    public ReadOnlyMemory<byte> Take(int count)
    {
        ReadOnlyMemory<byte> taken = Rest[..count];
        Rest = Rest[count..];
        return taken;
    }

    /// <summary>Returns itself, so that a read can follow.</summary>
    public ByteCursor Skip(int count)
    {
        Take(count);
        return this;
    }

    /// <summary>
    /// A little-endian number of up to eight bytes. Eight with all bits set are -1.
    /// </summary>
    public int Number(int width)
    {
        long number = 0;
        ReadOnlySpan<byte> digits = Take(width).Span;
        for (int k = width - 1; k >= 0; k--)
        {
            number = number << 8 | digits[k];
        }

        return checked((int)number);
    }

    /// <summary>The text up to a zero byte. It stays where it is.</summary>
    public string PeekName() => Encoding.UTF8.GetString(Rest.Span[..Rest.Span.IndexOf((byte)0)]);

    /// <summary>Passes over a mark that must be there.</summary>
    public ByteCursor Expect(ReadOnlySpan<byte> mark)
    {
        if (!Rest.Span.StartsWith(mark))
        {
            throw new InvalidDataException();
        }

        return Skip(mark.Length);
    }
}
