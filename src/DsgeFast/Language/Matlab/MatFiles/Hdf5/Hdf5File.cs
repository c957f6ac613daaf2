namespace DsgeFast.Language.Matlab.MatFiles.Hdf5;

/// <summary>
/// The part of "HDF5 File Format Specification" that MATLAB and Octave write: the oldest version of
/// each structure, with addresses of eight bytes. Every step counts against the decoder's limit, so
/// a file whose addresses lead in a circle is refused.
/// </summary>
internal sealed class Hdf5File
{
    public const int AddressBytes = 8;

    /// <summary>The address of what is not stored.</summary>
    public const int Nowhere = -1;

    /// <summary>MATLAB puts its own header before the file proper.</summary>
    private const int MatlabHeaderBytes = 512;

    private readonly ReadOnlyMemory<byte> bytes;

    public Hdf5File(MatDecoder decoder, byte[] whole)
    {
        Decoder = decoder;
        bytes = whole.AsMemory(whole.AsSpan().StartsWith(Signature) ? 0 : MatlabHeaderBytes);
    }

    public MatDecoder Decoder { get; }

    private static ReadOnlySpan<byte> Signature => [0x89, 0x48, 0x44, 0x46, 0x0D, 0x0A, 0x1A, 0x0A];

    public static bool Fits(ReadOnlySpan<byte> whole) =>
        whole.StartsWith(Signature) || whole.StartsWith("MATLAB 7.3"u8) || HasHeader(whole);

    public static NotSupportedException Newer(string part) => new($"a form of HDF5 ({part})");

    /// <summary>The superblock ends with the entry of the root group.</summary>
    public Hdf5Object Root()
    {
        ByteCursor superblock = At(0).Expect(Signature);
        int version = superblock.Number(1);
        if (version > 1 || superblock.Skip(4).Take(2).Span is not [AddressBytes, AddressBytes])
        {
            throw Newer($"superblock {version}");
        }

        // The sizes of nodes and flags; four addresses; the place of the root's name.
        superblock.Skip(version == 0 ? 9 : 13).Skip(5 * AddressBytes);
        return new Hdf5Object(this, superblock.Number(AddressBytes));
    }

    public ByteCursor At(int address)
    {
        Decoder.CountItems(1);
        return new ByteCursor(bytes[address..]);
    }

    /// <summary>The names and addresses of a group's members, from its symbol table.</summary>
    public Dictionary<string, int> Members(ByteCursor symbolTable)
    {
        const int EntryBytes = 40;
        int tree = symbolTable.Number(AddressBytes);
        ByteCursor heap = At(symbolTable.Number(AddressBytes)).Expect("HEAP"u8);
        int names = heap.Skip(4 + 2 * AddressBytes).Number(AddressBytes);

        Dictionary<string, int> members = [];
        foreach ((_, int address) in Leaves(tree, keyBytes: AddressBytes))
        {
            ByteCursor node = At(address).Expect("SNOD"u8).Skip(2);
            for (int left = node.Number(2); left > 0; left--)
            {
                ByteCursor entry = new(node.Take(EntryBytes));
                string name = At(checked(names + entry.Number(AddressBytes))).PeekName();
                Decoder.CountValues(name.Length);
                members[name] = entry.Number(AddressBytes);
            }
        }

        return members;
    }

    /// <summary>
    /// The key and the address of each leaf of a B-tree, which alternate in a node.
    /// </summary>
    public List<(ByteCursor Key, int Address)> Leaves(int address, int keyBytes, int depth = 0)
    {
        Decoder.CountItem(depth);
        ByteCursor node = At(address).Expect("TREE"u8).Skip(1);
        int level = node.Number(1);
        int count = node.Number(2);
        node.Skip(2 * AddressBytes);

        List<(ByteCursor, int)> leaves = [];
        for (int k = 0; k < count; k++)
        {
            Decoder.CountItems(1);
            ByteCursor key = new(node.Take(keyBytes));
            int child = node.Number(AddressBytes);
            leaves.AddRange(level == 0 ? [(key, child)] : Leaves(child, keyBytes, depth + 1));
        }

        return leaves;
    }

    /// <summary>An item of variable length: its length, a heap, and its number there.</summary>
    public ReadOnlyMemory<byte> FromHeap(ByteCursor reference)
    {
        ByteCursor heap = At(reference.Skip(4).Number(AddressBytes)).Expect("GCOL"u8).Skip(12);
        int wanted = reference.Number(4);
        while (true)
        {
            Decoder.CountValues(1);
            int number = heap.Number(2);
            int length = heap.Skip(6).Number(AddressBytes);
            if (number == wanted)
            {
                return heap.Take(Decoder.CountValues(length));
            }

            heap.Skip(Padded(length));
        }
    }

    public static int Padded(int length) => checked(length + 7) / 8 * 8;

    private static bool HasHeader(ReadOnlySpan<byte> whole) =>
        whole.Length > MatlabHeaderBytes
        && whole[MatlabHeaderBytes..].StartsWith(Signature)
        && !whole.StartsWith("MATLAB 5"u8);
}
