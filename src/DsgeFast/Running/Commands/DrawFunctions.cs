using DsgeFast.Estimation;
using DsgeFast.Estimation.Priors;
using DsgeFast.Language;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling;
using DsgeFast.Modeling.Options;
using DsgeFast.Numerics;
using DsgeFast.Running.Estimates;

namespace DsgeFast.Running.Commands;

/// <summary>
/// <c>prior_function</c> and <c>posterior_function</c>. At each draw they call the user's
/// <c>cells = f(xparam1, M_, options_, oo_, estim_params_, bayestopt_, dataset_, dataset_info)</c>,
/// and leave a row of cells for each draw in <c>oo_</c>.
/// </summary>
internal sealed class DrawFunctions
{
    private const int UsualDraws = 500;
    private const int MostDraws = 100_000;

    private readonly FileCommand command;
    private readonly ModelDefinition model;
    private readonly Interpreter interpreter;
    private readonly List<Statement> code;
    private readonly MatlabFunction function;
    private readonly Struct priors;
    private readonly Struct structure;

    private DrawFunctions(FileCommand command, ModelDefinition model)
    {
        this.command = command;
        this.model = model;
        string modelPath = command.Model.File.Path;
        string name = NameOfFunction(command);
        interpreter = new Interpreter(command.Values.Host, new Arithmetic(), modelPath);
        code = interpreter.ReadFile(TextFile.Resolve(modelPath, $"{name}.m"), command.Position);
        if (code is not [MatlabFunction { Outputs.Count: > 0 } first, ..])
        {
            string message = $"{name}.m must begin with a function that returns a row of cells.";
            throw new InputException(message, command.Position);
        }

        function = first;
        structure = command.Values.Structures.ModelStructure([
            .. command.Model.Definition.ParameterValues.Select(value => Matrix.Of(value)),
        ]);
        priors = PriorResults.Structure(model, new Prior(model));
    }

    /// <summary>As in Dynare, the draws come from the independent priors alone.</summary>
    public static CommandResult OverPrior(FileCommand command, RunState run)
    {
        ModelDefinition model = command.Model.Definition;
        Prior prior = new(model);
        if (!prior.IsProper)
        {
            const string Message = "prior_function needs an estimated_params block with priors.";
            throw new InputException(Message, command.Position);
        }

        if (PriorRestriction.PathBeside(command.Model.File.Path) is { } path)
        {
            string message = $"As in Dynare, the draws of prior_function leave out '{path}'.";
            run.Warn([new InputWarning(message, command.Position)]);
        }

        double[][] draws = prior.DrawInside(CountOf(command), NextSeed(command));
        return new DrawFunctions(command, model).Run(draws, run);
    }

    public static CommandResult OverPosterior(FileCommand command, RunState run)
    {
        if (run.LastDraws is not ({ } posterior, { Draws: { } all }))
        {
            const string Message =
                "posterior_function needs an estimation before it that draws from the posterior.";
            throw new InputException(Message, command.Position);
        }

        // Evenly spaced, from a random one on.
        int count = CountOf(command);
        int stored = all.Vectors.Count;
        int first = new RandomStream(NextSeed(command), RandomStream.Analyses).Below(stored);
        double[][] draws = [.. Enumerable.Range(0, count).Select(DrawAt)];
        return new DrawFunctions(command, posterior.Model.Definition).Run(draws, run);

        double[] DrawAt(int k) => all.Vectors[(first + (int)((long)k * stored / count)) % stored];
    }

    /// <summary>A file may repeat the command until it likes the draws.</summary>
    private static long NextSeed(FileCommand command) => command.Values.Host.NextSimulationSeed();

    private static int CountOf(FileCommand command)
    {
        int count = command.AllOptions.Get(EstimationRows.SamplingDraws) ?? UsualDraws;
        if (count > MostDraws)
        {
            throw new InputException(
                $"sampling_draws can be at most {MostDraws:N0}.",
                command.Position
            );
        }

        return count;
    }

    private static string NameOfFunction(FileCommand command)
    {
        if (command.OwnOptions.Get(EstimationRows.Function) is not { } name)
        {
            throw new InputException(
                $"{command.Name} needs the option function.",
                command.Position
            );
        }

        return name.EndsWith(".m", StringComparison.Ordinal) ? name[..^2] : name;
    }

    /// <summary>A function that cannot be run spoils the results, and whatever reads them.</summary>
    private CommandResult Run(double[][] draws, RunState run)
    {
        string field = $"{command.Name}_results";
        Value results = Collect(draws);
        if (results is Unknown cause)
        {
            run.Warn([new InputWarning(cause.Refusal($"oo_.{field}").Message, cause.Position)]);
        }

        command.Leave(store => store.Set(field, results));
        return new CommandResult(command, SolveStatus.Determinate);
    }

    private Value Collect(double[][] draws)
    {
        List<Cells> rows = [];
        foreach (double[] draw in draws)
        {
            Value result = interpreter.CallFunction(function, code, Arguments(draw))[0];
            Value[] parts = result is Cells cells ? cells.Items : [result];
            if (Array.Find(parts, part => part is Unknown) is { } cause)
            {
                return cause;
            }

            if (result is not Cells row || (rows.Count > 0 && parts.Length != rows[0].Items.Length))
            {
                string message = $"{function.Name} must return as many cells at every draw.";
                throw new InputException(message, function.Position);
            }

            rows.Add(row);
        }

        int columns = rows[0].Items.Length;
        return new Cells(
            rows.Count,
            columns,
            Cells.Fill(rows.Count, columns, (i, j) => rows[i].Items[j])
        );
    }

    private Value[] Arguments(double[] draw) =>
        [
            new DynareVector(model.Estimated).Column(i => draw[i]),
            ModelAtDraw.Of(structure, model.Estimated, draw, command.Values.Calibration.Noise),
            OfHost("options_"),
            OfHost("oo_"),
            OfHost("estim_params_"),
            priors,
            OfHost("dataset_"),
            OfHost("dataset_info"),
        ];

    private Value OfHost(string name) =>
        command.Values.Host.Read(name)
        ?? new Unknown(command.Position, command.Name, $"{name} is not handed to its function");
}
