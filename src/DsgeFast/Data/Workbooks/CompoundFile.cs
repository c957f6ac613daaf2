using System.Buffers.Binary;
using System.Text;

namespace DsgeFast.Data.Workbooks;

/// <summary>
/// The container of an .xls file, as in Microsoft's MS-CFB: streams cut into sectors, with a table
/// that gives each sector the next one.
/// </summary>
internal sealed class CompoundFile
{
    private const int SectorShiftAt = 30;
    private const int FirstDirectorySectorAt = 48;
    private const int FirstMiniTableSectorAt = 60;
    private const int FirstIndexSectorAt = 68;
    private const int HeaderIndexAt = 76;
    private const int HeaderBytes = 512;

    private const int EntryBytes = 128;
    private const int NameBytes = 64;
    private const int EntryStartAt = 116;
    private const int EntrySizeAt = 120;

    /// <summary>Shorter streams share the root's, in sectors of 64 bytes.</summary>
    private const int ShortestOwnStream = 4096;
    private const int MiniSectorBytes = 64;

    private readonly byte[] file;
    private readonly int sectorBytes;
    private readonly int[] table;

    public CompoundFile(byte[] bytes)
    {
        const int SmallShift = 9;
        const int LargeShift = 12;
        if (bytes.Length < HeaderBytes || bytes[SectorShiftAt] is not (SmallShift or LargeShift))
        {
            throw Damaged();
        }

        file = bytes;
        sectorBytes = 1 << bytes[SectorShiftAt];

        // The table's own sectors are listed in the header, and then in a chain of their own.
        List<int> index = [.. Numbers(file.AsSpan(HeaderIndexAt..HeaderBytes))];
        int sectors = file.Length / sectorBytes;
        int next = NumberAt(file, FirstIndexSectorAt);
        while (next >= 0 && next < sectors && index.Count < sectors)
        {
            int[] more = Numbers(Sector(next));
            index.AddRange(more[..^1]);
            next = more[^1];
        }

        table =
        [
            .. index
                .TakeWhile(sector => sector >= 0)
                .Take(sectors)
                .SelectMany(sector => Numbers(Sector(sector))),
        ];
    }

    public static bool IsOne(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith<byte>([0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1, 0x1A, 0xE1]);

    /// <summary>Null if there is none of that name.</summary>
    public byte[]? Stream(string name)
    {
        byte[][] entries = [.. Chain(NumberAt(file, FirstDirectorySectorAt)).Chunk(EntryBytes)];
        if (Array.Find(entries, HasName) is not { } entry)
        {
            return null;
        }

        int start = NumberAt(entry, EntryStartAt);
        int size = NumberAt(entry, EntrySizeAt);
        byte[] bytes = size >= ShortestOwnStream ? Chain(start) : MiniChain(start, entries[0]);
        if (size < 0 || size > bytes.Length)
        {
            throw Damaged();
        }

        return bytes[..size];

        bool HasName(byte[] candidate) =>
            Encoding
                .Unicode.GetString(candidate, 0, NameBytes)
                .StartsWith($"{name}\0", StringComparison.OrdinalIgnoreCase);
    }

    private static int NumberAt(ReadOnlySpan<byte> bytes, int place) =>
        BinaryPrimitives.ReadInt32LittleEndian(bytes[place..]);

    private static int[] Numbers(ReadOnlySpan<byte> bytes)
    {
        int[] numbers = new int[bytes.Length / sizeof(int)];
        for (int i = 0; i < numbers.Length; i++)
        {
            numbers[i] = NumberAt(bytes, i * sizeof(int));
        }

        return numbers;
    }

    /// <summary>A chain of sectors, which a negative number ends.</summary>
    private static byte[] Follow(int first, int[] next, Func<int, byte[]> sectorAt)
    {
        List<byte> bytes = [];
        HashSet<int> seen = [];
        for (int sector = first; sector >= 0; sector = next[sector])
        {
            if (sector >= next.Length || !seen.Add(sector))
            {
                throw Damaged();
            }

            bytes.AddRange(sectorAt(sector));
        }

        return [.. bytes];
    }

    /// <summary>Some programs leave the last sector short.</summary>
    private static byte[] Slice(byte[] bytes, long start, int length)
    {
        if (start >= bytes.Length)
        {
            throw Damaged();
        }

        byte[] sector = new byte[length];
        Array.Copy(bytes, start, sector, 0, Math.Min(length, bytes.Length - start));
        return sector;
    }

    private static InvalidDataException Damaged() => new("it is damaged or cut short");

    private byte[] Sector(int number) => Slice(file, (number + 1L) * sectorBytes, sectorBytes);

    private byte[] Chain(int first) => Follow(first, table, Sector);

    private byte[] MiniChain(int first, byte[] root)
    {
        byte[] shared = Chain(NumberAt(root, EntryStartAt));
        int[] miniTable = Numbers(Chain(NumberAt(file, FirstMiniTableSectorAt)));
        return Follow(first, miniTable, i =>
            Slice(shared, (long)i * MiniSectorBytes, MiniSectorBytes)
        );
    }
}
