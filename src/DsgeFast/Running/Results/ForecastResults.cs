using DsgeFast.Analysis;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling;
using DsgeFast.Modeling.Building.Values;
using DsgeFast.Running.Estimates;
using DsgeFast.Running.History;

namespace DsgeFast.Running.Results;

/// <summary>
/// Dynare's <c>oo_.forecast</c>, and over posterior draws its <c>oo_.MeanForecast</c> and
/// <c>oo_.PointForecast</c>. As there, the bands take the current state as known.
/// </summary>
internal static class ForecastResults
{
    /// <summary>For the option <c>forecast</c> of <c>estimation</c>.</summary>
    public static void FillAfterEstimation(
        DynareResults results,
        FileCommand command,
        Study study,
        int? threads
    )
    {
        HistoryRequest asked = new(command);
        ForecastOptions options = new()
        {
            Periods = asked.ForecastPeriods,
            Variables = asked.Variables,
            KnowsState = true,
        };
        if (study is { Posterior: { } posterior, Draws: { Vectors.Count: > 1 } draws })
        {
            Table[][] byDraw = AnalysisAtDraws.Run(posterior, draws, AtDraw, threads);
            FillOverDraws(results, command, Array.ConvertAll(byDraw, tables => tables[0]));
        }
        else if (study.Solution.Status == SolveStatus.Determinate)
        {
            Fill(results, study.Solution, study.Solution.Forecast(options));
        }

        Table[] AtDraw(Solution solution) => [solution.Forecast(options)];
    }

    public static void Fill(DynareResults results, Solution solution, Table forecast)
    {
        results.Remove("forecast");
        SetColumns(results, "forecast.Mean", forecast);
        SetColumns(results, "forecast.HPDinf", forecast.Lower);
        SetColumns(results, "forecast.HPDsup", forecast.Upper);
        if (solution.System.ErrorCovariance.Any(value => value != 0))
        {
            Table observed = WithErrors(solution, forecast);
            SetColumns(results, "forecast.HPDinf_ME", observed.Lower);
            SetColumns(results, "forecast.HPDsup_ME", observed.Upper);
        }

        ModelDefinition model = solution.Definition;
        for (int shock = model.RandomShocks; shock < model.Shocks.Length; shock++)
        {
            double steady = model.ShockLevels[shock];
            double[] path = model.AnnouncedPaths.Value.GetValueOrDefault(shock, []);
            IEnumerable<double> levels = Enumerable
                .Range(1, forecast.Rows.Count)
                .Select(period => steady + path.ElementAtOrDefault(period));
            results.Set($"forecast.Exogenous.{model.Shocks[shock].Name}", Matrix.Column(levels));
        }
    }

    private static void SetColumns(DynareResults results, string path, Table? table)
    {
        foreach (string name in table?.Columns ?? [])
        {
            results.Set($"{path}.{name}", Matrix.Column(table?[name] ?? []));
        }
    }

    /// <summary>The observed variables, with the variance of their measurement errors added.</summary>
    private static Table WithErrors(Solution solution, Table forecast)
    {
        string[] all = solution.NamesOf(solution.Definition.Observed);
        string[] names = [.. forecast.Columns.Intersect(all)];
        int[] columns = Array.ConvertAll(names, forecast.Columns.ToList().IndexOf);
        Table table = new("forecast", "", forecast.Rows, names, (t, i) => forecast[t, columns[i]])
        {
            Coverage = forecast.Coverage,
        };
        return table.WithDeviations(Deviation);

        double Deviation(int t, int i)
        {
            int series = Array.IndexOf(all, names[i]);
            double error = solution.System.ErrorCovariance[series * all.Length + series];
            return Math.Sqrt(Math.Pow(DeviationOf(forecast, t, columns[i]), 2) + error);
        }
    }

    private static double DeviationOf(Table table, int row, int column) =>
        table.Deviations?[row * table.Columns.Count + column] ?? 0;

    /// <summary>The mean forecast spreads with the parameters, the point one with shocks too.</summary>
    private static void FillOverDraws(DynareResults results, FileCommand command, Table[] byDraw)
    {
        double coverage = new EstimationRequest(command).Coverage;
        double[] scores = [.. byDraw.Select((_, draw) => QuantileBands.NormalScore(draw))];
        Set("MeanForecast", new double[byDraw.Length]);
        Set("PointForecast", scores);

        void Set(string path, double[] shocks)
        {
            results.Remove(path);
            foreach ((int i, string name) in byDraw[0].Columns.Index())
            {
                DrawStatistics[] series = [.. byDraw[0].Rows.Select((_, t) => At(t, i, shocks))];
                foreach ((string statistic, Matrix value) in DrawStatistics.Fields(series))
                {
                    results.Set($"{path}.{statistic}.{name}", value);
                }
            }
        }

        DrawStatistics At(int t, int i, double[] shocks) =>
            DrawStatistics.Of(
                byDraw.Zip(shocks, (at, z) => at[t, i] + z * DeviationOf(at, t, i)),
                coverage
            );
    }
}
