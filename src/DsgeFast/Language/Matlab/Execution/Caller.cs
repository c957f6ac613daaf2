using DsgeFast.Language.Matlab.Functions;

namespace DsgeFast.Language.Matlab.Execution;

/// <summary>Finds what a called name means, and runs the user's functions and scripts.</summary>
internal sealed class Caller(Machine machine)
{
    private const string MoreInputs = "varargin";
    private const string MoreOutputs = "varargout";

    private int depth;

    /// <summary>Gives each input its argument. The last may take all that are left.</summary>
    public static void Bind(List<string> inputs, Value[] arguments, Dictionary<string, Value> scope)
    {
        int named = inputs is [.., MoreInputs] ? inputs.Count - 1 : inputs.Count;
        if (named < inputs.Count)
        {
            Value[] rest = [.. arguments.Skip(named)];
            scope[MoreInputs] = rest is [] ? Cells.Empty : new Cells(1, rest.Length, rest);
        }
        else if (arguments.Length > named)
        {
            throw MatlabException.Raised("a function is given too many arguments");
        }

        for (int i = 0; i < Math.Min(named, arguments.Length); i++)
        {
            scope[inputs[i]] = arguments[i];
        }
    }

    /// <summary>The first of these that knows the name, with such arguments, answers.</summary>
    public Value[] Call(FunctionCall call)
    {
        machine.Math.Spend(WorkCost.Call);
        return machine.Builtins.CallReserved(call)
            ?? CallUsers(machine.UserCode.Find(call.Name, call.Position), call)
            ?? machine.Builtins.CallOrdinary(call)
            ?? CallHost(call)
            ?? CallUsers(machine.UserCode.FindInAnyCase(call.Name, call.Position), call)
            ?? PassOver(call);
    }

    /// <summary>
    /// Runs a function of a file in a scope of its own. An output that it never sets is unknown.
    /// </summary>
    public Value[] CallFunction(
        MatlabFunction function,
        List<Statement> file,
        Value[] arguments,
        int outputs,
        Scope? parent = null
    )
    {
        machine.Math.Spend(WorkCost.Scope);
        Scope scope = new()
        {
            File = file,
            Function = function,
            Outer = machine.Workspace.Current,
            Parent = parent,
        };
        Bind(function.Inputs, arguments, scope.Slots);
        scope.Slots["nargin"] = Matrix.Of(arguments.Length);
        scope.Slots["nargout"] = Matrix.Of(outputs);
        using Workspace.Visit visit = machine.Workspace.Enter(scope);
        using Level level = Descend(function.Position);
        machine.Runner.RunFunction(function);
        machine.Workspace.KeepPersistent(function);
        return ResultsOf(function, outputs);
    }

    /// <summary>Runs statements in the current scope, one call deeper.</summary>
    public Flow RunScript(List<Statement> statements, SourcePosition position)
    {
        using Level level = Descend(position);
        return machine.Runner.RunFile(statements);
    }

    /// <summary>A figure's handle and the like are unknown, which needs no warning.</summary>
    public Unknown ResultOfPassedOver(string name, string statement, SourcePosition position)
    {
        Unknown result = new(position, statement, $"'{name}' is passed over, and gives no value");
        machine.Failures.Silence(result);
        return result;
    }

    private Value[] PassOver(FunctionCall call)
    {
        if (PassedOver.Contains(call.Name) && call.Outputs == 0)
        {
            return [];
        }

        if (PassedOver.Contains(call.Name))
        {
            throw ResultOfPassedOver(call.Name, call.Name, call.Position).Mismatch("a value");
        }

        string reason =
            call.Arguments.Length == 0
                ? $"'{call.Name}' is not defined"
                : $"'{call.Name}' is not a supported function of such arguments, "
                    + $"and there is no file {call.Name}.m";
        string suggestion = call.Outputs == 0 ? Misspellings.SuggestKeyword(call.Name) : "";
        throw new MatlabException(reason + suggestion);
    }

    private Level Descend(SourcePosition position)
    {
        if (depth >= Limits.MatlabCalls)
        {
            throw Limits.Exceeded("The depth of MATLAB calls", Limits.MatlabCalls, position);
        }

        depth++;
        return new Level(this);
    }

    private Value[] ResultsOf(MatlabFunction function, int outputs)
    {
        List<Value> results = [];
        foreach (string output in function.Outputs)
        {
            Value? value = machine.Workspace.Find(output);
            if (output == MoreOutputs && value is (Cells or null))
            {
                results.AddRange((value as Cells)?.Items ?? []);
            }
            else if (output == MoreOutputs && value is Unknown)
            {
                results.AddRange(Enumerable.Repeat(value, outputs));
            }
            else if (value is null && outputs == 0)
            {
                break;
            }
            else
            {
                results.Add(value ?? NeverSet(output));
            }
        }

        return [.. results];

        Unknown NeverSet(string output) =>
            new(function.Position, function.Name, $"it never sets '{output}'");
    }

    private Value[]? CallHost(FunctionCall call)
    {
        machine.Math.Spend(WorkCost.Host);
        machine.Workspace.Base.Settle();
        return machine.Host.Call(call);
    }

    private Value[]? CallUsers(UserCode.Found? code, FunctionCall call)
    {
        if (code is null)
        {
            return null;
        }

        if (code.Function is { } function)
        {
            return CallFunction(function, code.File, call.Arguments, call.Outputs, code.Parent);
        }

        if (call.Arguments is not [] || call.Outputs > 0)
        {
            throw new MatlabException($"{call.Name}.m is a script, and not a function");
        }

        Workspace workspace = machine.Workspace;
        using Workspace.Visit visit = workspace.Enter(workspace.Current with { File = code.File });
        RunScript(code.File, call.Position);
        return [];
    }

    /// <summary>One call deeper, until it is disposed of.</summary>
    private readonly struct Level(Caller caller) : IDisposable
    {
        public void Dispose() => caller.depth--;
    }
}
