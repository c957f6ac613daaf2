using System.CommandLine;
using System.Text.Json;
using DsgeFast.Analysis;
using DsgeFast.Cli.Output;
using DsgeFast.Estimation.Modes;

namespace DsgeFast.Cli.Commands;

/// <summary><c>solve</c>.</summary>
internal sealed class SolveCommand : ModelCommand
{
    private readonly Option<int?> periods;

    public SolveCommand()
        : base(
            "solve",
            "Prints the steady state, roots, decision rule, standard deviations "
                + "and impulse responses.",
            readsData: false
        )
    {
        periods = Declare<int?>(
            "--periods",
            "N",
            "The length of the impulse responses (default 20). "
                + "Tables show them only when this is given."
        );
    }

    protected override int Execute(Call call)
    {
        Solution solution = Input(call).LoadModel().Solve();
        Messages.Warn([.. ModeFile.WarningsWhereUnused(solution.Definition), .. solution.Warnings]);
        if (solution.Status != SolveStatus.Determinate)
        {
            return SolutionOutput.ShowVerdict(solution, call.AsJson);
        }

        int? length = call.Get(periods);
        call.Show(json => Write(json, solution, length ?? 20), () => Print(solution, length));
        return ExitStatus.Done;
    }

    private static void Write(Utf8JsonWriter json, Solution solution, int periods)
    {
        SolutionOutput.WriteVerdict(json, solution);
        SolutionOutput.WriteRule(json, solution, periods);
    }

    private static void Print(Solution solution, int? periods)
    {
        SolutionOutput.PrintVerdict(solution);
        TableText.Print(SummaryTables.Roots(solution));
        TableText.Print(SummaryTables.SteadyStateAndDeviation(solution));
        IReadOnlyList<Table> responses = periods is { } length ? solution.Responses(length) : [];
        TableText.Print([solution.DecisionRule(), .. responses]);
    }
}
