using DsgeFast.Language;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling.Building;
using DsgeFast.Modeling.Building.Values;
using DsgeFast.Modeling.Options;
using DsgeFast.Solving;

namespace DsgeFast;

/// <summary>
/// One command of a model file, as <see cref="Model.Run"/> reaches it. It is valid until its
/// handler returns.
/// </summary>
public sealed class FileCommand
{
    private readonly Command command;
    private readonly ValueFollower follower;
    private readonly ModelFile file;
    private bool hasNewParameters;

    internal FileCommand(Command command, ValueFollower follower)
    {
        this.command = command;
        this.follower = follower;
        file = follower.File;
    }

    /// <summary>Its keyword in lower case, such as <c>stoch_simul</c>.</summary>
    public string Name => command.Keyword;

    /// <summary>Where it stands.</summary>
    public SourcePosition Position => command.Position;

    /// <summary>The model with the parameters and options now in force.</summary>
    /// <exception cref="InputException">A value that it needs is missing.</exception>
    public Model Model =>
        field ??= new Model(file, follower.Define(command, GoesOnAfterFailure))
        {
            StaysAtCommand = true,
        };

    /// <summary>The variables that it lists, or else all.</summary>
    public IReadOnlyList<string> Variables => ListsVariables ? ListedVariables() : Model.Variables;

    /// <summary>
    /// Its own options, and those that earlier commands left in force, by lower-case name. A flag
    /// has the value "1".
    /// </summary>
    public IReadOnlyDictionary<string, string> Options =>
        field ??= AllOptions.Written.ToDictionary(option => option.Name, TextOf);

    /// <summary>
    /// Whether a first-order solution is all that it asks for. Dynare's <c>stoch_simul</c> is of
    /// order 2 unless told otherwise.
    /// </summary>
    public bool IsFirstOrder
    {
        get
        {
            int usualOrder = Name == "stoch_simul" ? 2 : 1;
            int order = Model.Definition.Options.Order ?? usualOrder;
            return order == 1 || Model.Definition.IsLinear;
        }
    }

    /// <summary>All that the file has set so far.</summary>
    internal ValueFollower Values => follower;

    internal DynareLayout Layout => follower.Structures.Layout;

    /// <summary>Whether anything may read what it leaves in <c>oo_</c>.</summary>
    internal bool HasReaders { get; init; } = true;

    /// <summary>Whether MATLAB code calls it as a function, which returns its <c>info</c>.</summary>
    internal bool IsCall { get; init; }

    internal bool ListsVariables => command.Arguments.Count > 0;

    /// <summary>The options that the command itself gives.</summary>
    internal OptionValues OwnOptions => field ??= new OptionValues(command.Options);

    /// <summary>The options in force, overlaid with the command's own.</summary>
    internal OptionValues AllOptions =>
        field ??= new OptionValues([
            .. Model.Definition.Options.InForce.Written,
            .. command.Options,
        ]);

    /// <summary>Under <c>noprint</c> these two raise no error.</summary>
    private bool IsQuiet =>
        Name is "steady" or "stoch_simul" && follower.Options.InForce.Get(OutputRows.NoPrint);

    private bool GoesOnAfterFailure => IsCall || follower.IsCatching || IsQuiet;

    /// <summary>An option that the command itself gives, or null.</summary>
    public string? OwnOption(string name)
    {
        Option? given = command.Options.FindLast(option => option.Name == name);
        return given is null ? null : TextOf(given);
    }

    /// <summary>
    /// The paths of the last <c>conditional_forecast_paths</c> block, as
    /// <see cref="ForecastOptions.Conditions"/> takes them.
    /// </summary>
    /// <exception cref="InputException">There is no such block, or it is malformed.</exception>
    public IReadOnlyDictionary<string, double[]> ForecastConditions()
    {
        if (follower.Paths.Conditions is not { } paths)
        {
            const string Message = "This needs a conditional_forecast_paths block before it.";
            throw new InputException(Message, Position);
        }

        return paths.Value;
    }

    /// <summary>
    /// Gives parameters, <c>SE_</c> and <c>CC_</c> names new values for the rest of the file, as
    /// Dynare does after estimating.
    /// </summary>
    public void SetParameters(IReadOnlyDictionary<string, double> values)
    {
        foreach ((string name, double value) in values)
        {
            if (file.Symbols.Find(name) is not null)
            {
                follower.Host.SetInModel(name, Matrix.Of(value));
            }
        }

        follower.Calibration.Noise.SetByName(values);
        hasNewParameters = true;
    }

    /// <summary>Whether Dynare raises an error at this command, given its verdict.</summary>
    internal bool FailsAt(SolveStatus status) =>
        status != SolveStatus.Determinate
        && Name switch
        {
            _ when IsQuiet => false,
            "model_diagnostics" => false,
            "steady" or "check" => status == SolveStatus.NoSteadyState,
            _ => true,
        };

    /// <summary>
    /// Makes its steady state, and the parameters that come with it, those of the rest of the file.
    /// Where <c>steady</c> finds none, the levels are unknown.
    /// </summary>
    internal void KeepSteadyState()
    {
        CompiledModel model = hasNewParameters
            ? new CompiledModel(follower.Define(command), estimated: [])
            : Model.Compiled;
        (double[] levels, double[] parameters) = model.ValuesAtStart();
        if (model.SteadyState.Failures.Count == 0 && Array.TrueForAll(levels, double.IsFinite))
        {
            follower.Calibration.AdoptSteadyState(levels, parameters);
        }
        else if (Name == "steady")
        {
            follower.Calibration.NoteFailedSearch(Position);
        }
    }

    /// <summary>
    /// Fills Dynare's results. The work is skipped where nothing could read them, so it may compute
    /// what only they hold.
    /// </summary>
    internal void Leave(Action<DynareResults> fill)
    {
        if (!HasReaders)
        {
            return;
        }

        try
        {
            fill(follower.Results);
        }
        catch (MatlabException tooLarge)
        {
            follower.Results.Spoil(new Unknown(Position, Name, tooLarge.Message));
            string message = $"The results of {Name} are left out of oo_: {tooLarge.Message}.";
            follower.Host.Warn(new InputWarning(message, Position));
        }
    }

    /// <summary>Where Dynare saves a file of the model's: <c>M_.dname/Output/NAME</c>.</summary>
    internal string OutputPath(string name)
    {
        Struct model = follower.Structures.ModelStructure(follower.Calibration.Parameters);
        if (model.Fields["dname"] is not Matrix { IsText: true } folder)
        {
            throw new InputException("M_.dname is not the name of a folder.", Position);
        }

        return TextFile.Resolve(file.Path, $"{folder.AsText()}/Output/{name}");
    }

    private static string TextOf(Option option) => option.Value ?? "1";

    private IReadOnlyList<string> ListedVariables()
    {
        foreach (string name in command.Arguments)
        {
            file.Symbols.Require(new NameSyntax(Position, name), SymbolKind.Variable);
        }

        return [.. command.Arguments.Distinct()];
    }
}
