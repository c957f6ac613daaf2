using System.Text;
using DsgeFast.Analysis;
using DsgeFast.Foundation;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling.Building.Values;
using DsgeFast.Running.Functions;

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

    /// <summary>What the file's MATLAB code gets from this run.</summary>
    public Surroundings Surroundings =>
        new()
        {
            Print = Print,
            Warn = warning => Warn([warning]),
            Seed = options.Seed,
            Functions = new DynareFunctions(this).Call,
        };

    /// <summary>Runs a command of the file. False where the run cannot go on.</summary>
    public bool CarryOut(FileCommand command)
    {
        CommandResult result = Compute(command, options.OnStart);
        Add(result);
        if (result.Status == SolveStatus.Determinate)
        {
            return true;
        }

        if (result.LetsRunGoOn)
        {
            string message =
                $"This {command.Name} ends with the status {StatusKeys.Of(result.Status)}. "
                + "The file goes on.";
            Warn([new InputWarning(message, command.Position)]);
        }

        return result.LetsRunGoOn;
    }

    /// <summary>
    /// Runs a command only for what it leaves in <c>oo_</c>. Where it cannot be run, that is unknown.
    /// </summary>
    public bool CarryOutForResults(FileCommand command)
    {
        try
        {
            Compute(command, onStart: null);
        }
        catch (InputException refusal)
        {
            string reason = refusal.Message.TrimEnd('.');
            command.Values.Results.Spoil(new Unknown(command.Position, command.Name, reason));
        }

        return true;
    }

    /// <summary>Runs a command that the file's code calls. It is no entry, and writes no file.</summary>
    public CommandResult CallAsFunction(FileCommand command)
    {
        RunState aside = new(
            options with
            {
                OutputFolder = null,
                OnWarning = warning => Warn([warning]),
            }
        );
        CommandResult result = aside.Compute(command, onStart: null);
        LastSimulation = aside.LastSimulation ?? LastSimulation;
        options.OnCall?.Invoke(result);
        return result;
    }

    public void RequireFirstOrder(FileCommand command)
    {
        if (command.IsFirstOrder || options.AtFirstOrder)
        {
            return;
        }

        int? order = command.Model.Definition.Options.Order;
        string asked = order is null ? "order 2, Dynare's default" : $"order={order}";
        string message =
            $"This {command.Name} asks for {asked}, and only first order is supported. "
            + "Run it at first order with --order 1.";
        throw new InputException(message, command.Position);
    }

    public void Warn(IEnumerable<InputWarning> noticed)
    {
        foreach (InputWarning warning in noticed.Where(said.Add))
        {
            warnings.Add(warning);
            options.OnWarning?.Invoke(warning);
        }
    }

    /// <summary>The command's model with its data.</summary>
    public Posterior CreatePosterior(FileCommand command) => CreatePosterior(command.Model);

    public Posterior CreatePosterior(Model model)
    {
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

    private CommandResult Compute(FileCommand command, Action<FileCommand>? onStart)
    {
        CommandKind kind = CommandTable.Require(command);
        if (kind.DependsOnOrder)
        {
            RequireFirstOrder(command);
        }

        Warn(command.Model.Warnings);
        if (kind.WarnsOfOmissions)
        {
            Warn(OutputOptions.Omissions(command));
        }

        onStart?.Invoke(command);
        try
        {
            return kind.Run(command, this);
        }
        catch (InputException error) when (error.Position.File is null)
        {
            // An analysis knows no file, so its refusal gets the place of the command.
            throw new InputException(error.Message, command.Position);
        }
    }

    private void Add(CommandResult result)
    {
        if (options.OutputFolder is { } folder)
        {
            OutputFiles.SaveTables(folder, result.Analyses ?? [], FilePrefix(result.Name) + "-");
        }

        results.Add(result);
        options.OnResult?.Invoke(result);
    }

    private void Print(string text)
    {
        printed.Append(text);
        options.OnPrint?.Invoke(text);
    }
}
