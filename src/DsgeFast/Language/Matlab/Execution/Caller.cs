using DsgeFast.Language.Matlab.Functions;

namespace DsgeFast.Language.Matlab.Execution;

/// <summary>Finds what a called name means, and runs the user's functions and scripts.</summary>
internal sealed class Caller(Machine machine)
{
    private int depth;

    /// <summary>The first of these that knows the name, with such arguments, answers.</summary>
    public Value[] Call(FunctionCall call) =>
        machine.Builtins.CallReserved(call)
        ?? CallLocalFunction(call)
        ?? machine.Host.Call(call)
        ?? machine.Builtins.CallPure(call)
        ?? CallFile(call);

    /// <summary>
    /// Runs a function of a file in a scope of its own. An output that it never sets is unknown.
    /// </summary>
    public Value[] CallFunction(MatlabFunction function, List<Statement> file, Value[] arguments)
    {
        Scope scope = new() { File = file, Globals = GlobalsOf(function) };
        foreach ((string input, Value value) in function.Inputs.Zip(arguments))
        {
            scope.Variables[input] = value;
        }

        scope.Variables["nargin"] = Matrix.Of(arguments.Length);
        using Workspace.Visit visit = machine.Workspace.Enter(scope);
        RunScript(function.Body, function.Position);
        return [.. function.Outputs.Select(Result)];

        Value Result(string output) =>
            scope.Variables.GetValueOrDefault(output)
            ?? new Unknown(function.Position, function.Name, $"it never sets '{output}'");
    }

    /// <summary>Runs statements in the current scope, one call deeper.</summary>
    public void RunScript(List<Statement> statements, SourcePosition position)
    {
        if (depth >= Limits.CallDepth)
        {
            throw Limits.Exceeded("The depth of MATLAB calls", Limits.CallDepth, position);
        }

        depth++;
        try
        {
            machine.Runner.Run(statements);
        }
        finally
        {
            depth--;
        }
    }

    private Value[]? CallLocalFunction(FunctionCall call)
    {
        List<Statement> file = machine.Workspace.Current.File;
        foreach (Statement statement in file)
        {
            if (statement is MatlabFunction function && function.Name == call.Name)
            {
                return CallFunction(function, file, call.Arguments);
            }
        }

        return null;
    }

    /// <summary>A <c>.m</c> file is a function if it begins with one, and else a script.</summary>
    private Value[] CallFile(FunctionCall call)
    {
        machine.Math.Spend(WorkCost.FileSearch);
        string? path = machine.Files.Find(call.Name + ".m");
        if (path is null)
        {
            throw NotDefined(call);
        }

        List<Statement> file = machine.Files.ReadCode(path, call.Position);
        if (file is [MatlabFunction function, ..])
        {
            return CallFunction(function, file, call.Arguments);
        }

        RunScript(file, call.Position);
        return [];
    }

    private static MatlabException NotDefined(FunctionCall call)
    {
        if (call.Arguments.Length == 0)
        {
            return new MatlabException($"'{call.Name}' is not defined");
        }

        string reason =
            $"'{call.Name}' is not a supported function of such arguments, "
            + $"and there is no file {call.Name}.m";
        return new MatlabException(reason);
    }

    /// <summary>The parser reads <c>global a b</c> as the call <c>global('a', 'b')</c>.</summary>
    private static HashSet<string> GlobalsOf(MatlabFunction function)
    {
        HashSet<string> names = [];
        foreach (MatlabAction action in function.Body.OfType<MatlabAction>())
        {
            if (action.Value is CallSyntax { Target: NameSyntax { Name: "global" } } call)
            {
                names.UnionWith(call.Arguments.OfType<TextSyntax>().Select(word => word.Text));
            }
        }

        return names;
    }
}
