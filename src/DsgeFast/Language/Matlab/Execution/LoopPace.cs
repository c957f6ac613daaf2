namespace DsgeFast.Language.Matlab.Execution;

/// <summary>
/// Refuses a loop as soon as it is plain that it would pass the limit on work, which a loop over
/// large arrays takes minutes to reach.
/// </summary>
internal sealed class LoopPace(Machine machine, MatlabLoop loop)
{
    /// <summary>The pace is measured over stretches, of which so many make the limit.</summary>
    private const int StretchesInLimit = 100;

    /// <summary>Later rounds may be quicker, so the loop must be set to need many limits.</summary>
    private const int Margin = 10;

    private readonly Arithmetic math = machine.Math;
    private readonly int earlierFailures = machine.Failures.Count;
    private long workAtMark = machine.Math.Work;
    private long roundAtMark;

    /// <param name="round">The number of rounds so far.</param>
    /// <param name="rounds">Of a <c>for</c> loop, the number in all.</param>
    public void Check(long round, double rounds)
    {
        long work = math.Work - workAtMark;

        // A loop of statements that cannot be run is given up before the limit, and ends no run.
        if (work < math.Limit / StretchesInLimit || machine.Failures.Count > earlierFailures)
        {
            return;
        }

        // The first stretch may hold work that is done once only.
        double left = IsEndless() ? double.PositiveInfinity : rounds - round;
        double workLeft = left * work / Math.Max(round - roundAtMark, 1);
        if (roundAtMark > 0 && workLeft > (double)Margin * math.Limit && !HasWayOut(loop.Body))
        {
            throw new InputException(
                $"This loop has no break or return, and would exceed the limit of {math.Limit:N0} "
                    + "steps."
            );
        }

        workAtMark = math.Work;
        roundAtMark = round;
    }

    private bool IsEndless() =>
        loop is { Variable: null, IsTestedLast: false }
        && loop.Head is NumberSyntax or NameSyntax { Name: "true" };

    private static bool HasWayOut(IEnumerable<Statement> body) =>
        body.Any(statement =>
            statement switch
            {
                MatlabJump jump => jump.Keyword != "continue",
                MatlabChoice choice => HasWayOut(choice.Branches.SelectMany(one => one.Body)),
                MatlabLoop inner => HasWayOut(inner.Body),
                _ => false,
            }
        );
}
