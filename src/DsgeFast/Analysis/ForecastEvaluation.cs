using DsgeFast.Analysis;
using DsgeFast.Data;
using DsgeFast.Modeling;
using DsgeFast.Numerics;

namespace DsgeFast;

/// <summary>Recursive out-of-sample forecasts.</summary>
public static class ForecastEvaluation
{
    /// <summary>A way to forecast, with what it gave by origin, horizon and series.</summary>
    private sealed record Method(string Name, string Title, double[][][] Forecasts);

    /// <summary>
    /// Root mean squared errors by horizon, in the tables <c>rmse/model</c>, <c>rmse/var</c> and
    /// <c>rmse/random_walk</c>. At each origin the model's mode and a VAR with a constant are
    /// estimated on the data up to it. All three are scored on the same values.
    /// </summary>
    /// <param name="posterior">The model and its data.</param>
    /// <param name="origins">The number of last periods that are forecast from just before.</param>
    /// <param name="periods">The longest horizon.</param>
    /// <param name="lags">The order of the VAR.</param>
    /// <param name="threads">The number of threads.</param>
    public static IReadOnlyList<Table> EvaluateForecasts(
        this Posterior posterior,
        int origins,
        int periods = 8,
        int lags = 2,
        int? threads = null
    )
    {
        Validate(posterior.Problem, origins, periods, lags);
        Sample sample = posterior.Problem.Sample;
        double[][] data = [.. sample.Values.Chunk(sample.Observables).Select(WithMeans)];
        int firstUnknown = sample.Periods - origins;
        double[][] outcomes = data[firstUnknown..];

        Method model = new("model", "model", new double[origins][][]);
        Method autoregression = new("var", $"VAR({lags})", new double[origins][][]);
        Method randomWalk = new("random_walk", "random walk", new double[origins][][]);
        Workers.Run(origins, Workers.Count(threads), ForecastFrom);

        Method[] methods = [model, autoregression, randomWalk];
        return [.. methods.Select(Scores)];

        double[] WithMeans(double[] period) => [.. period.Select((y, i) => y + sample.MeanOf(i))];

        void ForecastFrom(int origin)
        {
            double[][] history = data[..(firstUnknown + origin)];
            model.Forecasts[origin] = ByModel(posterior.OnFirst(history.Length), periods);
            autoregression.Forecasts[origin] = VectorAutoregression.Forecast(
                history,
                lags,
                periods
            );
            randomWalk.Forecasts[origin] = [.. Enumerable.Repeat(history[^1], periods)];
        }

        Table Scores(Method method)
        {
            string title = $"Root mean squared error by horizon: {method.Title}";
            string[] horizons = Table.NumberedLabels(1, periods);
            return new Table(
                $"rmse/{method.Name}",
                title,
                horizons,
                posterior.Model.Observables,
                Score
            )
            {
                IsSeries = true,
            };

            double Score(int h, int series) =>
                RootMeanSquaredError(method, methods, outcomes, h, series);
        }
    }

    private static void Validate(FilterProblem problem, int origins, int periods, int lags)
    {
        // Beyond its first lags, the VAR needs more periods than it has regressors.
        Sample sample = problem.Sample;
        int least = Math.Max(problem.Presample + 1, (sample.Observables + 1) * lags + 2);
        int mostOrigins = sample.Periods - least;
        if (
            origins < 1
            || origins > mostOrigins
            || periods is < 1 or > 1000
            || lags is < 1 or > 100
        )
        {
            throw new InputException(
                "The evaluation needs a horizon of 1 to 1,000, a VAR of 1 to 100 lags, "
                    + $"and 1 to {mostOrigins} origins, "
                    + $"which leaves {least} periods to estimate on."
            );
        }
    }

    /// <summary>
    /// At the mode on an early sample; NaN where the model has no solution there.
    /// </summary>
    private static double[][] ByModel(Posterior early, int periods)
    {
        EstimationOptions modeAlone = new()
        {
            Sampler = Sampler.None,
            Starts = 1,
            Threads = 1,
            CountsLostMass = false,
        };
        Mode? mode = early.ParameterNames.Count == 0 ? null : early.Estimate(modeAlone).Mode;
        Solution solution = early.Solve(
            mode is null ? early.StartingValues : [.. mode.Parameters.Values]
        );

        IReadOnlyList<string> series = early.Model.Observables;

        // Announced paths begin after the whole sample, and so are unknown at these origins.
        ModelDefinition unannounced = solution.Definition with { AnnouncedPaths = new(() => []) };
        ForecastOptions options = new()
        {
            Periods = periods,
            Variables = series,
            Setting = unannounced,
        };
        Table? forecast =
            solution.Status == SolveStatus.Determinate ? solution.Forecast(options) : null;
        return [.. Enumerable.Range(0, periods).Select(Row)];

        double[] Row(int h) => [.. series.Select((_, i) => forecast?[h, i] ?? double.NaN)];
    }

    /// <summary>
    /// Over the origins at which the outcome is known and every method has a forecast.
    /// </summary>
    private static double RootMeanSquaredError(
        Method method,
        Method[] all,
        double[][] outcomes,
        int h,
        int series
    )
    {
        List<double> squares = [];
        for (int origin = 0; origin + h < outcomes.Length; origin++)
        {
            double error = method.Forecasts[origin][h][series] - outcomes[origin + h][series];
            double square = Math.Pow(error, 2);
            bool allForecast = all.All(rival =>
                double.IsFinite(rival.Forecasts[origin][h][series])
            );
            if (allForecast && double.IsFinite(square))
            {
                squares.Add(square);
            }
        }

        return squares.Count == 0 ? double.NaN : Math.Sqrt(squares.Average());
    }
}
