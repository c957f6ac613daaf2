using DsgeFast.Analysis;
using DsgeFast.Filtering.Smoothers;
using DsgeFast.Running.History;
using DsgeFast.Running.Results;

namespace DsgeFast.Running.Commands;

/// <summary><c>calib_smoother</c>: history as the data tell it.</summary>
internal static class SmootherCommands
{
    public static CommandResult Smooth(FileCommand command, RunState run)
    {
        HistoryRequest asked = new(command);
        ChosenSet set = ChosenSet.For(command, run);
        Solution solution = set.Solution;
        return CommandResult.OfAnalyses(command, solution, Analyse);

        Table[] Analyse()
        {
            RuleResults.Leave(command, solution);
            SmootherResults.Leave(command, solution);

            // As Dynare's manual says, the rest of the file works at that set.
            if (set.Values is { } values)
            {
                command.SetParameters(values);
            }

            using SmoothedSample sample = new(solution, solution.Choose(asked.Variables));
            return Smoothing.TablesOf(solution, sample, asked.DistinctSteps);
        }
    }
}
