using DsgeFast.Language.Files;

namespace DsgeFast.Language.Matlab.Execution;

/// <summary>The files that code can reach: in the current folder, then the added ones.</summary>
internal sealed class SearchPath(string startFolder)
{
    // What exist returns.
    private const int Absent = 0;
    private const int IsFile = 2;
    private const int IsFolder = 7;

    private readonly string home = startFolder;
    private readonly List<string> addedFolders = [];
    private readonly Dictionary<string, ParsedFile> parsedFiles = [];

    public string CurrentFolder { get; private set; } = startFolder;

    /// <summary>Where the code's writes go.</summary>
    public static WrittenFiles Written =>
        WrittenFiles.Current switch
        {
            { } files => files,
            null => throw new MatlabException("no file can be written from here"),
        };

    public void ChangeFolder(string folder)
    {
        CurrentFolder = PathOf(folder);
        bool isBack = WrittenFiles.KeyOf(CurrentFolder) == WrittenFiles.KeyOf(home);
        if (WrittenFiles.Current is { } files)
        {
            files.Folder = isBack ? null : CurrentFolder;
        }
    }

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
    /// The path of the file that code means by this name, or null. It fails where there is one that
    /// a statement which could not be run may have written or deleted.
    /// </summary>
    public string? Find(string name) =>
        Candidates(name).Where(TextFile.Exists).Select(Unspoiled).FirstOrDefault();

    /// <summary>
    /// Likewise, but it also fails where such a statement may have made the file.
    /// </summary>
    public string? FindForSure(string name) =>
        Candidates(name).Select(Unspoiled).FirstOrDefault(TextFile.Exists);

    /// <summary>Likewise, without the added folders.</summary>
    public string? FindHere(string name) =>
        Candidates(name).Take(1).Select(Unspoiled).FirstOrDefault(TextFile.Exists);

    /// <summary>The first of the names that there is. Without any, MATLAB fails too.</summary>
    public string Require(params string[] names)
    {
        if (names.Select(FindForSure).OfType<string>().FirstOrDefault() is not { } path)
        {
            throw MatlabException.Raised($"there is no file '{names[0]}'");
        }

        return path;
    }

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

        bool isFile = kind != "dir" && (FindForSure(name) ?? Find(name + ".m")) is not null;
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

    private static string Unspoiled(string path)
    {
        if (WrittenFiles.Current?.Find(path) is SpoiledFile spoiled)
        {
            throw spoiled.Cause.Mismatch("a file");
        }

        return path;
    }

    private IEnumerable<string> Candidates(string name) =>
        addedFolders.Prepend(CurrentFolder).Select(folder => TextFile.ResolveIn(folder, name));

    private string KeyOfFolder(string folder) => WrittenFiles.KeyOf(PathOf(folder));

    /// <summary>The version is null for a file on the disk.</summary>
    private sealed record ParsedFile(List<Statement> Statements, WrittenFile? Version);
}
