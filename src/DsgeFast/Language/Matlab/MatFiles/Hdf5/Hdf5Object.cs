namespace DsgeFast.Language.Matlab.MatFiles.Hdf5;

/// <summary>
/// A group or a data set: a list of messages, each of which tells one thing of it.
/// </summary>
internal sealed class Hdf5Object
{
    private readonly Hdf5File file;
    private readonly List<(MessageKind Kind, ReadOnlyMemory<byte> Body)> messages = [];

    public Hdf5Object(Hdf5File file, int address)
    {
        this.file = file;
        ByteCursor header = file.At(address);
        if (header.Rest.Span.StartsWith("OHDR"u8))
        {
            throw Hdf5File.Newer("object header 2");
        }

        int length = header.Expect([1, 0]).Skip(6).Number(4);
        Queue<ByteCursor> blocks = new([new ByteCursor(header.Skip(4).Take(length))]);
        while (blocks.TryDequeue(out ByteCursor? block))
        {
            ReadMessages(block, blocks);
        }
    }

    private enum MessageKind
    {
        Shape = 0x01,
        LinkInfo = 0x02,
        Type = 0x03,
        Fill = 0x05,
        Layout = 0x08,
        Filters = 0x0B,
        Attribute = 0x0C,
        Continuation = 0x10,
        SymbolTable = 0x11,
    }

    public bool IsGroup =>
        (Find(MessageKind.SymbolTable) ?? Find(MessageKind.LinkInfo)) is not null;

    /// <summary>Of a group, in the order of their names.</summary>
    public IEnumerable<string> Names => Addresses.Keys;

    private Dictionary<string, int> Addresses => field ??= ReadMembers();

    /// <summary>A member of a group. One that is not there shows damage.</summary>
    public Hdf5Object this[string name] =>
        new(file, Addresses.GetValueOrDefault(name, Hdf5File.Nowhere));

    public bool Has(string name) => Addresses.ContainsKey(name);

    /// <summary>Of a data set.</summary>
    public Hdf5Array ReadData()
    {
        Hdf5Type type = Hdf5Type.Read(Require(MessageKind.Type));
        int[] shape = ReadShape(Require(MessageKind.Shape));
        Hdf5Storage storage = new(file, shape, type.Size)
        {
            Filters = Find(MessageKind.Filters),
            Fill = Find(MessageKind.Fill),
        };
        return new Hdf5Array(file.Decoder, type, shape, storage.Read(Require(MessageKind.Layout)));
    }

    /// <summary>Null where it has none of that name.</summary>
    public Hdf5Array? Attribute(string name)
    {
        foreach ((_, ReadOnlyMemory<byte> body) in messages.Where(IsAttribute))
        {
            ByteCursor message = new(body);
            int version = message.Number(1);
            int[] sizes = [message.Skip(1).Number(2), message.Number(2), message.Number(2)];
            message.Skip(version == 3 ? 1 : 0);
            ByteCursor[] parts = Array.ConvertAll(sizes, Part);
            if (parts[0].PeekName() == name)
            {
                Hdf5Type type = Hdf5Type.Read(parts[1]);
                int[] shape = ReadShape(parts[2]);
                int length = Hdf5Storage.Bytes(shape, type.Size);
                return new Hdf5Array(file.Decoder, type, shape, message.Take(length));
            }

            ByteCursor Part(int size) =>
                new(message.Take(version == 1 ? Hdf5File.Padded(size) : size));
        }

        return null;
    }

    private static bool IsAttribute((MessageKind Kind, ReadOnlyMemory<byte>) message) =>
        message.Kind == MessageKind.Attribute;

    /// <summary>The last dimension runs fastest. A single number has none.</summary>
    private static int[] ReadShape(ByteCursor message)
    {
        int version = message.Number(1);
        int rank = message.Number(1);
        message.Skip(version == 1 ? 6 : 2);
        return [.. Enumerable.Range(0, rank).Select(_ => message.Number(Hdf5File.AddressBytes))];
    }

    private void ReadMessages(ByteCursor block, Queue<ByteCursor> blocks)
    {
        const int TagBytes = 8;
        const int Shared = 0x02;
        while (block.Rest.Length >= TagBytes)
        {
            file.Decoder.CountValues(1);
            MessageKind kind = (MessageKind)block.Number(2);
            int length = block.Number(2);
            if ((block.Number(1) & Shared) != 0)
            {
                throw Hdf5File.Newer("shared messages");
            }

            ByteCursor body = new(block.Skip(3).Take(length));
            messages.Add((kind, body.Rest));
            if (kind == MessageKind.Continuation)
            {
                ByteCursor next = file.At(body.Number(Hdf5File.AddressBytes));
                blocks.Enqueue(new ByteCursor(next.Take(body.Number(Hdf5File.AddressBytes))));
            }
        }
    }

    private Dictionary<string, int> ReadMembers()
    {
        if (Find(MessageKind.LinkInfo) is not null)
        {
            throw Hdf5File.Newer("groups of links");
        }

        return file.Members(Require(MessageKind.SymbolTable));
    }

    private ByteCursor? Find(MessageKind kind)
    {
        int place = messages.FindIndex(message => message.Kind == kind);
        return place < 0 ? null : new ByteCursor(messages[place].Body);
    }

    private ByteCursor Require(MessageKind kind)
    {
        if (Find(kind) is not { } message)
        {
            throw new InvalidDataException();
        }

        return message;
    }
}
