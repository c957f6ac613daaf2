using System.Diagnostics;
using DsgeFast.Language;
using DsgeFast.Language.Files;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling.Building.Equations;
using DsgeFast.Modeling.Options;

namespace DsgeFast.Modeling.Building.Values;

/// <summary>Gets a command that computes something, once its options are in force.</summary>
/// <returns>Whether to follow the file any further.</returns>
internal delegate bool CommandHandler(Command command, ValueFollower values);

/// <summary>
/// Follows a model file's statements in order, and keeps the values and options that they set. It
/// computes nothing: each command that does goes to its caller.
/// </summary>
/// <remarks>
/// The MATLAB interpreter leads, since its loops and conditions may hold Dynare's statements. It
/// calls back through the <see cref="DynareHost"/>.
/// </remarks>
internal sealed class ValueFollower
{
    private readonly ModelFile file;
    private readonly CommandHandler onCommand;
    private readonly Interpreter interpreter;
    private readonly ShocksBlockReader shocksReader;

    public ValueFollower(ModelFile file, CommandHandler onCommand, Surroundings surroundings)
    {
        this.file = file;
        this.onCommand = onCommand;
        SymbolTable symbols = file.Symbols;
        Warnings = [.. file.Warnings];
        Calibration = new Calibration(symbols, file.Overrides);
        Host = new DynareHost(file, this, surroundings);
        interpreter = new Interpreter(Host, new Arithmetic(), file.Path);
        Results = new DynareResults(interpreter.Variables);
        Structures = new DynareStructures(file, Calibration, Results);
        Evaluator = new NumberEvaluator(symbols, Calibration, interpreter);

        shocksReader = new ShocksBlockReader(symbols, Calibration.Noise, Evaluator, Warnings);
        InitialValues = new InitialValues(symbols, Calibration, Evaluator, Warnings);
        Estimated = new EstimatedParameters(symbols, Calibration, Evaluator);
        Trends = new ObservationTrends(file.Equations, symbols);

        Options = new OptionSet(file.Path, Warnings);
        file.ModelBlockOptions.ForEach(option => Options.Set(option, "model"));
    }

    public ModelFile File => file;

    public List<InputWarning> Warnings { get; }

    public Calibration Calibration { get; }

    public DynareHost Host { get; }

    public DynareResults Results { get; }

    public DynareStructures Structures { get; }

    public NumberEvaluator Evaluator { get; }

    public InitialValues InitialValues { get; }

    public EstimatedParameters Estimated { get; }

    public ObservationTrends Trends { get; }

    public OptionSet Options { get; }

    /// <summary>What the file has written or deleted so far.</summary>
    public WrittenFiles Files { get; } = new();

    /// <summary>The last <c>conditional_forecast_paths</c> block.</summary>
    public Command? ForecastPathsBlock { get; private set; }

    /// <summary>Goes through the file, to its end or until the handler says to stop.</summary>
    public void Follow()
    {
        using WrittenFiles.Visit visit = Files.Enter();
        interpreter.Run(file.Statements);
    }

    /// <summary>The model as it stands at a command, or with null at the end of the file.</summary>
    public ModelDefinition Define(Command? command)
    {
        Calibration.Noise.SetByName(Calibration.Overrides);
        if (Host.Obstacle is { } obstacle)
        {
            throw obstacle.Refusal("The model possibly");
        }

        return Files.During(() => new DefinitionBuilder(file, this, command).Build());
    }

    /// <inheritdoc cref="IMatlabHost.Execute"/>
    public bool Execute(Statement statement, Unknown? doubt)
    {
        if (doubt is not null)
        {
            return FollowInDoubt(statement, doubt);
        }

        switch (statement)
        {
            case ParameterAssignment assignment:
                Assign(assignment, doubt: null);
                break;
            case Block block when !IsReadBeforehand(block):
                ReadBlock(block);
                break;
            case ShocksBlock block:
                shocksReader.Read(block);
                break;
            case EstimatedBlock block:
                Estimated.Read(block);
                break;
            case Command command:
                return FollowCommand(command);
        }

        return true;
    }

    /// <summary>
    /// A statement that may or may not have been run, since its condition is unknown.
    /// </summary>
    private bool FollowInDoubt(Statement statement, Unknown doubt)
    {
        switch (statement)
        {
            case ParameterAssignment assignment:
                Assign(assignment, doubt);
                return true;
            case Declaration:
            case Block block when IsReadBeforehand(block):
            case Command report when Keywords.Reports.Contains(report.Keyword):
                return true;
            case Command { Keyword: "stoch_simul" or "estimation" } command:
                Host.Obstruct(doubt);
                return onCommand(command, this);
            default:
                Host.Obstruct(doubt);
                return true;
        }
    }

    /// <summary>
    /// Like declarations, these hold throughout: the <see cref="ModelFile"/> has them.
    /// </summary>
    private static bool IsReadBeforehand(Block block) =>
        EquationsBuilder.IsModelBlock(block) || block.Keyword == "steady_state_model";

    /// <summary>
    /// As in Dynare, a MATLAB variable of the parameter's name gets the value too.
    /// </summary>
    private void Assign(ParameterAssignment assignment, Unknown? doubt)
    {
        NameSyntax name = new(assignment.Position, assignment.Name);
        int index = file.Symbols.Require(name, SymbolKind.Parameter).Index;
        Value value = doubt ?? Evaluator.Evaluate(assignment.Value, $"{name.Name} = ...");
        Calibration.SetParameter(index, value);
        interpreter.Variables[name.Name] = Calibration.Parameters[index];
    }

    private void ReadBlock(Block block)
    {
        Action<BlockEntry> read = block.Keyword switch
        {
            "observation_trends" => Trends.Read,
            "histval" => InitialValues.ReadHistory,
            "initval" or "endval" => InitialValues.ReadLevel,
            _ => throw new UnreachableException($"No reader takes the block {block.Keyword}."),
        };
        block.Entries.ForEach(read);
    }

    private bool FollowCommand(Command command)
    {
        CommandOptions.PutInForce(command, Options);
        if (TryFinish(command))
        {
            return true;
        }

        // Dynare's actions may change values that later statements read. We keep up with these.
        bool isSupported = command.Keyword is "steady" or "stoch_simul" or "estimation";
        if (Keywords.Actions.Contains(command.Keyword) && !isSupported)
        {
            const string Reason = "this command is not supported";
            Host.Obstruct(new Unknown(command.Position, command.Keyword, Reason));
        }

        return onCommand(command, this);
    }

    /// <summary>Does all that a command asks for. False for one that computes something.</summary>
    private bool TryFinish(Command command)
    {
        switch (command.Keyword)
        {
            case "load_params_and_steady_state":
                SavedValues.Load(command, file, Calibration);
                return true;
            case "conditional_forecast_paths":
                ForecastPathsBlock = command;
                return true;
            case "irf_calibration" or "moment_calibration":
                Options.NoteUnsupported(command, changesLikelihood: false);
                return true;
            case "heteroskedastic_shocks" or "filter_initial_state":
            case "deterministic_trends" or "dsample":
                Options.NoteUnsupported(command, changesLikelihood: true);
                return true;
            case "homotopy_setup":
                const string Reason =
                    "it sets parameters step by step; give their final values directly, "
                    + "since the solver has a homotopy of its own";
                Host.Obstruct(new Unknown(command.Position, command.Keyword, Reason));
                return true;
            default:
                return LeavesNothingToDo(command.Keyword);
        }
    }

    private static bool LeavesNothingToDo(string keyword)
    {
        bool onlySetsOptions = keyword is "data" or "unit_root_vars" or "model_options";
        bool onlyServesAnother =
            keyword is "planner_objective" or "osr_params"
            || Keywords.OtherBlocks.Contains(keyword);
        bool onlyPrints = Keywords.Reports.Contains(keyword) && keyword != "model_diagnostics";
        return onlySetsOptions || onlyServesAnother || onlyPrints;
    }
}
