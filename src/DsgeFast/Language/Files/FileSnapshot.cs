namespace DsgeFast.Language.Files;

/// <summary>
/// The files that a model file had written by one of its commands. It is immutable, so a model can
/// read its data or its mode file later, on any thread.
/// </summary>
internal sealed class FileSnapshot(WrittenFiles files)
{
    /// <summary>The disk as it is, for a path that the caller gives.</summary>
    public static FileSnapshot None { get; } = new(new WrittenFiles());

    /// <summary>Reads with these files in force. What a data script writes is dropped.</summary>
    public T During<T>(Func<T> read) => files.Copy().During(read);
}
