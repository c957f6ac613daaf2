using System.Text;

namespace DsgeFast.Language.Matlab.MatFiles.Hdf5;

/// <summary>The contents of a data set or an attribute.</summary>
internal sealed class Hdf5Array(
    MatDecoder decoder,
    Hdf5Type type,
    int[] shape,
    ReadOnlyMemory<byte> bytes
)
{
    public Hdf5Type Type => type;

    public ReadOnlyMemory<byte> Bytes => bytes;

    /// <summary>MATLAB's first dimension runs fastest, so its order is the reverse.</summary>
    public int[] Dimensions =>
        shape switch
        {
            [] => [1, 1],
            [int length] => [length, 1],
            _ => [.. Enumerable.Reverse(shape)],
        };

    public Scalar[] Numbers()
    {
        if (type.Number is not { } number)
        {
            throw new InvalidDataException();
        }

        return decoder.Numbers(number, bytes.Span, type.IsBigEndian);
    }

    public int[] Integers() => Array.ConvertAll(Numbers(), item => checked((int)item.Number));

    /// <summary>Real or complex numbers; null for anything else.</summary>
    public Value? ToValue(bool isLogical) =>
        type switch
        {
            { Number: null } => null,
            { Class: Hdf5Class.Compound } => StoredArrays.Interleaved(Dimensions, Numbers()),
            _ => StoredArrays.Numbers(Dimensions, Numbers(), isLogical),
        };

    /// <summary>Its strings, of a fixed length or else kept in a heap.</summary>
    public string[] Texts(Hdf5File file)
    {
        return [.. Items().Select(TextOf)];

        string TextOf(ByteCursor item)
        {
            ReadOnlyMemory<byte> text =
                type.Class == Hdf5Class.Sequence ? file.FromHeap(item) : item.Rest;
            return Encoding.UTF8.GetString(text.Span).Split('\0')[0];
        }
    }

    public IEnumerable<ByteCursor> Items()
    {
        ByteCursor all = new(bytes);
        while (!all.IsAtEnd)
        {
            decoder.CountItems(1);
            yield return new ByteCursor(all.Take(type.Size));
        }
    }
}
