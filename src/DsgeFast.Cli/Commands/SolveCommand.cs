using System.CommandLine;
using System.Text.Json;

namespace DsgeFast.Cli.Commands;

internal sealed class SolveCommand : ModelCommand
{
    private readonly Option<int?> periods;

    public SolveCommand()
        : base("solve", "Prints the steady state, roots, decision rule, standard deviations and impulse responses.", readsData: false) =>
        periods = Declare<int?>("--periods", "N", "The length of the impulse responses (default 20). Tables show them only when this is given.");

    public static void WriteVerdict(Utf8JsonWriter json, Solution solution)
    {
        json.WriteString("status", Output.Name(solution.Status));
        json.Object("steady_state", solution.SteadyState, json.Number);
        json.Objects("eigenvalues", solution.Eigenvalues, root =>
        {
            json.Number("real", root.Real);
            json.Number("imaginary", root.Imaginary);
            json.Number("modulus", root.Magnitude);
        });
        if (solution.Status != SolveStatus.Determinate)
        {
            json.WriteString("diagnosis", solution.Diagnosis);
        }
    }

    public static void Write(Utf8JsonWriter json, Model model, Solution solution, int periods)
    {
        WriteVerdict(json, solution);
        if (solution.Status != SolveStatus.Determinate)
        {
            return;
        }

        json.Object("decision_rule", () =>
        {
            json.Strings("states", solution.States);
            json.Strings("shocks", model.Shocks);
            json.Object("transition", solution.Transition, json.Numbers);
            json.Object("impact", solution.Impact, json.Numbers);
        });
        json.Object("std", solution.StandardDeviations, json.Number);
        json.Object("irfs", solution.ImpulseResponses(periods), (shock, paths) => json.Object(shock, paths, json.Numbers));
    }

    public static void PrintVerdict(Solution solution) => Console.WriteLine(Output.Printable($"Status: {Output.Name(solution.Status)}\n{solution.Diagnosis}".TrimEnd()));

    public static void PrintRoots(Solution solution) => Tables.Print(
        "Eigenvalues", ["modulus", "real", "imaginary"], solution.Eigenvalues.Select((root, i) => ($"{i + 1}", (double[])[root.Magnitude, root.Real, root.Imaginary])));

    public static void PrintRule(Model model, Solution solution, IReadOnlyList<string> variables) => Tables.Print("Decision rule, in deviations from the steady state", variables, [
        .. solution.States.Select((state, j) => (state, variables.Select(name => solution.Transition[name][j]).ToArray())),
        .. model.Shocks.Select((shock, j) => (shock, variables.Select(name => solution.Impact[name][j]).ToArray()))]);

    public static void PrintMoments(Solution solution, IEnumerable<string> variables) => Tables.Print(
        "Steady state and standard deviation", ["steady state", "std"], variables.Select(name => (name, (double[])[solution.SteadyState[name], solution.StandardDeviations[name]])));

    public static void PrintResponses(Solution solution, IReadOnlyList<string> variables, int periods)
    {
        foreach ((string shock, IReadOnlyDictionary<string, double[]> paths) in solution.ImpulseResponses(periods).Where(_ => periods > 0))
        {
            Tables.Print($"Response to {shock}", variables, Enumerable.Range(0, periods).Select(t => ($"{t + 1}", variables.Select(name => paths[name][t]).ToArray())));
        }
    }

    protected override int Execute()
    {
        Model model = LoadModel();
        Solution solution = model.Solve();
        Output.Warn(solution.Warnings);
        if (AsJson)
        {
            Output.Json(json => Write(json, model, solution, Get(periods) ?? 20));
            return Output.ExitStatus(solution.Status);
        }

        PrintVerdict(solution);
        PrintRoots(solution);
        if (solution.Status == SolveStatus.Determinate)
        {
            PrintMoments(solution, model.Variables);
            PrintRule(model, solution, model.Variables);
            PrintResponses(solution, model.Variables, Get(periods) ?? 0);
        }

        return Output.ExitStatus(solution.Status);
    }
}
