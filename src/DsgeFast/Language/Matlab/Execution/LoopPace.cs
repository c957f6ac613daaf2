namespace DsgeFast.Language.Matlab.Execution;

/// <summary>
/// Refuses a loop as soon as it is plain that it would pass the limit on work, which a loop over
/// large arrays takes up to an hour to reach.
/// </summary>
internal sealed class LoopPace(Machine machine, MatlabLoop loop)
{
    /// <summary>The pace is measured over stretches, of which so many make the limit.</summary>
    private const int StretchesInLimit = 1000;

    /// <summary>A branch may make the first rounds far slower than the rest.</summary>
    private const int StretchesForBranches = 100;

    /// <summary>Later rounds may be quicker, so the loop must be set to need many limits.</summary>
    private const int Margin = 10;

    private readonly Arithmetic math = machine.Math;
    private readonly int earlierFailures = machine.Failures.Count;
    private readonly long workAtStart = machine.Math.Work;
    private long workAtMark = machine.Math.Work;
    private long roundAtMark;

    private long Stretch => math.Limit / StretchesInLimit;

    private IEnumerable<Statement> Statements => loop.Body.SelectMany(SyntaxParts.WithInner);

    /// <param name="round">The number of rounds so far.</param>
    /// <param name="rounds">Of a <c>for</c> loop, the number in all.</param>
    public void Check(long round, double rounds)
    {
        // A loop of statements that cannot be run is given up before the limit, and ends no run.
        long work = math.Work - workAtMark;
        if (work < Stretch || machine.Failures.Count > earlierFailures)
        {
            return;
        }

        // The first stretch may hold work that is done once only.
        if (roundAtMark > 0 && !HasWayOut())
        {
            double workPerRound = (double)work / (round - roundAtMark);
            RefuseIfHopeless(workLeft: (rounds - round) * workPerRound);
        }

        workAtMark = math.Work;
        roundAtMark = round;
    }

    private void RefuseIfHopeless(double workLeft)
    {
        string outlook = $"It would exceed the limit of {math.Limit:N0} steps.";
        if (loop.Variable is null && KeepsItsCondition())
        {
            throw new InputException(
                $"This loop has no break or return, and its condition never changes. {outlook}"
            );
        }

        if (loop.Variable is not null && IsFarTooLong(workLeft))
        {
            throw new InputException($"This loop has no break or return. {outlook}");
        }
    }

    /// <summary>Within a <c>try</c>, an error is one too.</summary>
    private bool HasWayOut() =>
        machine.Failures.IsCatching
        || Statements.Any(statement => statement is MatlabJump { Keyword: not "continue" });

    private bool IsFarTooLong(double workLeft)
    {
        bool isPaceKnown =
            math.Work - workAtStart > StretchesForBranches * Stretch
            || !Statements.OfType<MatlabChoice>().Any();
        return isPaceKnown && workLeft > (double)Margin * math.Limit;
    }

    /// <summary>Whether the condition reads only numbers that the body leaves alone.</summary>
    private bool KeepsItsCondition()
    {
        HashSet<string> tested = [.. loop.Head.Names()];
        tested.RemoveWhere(name =>
            name is "true" or "false" && machine.Workspace.Peek(name) is null
        );
        return tested.All(name =>
            !machine.Effects.MaySet(name, Statements) && machine.Workspace.Find(name) is Matrix
        );
    }
}
