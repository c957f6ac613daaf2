namespace DsgeFast;

/// <summary>What one command of a file found.</summary>
public sealed class CommandResult
{
    internal CommandResult(FileCommand command, SolveStatus status)
    {
        Name = command.Name;
        Position = command.Position;
        Status = status;
        IsError = command.FailsAt(status);
    }

    /// <summary>The command's keyword, such as <c>stoch_simul</c>.</summary>
    public string Name { get; }

    /// <summary>Where it stands.</summary>
    public SourcePosition Position { get; }

    /// <summary>Determinate, unless the model has no solution that the command can use.</summary>
    public SolveStatus Status { get; }

    /// <summary>The likely cause of any other status, in words; else empty.</summary>
    public string Diagnosis =>
        Status == SolveStatus.Determinate ? "" : Solution?.Diagnosis ?? Explain?.Invoke() ?? "";

    /// <summary>
    /// All its results, such as <c>steady_state</c>, <c>posterior</c> or <c>irfs/e</c>.
    /// </summary>
    public IReadOnlyList<Table> Tables => [.. Summaries, .. Analyses ?? []];

    /// <summary>
    /// The solution that it worked on; null for <c>resid</c> and <c>estimation</c>.
    /// </summary>
    public Solution? Solution { get; internal init; }

    /// <summary>
    /// For <c>estimation</c>, the likelihood and the prior at the starting values.
    /// </summary>
    public Evaluation? AtStart { get; internal init; }

    /// <summary>For <c>estimation</c>, unless it only evaluates the likelihood.</summary>
    public Estimate? Estimate { get; internal init; }

    /// <summary>The tables that restate the solution or the estimate, or list residuals.</summary>
    internal IReadOnlyList<Table> Summaries { get; init; } = [];

    /// <summary>The tables that its options ask for; null if it is no command for those.</summary>
    internal IReadOnlyList<Table>? Analyses { get; init; }

    /// <summary>The tables to show to people, after <c>noprint</c> and its like.</summary>
    internal IReadOnlyList<Table> Printed { get; init; } = [];

    /// <summary>
    /// Whether it rests on the solution's being unique, as a steady state does not.
    /// </summary>
    internal bool ShowsVerdict { get; init; }

    /// <summary>Whether its status ends the run, unless a <c>catch</c> takes it.</summary>
    internal bool IsError { get; }

    /// <summary>Where the decision rule is itself a result, the length of its responses.</summary>
    internal int? ResponsePeriods { get; init; }

    /// <summary>Gives the diagnosis where there is no solution to ask. It takes work.</summary>
    internal Func<string>? Explain { private get; init; }

    /// <summary>One of its <see cref="Tables"/>, by name.</summary>
    /// <exception cref="KeyNotFoundException">It has no such table.</exception>
    public Table this[string name]
    {
        get
        {
            if (Tables.FirstOrDefault(table => table.Name == name) is { } found)
            {
                return found;
            }

            string names = string.Join(", ", Tables.Select(table => table.Name));
            throw new KeyNotFoundException($"This {Name} has no table '{name}'. It has: {names}.");
        }
    }

    /// <summary>The result of analyses, which are made only where the solution is unique.</summary>
    internal static CommandResult OfAnalyses(
        FileCommand command,
        Solution solution,
        Func<IReadOnlyList<Table>> analyse
    )
    {
        IReadOnlyList<Table> tables = solution.Status == SolveStatus.Determinate ? analyse() : [];
        return new CommandResult(command, solution.Status)
        {
            Solution = solution,
            ShowsVerdict = true,
            Analyses = tables,
            Printed = tables,
        };
    }
}
