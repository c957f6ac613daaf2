using DsgeFast.Language.Matlab;

namespace DsgeFast.Language.Files;

/// <summary>What a model file has left under one path, in place of what the disk holds.</summary>
internal abstract record WrittenFile
{
    /// <summary>The bytes that it counts against the limit on all written files.</summary>
    public virtual long Size => 0;
}

/// <summary>Text, or any other file whose bytes are known.</summary>
internal sealed record WrittenBytes(ReadOnlyMemory<byte> Bytes) : WrittenFile
{
    public override long Size => Bytes.Length;
}

/// <summary>
/// A .mat file. It is kept as values, so that one that is unknown spoils only itself.
/// </summary>
internal sealed record SavedVariables(Dictionary<string, Value> Variables) : WrittenFile
{
    public override long Size { get; } = ValueTree.Bytes(Variables.Values, Limits.FileBytes);

    /// <summary>The arithmetic of the interpreter that saved it, if one did.</summary>
    public Arithmetic? Writer { get; init; }

    /// <summary>Formulas and functions come back only to their writer.</summary>
    public Dictionary<string, Value> ReadBy(Arithmetic? reader) =>
        reader is not null && reader == Writer
            ? new(Variables)
            : Variables.ToDictionary(variable => variable.Key, AsOnDisk);

    private static Value AsOnDisk(KeyValuePair<string, Value> variable)
    {
        (string name, Value value) = variable;
        if (!ValueTree.IsBound(value))
        {
            return value;
        }

        byte[] bytes = MatFile.ToBytes([variable], omitted: []);
        return MatFile.Decode(name, bytes).GetValueOrDefault(name)
            ?? new Unknown(default, $"load {name}", "a function cannot be read from a file");
    }
}

/// <summary>What <c>mkdir</c> has made.</summary>
internal sealed record MadeFolder : WrittenFile;

/// <summary>A file that a statement which could not be run may have written or deleted.</summary>
internal sealed record SpoiledFile(Unknown Cause) : WrittenFile;

/// <summary>A file that the model file has deleted. The disk still has it.</summary>
internal sealed record DeletedFile(SourcePosition Position) : WrittenFile;
