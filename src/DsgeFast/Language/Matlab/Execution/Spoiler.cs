namespace DsgeFast.Language.Matlab.Execution;

/// <summary>
/// Marks as <see cref="Unknown"/> all that a statement could have set, had it been run. Where that
/// could be anything, it tells the host.
/// </summary>
internal sealed class Spoiler(Machine machine)
{
    private Effects Effects => machine.Effects;

    /// <summary>Gives the farthest jump that may have left the statements.</summary>
    public Flow Spoil(IEnumerable<Statement> body, Unknown cause) =>
        Spoil(body, cause, isInSpoiledLoop: false);

    /// <summary>The name in <c>set_param_value('name', value)</c>, or else null.</summary>
    private static string? ParameterSetBy(MatlabAction action) =>
        action.Value is CallSyntax { Arguments: [TextSyntax, _] }
            ? action.WordsAfter("set_param_value").FirstOrDefault()
            : null;

    private Flow Spoil(IEnumerable<Statement> body, Unknown cause, bool isInSpoiledLoop)
    {
        Flow farthest = Flow.Next;
        foreach (Statement statement in body)
        {
            machine.Failures.Spend(WorkCost.Host, statement.Position);
            Flow flow = SpoilStatement(statement, cause, isInSpoiledLoop);
            farthest = flow > farthest ? flow : farthest;
        }

        return farthest;
    }

    private Flow SpoilStatement(Statement statement, Unknown cause, bool isInSpoiledLoop)
    {
        switch (statement)
        {
            case MatlabAction action:
                SpoilAction(action, cause, isInSpoiledLoop);
                return Flow.Next;
            case MatlabChoice choice:
                SpoilByHeads(choice, cause);
                SpoilVariable(choice.CaughtName, cause);
                return Spoil(choice.Branches.SelectMany(one => one.Body), cause, isInSpoiledLoop);
            case MatlabLoop loop:
                SpoilByHeads(loop, cause);
                SpoilVariable(loop.Variable, cause);
                Flow flow = Spoil(loop.Body, cause, isInSpoiledLoop: true);
                return flow == Flow.MayReturn ? flow : Flow.Next;
            case MatlabJump jump:
                return jump.Keyword == "return" ? Flow.MayReturn : Flow.MayLeaveRound;
            case MatlabFunction:
                return Flow.Next;
            default:
                machine.HandToHost(statement, doubt: cause);
                return Flow.Next;
        }
    }

    /// <summary>A condition or a range may call a function that sets a global.</summary>
    private void SpoilByHeads(Statement block, Unknown cause)
    {
        if (!block.Heads().All(Effects.SetsNothing))
        {
            machine.Failures.Obstruct(cause);
        }
    }

    private void SpoilVariable(string? name, Unknown cause)
    {
        if (name is not null)
        {
            machine.Workspace.Set(name, cause);
        }
    }

    private void SpoilAction(MatlabAction action, Unknown cause, bool isInSpoiledLoop)
    {
        if (ParameterSetBy(action) is { } parameter)
        {
            Carry(cause, () => machine.Host.SetParameter(parameter, cause));
            return;
        }

        // A global that may be declared may be set, and a variable that may be cleared is in doubt.
        string[] globals = [.. action.WordsAfter("global")];
        string[] cleared = [.. action.WordsAfter("clear")];
        bool isScoping = globals is not [] || (cleared is not [] && cleared.All(IsPlainName));
        if (isScoping)
        {
            Array.ForEach(globals, machine.Workspace.DeclareGlobal);
            Array.ForEach(cleared, name => SpoilVariable(name, cause));
            return;
        }

        bool isFileCall = machine.Builtins.Files.Spoil(action, cause, isInSpoiledLoop);
        if (!isFileCall && !Effects.SetsOnlyItsTargets(action))
        {
            machine.Failures.Obstruct(cause);
        }

        if (Effects.MaySetLastAnswer(action))
        {
            SpoilVariable(ActionRunner.LastAnswer, cause);
        }

        foreach (Syntax target in action.Targets)
        {
            Carry(cause, () => machine.Assigner.ReplaceWhole(target, cause));
        }
    }

    private bool IsPlainName(string word) =>
        word is not ("all" or "global" or "variables")
        && Scanner.IsName(word)
        && !machine.Workspace.IsHosts(word);

    private void Carry(Unknown cause, Action mark)
    {
        try
        {
            mark();
        }
        catch (MatlabException)
        {
            // There is no such place to carry the failure.
            machine.Failures.Obstruct(cause);
        }
    }
}
