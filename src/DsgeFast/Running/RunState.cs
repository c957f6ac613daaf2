using System.Text;
using DsgeFast.Analysis;

namespace DsgeFast.Running;

/// <summary>What the commands of one run share, and leave for those after them.</summary>
internal sealed class RunState(RunOptions options)
{
    private readonly List<CommandResult> results = [];
    private readonly List<InputWarning> warnings = [];
    private readonly HashSet<InputWarning> said = [];
    private readonly StringBuilder printed = new();
    private Study? reported;
    private IReadOnlyList<string>? reportedVariables;

    public RunOptions Options => options;

    /// <summary>What the last estimation gave; null before the first.</summary>
    public ParameterSets? Estimates { get; set; }

    /// <summary>The last estimation that drew from a posterior, with its model and data.</summary>
    public (Posterior Posterior, Estimate Estimate)? LastDraws { get; set; }

    /// <summary>That of the last <c>stoch_simul</c> with <c>periods</c>.</summary>
    public SimulatedSample? LastSimulation { get; set; }

    public void Warn(InputWarning warning) => Warn([warning]);

    public void Warn(IEnumerable<InputWarning> noticed)
    {
        foreach (InputWarning warning in noticed.Where(said.Add))
        {
            warnings.Add(warning);
            options.OnWarning?.Invoke(warning);
        }
    }

    /// <summary>The command's model with its data.</summary>
    public Posterior CreatePosterior(FileCommand command)
    {
        Model model = command.Model;
        Posterior posterior = options.DataFile is { } path
            ? model.CreatePosterior(path)
            : model.CreatePosterior();
        Warn(posterior.Warnings);
        return posterior;
    }

    /// <summary>
    /// How the files of the command that is running begin, such as <c>3-forecast</c>.
    /// </summary>
    public string FilePrefix(string commandName) => $"{results.Count + 1}-{commandName}";

    /// <summary>Whether a name in the output folder is that of a command's file.</summary>
    public bool HasWritten(string name) =>
        results
            .Index()
            .Any(each =>
                name.StartsWith(
                    $"{each.Index + 1}-{each.Item.Name}",
                    StringComparison.OrdinalIgnoreCase
                )
            );

    /// <summary>A later study replaces an earlier one, unless only the earlier has data.</summary>
    public void OfferForReport(FileCommand command, Study study)
    {
        if (study.Posterior is null && reported?.Posterior is not null)
        {
            return;
        }

        bool listsSome = command.Variables.Count < command.Model.Variables.Count;
        reported = study;
        reportedVariables = listsSome ? command.Variables : null;
    }

    public RunResult Finish() =>
        new(results, warnings, reported, reportedVariables) { Printed = printed.ToString() };

    public void Add(CommandResult result)
    {
        if (options.OutputFolder is { } folder)
        {
            OutputFiles.SaveTables(folder, result.Analyses ?? [], FilePrefix(result.Name) + "-");
        }

        results.Add(result);
        options.OnResult?.Invoke(result);
    }

    public void Print(string text)
    {
        printed.Append(text);
        options.OnPrint?.Invoke(text);
    }
}
