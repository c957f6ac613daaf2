using DsgeFast.Running.Commands;

namespace DsgeFast.Running;

/// <summary>How one of Dynare's commands is carried out.</summary>
/// <param name="Run">Does its work.</param>
/// <param name="DependsOnOrder">Whether it is refused above first order.</param>
/// <param name="WarnsOfOmissions">Of output that its options ask for and do not get.</param>
internal sealed record CommandKind(
    Func<FileCommand, RunState, CommandResult> Run,
    bool DependsOnOrder = false,
    bool WarnsOfOmissions = true
);

/// <summary>
/// The commands that compute something. One that is not here is refused by name. Their options are
/// rows of <see cref="Modeling.Options.OptionTable"/>.
/// </summary>
internal static class CommandTable
{
    private static readonly Dictionary<string, CommandKind> Kinds = new()
    {
        ["resid"] = new(Inspection.Residuals, WarnsOfOmissions: false),
        ["steady"] = new(Inspection.SteadyState, WarnsOfOmissions: false),
        ["check"] = new(Inspection.Roots, WarnsOfOmissions: false),
        ["model_diagnostics"] = new(Inspection.Roots),
        ["stoch_simul"] = new(StochasticSimulation.Run, DependsOnOrder: true),
        ["estimation"] = new(EstimationCommand.Run, DependsOnOrder: true),
        ["prior_function"] = new(DrawFunctions.OverPrior, WarnsOfOmissions: false),
        ["posterior_function"] = new(DrawFunctions.OverPosterior, WarnsOfOmissions: false),
        ["calib_smoother"] = new(SmootherCommands.Smooth),
        ["smoother2histval"] = new(SmootherToHistory.Run, WarnsOfOmissions: false),
        ["shock_decomposition"] = new(DecompositionCommands.ByShock),
        ["realtime_shock_decomposition"] = new(DecompositionCommands.InRealTime),
        ["initial_condition_decomposition"] = new(DecompositionCommands.ByInitialCondition),
        ["forecast"] = new(ForecastCommands.Forecast),
        ["conditional_forecast"] = new(ForecastCommands.ConditionalForecast),
    };

    public static CommandKind Require(FileCommand command)
    {
        if (!Kinds.TryGetValue(command.Name, out CommandKind? kind))
        {
            string advice =
                command.Name == "model_comparison"
                    ? " Store each model's run with --out, and give them to 'dsgefast compare'."
                    : "";
            string message = $"The command {command.Name} is not supported.{advice}";
            throw new InputException(message, command.Position);
        }

        return kind;
    }
}
