using DsgeFast.Facade;
using DsgeFast.Language;
using DsgeFast.Modeling;
using DsgeFast.Modeling.Building;
using DsgeFast.Modeling.Building.Values;

namespace DsgeFast.Analysis;

/// <summary>
/// A model is taken at a file's first <c>stoch_simul</c> or <c>estimation</c>, but files often give
/// the history, the paths and the bands of their forecast after that.
/// </summary>
internal static class ForecastSetting
{
    private static readonly string[] Forecasts = ["forecast", "conditional_forecast"];
    private static readonly string[] Fields = ["conf_sig", HistoryField.Name];

    /// <summary>
    /// The file at its first forecast after the model's command, or else at its end. Null where
    /// nothing on the way there bears on a forecast.
    /// </summary>
    public static ModelDefinition? After(Model model)
    {
        SourcePosition taken = model.Definition.Options.Position;
        foreach (Statement later in model.File.AllStatements.SkipWhile(IsNotTaken).Skip(1))
        {
            if (BearsOnForecast(later, model))
            {
                return FileWalk.ToFirstOf(Forecasts, model.File, model.Understudy).Definition;
            }

            if (later is Command command && Forecasts.Contains(command.Keyword))
            {
                break;
            }
        }

        return null;

        bool IsNotTaken(Statement statement) => statement.Position != taken;
    }

    private static bool BearsOnForecast(Statement statement, Model model) =>
        statement switch
        {
            Block block => block.Keyword == "histval",
            ShocksBlock block => block.Keyword != "conditional_forecast_paths"
                && model.Definition.RandomShocks < model.Shocks.Count,
            Command { Keyword: "histval_file" or "smoother2histval" } => !model.HasData,
            Command { Keyword: "forecast" } command => command.Options.Has("conf_sig"),
            MatlabAction action => Array.Exists(Fields, action.Text.Contains),
            _ => false,
        };
}
