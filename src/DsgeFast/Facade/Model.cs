using DsgeFast.Data;
using DsgeFast.Facade;
using DsgeFast.Language;
using DsgeFast.Language.Files;
using DsgeFast.Modeling;
using DsgeFast.Modeling.Building;
using DsgeFast.Modeling.Building.Values;
using DsgeFast.Modeling.Options;
using DsgeFast.Solving;

namespace DsgeFast;

/// <summary>
/// A Dynare model as it stands at its first <c>stoch_simul</c> or <c>estimation</c> command, or
/// else at the end of its file. It is immutable, and safe to share between threads.
/// </summary>
public sealed class Model
{
    /// <summary>Where a path stands that the caller gives, and no file.</summary>
    private static readonly SourcePosition FromCaller = new(File: null);

    private static readonly string[] FirstCommands = ["stoch_simul", "estimation"];

    /// <summary>The commands that name data in a file without an estimation.</summary>
    private static readonly string[] Smoothers = ["calib_smoother", "shock_decomposition"];

    // With every parameter held at its value.
    private readonly Lazy<CompiledModel> compiled;

    internal Model(ModelFile file, ModelDefinition definition)
    {
        File = file;
        Definition = definition;
        compiled = new Lazy<CompiledModel>(() => new CompiledModel(definition, estimated: []));
    }

    /// <summary>The declared variables.</summary>
    public IReadOnlyList<string> Variables =>
        field ??= NamesOf(Definition.Variables.Take(Definition.DeclaredVariables));

    /// <summary>The declared shocks.</summary>
    public IReadOnlyList<string> Shocks => field ??= NamesOf(Definition.Shocks);

    /// <summary>The variables of <c>varobs</c>.</summary>
    public IReadOnlyList<string> Observables =>
        field ??= NamesOf(Definition.Observed.Select(variable => Definition.Variables[variable]));

    /// <summary>
    /// Each parameter's value, in declared order: its starting value where it is estimated, and NaN
    /// where it has none.
    /// </summary>
    public IReadOnlyDictionary<string, double> Parameters => field ??= ParametersByName();

    /// <summary>The <c>long_name</c> of each variable, shock and parameter that has one.</summary>
    public IReadOnlyDictionary<string, string> LongNames => field ??= LongNamesByName();

    /// <summary>
    /// The entries of the model block as they are written, after macro expansion, each with its
    /// <c>name</c> tag.
    /// </summary>
    public IReadOnlyList<(string? Name, string Text)> Equations => File.Equations.Written;

    /// <summary>Whether the file names its observables and its data.</summary>
    public bool HasData =>
        Definition.Observed.Length > 0
        && (Definition.Options.DataFile is not null || File.HasEstimation || HasSmoother);

    /// <summary>What was noticed while reading the file.</summary>
    public IReadOnlyList<InputWarning> Warnings => Definition.Warnings;

    internal ModelDefinition Definition { get; }

    internal ModelFile File { get; }

    internal CompiledModel Compiled => compiled.Value;

    /// <summary>
    /// Whether its likelihood is that of its own command, even where an estimation follows.
    /// </summary>
    internal bool StaysAtCommand { get; init; }

    /// <summary>Carries out the commands before its own, where their results are read.</summary>
    internal Func<Performer>? Understudy { get; init; }

    private bool HasSmoother =>
        File.Statements.OfType<Command>().Any(command => Smoothers.Contains(command.Keyword));

    /// <summary>Reads a <c>.mod</c> file. Paths inside it are relative to it.</summary>
    /// <remarks>A file that reads its earlier commands' results needs <c>FileRun.Load</c>.</remarks>
    /// <exception cref="InputException">The file cannot be read, or cannot be honoured.</exception>
    public static Model Load(string path, LoadOptions? options = null) =>
        Load(path, options, understudy: null);

    /// <summary>Reads the text of a <c>.mod</c> file.</summary>
    /// <param name="text">The text.</param>
    /// <param name="options">Changes to it.</param>
    /// <param name="path">
    /// The file that it stands for, in messages and for the paths inside it.
    /// </param>
    /// <exception cref="InputException">The text cannot be honoured.</exception>
    public static Model Parse(
        string text,
        LoadOptions? options = null,
        string path = "model.mod"
    ) => FileWalk.ToFirstOf(FirstCommands, ParseFile(text, path, options), understudy: null);

    /// <summary>
    /// Carries out a file's statements in order, MATLAB's loops and conditions included, and hands
    /// over each command that computes something. Those that only print, plot or write files are
    /// passed over.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="handler">Does the command's work. False ends the run.</param>
    /// <param name="options">Changes to the file.</param>
    /// <exception cref="InputException">The file cannot be read, or cannot be honoured.</exception>
    public static void Run(
        string path,
        Func<FileCommand, bool> handler,
        LoadOptions? options = null
    ) => FileWalk.ToEnd(ReadFile(path, options), new Performer(handler, new Surroundings()));

    /// <summary>
    /// The residual of each static equation at the file's closed-form steady state, or else at its
    /// starting values.
    /// </summary>
    public IReadOnlyList<KeyValuePair<string, double>> StaticResiduals()
    {
        StaticPoint point = ClosedFormOrGuess();
        List<KeyValuePair<string, double>> residuals = [];
        foreach (Equation equation in Definition.StaticEquations.Take(Definition.DeclaredVariables))
        {
            double residual = Definition.Graph.Evaluate(equation.Residual, point.ValueOf);
            residuals.Add(KeyValuePair.Create(equation.ToString(), residual));
        }

        return residuals.AsReadOnly();
    }

    /// <summary>
    /// Finds the steady state and the first-order solution. A model that has none is no error: see
    /// <see cref="Solution.Status"/>.
    /// </summary>
    /// <exception cref="InputException">
    /// The model is declared linear and is not, or its shocks have no valid covariance.
    /// </exception>
    public Solution Solve() => Solve(needsShocks: true);

    /// <summary>The likelihood and the prior, as a function of the estimated parameters.</summary>
    /// <param name="data">The data; by default the file's <c>datafile</c>.</param>
    /// <remarks>
    /// Where the first command is <c>stoch_simul</c> and leaves no likelihood to evaluate, the
    /// file's first <c>estimation</c> is used.
    /// </remarks>
    /// <exception cref="InputException">The data are missing or do not fit the model.</exception>
    public Posterior CreatePosterior(DataSet? data = null)
    {
        Model model = AtEstimation(hasData: data is not null);
        return new Posterior(model, data ?? model.LoadData(givenPath: null));
    }

    /// <summary>
    /// As <see cref="CreatePosterior(DataSet)"/>, with a data file in place of the model's
    /// <c>datafile</c>.
    /// </summary>
    /// <exception cref="InputException">The data are missing or do not fit the model.</exception>
    public Posterior CreatePosterior(string dataFile)
    {
        Model model = AtEstimation(hasData: true);
        return new Posterior(model, model.LoadData(dataFile));
    }

    internal static Model Load(string path, LoadOptions? options, Func<Performer>? understudy) =>
        FileWalk.ToFirstOf(FirstCommands, ReadFile(path, options), understudy);

    internal static ModelFile ReadFile(string path, LoadOptions? options) =>
        ParseFile(TextFile.Read(path, FromCaller), path, options);

    /// <param name="needsShocks">Whether an invalid covariance is refused before it is used.</param>
    internal Solution Solve(bool needsShocks)
    {
        // The definition holds the starting values of parameters, but not those of covariances.
        bool estimatesCovariances =
            Definition.Options.IsEstimation
            && Definition.Estimated.Any(parameter => parameter.Kind != EstimatedKind.Parameter);
        CompiledModel model = estimatesCovariances
            ? new CompiledModel(Definition, Definition.Estimated)
            : compiled.Value;
        double cutoff = Definition.Options.QzCriterium ?? Decompositions.UsualCutoff;
        return new Solution(model, model.StartingValues, cutoff, needsShocks);
    }

    private static ModelFile ParseFile(string text, string path, LoadOptions? options) =>
        new(text.ReplaceLineEndings("\n"), path, options ?? new LoadOptions());

    private static IReadOnlyList<string> NamesOf(IEnumerable<Symbol> symbols) =>
        [.. symbols.Select(symbol => symbol.Name)];

    private OrderedDictionary<string, double> ParametersByName()
    {
        double[] values = compiled.Value.ValuesAtStart().Parameters;
        OrderedDictionary<string, double> byName = [];
        foreach ((Symbol parameter, double value) in Definition.Parameters.Zip(values))
        {
            byName.Add(parameter.Name, value);
        }

        return byName;
    }

    private Dictionary<string, string> LongNamesByName()
    {
        Symbol[] symbols =
        [
            .. Definition.Variables,
            .. Definition.Shocks,
            .. Definition.Parameters,
        ];
        Dictionary<string, string> byName = [];
        foreach (Symbol symbol in symbols)
        {
            if (symbol.LongName is not null)
            {
                byName.Add(symbol.Name, symbol.LongName);
            }
        }

        return byName;
    }

    private StaticPoint ClosedFormOrGuess()
    {
        double[] shocks = Definition.ShockLevels;
        if (Definition.SteadyState is null)
        {
            return new StaticPoint(Definition.InitialGuess, shocks, Definition.ParameterValues);
        }

        (double[] levels, double[] parameters) = compiled.Value.ValuesAtStart();
        return new StaticPoint(levels, shocks, parameters);
    }

    /// <summary>
    /// This model if it has a likelihood of its own, or else that of the first estimation or,
    /// where there is none, of the first smoother.
    /// </summary>
    private Model AtEstimation(bool hasData)
    {
        bool hasOwnLikelihood =
            StaysAtCommand
            || Definition.Options.IsEstimation
            || (hasData && Definition.Estimated.Length > 0);
        if (hasOwnLikelihood || !(File.HasEstimation || HasSmoother))
        {
            return this;
        }

        string[] keywords = File.HasEstimation ? ["estimation"] : Smoothers;
        return FileWalk.ToFirstOf(keywords, File, Understudy);
    }

    /// <summary>
    /// Reads the file that the caller gives, or else the model's <c>datafile</c>.
    /// </summary>
    private DataSet LoadData(string? givenPath)
    {
        ModelOptions options = Definition.Options;
        if (Definition.Observed.Length == 0)
        {
            const string Message = "The file has no varobs statement, so nothing is observed.";
            throw new InputException(Message, options.Position);
        }

        string? path = givenPath ?? options.DataFile;
        if (path is null)
        {
            const string Message =
                "The file names no datafile. Give one to its estimation command, or with --data.";
            throw new InputException(Message, options.Position);
        }

        SourcePosition referrer = givenPath is null ? options.Position : FromCaller;
        FileSnapshot files = givenPath is null ? Definition.Files : FileSnapshot.None;
        return new DataSet(
            files.During(() => DataFile.Read(path, options.Sheet, options.CellRange, referrer))
        );
    }
}
