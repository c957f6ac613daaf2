namespace DsgeFast.Tests.History;

/// <summary>Forecasts from a history under <c>prefilter</c> hold the data's mean once.</summary>
public sealed class PrefilteredHistoryTests
{
    private const string Linear = """
        var y; varexo e; model(linear); y = 0.5*y(-1) + e; end;
        shocks; var e; stderr 2; end; varobs y;

        """;

    private const string Smoothed = "calib_smoother(datafile='data.csv', prefilter=1);\n";

    private static readonly double[] Y = [5.31, 5.02, 5.64, 5.48, 5.95, 5.57, 6.21, 6.02, 6.49];
    private static readonly double Mean = Y.Average();

    [Fact]
    public void AForecastGoesOnFromTheSmoothedHistory()
    {
        HistoryRun run = HistoryRun.Of(Linear + Smoothed + "smoother2histval(period=2); forecast;");

        double next = Mean + 0.5 * (Y[1] - Mean);
        Authority.ClosedForm.Near("the forecast", next, run["forecast.Mean.y"][0]);
    }

    [Fact]
    public void SoItDoesInLogs()
    {
        HistoryRun run = HistoryRun.Of(
            """
            var y; varexo e; model; log(y) = 0.5*log(y(-1)) + e; end;
            steady_state_model; y = 1; end; shocks; var e; stderr 2; end; varobs y;
            calib_smoother(datafile='data.csv', prefilter=1, loglinear);
            smoother2histval; forecast;
            """
        );

        double mean = Y.Average(y => Math.Log(y));
        double next = mean + 0.5 * (Math.Log(Y[^1]) - mean);
        Authority.ClosedForm.Near("the forecast", next, run["forecast.Mean.y"][0]);
    }

    [Fact]
    public void AConditionAtTheCalibrationIsInTheUnitsOfTheData()
    {
        const string Conditional = """
            smoother2histval;
            conditional_forecast_paths; var y; periods 1; values 7; end;
            conditional_forecast(parameter_set=calibration, controlled_varexo=(e), periods=2);
            """;

        HistoryRun run = HistoryRun.Of(Linear + Smoothed + Conditional);

        double[] path = [Y[^1], 7, Mean + 0.5 * (7 - Mean)];
        Authority.ClosedForm.Near("the path", path, run["conditional_forecast.cond.Mean.y"]);
    }

    [Fact]
    public void TheFirstVintageIsTheLikelihoodsPresample()
    {
        const string InRealTime = """
            options_.presample = 4;
            realtime_shock_decomposition(parameter_set=calibration);
            """;

        HistoryRun run = HistoryRun.Of(Linear + Smoothed + InRealTime);

        // An observed variable's total is its data less their mean in the vintage.
        double[] totals = run.Last["realtime_decomposition/y"]["total"];
        Authority.ClosedForm.Near("the second total", Y[1] - Y[..4].Average(), totals[1]);
    }
}
