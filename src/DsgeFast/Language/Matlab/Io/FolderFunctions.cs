using DsgeFast.Language.Matlab.Execution;
using DsgeFast.Language.Matlab.Functions;

namespace DsgeFast.Language.Matlab.Io;

/// <summary>Functions that move among folders, and put paths together or take them apart.</summary>
internal sealed class FolderFunctions(SearchPath files)
{
    public static Value[]? CallPure(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("filesep", []) => [Matrix.Of("/")],
            ("pathsep", []) => [Matrix.Of($"{Path.PathSeparator}")],
            ("fullfile", var parts) => [Matrix.Of(Join(parts.Select(part => part.AsText())))],
            ("fileparts", [var path]) => Split(path.AsText()),
            _ => null,
        };

    /// <summary>As <c>fullfile</c> does it: one slash between the parts that have text.</summary>
    public static string Join(IEnumerable<string> parts) =>
        parts.Where(part => part != "").Aggregate("", Append);

    public Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("pwd" or "cd", []) => [CurrentFolder()],
            ("cd", [var folder]) => ChangeFolder(folder.AsText(), call.Outputs),
            ("addpath", var folders) => AddFolders(folders),
            ("rmpath", var folders) => RemoveFolders(folders),
            ("isfile", [var name]) => [Matrix.Of(files.FindHere(name.AsText()) is not null)],
            ("isfolder" or "isdir", [var name]) => [Matrix.Of(files.HasFolder(name.AsText()))],
            _ => null,
        };

    private static string Append(string path, string part) =>
        path == "" ? part : $"{path.TrimEnd('/', '\\')}/{part.TrimStart('/', '\\')}";

    /// <summary>The folder, the name and the extension with its dot.</summary>
    private static Value[] Split(string path)
    {
        int slash = path.LastIndexOfAny(['/', '\\']);
        string folder = slash == 0 ? path[..1] : path[..Math.Max(slash, 0)];
        string file = path[(slash + 1)..];
        int dot = file.Contains('.') ? file.LastIndexOf('.') : file.Length;
        return [Matrix.Of(folder), Matrix.Of(file[..dot]), Matrix.Of(file[dot..])];
    }

    private static string[] Listed(IEnumerable<string> lists) =>
        [.. lists.SelectMany(list => list.Split(Path.PathSeparator)).Where(name => name != "")];

    private Matrix CurrentFolder() => Matrix.Of(Files.WrittenFiles.KeyOf(files.CurrentFolder));

    /// <summary>Returns the folder that it leaves, if asked.</summary>
    private Value[] ChangeFolder(string folder, int outputs)
    {
        Matrix left = CurrentFolder();
        files.ChangeFolder(folder);
        return outputs == 0 ? [] : [left];
    }

    private Value[] AddFolders(Value[] arguments)
    {
        string[] words = [.. arguments.Select(argument => argument.AsText())];
        files.Add(Listed(words.Where(word => !word.StartsWith('-'))), words.Contains("-end"));
        return [];
    }

    private Value[] RemoveFolders(Value[] arguments)
    {
        files.Remove(Listed(arguments.Select(argument => argument.AsText())));
        return [];
    }
}
