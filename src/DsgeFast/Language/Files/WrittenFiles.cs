using DsgeFast.Language.Matlab;

namespace DsgeFast.Language.Files;

/// <summary>
/// The files that one pass through a model file has written or deleted. They live in memory, and
/// lie over the disk: while they are in force, <see cref="TextFile"/> looks here first.
/// </summary>
internal sealed class WrittenFiles
{
    public const long MostBytes = 4L * Limits.FileBytes;
    public const int MostFiles = 10_000;

    [ThreadStatic]
    private static WrittenFiles? current;

    private readonly Dictionary<string, WrittenFile> files;

    // What holds of a file that has no entry of its own. The last that matches counts.
    private readonly List<(FilePattern Pattern, WrittenFile File)> patterns;

    private long bytes;

    public WrittenFiles()
    {
        files = new(IgnoresCase ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal);
        patterns = [];
    }

    private WrittenFiles(WrittenFiles original)
    {
        files = new(original.files, original.files.Comparer);
        patterns = [.. original.patterns];
        bytes = original.bytes;
        Folder = original.Folder;
    }

    /// <summary>Those in force on this thread, if any.</summary>
    public static WrittenFiles? Current => current;

    /// <summary>Whether names that differ only in case are one file on this system.</summary>
    public static bool IgnoresCase => !OperatingSystem.IsLinux();

    /// <summary>By <see cref="KeyOf"/> their paths.</summary>
    public IReadOnlyDictionary<string, WrittenFile> Files => files;

    /// <summary>Where <c>cd</c> has led; null in the model file's own folder.</summary>
    public string? Folder { get; set; }

    /// <summary>One spelling for all the ways to a file: the full path, with slashes.</summary>
    public static string KeyOf(string path)
    {
        string full = Path.GetFullPath(path.Length == 0 ? "." : path.Replace('\0', '?'));
        return Path.TrimEndingDirectorySeparator(full).Replace('\\', '/');
    }

    /// <summary>Does some work with these files in force on this thread.</summary>
    public T During<T>(Func<T> work)
    {
        using Visit visit = Enter();
        return work();
    }

    /// <summary>Puts these files in force on this thread until the result is disposed of.</summary>
    public Visit Enter()
    {
        Visit visit = new(current);
        current = this;
        return visit;
    }

    /// <summary>The files as they are now, which later writes leave alone.</summary>
    public FileSnapshot Snapshot() => new(Copy());

    public WrittenFiles Copy() => new(this);

    /// <summary>Null where the disk has the say.</summary>
    public WrittenFile? Find(string path)
    {
        if (files.Count == 0 && patterns.Count == 0)
        {
            return null;
        }

        string key = KeyOf(path);
        return files.GetValueOrDefault(key)
            ?? patterns.FindLast(rule => rule.Pattern.Matches(key)).File;
    }

    /// <summary>
    /// Whether the path has an entry of its own, and does not just fit a pattern.
    /// </summary>
    public bool Names(string path) => files.ContainsKey(KeyOf(path));

    /// <summary>The written file whose path differs only in case, or null.</summary>
    public string? FindInAnyCase(string path)
    {
        if (files.Count == 0)
        {
            return null;
        }

        string wanted = KeyOf(path);
        return files.Keys.FirstOrDefault(key =>
            key.Equals(wanted, StringComparison.OrdinalIgnoreCase)
        );
    }

    /// <summary>Writes a .mat file.</summary>
    public void Save(string path, Dictionary<string, Value> variables, SourcePosition position) =>
        Put(path, new SavedVariables(variables), position);

    /// <summary>Keeps anything from being read under a path, for the given cause.</summary>
    public void Spoil(string path, Unknown cause) =>
        Put(path, new SpoiledFile(cause), cause.Position);

    /// <summary>A file that is too large is spoiled: an error only if it is read.</summary>
    public void Put(string path, WrittenFile file, SourcePosition position)
    {
        string key = KeyOf(path);
        if (files.Remove(key, out WrittenFile? earlier))
        {
            bytes -= earlier.Size;
        }

        RequireRoom(position);
        if (file.Size > Limits.FileBytes || bytes + file.Size > MostBytes)
        {
            string reason =
                $"a written file may have {Limits.FileBytes:N0} bytes, and all {MostBytes:N0}";
            file = new SpoiledFile(new Unknown(position, $"write {path}", reason));
        }

        files[key] = file;
        bytes += file.Size;
    }

    /// <summary>Deletes or spoils every file that fits, here and on the disk.</summary>
    public void PutAll(FilePattern pattern, WrittenFile file, SourcePosition position)
    {
        foreach (string key in files.Keys.Where(pattern.Matches).ToList())
        {
            Put(key, file, position);
        }

        patterns.RemoveAll(rule => rule.Pattern == pattern);
        RequireRoom(position);
        patterns.Add((pattern, file));
    }

    private void RequireRoom(SourcePosition position)
    {
        if (files.Count + patterns.Count >= MostFiles)
        {
            throw Limits.Exceeded("The number of files written or deleted", MostFiles, position);
        }
    }

    /// <summary>The way back to the files that were in force before.</summary>
    public readonly struct Visit(WrittenFiles? outer) : IDisposable
    {
        public void Dispose() => current = outer;
    }
}
