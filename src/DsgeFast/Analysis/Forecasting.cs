using DsgeFast.Analysis;
using DsgeFast.Analysis.Catalog;

namespace DsgeFast;

/// <summary>Forecasts.</summary>
public static class Forecasting
{
    private static readonly Setting<int?> Periods = new(
        "periods",
        "N",
        "The horizon (default 12)."
    );

    private static readonly Setting<string[]> Given = new(
        "given",
        "NAME=1,,2",
        "A path that a variable must follow. An empty place is free. May be repeated."
    );

    private static readonly Setting<string?> Controlled = new(
        "controlled",
        "A,B",
        "One shock for each path, which alone meets it. By default all shocks do."
    );

    private static readonly Setting<int?> Origins = new(
        "evaluate",
        "N",
        "Scores forecasts from the last N periods against a VAR and a random walk, "
            + "estimating anew at each."
    );

    private static readonly Setting<int?> VarLags = new(
        "var-lags",
        "N",
        "The order of that VAR (default 2)."
    );

    internal static readonly Question Question = new(
        "forecast",
        "Forecasts from the end of the data, with 90% bands or those of the file's conf_sig.",
        DataUse.WhereNamed,
        [Periods, Given, Controlled, Origins, VarLags],
        Answer
    );

    /// <summary>
    /// The table <c>forecast</c>, with bands from the shocks to come and the uncertain current
    /// state: of 90%, or the file's <c>conf_sig</c>. It starts from the end of the sample where the
    /// solution has data, and else from <c>histval</c> or the steady state, and follows the paths of
    /// <c>varexo_det</c>. A level that the data never see has NaN for its bands.
    /// </summary>
    public static Table Forecast(this Solution solution, ForecastOptions? options = null) =>
        new Forecaster(solution, options ?? new ForecastOptions()).Run().Variables;

    private static IReadOnlyList<Table> Answer(Request request)
    {
        int periods = request.Get(Periods) ?? 12;
        if (request.Get(Origins) is { } origins)
        {
            return Evaluate(request, origins, periods);
        }

        if (request.Get(VarLags) is not null)
        {
            throw new InputException("--var-lags serves only --evaluate.");
        }

        ForecastOptions options = new()
        {
            Periods = periods,
            Variables = request.Variables,
            Conditions = ConditionsOf(request.Get(Given)),
            ControlledShocks = SettingText.Names(request.Get(Controlled)),
            Setting = ForecastSetting.After(request.Study.Model),
        };
        return request.Study.Ask(solution => [solution.Forecast(options)]);
    }

    private static Dictionary<string, double[]> ConditionsOf(string[]? items)
    {
        Dictionary<string, string> given = SettingText.Pairs(items);
        if (given.Count < items?.Length)
        {
            throw new InputException("--given names a variable twice. Give it one path.");
        }

        return given.ToDictionary(pair => pair.Key, pair => SettingText.Numbers(pair.Value));
    }

    private static IReadOnlyList<Table> Evaluate(Request request, int origins, int periods)
    {
        bool isConditional = request.Get(Given)?.Length > 0 || request.Get(Controlled) is not null;
        if (request.Study is not { Posterior: { } posterior, Draws: null } || isConditional)
        {
            const string Message =
                "--evaluate needs data, and takes none of --run, --given and --controlled.";
            throw new InputException(Message);
        }

        IReadOnlyList<string> observed = posterior.Model.Observables;
        IReadOnlyList<string> shown = request.Variables is { Count: > 0 } some ? some : observed;
        if (shown.Except(observed).FirstOrDefault() is { } stranger)
        {
            throw new InputException($"--evaluate scores what is observed, and not '{stranger}'.");
        }

        int lags = request.Get(VarLags) ?? 2;
        return
        [
            .. posterior.EvaluateForecasts(origins, periods, lags, request.Threads).Select(Cut),
        ];

        Table Cut(Table all) =>
            new(all.Name, all.Title, all.Rows, shown, (h, i) => all[all.Rows[h], shown[i]])
            {
                IsSeries = true,
            };
    }
}
