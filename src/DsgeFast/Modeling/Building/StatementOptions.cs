using DsgeFast.Foundation;
using DsgeFast.Language;

namespace DsgeFast.Modeling.Building;

/// <summary>
/// The options that declarations, blocks and some commands take. Any other is refused. The options
/// of a statement that is not listed are rows of the <see cref="Options.OptionTable"/>, or else
/// serve only a plot or a command that is refused.
/// </summary>
internal static class StatementOptions
{
    private const string OfPlots = "nograph graph nodisplay graph_format";

    public static void Check(Statement statement)
    {
        switch (statement)
        {
            case Declaration declaration:
                Check(declaration.Keyword, declaration.Options);
                break;
            case Block block:
                Check(block.Keyword, block.Options);
                break;
            case ShocksBlock block:
                Check(block.Keyword, block.Options);
                break;
            case EstimatedBlock block:
                Check(block.Keyword, block.Options);
                break;
            case Command command:
                Check(command.Keyword, command.Options);
                break;
        }
    }

    public static bool Has(this List<Option> options, string name) =>
        options.Exists(option => option.Name == name);

    private static void Check(string keyword, List<Option> options)
    {
        if (options.Count == 0 || TakenBy(keyword) is not { } list)
        {
            return;
        }

        HashSet<string> taken = Keywords.Words(list);
        foreach (Option option in options.Where(option => !taken.Contains(option.Name)))
        {
            // Dynare 4 wrote resid(1), for a number of periods that changes no residual.
            if (keyword != "resid" || option.Name != "")
            {
                throw NotTaken(keyword, option, taken);
            }
        }
    }

    private static string? TakenBy(string keyword) =>
        keyword switch
        {
            "var" => "log deflator log_deflator",
            "trend_var" => "growth_factor",
            "log_trend_var" => "log_growth_factor",
            "varexo" or "varexo_det" or "parameters" or "predetermined_variables" => "",
            "varobs" or "varexobs" or "model_local_variable" or "var_remove" => "",
            "steady_state_model" or "observation_trends" or "conditional_forecast_paths" => "",
            "unit_root_vars" or "model_diagnostics" => "",
            "initval" or "histval" => "all_values_required",
            "endval" => "all_values_required learnt_in",
            "shocks" => "overwrite surprise learnt_in",
            "mshocks" => "overwrite learnt_in relative_to_initval",
            "homotopy_setup" => "from_initval_to_endval",
            "estimated_params" => "overwrite",
            "estimated_params_init" => "use_calibration",
            "estimated_params_bounds" or "estimated_params_remove" => "",
            "shock_groups" => "name",
            "external_function" => "name nargs first_deriv_provided second_deriv_provided",
            "resid" => "non_zero",
            "forecast" => $"periods conf_sig parameter_set {OfPlots}",
            "conditional_forecast" => "periods conf_sig parameter_set controlled_varexo replic "
                + $"datafile xls_sheet xls_range first_obs nobs diffuse_filter {OfPlots}",
            _ => null,
        };

    private static InputException NotTaken(string keyword, Option option, HashSet<string> taken)
    {
        string name = option.Name == "" ? option.Value ?? "" : option.Name;
        string message =
            $"The option '{name}' of {keyword} is not supported.{Spelling.Suggest(name, taken)}";
        return new InputException(message, option.Position);
    }
}
