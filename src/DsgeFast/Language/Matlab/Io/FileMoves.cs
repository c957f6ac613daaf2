using DsgeFast.Language.Files;
using DsgeFast.Language.Matlab.Execution;
using DsgeFast.Language.Matlab.Functions;

namespace DsgeFast.Language.Matlab.Io;

/// <summary>
/// Deletes, copies and moves files as later lines see them. The disk is left alone.
/// </summary>
internal sealed class FileMoves(Machine machine, FunctionCall call)
{
    private SearchPath Files => machine.Files;

    /// <summary>A status, a message and an identifier, if any is asked for.</summary>
    private Value[] Success =>
        call.Outputs == 0 ? [] : [Matrix.Of(true), Matrix.Of(""), Matrix.Of("")];

    public Value[]? Run()
    {
        machine.Math.Spend(WorkCost.FileSearch);

        // The argument of delete may be the handle of a figure.
        Value[] texts = [.. call.Arguments.Where(item => item is not Matrix { IsText: false })];
        return (call.Name, texts.SelectMany(text => text.AsTexts()).ToArray()) switch
        {
            ("delete" or "unlink", var names) => Delete(names),
            ("copyfile" or "movefile", [var source, var target, ..]) => Copy(source, target),
            ("copyfile" or "movefile", [var source]) => Copy(source, target: "."),
            ("mkdir", [_, ..] parts) => MakeFolder(FolderFunctions.Join(parts)),
            ("rmdir", [var folder, "s"]) => DeleteFolder(folder),
            ("rmdir", [_]) => Success,
            _ => null,
        };
    }

    private Value[] Delete(string[] names)
    {
        DeletedFile deleted = new(call.Position);
        foreach (string name in names)
        {
            string path = TextFile.ResolveIn(Files.CurrentFolder, name);
            if (FilePattern.HasWildcard(name))
            {
                FilePattern pattern = new(WrittenFiles.KeyOf(path), SpansFolders: false);
                SearchPath.Written.PutAll(pattern, deleted, call.Position);
            }
            else
            {
                SearchPath.Written.Put(path, deleted, call.Position);
            }
        }

        return call.Outputs == 0 ? [] : [Matrix.Of(0), Matrix.Of("")];
    }

    /// <summary>With those above it that are not there.</summary>
    private Value[] MakeFolder(string name)
    {
        string? folder = WrittenFiles.KeyOf(Files.PathOf(name));
        while (folder is not null && !TextFile.IsFolder(folder))
        {
            SearchPath.Written.Put(folder, new MadeFolder(), call.Position);
            folder = Path.GetDirectoryName(folder);
        }

        return Success;
    }

    private Value[] DeleteFolder(string name)
    {
        string folder = WrittenFiles.KeyOf(Files.PathOf(name));
        DeletedFile deleted = new(call.Position);
        FilePattern inside = new($"{folder}/*", SpansFolders: true);
        SearchPath.Written.PutAll(inside, deleted, call.Position);
        SearchPath.Written.Put(folder, deleted, call.Position);
        return Success;
    }

    private Value[] Copy(string source, string target)
    {
        if (FilePattern.HasWildcard(source) || Files.HasFolder(source))
        {
            throw new MatlabException($"{call.Name} is supported only for a single file");
        }

        // Dynare leaves files that we do not, so MATLAB may have found this one.
        if (Files.FindHere(source) is not { } from)
        {
            throw new MatlabException($"there is no file '{source}'");
        }

        bool isFolder = target.EndsWith('/') || target.EndsWith('\\') || Files.HasFolder(target);
        string to = Files.PathOf(isFolder ? $"{target}/{Path.GetFileName(from)}" : target);
        WrittenFile file = SearchPath.Written.Find(from) ?? ReadFromDisk(from);
        if (call.Name == "movefile")
        {
            SearchPath.Written.Put(from, new DeletedFile(call.Position), call.Position);
        }

        SearchPath.Written.Put(to, file, call.Position);
        return Success;
    }

    private WrittenBytes ReadFromDisk(string path)
    {
        byte[] bytes = TextFile.ReadBytes(path, call.Position);
        machine.Math.Spend(WorkCost.Loading(bytes.Length));
        return new WrittenBytes(bytes);
    }
}
