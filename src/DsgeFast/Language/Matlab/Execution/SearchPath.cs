using DsgeFast.Language.Files;

namespace DsgeFast.Language.Matlab.Execution;

/// <summary>The files that code can reach: in the current folder, then the added ones.</summary>
internal sealed class SearchPath(string startFolder)
{
    // What exist returns.
    private const int Absent = 0;
    private const int IsFile = 2;
    private const int IsFolder = 7;

    private readonly List<string> addedFolders = [];
    private readonly Dictionary<string, ParsedFile> parsedFiles = [];

    public string CurrentFolder { get; private set; } = startFolder;

    /// <summary>Where the code's writes go.</summary>
    public static WrittenFiles Written =>
        WrittenFiles.Current ?? throw new MatlabException("no file can be written from here");

    public void ChangeFolder(string folder) => CurrentFolder = PathOf(folder);

    /// <summary>As in MATLAB, the folders come before those added earlier, unless told.</summary>
    public void Add(string[] folders, bool atEnd)
    {
        Remove(folders);
        addedFolders.InsertRange(atEnd ? addedFolders.Count : 0, folders.Select(PathOf));
    }

    public void Remove(string[] folders)
    {
        HashSet<string> keys = [.. folders.Select(KeyOfFolder)];
        addedFolders.RemoveAll(added => keys.Contains(WrittenFiles.KeyOf(added)));
    }

    /// <summary>The path that a name has in the current folder, which is where writes go.</summary>
    public string PathOf(string name) => Path.Combine(CurrentFolder, name.Replace('\\', '/'));

    /// <summary>
    /// The path of the file that code means by this name, or null. It fails where a statement that
    /// could not be run may have written or deleted that file.
    /// </summary>
    public string? Find(string name)
    {
        foreach (string folder in addedFolders.Prepend(CurrentFolder))
        {
            if (FindIn(folder, name) is { } path)
            {
                return path;
            }
        }

        return null;
    }

    /// <summary>Likewise, without the added folders.</summary>
    public string? FindHere(string name) => FindIn(CurrentFolder, name);

    /// <summary>The first of the names that there is. Without any, MATLAB fails too.</summary>
    public string Require(params string[] names) =>
        names.Select(Find).FirstOrDefault(path => path is not null)
        ?? throw MatlabException.Raised($"there is no file '{names[0]}'");

    public bool HasFolder(string name) => TextFile.IsFolder(PathOf(name));

    /// <summary>What <c>exist(name, kind)</c> says of a name that is no variable.</summary>
    public int Exist(string name, string? kind)
    {
        if (kind is not (null or "file" or "dir") || name.Length == 0)
        {
            return Absent;
        }

        if (HasFolder(name))
        {
            return IsFolder;
        }

        bool isFile = kind != "dir" && (Find(name) ?? Find(name + ".m")) is not null;
        return isFile ? IsFile : Absent;
    }

    /// <summary>The statements of a <c>.m</c> file, parsed again only if it is rewritten.</summary>
    public List<Statement> ReadCode(string path, SourcePosition referrer)
    {
        WrittenFile? version = WrittenFiles.Current?.Find(path);
        ParsedFile? parsed = parsedFiles.GetValueOrDefault(path);
        if (parsed is null || !ReferenceEquals(parsed.Version, version))
        {
            string text = TextFile.Read(path, referrer);
            SourcePosition start = new(path, Line: 1);
            parsed = new ParsedFile(FileParser.ParseMatlab(text, start), version);
            parsedFiles[path] = parsed;
        }

        return parsed.Statements;
    }

    private static string? FindIn(string folder, string name)
    {
        string path = TextFile.ResolveIn(folder, name);
        if (WrittenFiles.Current?.Find(path) is SpoiledFile spoiled)
        {
            throw spoiled.Cause.Mismatch("a file");
        }

        return TextFile.Exists(path) ? path : null;
    }

    private string KeyOfFolder(string folder) => WrittenFiles.KeyOf(PathOf(folder));

    /// <summary>The version is null for a file on the disk.</summary>
    private sealed record ParsedFile(List<Statement> Statements, WrittenFile? Version);
}
