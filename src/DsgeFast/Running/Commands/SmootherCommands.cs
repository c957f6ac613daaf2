using DsgeFast.Modeling.Options;

namespace DsgeFast.Running.Commands;

/// <summary>
/// <c>calib_smoother</c> and <c>shock_decomposition</c>: history as the data tell it.
/// </summary>
internal static class SmootherCommands
{
    public static CommandResult Smooth(FileCommand command, RunState run)
    {
        Solution solution = SolveWithData(command, run, followsEstimation: false);
        return CommandResult.OfAnalyses(command, solution, () =>
            solution.Smooth(command.Variables)
        );
    }

    public static CommandResult Decompose(FileCommand command, RunState run)
    {
        const string SingleShocks = "";
        string groups = command.OwnOptions.Get(FilterRows.UseShockGroups) ?? SingleShocks;
        Solution solution = SolveWithData(command, run, followsEstimation: true);
        return CommandResult.OfAnalyses(command, solution, () =>
            solution.Decompose(command.Variables, groups)
        );
    }

    private static Solution SolveWithData(FileCommand command, RunState run, bool followsEstimation)
    {
        IReadOnlyDictionary<string, double>? values = ParameterSets.Choose(
            command,
            run.Estimates,
            followsEstimation
        );
        return ParameterSets.Solve(command, run.CreatePosterior(command), values);
    }
}
