using DsgeFast.Language.Matlab.Execution;

namespace DsgeFast.Language.Matlab.Functions;

/// <summary>Functions that run other code.</summary>
internal sealed class CodeFunctions(Machine machine)
{
    private Workspace Workspace => machine.Workspace;

    public Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("eval", [var code]) => Eval(code.AsText(), call),
            ("eval", [var code, var handler]) when call.Outputs == 0 => Try(code, handler, call),
            ("evalin", [var scope, var code]) => EvalIn(ScopeNamed(scope), code.AsText(), call),
            ("assignin", [var scope, var name, var value]) => AssignIn(scope, name, value, call),
            ("feval", [var function, .. var rest]) => HandleOf(function, call)
                .Call(rest, call.Outputs),
            ("str2func", [var text]) => [HandleOf(text, call)],
            ("str2num", [Matrix text]) => NumbersIn(text, call),
            ("run", [var script]) => Run(script.AsText(), call),
            _ => null,
        };

    private Handle HandleOf(Value function, FunctionCall call) =>
        Closure.FromArgument(machine, function, call.Position);

    private Scope ScopeNamed(Value name) =>
        name.AsText() switch
        {
            "base" => Workspace.Base,
            "caller" => Workspace.Current.Outer ?? Workspace.Base,
            _ => throw MatlabException.Raised("the workspace must be 'base' or 'caller'"),
        };

    /// <summary>A block that is not closed fails like any other statement.</summary>
    private List<Statement> Parse(string code, FunctionCall call)
    {
        machine.Math.Spend(WorkCost.Parsing(code));
        try
        {
            return FileParser.ParseMatlab(code, call.Position);
        }
        catch (InputException error) when (MatlabActionParser.IsSyntaxError(error))
        {
            throw new MatlabException(error.Message.TrimEnd('.'));
        }
    }

    /// <summary>The code is an expression where a value is wanted, and else statements.</summary>
    private Value[] Eval(string code, FunctionCall call)
    {
        List<Statement> statements = Parse(code, call);
        if (call.Outputs == 0)
        {
            return RequireNoJump(machine.Caller.RunScript(statements, call.Position));
        }

        if (statements is not [MatlabAction { Targets: [] } expression])
        {
            throw new MatlabException("the text of eval is not an expression");
        }

        return machine.Evaluator.EvaluateMany(expression.Value, call.Outputs);
    }

    private Value[] Try(Value code, Value handler, FunctionCall call)
    {
        List<MatlabBranch> branches =
        [
            new(Condition: null, Parse(code.AsText(), call)),
            new(Condition: null, Parse(handler.AsText(), call)),
        ];
        MatlabChoice attempt = new(call.Position, Subject: null, branches, "eval") { IsTry = true };
        return RequireNoJump(machine.Caller.RunScript([attempt], call.Position));
    }

    private Value[] RequireNoJump(Flow flow)
    {
        if (flow != Flow.Next && !machine.IsStopped)
        {
            throw new MatlabException("a jump out of eval is not supported");
        }

        return [];
    }

    private Value[] EvalIn(Scope scope, string code, FunctionCall call)
    {
        using Workspace.Visit visit = Workspace.Enter(scope);
        return Eval(code, call);
    }

    /// <summary>The text sees no variables.</summary>
    private Value[] NumbersIn(Matrix text, FunctionCall call)
    {
        string code = $"[{string.Join(';', text.UnpaddedRows())}]";
        return EvalIn(new Scope { Outer = Workspace.Current }, code, call with { Outputs = 1 });
    }

    private Value[] AssignIn(Value scope, Value name, Value value, FunctionCall call)
    {
        using Workspace.Visit visit = Workspace.Enter(ScopeNamed(scope));
        machine.Assigner.Assign(new NameSyntax(call.Position, name.AsText()), value);
        return [];
    }

    private Value[] Run(string script, FunctionCall call)
    {
        const string Extension = ".m";
        bool hasExtension = script.EndsWith(Extension, StringComparison.Ordinal);
        string name = hasExtension ? script[..^Extension.Length] : script;
        return machine.Caller.Call(new FunctionCall(name, [], Outputs: 0, call.Position));
    }
}
