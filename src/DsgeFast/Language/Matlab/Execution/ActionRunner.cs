using DsgeFast.Language.Matlab.Functions;

namespace DsgeFast.Language.Matlab.Execution;

/// <summary>
/// Runs assignments and calls, and shows their values where no semicolon follows.
/// </summary>
internal sealed class ActionRunner(Machine machine)
{
    public const string LastAnswer = "ans";

    private Evaluator Evaluator => machine.Evaluator;

    public void Run(MatlabAction action)
    {
        if (action.Suspicion is { } suspicion)
        {
            machine.Host.Warn(new InputWarning(suspicion, action.Position));
        }

        string? name = action.Value.RootName();
        if (name is not null && PassedOver.Contains(name) && !IsUsers(name, action))
        {
            PassOver(action, name);
        }
        else if (DisplayedVariable(action) is { } variable)
        {
            machine.Printer.Show(variable.Name, Evaluator.Evaluate(variable));
        }
        else if (action.Targets is [])
        {
            RunCall(action, name);
        }
        else
        {
            Assign(action);
            if (action.IsShown)
            {
                action.Targets.ForEach(ShowTarget);
            }
        }
    }

    /// <summary>
    /// Whether text on the screen is missing for a failure. A call that is itself unknown may never
    /// have had any.
    /// </summary>
    public static bool LosesText(MatlabAction action, Unknown cause) =>
        (action.Value.RootName(), action.Value) switch
        {
            ("fprintf" or "fputs", CallSyntax { Arguments: [NameSyntax, _, ..] }) => false,
            ({ } name, _) when PrintFunctions.Names.Contains(name) => true,
            _ => action.IsShown && cause.Position != action.Position,
        };

    /// <summary>Only a pair of brackets or quotes deletes, and no other empty value.</summary>
    private static bool IsDeletion(Syntax value) =>
        value is ArraySyntax { Rows: [], HasBraces: false } or TextSyntax { Text: "" };

    private bool IsUsers(string name, MatlabAction action) =>
        machine.Workspace.Peek(name) is not null
        || machine.UserCode.Find(name, action.Position) is not null;

    /// <summary><c>display(x)</c> shows the name too.</summary>
    private NameSyntax? DisplayedVariable(MatlabAction action) =>
        action is { Targets: [], Value: CallSyntax call }
        && call is { Target: NameSyntax { Name: "display" }, Arguments: [NameSyntax shown] }
        && !IsUsers("display", action)
            ? shown
            : null;

    private void PassOver(MatlabAction action, string name)
    {
        Unknown result = machine.Caller.ResultOfPassedOver(name, action.Text, action.Position);
        action.Targets.ForEach(target => machine.Assigner.ReplaceWhole(target, result));
    }

    private void RunCall(MatlabAction action, string? name)
    {
        bool isPrint = name is not null && PrintFunctions.Names.Contains(name);
        Value[] values = isPrint ? machine.Math.Untraced(Evaluate) : Evaluate();
        bool isVariable =
            action.Value is NameSyntax && machine.Workspace.Peek(name ?? "") is not null;
        foreach (Value value in values)
        {
            if (!isVariable)
            {
                machine.Workspace.Set(LastAnswer, value);
            }

            if (action.IsShown)
            {
                machine.Printer.Show(isVariable ? action.Text : LastAnswer, value);
            }
        }

        Value[] Evaluate() => Evaluator.EvaluateMany(action.Value, outputs: 0);
    }

    private void Assign(MatlabAction action)
    {
        if (action.Targets is [CallSyntax { HasBraces: false } part] && IsDeletion(action.Value))
        {
            machine.Assigner.Delete(part);
            return;
        }

        if (action is { HasBracketedTargets: false, Targets: [var target] })
        {
            AssignOne(target, Evaluator.EvaluateOrUnknown(action.Value));
            return;
        }

        List<Syntax> targets = [.. action.Targets.SelectMany(machine.Assigner.Expand)];
        Value[] values = Evaluator.EvaluateMany(action.Value, targets.Count);
        for (int i = 0; i < targets.Count; i++)
        {
            machine.Assigner.Assign(targets[i], values[i]);
        }
    }

    /// <summary>Where only the result is unknown, the call has had its other effects.</summary>
    private void AssignOne(Syntax target, Value value)
    {
        if (value is not Unknown cause)
        {
            machine.Assigner.Assign(target, value);
            return;
        }

        machine.Assigner.ReplaceWhole(target, cause);
        machine.Failures.Report(cause, target.Position);
    }

    /// <summary>
    /// MATLAB shows the whole variable. Dynare's structures are too long for that.
    /// </summary>
    private void ShowTarget(Syntax target)
    {
        if (target.RootName() is not { } name || machine.Workspace.IsHosts(name))
        {
            return;
        }

        if (!machine.Printer.IsFull && machine.Workspace.Find(name) is { } value)
        {
            machine.Printer.Show(name, value);
        }
    }
}
