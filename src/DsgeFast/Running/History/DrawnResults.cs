using DsgeFast.Filtering.Smoothers;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling.Building.Values;
using DsgeFast.Running.Estimates;

namespace DsgeFast.Running.History;

/// <summary>
/// The smoother over posterior draws, in the fields of Dynare's <c>oo_</c>, such as
/// <c>SmoothedVariables.Mean.y</c>. As there, the spread is that of the parameters alone.
/// </summary>
/// <param name="command">The estimation.</param>
/// <param name="byDraw">For each draw, its tables of the smoother and of the levels.</param>
/// <param name="names">Dynare's names of the variables in those tables.</param>
internal sealed class DrawnResults(FileCommand command, Table[][] byDraw, string[] names)
{
    private readonly double coverage = new EstimationRequest(command).Coverage;

    /// <summary>The parts of the measurement equation at one draw, as tables.</summary>
    public static Table[] Levels(Solution solution, SmoothedSample sample)
    {
        string[] names = solution.NamesOf(sample.Variables);
        string[] periods = sample.Sample.Labels(0, sample.Data.Rows);
        int[] variables = sample.Variables;
        return
        [
            new("constant", "Constant", periods, names, (_, i) => sample.Constant(variables[i])),
            new("trend", "Trend", periods, names, (t, i) => sample.Trend(variables[i], t)),
            new("growth", "Growth", ["growth"], names, (_, i) => sample.Growth(variables[i])),
        ];
    }

    public static bool IsLevel(Table table) => table.Name is "constant" or "trend" or "growth";

    public void Fill(DynareResults results, HistoryRequest asked)
    {
        if (asked.Smooths)
        {
            FillSmoothed(results);
        }

        if (asked.Steps.Length > 0)
        {
            FillStepsAhead(results, asked.Steps);
        }

        if (asked.HasCovariances)
        {
            ResultArrays.LeaveOut(command, results, "FilterCovariance");
        }

        if (asked.Smooths && asked.HasStateUncertainty)
        {
            ResultArrays.LeaveOut(command, results, "Smoother.State_uncertainty");
        }
    }

    private void FillSmoothed(DynareResults results)
    {
        IReadOnlyList<string> shocks = [.. command.Model.Shocks.Take(command.Layout.RandomShocks)];
        Set(results, "SmoothedVariables", "variables", names);
        Set(results, "UpdatedVariables", "updated", names);
        Set(results, "SmoothedShocks", "shocks", shocks);
        Set(results, "Smoother.Constant", "constant", names);
        Set(results, "Smoother.Trend", "trend", names);
        Set(results, "Smoother.TrendCoeff", "growth", names);
        results.Set("Smoother.loglinear", Matrix.Of(command.Model.Definition.Options.LogLinear));

        // Dynare's manual has the constant inside Smoother, and its code outside.
        if (results.Find("Smoother.Constant") is { } constant)
        {
            results.Set("Constant", constant);
        }

        string[] errors = [.. command.Model.Observables.Select(name => $"SE_EOBS_{name}")];
        Set(results, "SmoothedMeasurementErrors", "measurement_errors", errors);
    }

    private void FillStepsAhead(DynareResults results, int[] steps)
    {
        Set(results, "FilteredVariables", StepsAhead.NameOf(1), names);
        foreach (int step in steps.Distinct())
        {
            Set(results, $"Filtered_Variables_{step}_step_ahead", StepsAhead.NameOf(step), names);
        }

        // By step, variable and the period forecast, with zero where no forecast was made.
        Table[][] byStep = Array.ConvertAll(steps, step => Versions(StepsAhead.NameOf(step)));
        int periods = byStep[0][0].Rows.Count;
        Value all = ResultArrays.Of(command, steps.Length, names.Length, periods + steps.Max(), At);
        results.Set("FilteredVariablesKStepAhead", all);
        ResultArrays.LeaveOut(command, results, "FilteredVariablesKStepAheadVariances");

        double At(int k, int i, int t)
        {
            int origin = t - steps[k];
            bool isForecast = origin >= 0 && origin < periods;
            return isForecast ? byStep[k].Average(table => table[origin, i]) : 0;
        }
    }

    private Table[] Versions(string name) =>
        [.. byDraw.SelectMany(tables => tables.Where(table => table.Name == name))];

    private void Set(DynareResults results, string path, string name, IReadOnlyList<string> fields)
    {
        results.Remove(path);
        Table[] versions = Versions(name);
        if (versions.Length == 0)
        {
            return;
        }

        foreach ((int column, string field) in fields.Index())
        {
            DrawStatistics[] series = DrawStatistics.OfColumn(versions, column, coverage);
            foreach ((string statistic, Matrix value) in DrawStatistics.Fields(series))
            {
                results.Set($"{path}.{statistic}.{field}", value);
            }
        }
    }
}
