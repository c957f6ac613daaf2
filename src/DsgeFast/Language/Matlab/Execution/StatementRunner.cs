using DsgeFast.Language.Matlab.Functions;

namespace DsgeFast.Language.Matlab.Execution;

/// <summary>Runs statements, and hands one that fails to the <see cref="Spoiler"/>.</summary>
internal sealed class StatementRunner(Machine machine)
{
    private readonly ActionRunner actions = new(machine);

    private Failures Failures => machine.Failures;

    /// <summary>A jump that may have left a file puts all that follows in doubt.</summary>
    public Flow RunFile(List<Statement> file)
    {
        foreach (Statement statement in file)
        {
            Flow flow = Run([statement]);
            if (flow >= Flow.MayLeaveRound && Failures.Latest is { } cause)
            {
                Failures.Obstruct(cause);
                machine.Spoiler.Spoil([statement], cause);
            }
            else if (flow != Flow.Next)
            {
                return flow;
            }
        }

        return Flow.Next;
    }

    /// <summary>Where it may have returned early, all that it sets is unknown.</summary>
    public void RunFunction(MatlabFunction function)
    {
        if (Run(function.Body) >= Flow.MayLeaveRound && Failures.Latest is { } cause)
        {
            machine.Spoiler.Spoil(function.Body, cause);
        }
    }

    /// <summary>
    /// Runs the body of a <c>try</c>, and gives the error that ends it, or null. After a statement
    /// that cannot be run here, MATLAB may have gone on or may have run the handler.
    /// </summary>
    private MatlabException? Try(MatlabChoice choice, out Flow flow)
    {
        List<Statement> body = choice.Branches[0].Body;
        bool wasCatching = Failures.IsCatching;
        Unknown? earlier = Failures.Latest;
        Failures.IsCatching = true;
        Failures.Latest = null;
        flow = Flow.Next;
        try
        {
            for (int i = 0; i < body.Count && flow == Flow.Next; i++)
            {
                MatlabException? error = RunCatching(body[i], out flow);
                if (Failures.Latest is { } doubt)
                {
                    MatlabBranch rest = new(Condition: null, body[i..]);
                    MatlabChoice unfinished = choice with
                    {
                        Branches = [rest, .. choice.Branches[1..]],
                    };
                    flow = machine.Spoiler.Spoil([unfinished], doubt);
                    return null;
                }

                if (error is not null)
                {
                    return error;
                }
            }

            return null;
        }
        finally
        {
            Failures.IsCatching = wasCatching;
            Failures.Latest ??= earlier;
        }
    }

    private MatlabException? RunCatching(Statement statement, out Flow flow)
    {
        flow = Flow.Next;
        MatlabException error;
        try
        {
            flow = Run([statement]);
            return null;
        }
        catch (MatlabException raised) when (raised.IsRaised)
        {
            error = raised;
        }

        Failures.Spend(WorkCost.CaughtError, statement.Position);
        Failures.LastCaught = error;
        return error;
    }

    private Flow Run(List<Statement> body)
    {
        foreach (Statement statement in body)
        {
            Flow flow = Run(statement);
            if (machine.IsStopped)
            {
                return Flow.Return;
            }

            if (flow != Flow.Next)
            {
                return flow;
            }
        }

        return Flow.Next;
    }

    /// <summary>Each kind of statement has a line here, and one in <see cref="Spoiler"/>.</summary>
    private Flow Run(Statement statement) =>
        statement switch
        {
            MatlabAction action => RunAction(action),
            MatlabChoice { IsTry: true } choice => RunTry(choice),
            MatlabChoice choice => RunChoice(choice),
            MatlabLoop loop => RunLoop(loop),
            MatlabJump { Keyword: "break" } => Flow.Break,
            MatlabJump { Keyword: "continue" } => Flow.Continue,
            MatlabJump => Flow.Return,
            MatlabFunction function => Define(function),
            _ => RunInHost(statement),
        };

    private Flow RunAction(MatlabAction action)
    {
        if (
            Failures.Attempt(action.Position, action.Text, () => actions.Run(action))
            is not { } cause
        )
        {
            return Flow.Next;
        }

        if (ActionRunner.LosesText(action, cause))
        {
            machine.Printer.NoteLeftOut(action.Position, cause);
        }

        return Spoil(action, cause);
    }

    private Flow RunTry(MatlabChoice choice)
    {
        if (Try(choice, out Flow flow) is not { } error)
        {
            return flow;
        }

        if (choice.CaughtName is { } name)
        {
            machine.Workspace.Set(name, ErrorFunctions.Describe(error));
        }

        return choice.Branches is [_, var handler] ? Run(handler.Body) : Flow.Next;
    }

    private Flow RunChoice(MatlabChoice choice)
    {
        MatlabBranch? taken = null;
        if (Failures.Attempt(choice.Position, choice.Text, Choose) is { } cause)
        {
            return Spoil(choice, cause);
        }

        return taken is null ? Flow.Next : Run(taken.Body);

        void Choose()
        {
            taken = TakenBranch(choice);
        }
    }

    private MatlabBranch? TakenBranch(MatlabChoice choice)
    {
        Value? subject = choice.Subject is null ? null : machine.Evaluator.Evaluate(choice.Subject);
        foreach (MatlabBranch branch in choice.Branches)
        {
            bool isTaken = (branch.Condition, subject) switch
            {
                (null, _) => true,
                ({ } condition, null) => machine.Chains.Holds(condition),
                ({ } label, { } given) => MatchesCase(given, machine.Evaluator.Evaluate(label)),
            };
            if (isTaken)
            {
                return branch;
            }
        }

        return null;
    }

    /// <summary>A label in braces matches if any of its items does.</summary>
    private bool MatchesCase(Value subject, Value label)
    {
        if (label is not Cells alternatives)
        {
            Matrix given = subject.AsMatrix();
            Matrix wanted = label.AsMatrix();
            return given.IsText == wanted.IsText && machine.Operators.AreEqual(given, wanted);
        }

        foreach (Value alternative in alternatives.Items)
        {
            machine.Math.Descend(alternative);
            if (MatchesCase(subject, alternative))
            {
                return true;
            }
        }

        return false;
    }

    private Flow RunLoop(MatlabLoop loop)
    {
        LoopHeader header = new(machine, loop);
        Action advance = header.Advance;
        while (true)
        {
            if (Failures.Attempt(loop.Position, loop.Text, advance) is { } cause)
            {
                return Spoil(loop, cause);
            }

            Flow flow = header.IsFinished ? Flow.Break : RunRound(loop.Body);
            switch (flow)
            {
                case Flow.Break:
                    return Flow.Next;
                case Flow.MayLeaveRound when Failures.Latest is { } doubt:
                    return Spoil(loop, doubt);
                case Flow.Return or Flow.MayReturn:
                    return flow;
            }
        }
    }

    /// <summary>
    /// A long loop on unknown values would meet the limit on work and so end the run. Before that it
    /// is given up, as if it may have been left.
    /// </summary>
    private Flow RunRound(List<Statement> body)
    {
        int failures = Failures.Count;
        Flow flow = Run(body);
        bool isInVain = Failures.Count > failures && Failures.AreTooMany;
        return isInVain && flow is Flow.Next or Flow.Continue ? Flow.MayLeaveRound : flow;
    }

    private Flow Define(MatlabFunction function)
    {
        machine.UserCode.Define(function);
        return Flow.Next;
    }

    private Flow RunInHost(Statement statement)
    {
        machine.HandToHost(statement, doubt: null);
        return Flow.Next;
    }

    private Flow Spoil(Statement statement, Unknown cause)
    {
        Flow flow = machine.Spoiler.Spoil([statement], cause);
        Failures.Report(cause, statement.Position);
        return flow;
    }
}
