using System.Runtime.CompilerServices;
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
    Scope maker
)
{
    private readonly List<Statement> file = maker.File;

    /// <summary>The maker's variables are kept alive only where nested functions need them.</summary>
    private readonly Scope origin = maker
        is { Parent: not null }
            or { Function.Nested: not [] and not null }
        ? maker
        : maker.Origin ?? machine.Workspace.Base;

    private bool? isContained;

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
        return new Closure(machine, syntax, captured, machine.Workspace.Current).ToHandle();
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
        return new Closure(machine, read, captured: [], machine.Workspace.Current).ToHandle();
    }

    private Handle ToHandle() => new(Call, syntax.Text, IsContained);

    private bool IsContained()
    {
        // Handles may hold each other to any depth.
        if (isContained is null && RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            using Workspace.Visit visit = machine.Workspace.Enter(NewScope());
            isContained = machine.Effects.SetsNothing(syntax);
        }

        return isContained == true;
    }

    private Scope NewScope() =>
        new()
        {
            Slots = new(captured),
            File = file,
            Outer = machine.Workspace.Current,
            Origin = origin,
        };

    private Value[] Call(Value[] arguments, int outputs)
    {
        Workspace workspace = machine.Workspace;
        machine.Math.Spend(WorkCost.Scope + WorkCost.Listing(captured.Count));
        if (syntax is { Parameters: null, Body: NameSyntax name })
        {
            Scope seen = workspace.Current with { File = file, Origin = origin };
            using Workspace.Visit inFile = workspace.Enter(seen);
            return machine.Caller.Call(
                new FunctionCall(name.Name, arguments, outputs, name.Position)
            );
        }

        Scope scope = NewScope();
        Caller.Bind(syntax.Parameters ?? [], arguments, scope.Slots);
        using Workspace.Visit visit = workspace.Enter(scope);
        return machine.Evaluator.EvaluateMany(syntax.Body, outputs);
    }
}
