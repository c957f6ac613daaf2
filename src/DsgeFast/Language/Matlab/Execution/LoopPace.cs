namespace DsgeFast.Language.Matlab.Execution;

/// <summary>
/// Refuses a loop as soon as it is plain that it would pass the limit on work, which a loop over
/// large arrays takes up to an hour to reach.
/// </summary>
internal sealed class LoopPace(Machine machine, MatlabLoop loop)
{
    /// <summary>The pace is measured over stretches, of which so many make the limit.</summary>
    private const int StretchesInLimit = 1000;

    /// <summary>Later rounds may be quicker, so the loop must be set to need many limits.</summary>
    private const int Margin = 10;

    /// <summary>What conditions commonly call. These give the same for the same arguments.</summary>
    private static readonly HashSet<string> SteadyFunctions = Keywords.Words(
        "true false abs max min sum norm any all length numel size isempty"
    );

    private readonly Arithmetic math = machine.Math;
    private readonly int earlierFailures = machine.Failures.Count;
    private long workAtMark = machine.Math.Work;
    private long roundAtMark;

    private IEnumerable<Statement> Statements => loop.Body.SelectMany(SyntaxParts.WithInner);

    /// <param name="round">The number of rounds so far.</param>
    /// <param name="rounds">Of a <c>for</c> loop, the number in all.</param>
    public void Check(long round, double rounds)
    {
        // A loop of statements that cannot be run is given up before the limit, and ends no run.
        long work = math.Work - workAtMark;
        if (work < math.Limit / StretchesInLimit || machine.Failures.Count > earlierFailures)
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
        if (loop.Variable is null && loop.Head.Names().All(KeepsItsValue))
        {
            throw new InputException(
                $"This loop has no break or return, and its condition never changes. {outlook}"
            );
        }

        bool isFarTooLong = workLeft > (double)Margin * math.Limit;
        if (loop.Variable is not null && isFarTooLong && Statements.All(KeepsItsPace))
        {
            throw new InputException($"This loop has no break or return. {outlook}");
        }
    }

    /// <summary>Within a <c>try</c>, an error is one too.</summary>
    private bool HasWayOut() =>
        machine.Failures.IsCatching
        || Statements.Any(statement => statement is MatlabJump { Keyword: not "continue" });

    /// <summary>A branch may make the first rounds far slower, and may hide in a function.</summary>
    private bool KeepsItsPace(Statement statement) =>
        statement switch
        {
            MatlabChoice or MatlabLoop { Variable: null } => false,
            MatlabAction action => !action.Value.Names().Any(MayRunUsersCode),
            _ => true,
        };

    private bool MayRunUsersCode(string name) =>
        machine.Workspace.Peek(name) switch
        {
            null => name is "eval" or "feval" or "run" || IsUsers(name),
            var value => value is Handle,
        };

    /// <summary>Any function may change a global, or Dynare's structures.</summary>
    private bool KeepsItsValue(string name)
    {
        Workspace workspace = machine.Workspace;
        if (workspace.Peek(name) is null)
        {
            return SteadyFunctions.Contains(name) && !IsUsers(name);
        }

        return !workspace.IsGlobal(name)
            && !workspace.IsHosts(name)
            && !machine.Effects.MaySet(name, Statements)
            && HoldsOnlyNumbers(workspace.Find(name));
    }

    private static bool HoldsOnlyNumbers(Value? value) =>
        value is Struct structure
            ? structure.Fields.Values.All(field => field is Matrix)
            : value is Matrix;

    private bool IsUsers(string name) => machine.UserCode.Find(name, loop.Position) is not null;
}
