namespace DsgeFast.Language.Matlab.MatFiles.Hdf5;

/// <summary>
/// Gathers the bytes of a data set: from its header, from one place, or from chunks that may each
/// be shuffled, deflated and summed.
/// </summary>
internal sealed class Hdf5Storage(Hdf5File file, int[] shape, int itemBytes)
{
    private enum Layout
    {
        Compact,
        Contiguous,
        Chunked,
    }

    private enum Filter
    {
        Deflate = 1,
        Shuffle = 2,
        Fletcher = 3,
    }

    public required ByteCursor? Filters { get; init; }

    /// <summary>The message that gives the value of items that were never written.</summary>
    public required ByteCursor? Fill { get; init; }

    public static int Bytes(int[] shape, int itemBytes) =>
        shape.Aggregate(itemBytes, (product, length) => checked(product * length));

    public ReadOnlyMemory<byte> Read(ByteCursor message)
    {
        int length = Bytes(shape, itemBytes);
        int version = message.Number(1);
        if (version is not (1 or 2 or 3))
        {
            throw Hdf5File.Newer($"layout {version}");
        }

        // Before version 3 the rank comes before the layout, and is always there.
        int rank = version < 3 ? message.Number(1) : 0;
        Layout layout = (Layout)message.Number(1);
        message.Skip(version < 3 ? 5 : 0);
        if (layout == Layout.Compact)
        {
            return message.Skip(version < 3 ? 4 * rank + 4 : 2).Take(length);
        }

        rank = layout == Layout.Chunked && version == 3 ? message.Number(1) : rank;
        int address = message.Number(Hdf5File.AddressBytes);
        if (address == Hdf5File.Nowhere)
        {
            return Unwritten(length);
        }

        return layout switch
        {
            Layout.Contiguous => file.At(address).Take(length),
            Layout.Chunked when rank == shape.Length + 1 && rank > 1 => ReadChunks(
                address,
                [.. shape.Select(_ => message.Number(4))]
            ),
            _ => throw new InvalidDataException(),
        };
    }

    /// <summary>A fill message has eight bytes before its value, which repeats.</summary>
    private byte[] Unwritten(int length)
    {
        file.Decoder.CountBytes(length);
        byte[] bytes = new byte[length];
        if (Fill is { Rest.Length: > 8 } && Fill.Skip(4).Number(4) == itemBytes && itemBytes > 0)
        {
            ReadOnlyMemory<byte> item = Fill.Take(itemBytes);
            for (int at = 0; at < length; at += itemBytes)
            {
                item.CopyTo(bytes.AsMemory(at));
            }
        }

        return bytes;
    }

    /// <summary>
    /// A chunk's key holds its length, the filters that it skipped and its corner.
    /// </summary>
    private byte[] ReadChunks(int tree, int[] chunkShape)
    {
        byte[] whole = Unwritten(Bytes(shape, itemBytes));
        List<Filter> filters = ReadFilters();
        int keyBytes = 8 + Hdf5File.AddressBytes * (shape.Length + 1);
        foreach ((ByteCursor key, int address) in file.Leaves(tree, keyBytes))
        {
            ReadOnlyMemory<byte> chunk = file.At(address).Take(key.Number(4));
            file.Decoder.CountValues(chunk.Length / 64);
            int skipped = key.Number(4);
            for (int k = filters.Count - 1; k >= 0; k--)
            {
                chunk = (skipped >> k & 1) == 0 ? Undo(filters[k], chunk) : chunk;
            }

            if (chunk.Length != Bytes(chunkShape, itemBytes) || chunk.IsEmpty)
            {
                throw new InvalidDataException();
            }

            int[] corner = [.. shape.Select(_ => key.Number(Hdf5File.AddressBytes))];
            Place(chunk.Span, chunkShape, corner, whole);
        }

        return whole;
    }

    /// <summary>Copies each line of a chunk, as far as it lies inside the array.</summary>
    private void Place(ReadOnlySpan<byte> chunk, int[] chunkShape, int[] corner, byte[] whole)
    {
        int lineBytes = chunkShape[^1] * itemBytes;
        int usedBytes = Math.Min(chunkShape[^1], shape[^1] - corner[^1]) * itemBytes;
        for (int line = 0; line < chunk.Length / lineBytes; line++)
        {
            int target = corner[^1];
            int stride = shape[^1];
            int rest = line;
            bool isInside = true;
            for (int axis = shape.Length - 2; axis >= 0; axis--)
            {
                int index = corner[axis] + rest % chunkShape[axis];
                isInside &= index < shape[axis];
                target += index * stride;
                stride *= shape[axis];
                rest /= chunkShape[axis];
            }

            if (isInside)
            {
                chunk.Slice(line * lineBytes, usedBytes).CopyTo(whole.AsSpan(target * itemBytes));
            }
        }
    }

    /// <summary>
    /// Each has a number, a name, flags, and parameters that are padded to eight bytes.
    /// </summary>
    private List<Filter> ReadFilters()
    {
        List<Filter> filters = [];
        if (Filters is not { } message)
        {
            return filters;
        }

        int count = message.Expect([1]).Number(1);
        message.Skip(6);
        while (filters.Count < count)
        {
            filters.Add((Filter)message.Number(2));
            int nameBytes = message.Number(2);
            int parameters = message.Skip(2).Number(2);
            message.Skip(Hdf5File.Padded(nameBytes) + Hdf5File.Padded(4 * parameters));
        }

        return filters;
    }

    private ReadOnlyMemory<byte> Undo(Filter filter, ReadOnlyMemory<byte> chunk) =>
        filter switch
        {
            Filter.Deflate => file.Decoder.Inflate(chunk.Span),
            Filter.Shuffle => Unshuffle(chunk.Span),
            Filter.Fletcher => WithoutSum(chunk),
            _ => throw Hdf5File.Newer($"filter {(int)filter}"),
        };

    /// <summary>
    /// A shuffled chunk has the first byte of each item, then the second, and so on.
    /// </summary>
    private byte[] Unshuffle(ReadOnlySpan<byte> shuffled)
    {
        file.Decoder.CountValues(shuffled.Length / 64);
        byte[] bytes = shuffled.ToArray();
        int items = bytes.Length / Math.Max(itemBytes, 1);
        for (int k = 0; k < items * itemBytes; k++)
        {
            bytes[k] = shuffled[k % itemBytes * items + k / itemBytes];
        }

        return bytes;
    }

    /// <summary>Checks Fletcher's two sums, modulo 65535, of the big-endian words.</summary>
    private static ReadOnlyMemory<byte> WithoutSum(ReadOnlyMemory<byte> chunk)
    {
        const int Modulus = ushort.MaxValue;
        ReadOnlySpan<byte> data = chunk.Span[..^4];
        int sum = 0;
        int sumOfSums = 0;
        for (int k = 0; k < data.Length; k += 2)
        {
            sum = (sum + (data[k] << 8) + (k + 1 < data.Length ? data[k + 1] : 0)) % Modulus;
            sumOfSums = (sumOfSums + sum) % Modulus;
        }

        ByteCursor stored = new(chunk[^4..]);
        bool agrees = stored.Number(2) % Modulus == sum && stored.Number(2) % Modulus == sumOfSums;
        if (!agrees)
        {
            throw new InvalidDataException();
        }

        return chunk[..^4];
    }
}
