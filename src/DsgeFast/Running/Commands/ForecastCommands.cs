using DsgeFast.Modeling.Options;
using DsgeFast.Running.Results;
using NamedValues = System.Collections.Generic.IReadOnlyDictionary<string, double>;

namespace DsgeFast.Running.Commands;

/// <summary><c>forecast</c> and <c>conditional_forecast</c>.</summary>
internal static class ForecastCommands
{
    // Dynare's defaults.
    private const int UsualPeriods = 5;
    private const int UsualConditionalPeriods = 40;

    /// <summary>
    /// As in Dynare, it starts from <c>histval</c> or the steady state, never from data.
    /// </summary>
    public static CommandResult Forecast(FileCommand command, RunState run)
    {
        NamedValues? values = ParameterSets.Choose(
            command,
            run.Estimates,
            followsEstimation: false
        );
        Solution solution = ParameterSets.SolveWithMeans(command, run, values);

        int inForce = command.AllOptions.Get(OutputRows.Periods) ?? 0;
        ForecastOptions options = new()
        {
            Periods = inForce > 0 ? inForce : UsualPeriods,
            Variables = command.Variables,
            StartsFromHistory = true,
        };
        run.Warn(solution.Warnings);
        return CommandResult.OfAnalyses(command, solution, Analyse);

        Table[] Analyse()
        {
            Table forecast = solution.Forecast(options);
            command.Leave(results => ForecastResults.Fill(results, solution, forecast));
            return [forecast];
        }
    }

    /// <summary>
    /// As in Dynare, it starts from the end of the data unless it is at the calibration, and after
    /// an estimation it is by default at the mode.
    /// </summary>
    public static CommandResult ConditionalForecast(FileCommand command, RunState run)
    {
        NamedValues? values = ParameterSets.Choose(command, run.Estimates, followsEstimation: true);
        if (command.OwnOptions.Find(FilterRows.ParameterSet) is null)
        {
            values = run.Estimates?.Mode ?? values;
        }

        Solution solution = ParameterSets.SolveWithMeans(command, run, values);
        ForecastOptions options = ConditionsOf(command) with { StartsFromHistory = values is null };
        run.Warn(solution.Warnings);
        return CommandResult.OfAnalyses(command, solution, Analyse);

        Table[] Analyse()
        {
            Table forecast = solution.Forecast(options);
            command.Leave(results => ConditionalResults.Fill(results, command, solution, options));
            return [forecast];
        }
    }

    /// <summary>The bands are exact, so <c>replic</c> has no simulations to count.</summary>
    private static ForecastOptions ConditionsOf(FileCommand command)
    {
        int periods = command.OwnOptions.Get(OutputRows.Periods) ?? UsualConditionalPeriods;
        IReadOnlyDictionary<string, double[]> conditions = command.ForecastConditions();
        string[] shocks = command.OwnOptions.Get(ModelRows.ControlledVarexo) ?? [];
        if (shocks.Length == 0)
        {
            throw new InputException(
                "conditional_forecast needs controlled_varexo.",
                command.Position
            );
        }

        return new ForecastOptions
        {
            Periods = periods,
            Conditions = conditions,
            ControlledShocks = shocks,
            IdlesControlledShocks = true,
            Coverage = command.OwnOptions.Get(ModelRows.ForecastCoverage)
                ?? command.AllOptions.Get(ModelRows.ConditionalCoverage),
        };
    }
}
