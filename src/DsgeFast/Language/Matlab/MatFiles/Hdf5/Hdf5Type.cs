namespace DsgeFast.Language.Matlab.MatFiles.Hdf5;

/// <summary>The classes of HDF5's types that occur.</summary>
internal enum Hdf5Class
{
    Integer = 0,
    Float = 1,
    Text = 3,
    Compound = 6,
    Reference = 7,
    Enumeration = 8,
    Sequence = 9,
}

/// <summary>The type of an item, of so many bytes.</summary>
/// <param name="Class">Its class.</param>
/// <param name="Size">Its bytes.</param>
/// <param name="Number">The type of the number, or of each one in a compound; else null.</param>
/// <param name="IsBigEndian">Of that number.</param>
internal sealed record Hdf5Type(Hdf5Class Class, int Size, MatType? Number, bool IsBigEndian)
{
    public static Hdf5Type Read(ByteCursor message) => Read(message, isInner: false);

    private static Hdf5Type Read(ByteCursor message, bool isInner)
    {
        int first = message.Number(1);
        Hdf5Class kind = (Hdf5Class)(first & 0x0F);
        int flags = message.Number(3);
        int size = message.Number(4);
        int version = first >> 4;
        bool hasInner =
            kind == Hdf5Class.Enumeration || (kind == Hdf5Class.Compound && version < 3);
        if (isInner || !hasInner)
        {
            bool isSigned = (flags & 0x08) != 0;
            return new Hdf5Type(kind, size, NumberOf(kind, size, isSigned), (flags & 1) != 0);
        }

        if (kind == Hdf5Class.Enumeration)
        {
            return Read(message, isInner: true);
        }

        // Complex numbers and ranges have members of one type. The first has a name and a place.
        message.Skip(Hdf5File.Padded(message.PeekName().Length + 1)).Skip(version == 1 ? 32 : 4);
        Hdf5Type member = Read(message, isInner: true);
        bool isEven = (long)member.Size * (flags & 0xFFFF) == size;
        return new Hdf5Type(kind, size, isEven ? member.Number : null, member.IsBigEndian);
    }

    private static MatType? NumberOf(Hdf5Class kind, int size, bool isSigned) =>
        (kind, size) switch
        {
            (Hdf5Class.Float, 4) => MatType.Single,
            (Hdf5Class.Float, 8) => MatType.Double,
            (Hdf5Class.Integer, 1) => isSigned ? MatType.Int8 : MatType.UInt8,
            (Hdf5Class.Integer, 2) => isSigned ? MatType.Int16 : MatType.UInt16,
            (Hdf5Class.Integer, 4) => isSigned ? MatType.Int32 : MatType.UInt32,
            (Hdf5Class.Integer, 8) => isSigned ? MatType.Int64 : MatType.UInt64,
            _ => null,
        };
}
