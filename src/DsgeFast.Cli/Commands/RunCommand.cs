using System.CommandLine;
using System.Globalization;
using System.Text.Json;

namespace DsgeFast.Cli.Commands;

internal sealed class RunCommand : ModelCommand
{
    /// <summary>Options that ask for output which is not produced.</summary>
    private static readonly string[] LeftOut = [
        "periods", "ar", "hp_filter", "one_sided_hp_filter", "bandpass_filter", "relative_irf", "conditional_variance_decomposition", "spectral_density", "forecast", "smoother",
        "filtered_vars", "filter_step_ahead", "bayesian_irf", "moments_varendo", "mode_check", "raftery_lewis_diagnostics", "load_mh_file", "mh_recover"];

    private readonly Option<int?> order;
    private readonly List<Action<Utf8JsonWriter>> results = [];
    private readonly HashSet<InputWarning> said = [];
    private SolveStatus status;

    public RunCommand()
        : base("run", "Carries out the file's commands in order, as Dynare would.", readsData: true) =>
        order = Declare<int?>("--order", "1", "Runs at first order a file that asks for a higher one.").AcceptOnlyFromAmong("1");

    protected override int Execute()
    {
        Model.Run(ModelPath!, Handle, LoadOptions);
        if (AsJson)
        {
            Output.Json(json =>
            {
                json.WriteString("status", Output.Name(status));
                json.Objects("commands", results, write => write(json));
            });
        }
        else if (results.Count == 0)
        {
            Console.WriteLine("The file has no command that computes anything. Try 'dsgefast solve'.");
        }

        return Output.ExitStatus(status);
    }

    private bool Handle(FileCommand command)
    {
        Action<FileCommand> handler = command.Name switch
        {
            "resid" => Residuals,
            "steady" or "check" or "model_diagnostics" => Inspect,
            "stoch_simul" => Simulate,
            "estimation" => Estimate,
            _ => throw new InputException($"The command {command.Name} is not supported.", command.Position),
        };
        if (!command.IsFirstOrder && command.Name is "stoch_simul" or "estimation" && Get(order) is null)
        {
            string asked = command.Options.TryGetValue("order", out string? given) ? $"order={given}" : "order 2, Dynare's default";
            throw new InputException($"This {command.Name} asks for {asked}, and only first order is supported. Run it at first order with --order 1.", command.Position);
        }

        Warn(command.Model.Warnings);
        if (!AsJson)
        {
            Console.WriteLine($"\n== {command.Name} (line {command.Position.Line}) ==");
        }

        handler(command);
        return status == SolveStatus.Determinate;
    }

    private void Warn(IEnumerable<InputWarning> warnings) => Output.Warn(warnings.Where(said.Add));

    /// <summary>Keeps a command's result for the JSON object, or prints its tables now.</summary>
    private void Show(FileCommand command, Action<Utf8JsonWriter> write, Action print)
    {
        results.Add(json =>
        {
            json.WriteString("command", command.Name);
            json.WriteNumber("line", command.Position.Line);
            write(json);
        });
        if (!AsJson)
        {
            print();
        }
    }

    private void Residuals(FileCommand command)
    {
        IReadOnlyList<KeyValuePair<string, double>> residuals = command.Model.StaticResiduals();
        Show(command, json => json.Object("residuals", residuals, json.Number), () =>
            Tables.Print("Residuals of the static equations", ["residual"], residuals.Select(pair => (pair.Key, (double[])[pair.Value]))));
    }

    private void Inspect(FileCommand command)
    {
        Solution solution = command.Model.Solve();
        Warn(solution.Warnings);
        bool isSteady = command.Name == "steady";
        status = isSteady && solution.Status != SolveStatus.NoSteadyState ? SolveStatus.Determinate : solution.Status;
        Show(command, json => SolveCommand.WriteVerdict(json, solution), () =>
        {
            if (isSteady && status == SolveStatus.Determinate)
            {
                Tables.Print("Steady state", ["value"], solution.SteadyState.Select(pair => (pair.Key, (double[])[pair.Value])));
                return;
            }

            SolveCommand.PrintVerdict(solution);
            SolveCommand.PrintRoots(solution);
        });
    }

    private void Simulate(FileCommand command)
    {
        (Solution solution, IReadOnlyList<string> variables) = (command.Model.Solve(), command.Variables);
        Warn([.. solution.Warnings, .. Omissions(command)]);
        int periods = int.Parse(command.Options.GetValueOrDefault("irf", "40"), NumberStyles.Float, CultureInfo.InvariantCulture);
        status = solution.Status;
        Show(command, json => SolveCommand.Write(json, command.Model, solution, periods), () =>
        {
            SolveCommand.PrintVerdict(solution);
            if (status == SolveStatus.Determinate && command.Options.GetValueOrDefault("noprint", "0") == "0")
            {
                SolveCommand.PrintRule(command.Model, solution, variables);
                SolveCommand.PrintMoments(solution, variables);
                SolveCommand.PrintResponses(solution, variables, periods);
            }
        });
    }

    private void Estimate(FileCommand command)
    {
        Posterior posterior = DataPath is { } path ? command.Model.CreatePosterior(path) : command.Model.CreatePosterior();
        Warn([.. posterior.Warnings, .. Omissions(command)]);
        Evaluation start = posterior.Evaluate(posterior.StartingValues);
        status = start.Status;
        if (status != SolveStatus.Determinate || posterior.ParameterNames.Count == 0
            || (command.Options.GetValueOrDefault("mode_compute") == "0" && command.Options.GetValueOrDefault("mh_replic") == "0"))
        {
            Show(command, json => LoglikCommand.Write(json, start), () => LoglikCommand.Print(posterior, start));
            command.SetParameters(posterior.ParameterNames.Zip(posterior.StartingValues.ToArray()).ToDictionary());
            return;
        }

        Estimate estimate = ProgressBar.Estimate(posterior, new() { Sampler = command.Options.GetValueOrDefault("mh_replic") == "0" ? Sampler.None : null, Threads = Threads, Seed = Seed });
        Show(command, json => EstimateCommand.Write(json, estimate), () => EstimateCommand.Print(estimate));
        command.SetParameters(estimate.Parameters.Count > 0 ? estimate.Parameters.ToDictionary(pair => pair.Key, pair => pair.Value.Mean) : estimate.Mode!.Parameters);
    }

    private static IEnumerable<InputWarning> Omissions(FileCommand command) => LeftOut.Where(name => command.Options.GetValueOrDefault(name, "0") != "0")
        .Select(name => new InputWarning($"What the option {name} asks for is left out.", command.Position));
}
