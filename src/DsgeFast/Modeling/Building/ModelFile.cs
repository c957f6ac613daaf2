using DsgeFast.Language;
using DsgeFast.Language.Macros;
using DsgeFast.Modeling.Building.Equations;
using DsgeFast.Modeling.Options;

namespace DsgeFast.Modeling.Building;

/// <summary>
/// A parsed model file, with what holds throughout it: its declarations and equations. What changes
/// from one statement to the next is left to a <see cref="Values.ValueFollower"/>.
/// </summary>
internal sealed class ModelFile
{
    public ModelFile(string text, string path, LoadOptions options)
    {
        Path = path;
        Overrides = options.Parameters.ToDictionary();

        SourceText source = MacroProcessor.Expand(text, path, options.Macros, Warnings);
        ExpandedText = source.Text;
        Statements = FileParser.ParseModel(source);

        List<Statement> all = [.. Flatten(Statements)];
        List<Command> commands = [.. all.OfType<Command>()];
        List<Block> blocks = [.. all.OfType<Block>()];
        commands.ForEach(RefuseChangeOfEquations);

        RefuseHooks(path);
        WarnOfSigmaStatement(all);

        ModelEntries entries = new(all);
        List<Declaration> declarations = [.. all.OfType<Declaration>(), .. entries.Redeclarations];
        Symbols = new SymbolTable(declarations, Warnings)
        {
            Functions = new ExternalFunctions(commands, path),
        };
        Equations = EquationsBuilder.Build(entries, Symbols, path, Warnings);
        Constraint = entries.All.SelectMany(entry => entry.Tags).FirstOrDefault(IsConstraint);
        ModelBlockOptions = OptionsOfModel(blocks, commands);
        SteadyStateBlock = JoinSteadyStateBlocks(blocks);
        SteadyStateFile = FindSteadyStateFile(path);
        ShockGroups = ShockGroupsReader.Read(commands, Symbols);
        HasEstimation = commands.Exists(command => command.Keyword == "estimation");
    }

    public string Path { get; }

    /// <summary>The text after its macros are expanded.</summary>
    public string ExpandedText { get; }

    /// <summary>
    /// The caller's values, which replace the file's. A copy, since they are read again later.
    /// </summary>
    public IReadOnlyDictionary<string, double> Overrides { get; }

    public List<InputWarning> Warnings { get; } = [];

    public List<Statement> Statements { get; }

    public SymbolTable Symbols { get; }

    public ModelEquations Equations { get; }

    /// <summary>Those of the model blocks, then those of <c>model_options</c>.</summary>
    public List<Option> ModelBlockOptions { get; }

    public bool IsDeclaredLinear =>
        ModelBlockOptions.Exists(option => option.Name == ModelRows.Linear.Name);

    /// <summary>All <c>steady_state_model</c> blocks as one.</summary>
    public Block? SteadyStateBlock { get; }

    /// <summary>
    /// The path of the <c>_steadystate.m</c> file. As in Dynare, it overrules the block.
    /// </summary>
    public string? SteadyStateFile { get; }

    /// <summary>By the name of each <c>shock_groups</c> block, its groups.</summary>
    public OrderedDictionary<string, ShockGroup[]> ShockGroups { get; }

    public bool HasEstimation { get; }

    /// <summary>The first <c>mcp</c> tag.</summary>
    public Option? Constraint { get; }

    /// <summary>Every statement, in the order of the text.</summary>
    public IEnumerable<Statement> AllStatements => Flatten(Statements);

    private static bool IsConstraint(Option tag) => tag.Name == "mcp";

    /// <summary>Every statement, those inside MATLAB's conditions and loops included.</summary>
    private static IEnumerable<Statement> Flatten(List<Statement> statements) =>
        statements
            .SelectMany(SyntaxParts.WithInner)
            .Where(one => one is not (MatlabChoice or MatlabLoop));

    /// <summary>These commands would give the model other equations than are written.</summary>
    private static void RefuseChangeOfEquations(Command command)
    {
        switch (command.Keyword)
        {
            case "ramsey_model" or "ramsey_policy" or "discretionary_policy":
                string message =
                    $"{command.Keyword} is not supported: optimal policy needs "
                    + "the planner's first-order conditions written out as equations.";
                throw new InputException(message, command.Position);
            case "var_expectation_model" or "pac_model":
            case "occbin_constraints" or "heterogeneity_dimension":
            case "markov_switching" when command.Options.Has("parameters"):
                throw new InputException($"{command.Keyword} is not supported.", command.Position);
        }
    }

    /// <summary>Dynare runs these scripts around its preprocessor, to rewrite the model.</summary>
    private static void RefuseHooks(string modelPath)
    {
        string hooks = System.IO.Path.Combine(
            System.IO.Path.ChangeExtension(modelPath, null),
            "hooks"
        );
        foreach (string name in (string[])["priorprocessing.m", "postprocessing.m"])
        {
            string script = System.IO.Path.Combine(hooks, name);
            if (TextFile.Exists(script))
            {
                const string Message = "Hooks of Dynare's preprocessor are not supported.";
                throw new InputException(Message, new SourcePosition(script));
            }
        }
    }

    private void WarnOfSigmaStatement(List<Statement> statements)
    {
        MatlabAction? statement = statements.OfType<MatlabAction>().FirstOrDefault(IsSigma);
        if (statement is not null && !ExpandedText.Contains("M_.Sigma_e", StringComparison.Ordinal))
        {
            const string Message =
                "Sigma_e = [...] gave the shocks' covariance up to Dynare 5. Here, as in Dynare 6, "
                + "it only sets a MATLAB variable. Use a shocks block, or M_.Sigma_e.";
            Warnings.Add(new InputWarning(Message, statement.Position));
        }

        static bool IsSigma(MatlabAction action) =>
            action is { Targets: [NameSyntax { Name: "Sigma_e" }], Value: ArraySyntax };
    }

    private static List<Option> OptionsOfModel(List<Block> blocks, List<Command> commands)
    {
        IEnumerable<Option> ofBlocks = blocks
            .Where(block => block.Keyword == "model")
            .SelectMany(block => block.Options);
        IEnumerable<Option> ofCommands = commands
            .Where(command => command.Keyword == "model_options")
            .SelectMany(command => command.Options);
        return [.. ofBlocks, .. ofCommands];
    }

    private static Block? JoinSteadyStateBlocks(List<Block> blocks)
    {
        List<Block> parts = blocks.FindAll(block => block.Keyword == "steady_state_model");
        if (parts.Count == 0)
        {
            return null;
        }

        List<BlockEntry> entries = [.. parts.SelectMany(part => part.Entries)];
        return parts[0] with { Entries = entries };
    }

    private static string? FindSteadyStateFile(string modelPath)
    {
        string modelName = System.IO.Path.GetFileNameWithoutExtension(modelPath);
        string path = TextFile.Resolve(modelPath, $"{modelName}_steadystate.m");
        return TextFile.Exists(path) ? path : null;
    }
}
