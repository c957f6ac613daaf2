using DsgeFast.Language;
using DsgeFast.Modeling.Options;

namespace DsgeFast.Modeling.Building.Values;

/// <summary>Which options a command puts in force for the rest of the file.</summary>
internal static class CommandOptions
{
    /// <summary>Those that say which data are filtered, and how.</summary>
    private static readonly DynareOption[] OfSample =
    [
        FilterRows.DataFile,
        FilterRows.XlsSheet,
        FilterRows.XlsRange,
        FilterRows.FirstObs,
        FilterRows.Nobs,
        FilterRows.DiffuseFilter,
    ];

    public static void PutInForce(Command command, OptionSet options)
    {
        foreach (Option option in LastingOptions(command))
        {
            options.Set(option, command.Keyword);
        }
    }

    private static IEnumerable<Option> LastingOptions(Command command) =>
        command.Keyword switch
        {
            "steady" or "check" or "stoch_simul" or "periods" => command.Options,
            "estimation" => [FirstOrder(command.Position), .. command.Options],
            "forecast" => command.Options.Where(option => option.Name is "periods" or "conf_sig"),
            "conditional_forecast" => command.Options.Where(IsOfSample),
            "data" => command.Options.Select(AsEstimationNamesIt),
            "unit_root_vars" => [Flag(FilterRows.DiffuseFilter, command.Position)],
            _ when HistoryOptions.Covers(command.Keyword) => HistoryOptions.Lasting(command),
            _ => [],
        };

    private static bool IsOfSample(Option option) =>
        Array.Exists(OfSample, row => row.Name == option.Name);

    private static Option AsEstimationNamesIt(Option option) =>
        option.Name == "file" ? option with { Name = FilterRows.DataFile.Name } : option;

    /// <summary>An estimation is of first order unless it says otherwise itself.</summary>
    private static Option FirstOrder(SourcePosition position) =>
        new(position, ModelRows.Order.Name, "1");

    private static Option Flag(DynareOption row, SourcePosition position) =>
        new(position, row.Name, Value: null);
}
