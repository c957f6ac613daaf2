using DsgeFast.Language.Matlab;

namespace DsgeFast.Language.Files;

/// <summary>
/// Copies what a model file wrote into the output folder. It is the only way from such a file to
/// the disk, and it touches nothing outside that folder.
/// </summary>
/// <param name="modelFile">Paths inside its folder keep their layout.</param>
/// <param name="folder">The output folder.</param>
/// <param name="mayReplace">Whether other files that are already there may be replaced.</param>
/// <param name="isOwnOutput">Whether a name directly in the folder is the run's own.</param>
internal sealed class OutputCopy(
    string modelFile,
    string folder,
    bool mayReplace,
    Func<string, bool> isOwnOutput
)
{
    private readonly string home = WrittenFiles.KeyOf(Path.GetDirectoryName(modelFile) ?? "");
    private readonly HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<InputWarning> warnings = [];

    /// <summary>Returns a warning for each file that is not written whole.</summary>
    public List<InputWarning> Write(WrittenFiles written)
    {
        // Those from inside the model's folder have the first claim to their names.
        IEnumerable<string> keys = written.Files.Keys.Order(StringComparer.Ordinal);
        foreach (string key in keys.OrderBy(IsOutside))
        {
            string name = IsOutside(key) ? Path.GetFileName(key) : FromHome(key);
            Write(name, written.Files[key]);
        }

        return warnings;
    }

    private string FromHome(string key) => Path.GetRelativePath(home, key).Replace('\\', '/');

    private bool IsOutside(string key)
    {
        string relative = FromHome(key);
        return Path.IsPathRooted(relative) || relative.Split('/')[0] is ".." or ".";
    }

    private void Write(string name, WrittenFile file)
    {
        if (file is DeletedFile or MadeFolder)
        {
            return;
        }

        if (file is SpoiledFile { Cause: var cause })
        {
            Warn($"'{name}' is not written: {cause.Reason}.", cause.Position);
            return;
        }

        List<string> omitted = [];
        ReadOnlyMemory<byte> bytes = file is SavedVariables saved
            ? MatFile.ToBytes(saved.Variables, omitted)
            : ((WrittenBytes)file).Bytes;
        if (TryWrite(name, bytes.Span) is { } obstacle)
        {
            Warn($"'{name}' is not written: {obstacle}.", new SourcePosition(modelFile));
        }
        else if (omitted.Count > 0)
        {
            string names = Foundation.Spelling.List(omitted);
            Warn($"'{name}' lacks {names}, which could not be computed or stored.", new(modelFile));
        }
    }

    /// <summary>Why the file was not written, or null.</summary>
    private string? TryWrite(string name, ReadOnlySpan<byte> bytes)
    {
        string[] parts = name.Split('/');
        if (isOwnOutput(parts[0]) || !taken.Add(name))
        {
            return "another output of the run has that name";
        }

        try
        {
            string path = folder;
            foreach (string part in parts)
            {
                path = Path.Combine(path, part);
                if (new FileInfo(path).LinkTarget is not null)
                {
                    return $"'{path}' is a link";
                }
            }

            return Replace(path, bytes);
        }
        catch (Exception error) when (TextFile.IsFileError(error))
        {
            return error.Message.TrimEnd('.');
        }
    }

    /// <summary>A new file takes the name, so a hard link to the old one is left alone.</summary>
    private string? Replace(string path, ReadOnlySpan<byte> bytes)
    {
        FileInfo target = new(path);
        if (target.Exists && !mayReplace)
        {
            bool isSame =
                target.Length == bytes.Length
                && (bytes.IsEmpty || bytes.SequenceEqual(File.ReadAllBytes(path)));
            return isSame ? null : $"'{path}' is there already; --force replaces it";
        }

        target.Directory?.Create();
        string unfinished = Path.Combine(folder, Path.GetRandomFileName());
        try
        {
            File.WriteAllBytes(unfinished, bytes);
            File.Move(unfinished, path, overwrite: true);
            return null;
        }
        finally
        {
            File.Delete(unfinished);
        }
    }

    private void Warn(string message, SourcePosition position) =>
        warnings.Add(new InputWarning(message, position));
}
