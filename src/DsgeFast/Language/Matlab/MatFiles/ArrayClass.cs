namespace DsgeFast.Language.Matlab.MatFiles;

/// <summary>What an array is, by the codes of the level 5 format.</summary>
internal enum ArrayClass
{
    Cell = 1,
    Struct = 2,
    Object = 3,
    Char = 4,
    Sparse = 5,
    Double = 6,
    Int8 = 8,
    UInt8 = 9,
    Int16 = 10,
    UInt16 = 11,
    Int32 = 12,
    UInt32 = 13,
    Int64 = 14,

    /// <summary>The classes after it are not documented.</summary>
    UInt64 = 15,

    Opaque = 17,
}

/// <summary>The first word of an array, whose lowest byte is its class.</summary>
internal readonly record struct ArrayFlags(int Word)
{
    public const int Logical = 0x200;
    public const int Complex = 0x800;

    public ArrayClass Class => (ArrayClass)(Word & 0xFF);

    public bool IsLogical => (Word & Logical) != 0;

    public bool IsComplex => (Word & Complex) != 0;
}
