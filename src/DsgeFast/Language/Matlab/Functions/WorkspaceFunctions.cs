using System.Text.RegularExpressions;
using DsgeFast.Language.Matlab.Execution;

namespace DsgeFast.Language.Matlab.Functions;

/// <summary>Functions that reach variables and parameters by name.</summary>
internal sealed class WorkspaceFunctions(Machine machine)
{
    // What exist returns.
    private const int Absent = 0;
    private const int IsVariable = 1;
    private const int IsFile = 2;

    private Workspace Workspace => machine.Workspace;

    public Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("set_param_value", [var name, var value]) => SetParameter(name.AsText(), value),
            ("get_param_by_name", [var name]) => [GetParameter(name.AsText())],
            ("exist", [var name]) => [Matrix.Of(Exist(name.AsText(), kind: null, call))],
            ("exist", [var name, var kind]) =>
            [
                Matrix.Of(Exist(name.AsText(), kind.AsText(), call)),
            ],
            ("global", var names) => Declare(names, Workspace.DeclareGlobal),
            ("persistent", var names) when Workspace.Current.Function is { } function => Declare(
                names,
                name => Workspace.DeclarePersistent(function, name)
            ),
            ("clear" or "clearvars", var words) => Clear([.. words.SelectMany(w => w.AsTexts())]),
            ("narginchk", [var fewest, var most]) => CheckArgumentCount(fewest, most),
            _ => null,
        };

    private static Value[] Declare(Value[] words, Action<string> declare)
    {
        string[] names = Array.ConvertAll(words, word => word.AsText());
        if (!Array.TrueForAll(names, Scanner.IsName))
        {
            throw new MatlabException("only names can be declared");
        }

        Array.ForEach(names, declare);
        return [];
    }

    /// <summary>Names with wildcards, or after <c>-regexp</c> regular expressions.</summary>
    private static Predicate<string> Matcher(string[] words)
    {
        IEnumerable<string> names = words.TakeWhile(word => word != "-regexp");
        IEnumerable<string> patterns = names
            .Select(name => $"^{Regex.Escape(name).Replace(@"\*", ".*")}$")
            .Concat(words.Skip(names.Count() + 1));
        Pattern[] all = [.. patterns.Select(pattern => new Pattern(pattern, ignoresCase: false))];
        return name => Array.Exists(all, pattern => pattern.Matches(name) is not []);
    }

    private Value[] SetParameter(string name, Value value)
    {
        machine.Math.Spend(WorkCost.Host);
        machine.Host.SetParameter(name, value);
        return [];
    }

    private Value GetParameter(string name)
    {
        Value? value = machine.Host.Read($"M_.params.{name}");
        if (value is null)
        {
            throw new MatlabException($"there is no parameter '{name}'");
        }

        return value;
    }

    private int Exist(string name, string? kind, FunctionCall call)
    {
        Value? value = kind is null or "var" && Scanner.IsName(name) ? Workspace.Peek(name) : null;
        if (value is Unknown)
        {
            // The statement that failed may or may not have set it.
            throw value.Mismatch("a value");
        }

        if (value is not null)
        {
            return IsVariable;
        }

        if (kind == "var")
        {
            return Absent;
        }

        machine.Math.Spend(WorkCost.FileSearch);
        int found = machine.Files.Exist(name, kind);
        if (found != Absent || kind is not (null or "file"))
        {
            return found;
        }

        // Code asks whether a toolbox is there, and takes another way if not.
        bool isFunction =
            SolverFunctions.Names.Contains(name) || machine.Builtins.IsPure(name, call.Position);
        return isFunction ? IsFile : Absent;
    }

    private Value[] CheckArgumentCount(Value fewest, Value most)
    {
        double count = Workspace.Find("nargin")?.AsScalar().Number ?? 0;
        if (count < fewest.AsScalar().Number || count > most.AsScalar().Number)
        {
            throw MatlabException.Raised("a function is given too few or too many arguments");
        }

        return [];
    }

    // words = [ kind ] { name } [ "-except" { name } ]
    private Value[] Clear(string[] words)
    {
        string kind = words is [var first, ..] ? first.TrimStart('-') : "";
        if (kind is "functions" or "all" or "classes")
        {
            Workspace.ClearFunctions(_ => true);
        }

        if (kind is "functions" or "mex" or "java" or "import")
        {
            return [];
        }

        bool hasKind = kind is "all" or "global" or "variables" or "classes";
        string[] names = hasKind ? words[1..] : words;
        string[] chosen = [.. names.TakeWhile(word => word is not ("-except" or "-x"))];
        if (names.Any(word => word is ['-', ..] and not ("-except" or "-x" or "-regexp")))
        {
            throw new MatlabException("this option of clear is not supported");
        }

        Predicate<string> isChosen = chosen is [] ? _ => true : Matcher(chosen);
        Predicate<string> isKept = Matcher([.. names.Skip(chosen.Length + 1)]);
        Scope scope = Workspace.Current;
        IEnumerable<string> present =
            kind == "global" ? scope.Globals : scope.Slots.Keys.Union(scope.Globals);
        machine.Math.Spend(
            WorkCost.Parsing(string.Concat(words)) + WorkCost.Listing(scope.Slots.Count)
        );
        bool isForAll = kind is "all" or "global";
        foreach (string name in present.Where(name => isChosen(name) && !isKept(name)).ToList())
        {
            Workspace.Clear(name, isForAll);
        }

        if (isForAll)
        {
            Workspace.ClearUndeclaredGlobals(name => isChosen(name) && !isKept(name));
        }
        else if (!hasKind)
        {
            Workspace.ClearFunctions(chosen.Contains);
        }

        return [];
    }
}
