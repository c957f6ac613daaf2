namespace DsgeFast;

/// <summary>What a whole file gave.</summary>
public sealed class RunResult
{
    internal RunResult(
        IReadOnlyList<CommandResult> commands,
        IReadOnlyList<InputWarning> warnings,
        Study? study,
        IReadOnlyList<string>? studyVariables
    )
    {
        Commands = commands;
        Warnings = warnings;
        Study = study;
        StudyVariables = studyVariables;
    }

    /// <summary>That of the last command that ran; determinate where none did.</summary>
    public SolveStatus Status => Commands is [.., var last] ? last.Status : SolveStatus.Determinate;

    /// <summary>One for each command that computes something, in the order they ran.</summary>
    public IReadOnlyList<CommandResult> Commands { get; }

    /// <summary>What the file's own code printed, with <c>disp</c> and its like.</summary>
    public string Printed { get; internal init; } = "";

    /// <summary>What was noticed on the way.</summary>
    public IReadOnlyList<InputWarning> Warnings { get; }

    /// <summary>
    /// What to report on: the last estimation, or else the last <c>stoch_simul</c>, or else null.
    /// </summary>
    public Study? Study { get; }

    /// <summary>Those that the command behind <see cref="Study"/> lists; null for all.</summary>
    public IReadOnlyList<string>? StudyVariables { get; }

    /// <summary>The result of the last command of a name, such as <c>stoch_simul</c>.</summary>
    /// <exception cref="KeyNotFoundException">No such command ran.</exception>
    public CommandResult Last(string name)
    {
        if (Commands.LastOrDefault(command => command.Name == name) is { } found)
        {
            return found;
        }

        string cause = Commands is [.., { IsError: true } last]
            ? $" The run ended at {last.Name}. {last.Diagnosis}"
            : "";
        throw new KeyNotFoundException($"No {name} ran.{cause}");
    }
}
