using DsgeFast.Analysis;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling.Building.Values;

namespace DsgeFast.Running.Results;

/// <summary>
/// Dynare's <c>oo_.conditional_forecast</c>. Its means and intervals are the limits of Dynare's
/// simulated ones. A variable's begin with period 0, and a shock's with period 1.
/// </summary>
internal static class ConditionalResults
{
    private const string Root = "conditional_forecast";
    private const double DynareCoverage = 0.8;

    public static void Fill(
        DynareResults results,
        FileCommand command,
        Solution solution,
        ForecastOptions asked
    )
    {
        ForecastOptions options = asked with
        {
            KnowsState = true,
            Coverage = asked.Coverage ?? DynareCoverage,
        };
        Dictionary<string, double[]> free = asked.Conditions.Keys.ToDictionary(
            name => name,
            double[] (_) => []
        );
        (Table conditional, Table? shocks) = new Forecaster(solution, options).Run();
        Table unconditional = solution.Forecast(options with { Conditions = free });
        double[] start = StartOf(solution, asked.StartsFromHistory);

        results.Remove(Root);
        Set(results, "cond", conditional, asked.Periods, start);
        Set(results, "uncond", unconditional, asked.Periods, start);
        int constrained = asked.Conditions.Values.Max(path => path.Length);
        Set(results, "controlled_exo_variables", shocks, constrained, start: null);

        // Dynare counts these variables in the order of its decision rule.
        IEnumerable<double> places = asked
            .Conditions.Keys.Select(solution.VariableNamed)
            .Select(variable => Array.IndexOf(command.Layout.DecisionOrder, variable) + 1.0);
        results.Set($"{Root}.controlled_variables", Matrix.Column(places));
        results.Set($"{Root}.instruments", Cells.Column(asked.ControlledShocks));
    }

    /// <summary>Each declared variable in period 0.</summary>
    private static double[] StartOf(Solution solution, bool startsFromHistory)
    {
        int[] variables = solution.DeclaredVariables();
        if (!startsFromHistory)
        {
            Table smoothed = solution.Smooth().First(table => table.Name == "variables");
            return Array.ConvertAll(variables, i => smoothed[smoothed.Rows.Count - 1, i]);
        }

        Dictionary<string, double> history = solution.Definition.History.Value;
        double[] start =
            history.Count == 0
                ? solution.Levels[..variables.Length]
                : Array.ConvertAll(solution.NamesOf(variables), FromHistory);
        return Array.ConvertAll(variables, i => start[i] + solution.PrefilterMean(i));

        double FromHistory(string name)
        {
            double value = history.GetValueOrDefault($"{name}(0)");
            return solution.Definition.Options.LogLinear && value > 0 ? Math.Log(value) : value;
        }
    }

    private static void Set(
        DynareResults results,
        string part,
        Table? table,
        int periods,
        double[]? start
    )
    {
        if (table is not { Lower: { } lower, Upper: { } upper })
        {
            return;
        }

        foreach ((int i, string name) in table.Columns.Index())
        {
            double[] before = start is null ? [] : [start[i]];
            double[][] bounds = [Series(lower), Series(upper)];
            Matrix intervals = Matrix.Of(2, bounds[0].Length, (side, t) => bounds[side][t]);
            results.Set($"{Root}.{part}.Mean.{name}", Matrix.Column(Series(table)));
            results.Set($"{Root}.{part}.ci.{name}", intervals);

            double[] Series(Table values) => [.. before, .. values.Column(i)[..periods]];
        }
    }
}
