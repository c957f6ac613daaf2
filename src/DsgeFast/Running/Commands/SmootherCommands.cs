using DsgeFast.Analysis;
using DsgeFast.Filtering.Smoothers;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling.Options;
using DsgeFast.Running.History;
using DsgeFast.Running.Results;

namespace DsgeFast.Running.Commands;

/// <summary><c>calib_smoother</c>: history as the data tell it.</summary>
internal static class SmootherCommands
{
    public static CommandResult Smooth(FileCommand command, RunState run)
    {
        HistoryRequest asked = new(command);
        IReadOnlyDictionary<string, double>? values = ParameterSets.Choose(
            command,
            run.Estimates,
            followsEstimation: false
        );
        Solution solution = ParameterSets.Solve(command, run.CreatePosterior(command), values);
        return CommandResult.OfAnalyses(command, solution, Analyse);

        Table[] Analyse()
        {
            RuleResults.Leave(command, solution);
            SmootherResults.Leave(command, solution);
            int periods = SmoothedSample.ProblemOf(solution).Sample.Periods;
            command.Values.Options.Show(FilterRows.Nobs.Field, Matrix.Of(periods));

            // As Dynare's manual says, the rest of the file works at that set.
            if (values is not null)
            {
                command.SetParameters(values);
            }

            using SmoothedSample sample = new(solution, solution.Choose(asked.Variables));
            return Smoothing.TablesOf(solution, sample, asked.DistinctSteps);
        }
    }
}
