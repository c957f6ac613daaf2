using DsgeFast.Foundation;
using DsgeFast.Language;

namespace DsgeFast.Modeling.Options;

/// <summary>Which options each command that works on the smoother takes.</summary>
internal static class HistoryOptions
{
    private const string OfFilter = """
        datafile xls_sheet xls_range first_obs last_obs nobs presample prefilter loglinear logdata
        diffuse_filter lik_init kalman_algo kalman_tol diffuse_kalman_tol qz_criterium
        heteroskedastic_filter smoother_redux parameter_set nograph nodisplay graph_format noprint
        """;

    private const string OfSmoother = """
        filtered_vars filter_step_ahead filter_covariance updated_covariance filter_decomposition
        smoothed_state_uncertainty selected_variables_only smoother order tex
        """;

    private const string OfDecompositions = "colormap with_epilogue diff flip";

    private const string OfRealTime = "use_shock_groups forecast save_realtime fast_realtime";

    private const string OfInitialConditions = """
        detail_plot steadystate type fig_name write_xls plot_init_date plot_end_date max_nrows
        init2shocks
        """;

    private static readonly Dictionary<string, string> ByCommand = new()
    {
        ["calib_smoother"] = $"{OfFilter} {OfSmoother}",
        ["shock_decomposition"] = $"{OfFilter} {OfDecompositions} use_shock_groups init_state",
        ["realtime_shock_decomposition"] = $"{OfFilter} {OfDecompositions} {OfRealTime}",
        ["initial_condition_decomposition"] =
            $"{OfFilter} {OfDecompositions} {OfInitialConditions}",
        ["smoother2histval"] = "period infile outfile invars outvars",
    };

    public static bool Covers(string command) => ByCommand.ContainsKey(command);

    /// <summary>The options that such a command puts in force.</summary>
    /// <exception cref="InputException">One is not an option of the command.</exception>
    public static IEnumerable<Option> Lasting(Command command)
    {
        HashSet<string> known = Keywords.Words(ByCommand[command.Keyword]);
        if (command.Options.Find(option => !known.Contains(option.Name)) is { } stranger)
        {
            throw NotKnown(stranger, command.Keyword, known);
        }

        IEnumerable<Option> lasting = command.Options.Where(StaysInForce);
        return command.Keyword switch
        {
            "calib_smoother" => [.. SmootherDefaults(command.Position), .. lasting],
            "realtime_shock_decomposition" => lasting.Select(AsRealTimeNamesIt),
            _ => lasting,
        };
    }

    private static bool StaysInForce(Option option) =>
        OptionTable.Find(option.Name) is { StaysInForce: true };

    /// <summary>What Dynare sets at every <c>calib_smoother</c>.</summary>
    private static Option[] SmootherDefaults(SourcePosition position) =>
        [
            new(position, FilterRows.ParameterSet.Name, "calibration"),
            new(position, FilterRows.Smoother.Name, Value: null),
            new(position, ModelRows.Order.Name, "1"),
        ];

    /// <summary>Its presample and its forecast are not those of an estimation.</summary>
    private static Option AsRealTimeNamesIt(Option option) =>
        option.Name switch
        {
            "presample" => option with { Name = FilterRows.RealTimePresample.Name },
            "forecast" => option with { Name = FilterRows.RealTimeForecast.Name },
            _ => option,
        };

    private static InputException NotKnown(Option option, string command, HashSet<string> known)
    {
        string name = option.Name == "" ? $"{option.Value}" : option.Name;
        string suggestion = Spelling.Suggest(name, known);
        string message = $"The option '{name}' of {command} is not known.{suggestion}";
        return new InputException(message, option.Position);
    }
}
