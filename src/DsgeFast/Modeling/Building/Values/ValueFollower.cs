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
    private readonly CommandFollower commands;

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
        Estimated = new EstimatedParameters(symbols, Calibration, Evaluator, Warnings);
        Paths = new FuturePaths(symbols, Evaluator, Warnings);
        Homotopy = new HomotopySetup(symbols, Calibration, Evaluator, Warnings);
        commands = new CommandFollower(file, this, onCommand);
        Trends = new ObservationTrends(file.Equations, symbols);

        Options = new OptionSet(file.Path, Warnings);
        file.ModelBlockOptions.ForEach(option => Options.Set(option, "model"));
        if (symbols.Observed.Count > 0)
        {
            Options.Show("varobs", Cells.Column(symbols.Observed.Select(each => each.Name)));
            Options.Show("varobs_id", Matrix.Column(symbols.Observed.Select(IdOf)).Transposed());
        }
    }

    public ModelFile File => file;

    public List<InputWarning> Warnings { get; }

    /// <inheritdoc cref="Interpreter.IsCatching"/>
    public bool IsCatching => interpreter.IsCatching;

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

    public FuturePaths Paths { get; }

    public HomotopySetup Homotopy { get; }

    /// <summary>Goes through the file, to its end or until the handler says to stop.</summary>
    public void Follow()
    {
        using WrittenFiles.Visit visit = Files.Enter();
        interpreter.Run(file.Statements);
    }

    /// <summary>The model as it stands at a command, or with null at the end of the file.</summary>
    /// <param name="command">The command.</param>
    /// <param name="mayFail">Whether the file goes on where it is not solved.</param>
    public ModelDefinition Define(Command? command, bool mayFail = false)
    {
        foreach (string name in Calibration.ApplyOverrides())
        {
            string message = $"The file changes '{name}' between commands, but --set holds it.";
            Host.Warn(new InputWarning(message, command?.Position ?? new(file.Path)));
        }

        if (Host.Obstacle is { } obstacle)
        {
            throw obstacle.Refusal("The model possibly");
        }

        return Files.During(() => new DefinitionBuilder(file, this, command).Build(mayFail));
    }

    /// <inheritdoc cref="IMatlabHost.Execute"/>
    public bool Execute(Statement statement, Unknown? doubt)
    {
        if (doubt is not null)
        {
            return FollowInDoubt(statement, doubt);
        }

        StatementOptions.Check(statement);
        switch (statement)
        {
            case ParameterAssignment assignment:
                Assign(assignment, doubt: null);
                break;
            case Block block when !IsReadBeforehand(block):
                ReadBlock(block);
                break;
            case ShocksBlock block:
                ReadShocks(block);
                break;
            case EstimatedBlock { Keyword: "homotopy_setup" } block:
                Homotopy.Read(block);
                break;
            case EstimatedBlock block:
                Estimated.Read(block);
                break;
            case Command command:
                return commands.Follow(command);
        }

        return true;
    }

    /// <summary>A variable's place in <c>M_.endo_names</c>, from 1.</summary>
    private double IdOf(NameSyntax name)
    {
        int variable = file.Equations.VariableNamed(name);
        bool isDeclared = variable < file.Symbols.Variables.Count;
        return 1 + (isDeclared ? variable : Structures.Layout.PlaceOf(variable));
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
            case Declaration or Command { Keyword: "model_remove" }:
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
        ModelEntries.IsModelBlock(block) || block.Keyword == "steady_state_model";

    /// <summary>
    /// As in Dynare, a MATLAB variable of the parameter's name gets the value too.
    /// </summary>
    private void Assign(ParameterAssignment assignment, Unknown? doubt)
    {
        NameSyntax name = new(assignment.Position, assignment.Name);
        int index = file.Symbols.Require(name, SymbolKind.Parameter).Index;
        Value value = doubt ?? Evaluator.Evaluate(assignment.Value, $"{name.Name} = ...");
        Calibration.SetParameter(index, value, assignment.Position);
        interpreter.Variables[name.Name] = Calibration.Parameters[index];
    }

    private void ReadBlock(Block block)
    {
        if (block.Keyword == "observation_trends")
        {
            block.Entries.ForEach(Trends.Read);
            return;
        }

        if (block.Keyword == "endval")
        {
            Homotopy.InitialShockLevels = [.. Calibration.ShockLevels];
        }

        InitialValues.Read(block);
    }

    private void ReadShocks(ShocksBlock block)
    {
        Paths.Read(block);
        if (block.Keyword == "shocks")
        {
            shocksReader.Read(block);
        }
    }
}
