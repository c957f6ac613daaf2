using DsgeFast.Language.Matlab.Functions;

namespace DsgeFast.Language.Matlab.Execution;

/// <summary>
/// What stands behind <c>@(x) ...</c> or <c>@name</c>. It keeps the values that its variables had
/// when it was made, and the local functions that it could see.
/// </summary>
internal sealed class Closure(
    Machine machine,
    HandleSyntax syntax,
    Dictionary<string, Value> captured,
    List<Statement> file
)
{
    public static Handle Capture(Machine machine, HandleSyntax syntax)
    {
        Dictionary<string, Value> captured = [];
        foreach (string name in syntax.Parameters is null ? [] : syntax.Names())
        {
            if (machine.Workspace.Find(name) is { } value)
            {
                captured[name] = value;
            }
        }

        machine.Math.Spend(WorkCost.Scope + WorkCost.Listing(captured.Count));
        Closure closure = new(machine, syntax, captured, machine.Workspace.Current.File);
        return new Handle(closure.Call) { Text = syntax.Text };
    }

    /// <summary>
    /// An argument that gives a function: a handle, or the text of one or its name.
    /// </summary>
    public static Handle FromArgument(Machine machine, Value function, SourcePosition position)
    {
        if (function is Handle handle)
        {
            return handle;
        }

        string text = function.AsText().Trim();
        string code = text.StartsWith('@') ? text : "@" + text;
        machine.Math.Spend(WorkCost.Parsing(code));
        if (
            FileParser.ParseMatlab(code, position)
            is not [MatlabAction { Value: HandleSyntax read }]
        )
        {
            throw new MatlabException($"{Excerpt.Quoted(text)} is not a function");
        }

        // Text sees no variables.
        Closure closure = new(machine, read, captured: [], machine.Workspace.Current.File);
        return new Handle(closure.Call) { Text = read.Text };
    }

    private Value[] Call(Value[] arguments, int outputs)
    {
        Workspace workspace = machine.Workspace;
        machine.Math.Spend(WorkCost.Scope + WorkCost.Listing(captured.Count));
        if (syntax is { Parameters: null, Body: NameSyntax name })
        {
            using Workspace.Visit inFile = workspace.Enter(workspace.Current with { File = file });
            return machine.Caller.Call(
                new FunctionCall(name.Name, arguments, outputs, name.Position)
            );
        }

        Scope scope = new()
        {
            Slots = new(captured),
            File = file,
            Outer = workspace.Current,
        };
        Caller.Bind(syntax.Parameters ?? [], arguments, scope.Slots);
        using Workspace.Visit visit = workspace.Enter(scope);
        return machine.Evaluator.EvaluateMany(syntax.Body, outputs);
    }
}
