using System.CommandLine;
using System.Globalization;

namespace DsgeFast.Cli.Commands;

/// <summary>A command on a model file, with the options that all such commands share.</summary>
internal abstract class ModelCommand : Command
{
    private readonly Argument<string> model = new("MODEL.mod") { Description = "The Dynare model file." };
    private readonly Option<string[]> set, macros;
    private readonly Option<string?> data;
    private readonly Option<int?> threads;
    private readonly Option<long> seed;
    private readonly Option<bool> json;
    private ParseResult? parsed;

    protected ModelCommand(string name, string description, bool readsData, bool isModelOptional = false)
        : base(name, description)
    {
        model.Arity = isModelOptional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne;
        Add(model);
        set = Declare<string[]>("--set", "NAME=VALUE", "Sets a parameter, SE_shock or CC_shock1_shock2. May be repeated.");
        macros = Declare<string[]>("-D", "NAME=VALUE", "Defines a macro variable. May be repeated.");
        data = Declare<string?>("--data", "FILE", "Data in place of the model's datafile: CSV, TSV, Excel, .mat or .m.");
        threads = Declare<int?>("--threads", "N", "The number of threads. Results do not depend on it.");
        seed = Declare<long>("--seed", "N", "Chooses the random numbers (default 0).");
        json = Declare<bool>("--json", null, "Prints one JSON object in place of tables.");
        data.Hidden = threads.Hidden = seed.Hidden = !readsData;
        SetAction(result =>
        {
            parsed = result;
            return Execute();
        });
    }

    protected string? ModelPath => parsed!.GetValue(model);

    protected string? DataPath => Get(data);

    protected bool AsJson => Get(json);

    protected int? Threads => Get(threads);

    protected long Seed => Get(seed);

    protected LoadOptions LoadOptions => new()
    {
        Macros = Pairs(Get(macros), bare: "1"),
        Parameters = Pairs(Get(set), bare: null).ToDictionary(pair => pair.Key, pair =>
            double.TryParse(pair.Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
                ? value
                : throw new InputException($"--set {pair.Key}={pair.Value}: the value is not a number.")),
    };

    protected abstract int Execute();

    protected Option<T> Declare<T>(string name, string? valueName, string description)
    {
        Option<T> option = new(name) { Description = description, HelpName = valueName };
        Add(option);
        return option;
    }

    protected Option<Engine> DeclareEngine() => Declare<Engine>("--engine", "auto|native", "The tuned path with its fallbacks (the default), or the LAPACK routines alone.");

    protected T? Get<T>(Option<T> option) => parsed!.GetValue(option);

    protected Model LoadModel()
    {
        Model loaded = Model.Load(ModelPath!, LoadOptions);
        Output.Warn(loaded.Warnings);
        return loaded;
    }

    protected Posterior LoadPosterior()
    {
        Model loaded = LoadModel();
        Posterior posterior = DataPath is { } path ? loaded.CreatePosterior(path) : loaded.CreatePosterior();
        Output.Warn(posterior.Warnings.Except(loaded.Warnings));
        return posterior;
    }

    /// <summary>Prints why a model has no likelihood at its starting values.</summary>
    protected int ReportFailure(Posterior posterior, Evaluation start)
    {
        if (!AsJson)
        {
            LoglikCommand.Print(posterior, start);
            return Output.NoSolution;
        }

        Output.Json(writer =>
        {
            LoglikCommand.Write(writer, start);
            writer.WriteString("diagnosis", posterior.Diagnose());
        });
        return Output.NoSolution;
    }

    private static Dictionary<string, string> Pairs(string[]? items, string? bare)
    {
        Dictionary<string, string> pairs = [];
        foreach (string item in items ?? [])
        {
            string[] parts = item.Split('=', 2, StringSplitOptions.TrimEntries);
            pairs[parts[0]] = parts.Length == 2 ? parts[1] : bare ?? throw new InputException($"--set {item}: write NAME=VALUE.");
        }

        return pairs;
    }
}
