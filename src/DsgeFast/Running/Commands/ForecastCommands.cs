using DsgeFast.Modeling.Options;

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
        // It works at the file's current values, but a parameter_set that is not at hand is
        // refused.
        ParameterSets.Choose(command, run.Estimates, followsEstimation: false);
        Solution solution = command.Model.Solve();
        return CommandResult.OfAnalyses(command, solution, () =>
            [solution.Forecast(OptionsOf(command))]
        );
    }

    /// <summary>
    /// As in Dynare, it starts from the end of the data unless it is at the calibration.
    /// </summary>
    public static CommandResult ConditionalForecast(FileCommand command, RunState run)
    {
        IReadOnlyDictionary<string, double>? values = ParameterSets.Choose(
            command,
            run.Estimates,
            followsEstimation: true
        );
        Solution solution = values is null
            ? command.Model.Solve()
            : ParameterSets.Solve(command, run.CreatePosterior(command), values);
        return CommandResult.OfAnalyses(command, solution, () =>
            [solution.Forecast(ConditionsOf(command))]
        );
    }

    private static ForecastOptions OptionsOf(FileCommand command) =>
        new()
        {
            Periods = command.OwnOptions.Get(OutputRows.Periods) ?? UsualPeriods,
            Variables = command.Variables,
        };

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
        };
    }
}
