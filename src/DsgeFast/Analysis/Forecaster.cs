using DsgeFast.Data;
using DsgeFast.Filtering.Smoothers;
using DsgeFast.Modeling;
using DsgeFast.Modeling.Options;
using DsgeFast.Numerics.Kernels;
using DsgeFast.Solving.Linear.Covariances;

namespace DsgeFast.Analysis;

/// <summary>
/// One forecast. The model is linear, so it is the sum of a known part (the steady state, trends
/// and the effects of announced paths) and of a deviation, which the start and the shocks drive.
/// </summary>
internal sealed class Forecaster
{
    private readonly Solution solution;
    private readonly ForecastOptions options;
    private readonly ModelDefinition setting;

    /// <summary>Null where the forecast does not start from data.</summary>
    private readonly Sample? sample;

    private readonly int[] chosen;
    private readonly int[] conditioned;
    private readonly double[][] paths;
    private readonly double[][]? announced;

    public Forecaster(Solution solution, ForecastOptions options)
    {
        this.solution = solution;
        this.options = options;
        setting = options.Setting ?? solution.Definition;
        sample = options.StartsFromHistory ? null : solution.Problem?.Sample;
        chosen = solution.Choose(options.Variables);
        conditioned = [.. options.Conditions.Keys.Select(solution.VariableNamed)];
        paths = [.. options.Conditions.Values];

        long states = solution.States.Count;
        Solution.RequireHorizon(options.Periods, states * states + chosen.Length);
        if (paths.Any(path => path.Length > options.Periods))
        {
            throw new InputException(
                $"A condition runs past the {options.Periods} periods of the forecast."
            );
        }

        announced = AnnouncedEffects.Of(solution, setting.AnnouncedPaths.Value, options.Periods);
    }

    /// <summary>The forecast, and the values that any controlled shocks take in it.</summary>
    public (Table Variables, Table? Shocks) Run()
    {
        using Dynamics model = new(solution, chosen);
        StateDistribution start = Start(model.Arena);
        MatrixView values = model.Arena.Tabulate(options.Periods, paths.Length, Target);
        ForecastTargets targets = new(conditioned, values);
        int[] controlled = ControlledShocks();
        if (controlled.Length == 0)
        {
            return (
                VariableTable(ConditionalDistribution.Of(solution, model, targets, start)),
                null
            );
        }

        bool idles = options.IdlesControlledShocks;
        ControlledForecast forecast = new(solution, model, targets, controlled, idles);
        (ForecastPath variables, ForecastPath shocks) = forecast.From(start);
        Table shockTable = TableOf(options.ControlledShocks, shocks, (_, _) => 0);
        return (VariableTable(variables), shockTable);
    }

    private double Target(int t, int i) =>
        t < paths[i].Length ? paths[i][t] - KnownPart(t, conditioned[i]) : double.NaN;

    /// <summary>In a period of the forecast, counted from 0.</summary>
    private double KnownPart(int t, int variable)
    {
        double firstTime = sample is null ? 1 : sample.TrendOrigin + sample.Periods;
        double level = solution.Level(variable, options.StartsFromHistory ? 0 : firstTime + t);
        return announced is null ? level : level + announced[t][variable];
    }

    private Table VariableTable(ForecastPath path) =>
        TableOf(solution.NamesOf(chosen), path, (t, i) => KnownPart(t, chosen[i]));

    private Table TableOf(
        IReadOnlyList<string> columns,
        ForecastPath path,
        Func<int, int, double> knownPart
    )
    {
        string title = paths.Length > 0 ? "Conditional forecast" : "Forecast";
        string[] periods = sample?.Labels(sample.Periods, options.Periods)
            ?? Table.NumberedLabels(1, options.Periods);
        Table table = new("forecast", title, periods, columns, Mean)
        {
            IsSeries = true,
            Coverage = options.Coverage ?? CoverageInForce() ?? Table.UsualCoverage,
        };
        return table.WithDeviations((t, i) => path.Deviations[t, i]);

        double Mean(int t, int i) => path.Means[t, i] + knownPart(t, i);
    }

    private double? CoverageInForce() =>
        setting.Options.InForce.Get(
            paths.Length > 0 ? ModelRows.ConditionalCoverage : ModelRows.ForecastCoverage
        );

    /// <summary>The states given all data; without data they are known.</summary>
    private StateDistribution Start(Arena arena)
    {
        int states = solution.States.Count;
        if (sample is null)
        {
            return Known(arena.Copy(solution.InitialStates(setting), 1, states));
        }

        using SmoothedSample smoothed = new(solution, []);
        MatrixView last = smoothed.Updated.RowRange(smoothed.Data.Rows - 1, 1);
        MatrixView mean = arena.Copy(last.ColumnRange(0, states));
        if (options.KnowsState)
        {
            return Known(mean);
        }

        return new StateDistribution(
            mean,
            arena.Copy(smoothed.Smoother.FinalCovariance),
            arena.Copy(smoothed.Smoother.FinalDirections)
        );

        StateDistribution Known(MatrixView values) =>
            new(values, arena.Zeros(states, states), Unseen: arena.Zeros(0, states));
    }

    private int[] ControlledShocks()
    {
        IReadOnlyList<string> names = options.ControlledShocks;
        if (names.Count > 0 && names.Count != conditioned.Length)
        {
            throw new InputException(
                $"There are {conditioned.Length} conditioned variable(s) "
                    + $"but {names.Count} controlled shock(s)."
            );
        }

        string[] random = solution.ShockNames[..solution.Definition.RandomShocks];
        if (names.Except(random).FirstOrDefault() is { } stranger)
        {
            string cause = solution.ShockNames.Contains(stranger)
                ? "is a varexo_det, whose path is known beforehand"
                : "is not a shock";
            throw new InputException($"'{stranger}' {cause}.");
        }

        return [.. names.Select(name => Array.IndexOf(random, name))];
    }
}
