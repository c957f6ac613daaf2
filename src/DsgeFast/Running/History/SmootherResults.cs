using DsgeFast.Filtering.Smoothers;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling.Building.Values;
using DsgeFast.Numerics.Kernels;
using DsgeFast.Running.Results;

namespace DsgeFast.Running.History;

/// <summary>The smoother at one set of parameters, in the fields of Dynare's <c>oo_</c>.</summary>
internal sealed class SmootherResults
{
    /// <summary>Each smoother replaces all that an earlier one left.</summary>
    private static readonly string[] Fields =
    [
        "Smoother",
        "SmoothedVariables",
        "UpdatedVariables",
        "FilteredVariables",
        "FilteredVariablesKStepAhead",
        "FilteredVariablesKStepAheadVariances",
        "FilteredVariablesShockDecomposition",
        "SmoothedShocks",
        "SmoothedMeasurementErrors",
    ];

    private readonly FileCommand command;
    private readonly Solution solution;
    private readonly HistoryRequest asked;
    private readonly DynareResults results;

    private SmootherResults(FileCommand command, Solution solution, DynareResults results)
    {
        this.command = command;
        this.solution = solution;
        this.results = results;
        asked = new HistoryRequest(command);
    }

    public static void Leave(FileCommand command, Solution solution) =>
        command.Leave(results => new SmootherResults(command, solution, results).Fill());

    /// <summary>Dynare's names of some of our variables.</summary>
    public static string[] NamesOf(FileCommand command, int[] variables) =>
        Array.ConvertAll(variables, variable =>
            command.Layout.Names[command.Layout.PlaceOf(variable)]
        );

    private void Fill()
    {
        Array.ForEach(Fields, results.Remove);
        int[] kept = asked.KeptAtPoint(solution);
        using SmoothedSample sample = new(solution, kept);
        string[] names = NamesOf(command, kept);
        SetSeries("SmoothedVariables", names, (t, i) => WithLevel(sample.Smoothed, t, i));
        SetSeries("UpdatedVariables", names, (t, i) => WithLevel(sample.Updated, t, i));

        string[] shocks = solution.ShockNames[..command.Layout.RandomShocks];
        SetSeries("SmoothedShocks", shocks, (t, i) =>
            sample.Smoothed[t, sample.Space.FirstShock + i]
        );
        if (solution.System.ErrorCovariance.Any(value => value != 0))
        {
            SetSeries("SmoothedMeasurementErrors", command.Model.Observables, Error);
        }

        SetLevels(sample);
        SetStepsAhead(sample, names);
        SetCovariances();

        double WithLevel(MatrixView means, int t, int i) =>
            means[t, sample.Space.Core + i] + sample.Level(kept[i], t);

        // As in Dynare, a value that is missing has no error.
        double Error(int t, int i) =>
            double.IsNaN(sample.Data[t, i])
                ? double.NaN
                : sample.Smoothed[t, sample.Space.FirstError + i];
    }

    /// <summary>The parts of the measurement equation, for all variables.</summary>
    private void SetLevels(SmoothedSample sample)
    {
        int[] all = [.. command.Layout.Variables];
        bool isInLogs = solution.Definition.Options.LogLinear;
        results.Set("Smoother.occbin", Matrix.Of(false));
        results.Set("Smoother.loglinear", Matrix.Of(isInLogs));
        IEnumerable<double> levels = all.Select(i => RuleResults.LevelOf(solution, i));
        results.Set("Smoother.SteadyState", Matrix.Column(levels));
        results.Set("Smoother.TrendCoeffs", Matrix.Column(all.Select(sample.Growth)));
        SetSeries("Smoother.Constant", NamesOf(command, all), (_, i) => sample.Constant(all[i]));
        SetSeries("Smoother.Trend", NamesOf(command, all), (t, i) => sample.Trend(all[i], t));
    }

    /// <summary>
    /// By step, variable and the period forecast. Where no forecast was made, Dynare leaves the
    /// steady state.
    /// </summary>
    private void SetStepsAhead(SmoothedSample sample, string[] names)
    {
        int[] steps = asked.Steps;
        if (steps.Length == 0)
        {
            return;
        }

        Dictionary<int, Table> ahead = asked.DistinctSteps.ToDictionary(
            step => step,
            step => StepsAhead.Of(sample, names, step)
        );
        int periods = sample.Data.Rows;
        SetSeries("FilteredVariables", names, (t, i) => ahead[1][t, i]);
        Value all = ResultArrays.Of(command, steps.Length, names.Length, periods + steps.Max(), At);
        results.Set("FilteredVariablesKStepAhead", all);
        if (asked.HasCovariances)
        {
            ResultArrays.LeaveOut(command, results, "FilteredVariablesKStepAheadVariances");
        }

        if (command.Options.ContainsKey("filter_decomposition"))
        {
            ResultArrays.LeaveOut(command, results, "FilteredVariablesShockDecomposition");
        }

        double At(int k, int i, int t)
        {
            int origin = t - steps[k];
            bool isForecast = origin >= 0 && origin < periods;
            return isForecast ? ahead[steps[k]][origin, i] : solution.Levels[sample.Variables[i]];
        }
    }

    /// <summary>These are of all variables, whichever are selected.</summary>
    private void SetCovariances()
    {
        if (!asked.HasCovariances && !asked.HasStateUncertainty)
        {
            return;
        }

        using SmoothedSample sample = new(solution, [.. command.Layout.Variables]);
        if (asked.HasCovariances)
        {
            SetPages("Smoother.Variance", VariableCovariances.Filtered(sample));
        }

        if (asked.HasStateUncertainty)
        {
            SetPages("Smoother.State_uncertainty", VariableCovariances.Smoothed(sample));
        }
    }

    private void SetPages(string path, MatrixView[] pages)
    {
        int size = pages[0].Rows;
        Value cube = ResultArrays.Of(command, size, size, pages.Length, (i, j, t) =>
            pages[t][i, j]
        );
        results.Set(path, cube);
    }

    private void SetSeries(string path, IReadOnlyList<string> names, Func<int, int, double> value)
    {
        int periods = SmoothedSample.ProblemOf(solution).Sample.Periods;
        foreach ((int i, string name) in names.Index())
        {
            results.Set($"{path}.{name}", Matrix.Of(periods, 1, (t, _) => value(t, i)));
        }
    }
}
