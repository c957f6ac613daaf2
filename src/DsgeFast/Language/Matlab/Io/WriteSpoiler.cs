using DsgeFast.Language.Files;
using DsgeFast.Language.Matlab.Execution;

namespace DsgeFast.Language.Matlab.Io;

/// <summary>
/// Spoils the files that a statement could have written or deleted, had it been run, so that an
/// older one on the disk is never read in their place.
/// </summary>
/// <param name="machine">The interpreter's state.</param>
/// <param name="open">The files that <c>fopen</c> has opened.</param>
/// <param name="cause">Why the statement was not run.</param>
/// <param name="isInLoop">Whether it might have run again, with other values of variables.</param>
internal sealed class WriteSpoiler(Machine machine, OpenFiles open, Unknown cause, bool isInLoop)
{
    /// <summary>Stands for the part of a name that is not known.</summary>
    private const string Any = "*";

    /// <summary>These change the place from which <c>fread</c> goes on.</summary>
    private static readonly HashSet<string> Advancing = Keywords.Words(
        "fread fseek frewind fgetl fgets fscanf fskipl textscan"
    );

    /// <summary>
    /// True where files, or variables that it names, are all that it could change.
    /// </summary>
    public bool Spoil(MatlabAction action)
    {
        if (action.Value.Names().Any(Advancing.Contains))
        {
            open.ForgetPlaces();
        }

        (Syntax callee, List<Syntax> arguments) = action.Value switch
        {
            CallSyntax call => (call.Target, call.Arguments),
            _ => (action.Value, []),
        };
        string name = callee switch
        {
            NameSyntax function when machine.Workspace.Find(function.Name) is null => function.Name,
            FieldSyntax { Field: TextSyntax { Text: "save" } } => "dseries.save",
            _ => "",
        };
        if (name == "load")
        {
            return action.Targets.Count == 0 && SpoilLoaded(arguments, action.Position);
        }

        List<string>? paths = WrittenThroughIdentifier(name, arguments);
        List<string>? files = paths is null ? Written(name, arguments) : null;
        paths?.ForEach(SpoilOne);
        files?.ForEach(SpoilAll);
        return paths is not null || files is not null;
    }

    private List<string>? WrittenThroughIdentifier(string function, List<Syntax> arguments) =>
        (function, arguments) switch
        {
            ("fclose" or "fflush" or "mkdir", _) => [],
            ("fprintf", [TextSyntax or ArraySyntax, ..] or [_]) => [],
            ("fprintf" or "fputs" or "fwrite" or "fdisp" or "fseek" or "frewind", [var file, ..]) =>
                [.. open.PathsOf(TryEvaluate(file))],
            _ => null,
        };

    /// <summary>The names, with wildcards. Null for a function that writes no file.</summary>
    private List<string>? Written(string function, List<Syntax> arguments) =>
        (function, arguments) switch
        {
            ("save", _) => Saved(arguments.ConvertAll(Text)),
            ("dseries.save", [var file, ..]) => [Text(file) + ".*"],
            ("dseries.save", []) => ["dynare_series.*"],
            ("fopen", [var file, var mode, ..]) when !OpenFiles.IsReadOnly(Text(mode)) =>
            [
                Text(file),
            ],
            ("fopen", _) => [],
            ("datatomfile", [var file, ..]) => [Text(file) + ".m"],
            ("dynasave", [var file, ..]) => [WithExtension(Text(file), ".mat")],
            ("xlswrite", [var file, ..]) => [WithExtension(Text(file), ".xls*")],
            ("csvwrite" or "dlmwrite" or "dynatype", [var file, ..]) => [Text(file)],
            ("save_params_and_steady_state", [var file]) => [Text(file)],
            ("writematrix" or "writetable" or "writecell", [_, var file, ..]) =>
            [
                WithExtension(Text(file), ".txt"),
            ],
            ("delete" or "unlink", _) => arguments.ConvertAll(Text),
            ("rmdir", [var folder, ..]) => [Text(folder) + "/*"],
            ("copyfile", [var source, .. var rest]) => Copies(Text(source), rest),
            ("movefile" or "rename", [var source, .. var rest]) =>
            [
                Text(source),
                Text(source) + "/*",
                .. Copies(Text(source), rest),
            ],
            _ => null,
        };

    private static string WithExtension(string name, string extension) =>
        Path.HasExtension(name) || name.EndsWith('*') ? name : name + extension;

    /// <summary>Dynare's <c>save(series, 'name')</c> has the file in the second place.</summary>
    private static List<string> Saved(List<string> words) =>
        words is [Any, string second, ..]
            ? [SaveFunction.FileOf(new VariableChoice(words)), second + ".*"]
            : [SaveFunction.FileOf(new VariableChoice(words))];

    private List<string> Copies(string source, List<Syntax> rest)
    {
        string target = rest is [var given, ..] ? Text(given) : ".";
        string inside = machine.Files.HasFolder(source) ? Any : Path.GetFileName(source);
        if (machine.Files.HasFolder(target))
        {
            return [$"{target}/{inside}"];
        }

        return Path.HasExtension(target) ? [target] : [target, $"{target}/{inside}"];
    }

    private void SpoilOne(string path)
    {
        machine.UserCode.ForgetPaths();
        SearchPath.Written.Spoil(path, cause);
    }

    /// <summary>A name that begins with something unknown may lie in any folder.</summary>
    private void SpoilAll(string name)
    {
        string path = machine.Files.PathOf(name);
        if (!FilePattern.HasWildcard(name))
        {
            SpoilOne(path);
            return;
        }

        machine.UserCode.ForgetPaths();
        machine.Math.Spend(WorkCost.FileSearch);
        string glob = name.StartsWith('*') ? name.Replace('\\', '/') : WrittenFiles.KeyOf(path);
        FilePattern pattern = new(glob, SpansFolders: true);
        SearchPath.Written.PutAll(pattern, new SpoiledFile(cause), cause.Position);
    }

    /// <summary>Only a <c>load</c> that names its variables is known to leave the rest.</summary>
    private bool SpoilLoaded(List<Syntax> arguments, SourcePosition position)
    {
        VariableChoice choice = new(arguments.Select(Text));
        if (!choice.IsExplicit)
        {
            return false;
        }

        foreach (string variable in choice.Names)
        {
            machine.Assigner.ReplaceWhole(new NameSyntax(position, variable), cause);
        }

        return true;
    }

    /// <summary>
    /// As much of a string as is known: <c>['run_' k '.mat']</c> may be run_*.mat.
    /// </summary>
    private string Text(Syntax syntax)
    {
        if (TryEvaluate(syntax) is Matrix { IsText: true, Rows: <= 1 } known)
        {
            return known.AsText();
        }

        return syntax switch
        {
            ArraySyntax { HasBraces: false, Rows: [var parts] } => Joined(parts),
            CallSyntax { Target: NameSyntax function } call => TextOfCall(function.Name, call),
            _ => Any,
        };
    }

    private string TextOfCall(string function, CallSyntax call) =>
        (function, call.Arguments) switch
        {
            ("strcat", var parts) => Joined(parts),
            ("fullfile", var parts) => FolderFunctions.Join(parts.Select(Text)),
            ("sprintf", [TextSyntax format, ..]) => AroundConversions(format.Text),
            _ => Any,
        };

    private string Joined(List<Syntax> parts) => string.Concat(parts.Select(Text));

    /// <summary>
    /// What stands before the first conversion, and the extension after the last.
    /// </summary>
    private static string AroundConversions(string format)
    {
        string[] parts = format.Split('%');
        string extension = Path.GetExtension(parts[^1]);
        bool isExtension = extension is ['.', char first, ..] && char.IsAsciiLetter(first);
        return parts[0] + Any + (isExtension ? extension : "");
    }

    /// <summary>Null where the value is not known.</summary>
    private Value? TryEvaluate(Syntax syntax)
    {
        bool isConstant = syntax is TextSyntax or NumberSyntax;
        if (isInLoop && !isConstant && syntax.RootName() is not ("M_" or "filesep"))
        {
            return null;
        }

        try
        {
            Value value = machine.Math.Untraced(() => machine.Evaluator.Evaluate(syntax));
            return value is Unknown ? null : value;
        }
        catch (MatlabException)
        {
            machine.Math.Spend(WorkCost.Failure);
            return null;
        }
    }
}
