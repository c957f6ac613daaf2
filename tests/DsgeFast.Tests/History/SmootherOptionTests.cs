using DsgeFast.Language.Matlab;

namespace DsgeFast.Tests.History;

/// <summary>The options of the filter and of the smoother, on models with closed forms.</summary>
public sealed class SmootherOptionTests
{
    private const string Autoregression = """
        var y; varexo e; parameters rho; rho = 0.5;
        model(linear); y = rho*y(-1) + e; end; shocks; var e; stderr 2; end;
        varobs y;

        """;

    private static readonly double[] Y = [5.31, 5.02, 5.64, 5.48, 5.95, 5.57, 6.21, 6.02, 6.49];

    private static readonly Authority Manual = Authority.Docs("history");

    [Theory]
    [InlineData(1, 0)]
    [InlineData(3, 0)]
    [InlineData(3, 0.1)]
    public void PrefilterPutsTheMeanBack(int first, double growth)
    {
        string text = FormattableString.Invariant(
            $"observation_trends; y ({growth}); end; estimation(prefilter=1, first_obs={first});"
        );
        Posterior posterior = WithData(Autoregression + text);
        Solution solution = posterior.Solve([]);

        IReadOnlyList<Table> tables = solution.Smooth();
        Table forecast = solution.Forecast(new ForecastOptions { Periods = 1 });

        double[] data = Y[(first - 1)..];
        Authority.ClosedForm.Near("the smoothed series", data, tables[0]["y"]);
        Authority.ClosedForm.Near("the first guess", Level(0), tables[^1][0, 0]);
        double next = Level(data.Length) + 0.5 * (data[^1] - Level(data.Length - 1));
        Authority.ClosedForm.Near("the forecast", next, forecast[0, 0]);

        double Level(int t) => data.Average() + growth * (t - (data.Length - 1) / 2.0);
    }

    [Fact]
    public void AnEvaluationOfForecastsKnowsNoLaterMean()
    {
        Posterior posterior = WithData(Autoregression + "estimation(prefilter=1);");

        Table errors = posterior.EvaluateForecasts(origins: 1, periods: 1, lags: 1)[0];

        double mean = Y[..^1].Average();
        double forecast = mean + 0.5 * (Y[^2] - mean);
        Authority.ClosedForm.Near("the error", Math.Abs(Y[^1] - forecast), errors[0, 0]);
    }

    [Fact]
    public void StepsAheadHaveTheirBands()
    {
        HistoryRun run = HistoryRun.Of(
            Autoregression
                + "calib_smoother(datafile='data.csv', filter_step_ahead=3, filter_covariance);"
        );

        Table ahead = run.Last["filtered_ahead/3"];

        Authority.ClosedForm.Near("the means", Y.Select(y => y / 8), ahead["y"]);
        double deviation = 2 * Math.Sqrt(1 + 0.25 + 0.0625);
        Authority.ClosedForm.Near(
            "the deviations",
            Y.Select(_ => deviation),
            ahead.Deviations ?? []
        );
        Manual.Equal("the first period forecast", "4", ahead.Rows[0]);
        Assert.IsType<Unknown>(run.Find("FilteredVariablesKStepAheadVariances"));
    }

    [Fact]
    public void DrawsAreSummedUpAsDynareDoes()
    {
        const string Estimation = """
            estimated_params; rho, uniform_pdf, , , 0, 0.9; end;
            estimation(datafile='data.csv', mh_replic=200, mh_nblocks=1, smoother, filtered_vars,
                       consider_only_observed, mh_conf_sig=0.5);
            """;

        HistoryRun run = HistoryRun.Of(Autoregression + Estimation);

        // At each draw e(2) = y(2) - rho y(1), and y(2) is forecast as rho y(1).
        double[] rho = [.. (run.Last.Estimate?.Draws?.Column(0) ?? []).Order()];
        double median = (rho[(rho.Length - 1) / 2] + rho[rho.Length / 2]) / 2;
        Authority exact = Authority.ClosedForm;
        exact.Near("the series", Y, run["SmoothedVariables.HPDinf.y"]);
        exact.Near("the mean", Y[1] - rho.Average() * Y[0], run["SmoothedShocks.Mean.e"][1]);
        exact.Near("the median", median * Y[0], run["FilteredVariables.Median.y"][0]);
        double low = run["FilteredVariables.HPDinf.y"][0] / Y[0];
        double high = run["FilteredVariables.HPDsup.y"][0] / Y[0];
        double inside = rho.Average(value => value >= low && value <= high ? 1 : 0);
        exact.Near("the share inside the interval", 0.5, inside, 0.05);
    }

    [Fact]
    public void AShockMayHaveTheNameOfAColumn()
    {
        const string Text = """
            var y; varexo total; model(linear); y = 0.5*y(-1) + total; end;
            shocks; var total = 1; end; varobs y;
            shock_decomposition(datafile='data.csv', diff, flip);
            """;

        Table table = HistoryRun.Of(Text).Last["decomposition/y"];

        Manual.Same("the columns", ["[total]", "initial", "total"], table.Columns);
        Authority.ClosedForm.Near("the fall", Y[0] - Y[1], table["2", "total"]);
    }

    [Fact]
    public void OneSeriesCanGiveAnotherItsHistory()
    {
        const string Text = """
            @#include "economy.inc"
            calib_smoother(datafile='data.csv');
            smoother2histval(period=4, invars=(p), outvars=(y));
            """;

        Table history = HistoryRun.Of(Text).Last["history"];

        Authority.ClosedForm.Near("y(0)", 2.33, history["y(0)", "value"]);
        Authority.ClosedForm.Near("y(-1)", 2.12, history["y(-1)", "value"]);
        Authority.DynareManual.Near("x(0), at its steady state", 3, history["x(0)", "value"]);
    }

    [Theory]
    [InlineData("smoother2histval(period=3);")]
    [InlineData("smoother2histval(period=3, outfile=h); histval_file(datafile=h);")]
    [InlineData("\nsave('r.mat', 'oo_');\nsmoother2histval(period=3, infile=r);")]
    public void AForecastStartsFromTheSmoothedPeriod(string commands)
    {
        HistoryRun run = HistoryRun.Of(
            $"{Autoregression}calib_smoother(datafile='data.csv'); {commands} forecast;"
        );

        Authority.ClosedForm.Near("the forecast", 0.5 * Y[2], run.Last["forecast"][0, 0]);
    }

    [Fact]
    public void AUnitRootIsToldItsRemedy()
    {
        HistoryRun run = HistoryRun.Of(
            Autoregression + "rho = 1; calib_smoother(datafile='data.csv');"
        );

        Manual.Mentions("the warning", "diffuse_filter", run.Warnings);
    }

    [Theory]
    [InlineData("shock_decomposition(datafile='data.csv', init_stat=1);", "init_state")]
    [InlineData("calib_smoother(datafile='data.csv', irf=3);", "'irf'")]
    [InlineData("calib_smoother(datafile='data.csv', filter_step_ahead=1.5);", "whole numbers")]
    [InlineData("calib_smoother(datafile='data.csv', kalman_algo=5);", "kalman_algo")]
    [InlineData("smoother2histval;", "no smoothed variables")]
    [InlineData("calib_smoother(datafile='data.csv'); smoother2histval(period=10);", "past")]
    [InlineData("calib_smoother(datafile='data.csv'); smoother2histval(invars=(q));", "'q'")]
    public void WhatCannotBeDoneIsRefusedWithItsLine(string commands, string cause)
    {
        InputException error = Assert.Throws<InputException>(() =>
            HistoryRun.Of(Autoregression + commands)
        );

        Manual.Mentions("the cause", cause, error.Message);
        Manual.Equal("the line", 4, error.Position.Line);
    }

    [Fact]
    public void ATrendNeedsAnObservedVariable()
    {
        const string Text = """
            var y z; varexo e; model; y = e; z = y; end; varobs y;
            observation_trends; z (1); end;
            """;

        InputException error = Assert.Throws<InputException>(() => Model.Parse(Text));

        Manual.Mentions("the cause", "not in varobs", error.Message);
    }

    [Fact]
    public void ACriteriumThatIsReplacedIsNamed()
    {
        Posterior posterior = WithData(
            Autoregression + "estimation(diffuse_filter, qz_criterium=0.999);"
        );

        Manual.Mentions("the warning", "qz_criterium", Assert.Single(posterior.Warnings).Message);
    }

    [Theory]
    [InlineData(1, SolveStatus.Determinate)]
    [InlineData(0, SolveStatus.NumericalFailure)]
    public void SingularityIsRejectedOnRequest(int tolerates, SolveStatus expected)
    {
        string text = $"""
            var y z; varexo e u; model(linear); y = e + u; z = 2*y; end;
            shocks; var e = 1; var u = 1; end; varobs y z;
            estimation(use_univariate_filters_if_singularity_is_detected={tolerates});
            """;
        DataSet data = new(new Dictionary<string, double[]> { ["y"] = [1, 2], ["z"] = [2, 4] });
        Posterior posterior = Model.Parse(text).CreatePosterior(data);

        foreach (Engine engine in Enum.GetValues<Engine>())
        {
            SolveStatus status = posterior.Evaluate([], engine).Status;
            Authority.DynareManual.Equal($"the status on {engine}", expected, status);
        }
    }

    [Theory]
    [InlineData(4, false)]
    [InlineData(5, true)]
    public void DataThatBreakAnIdentityAreNamed(double last, bool isBroken)
    {
        const string Text = """
            var y z; varexo e u; model(linear); y = e + u; z = 2*y; end;
            shocks; var e = 1; var u = 1; end; varobs y z;
            """;
        DataSet data = new(new Dictionary<string, double[]> { ["y"] = [1, 2], ["z"] = [2, last] });

        IReadOnlyList<InputWarning> warnings = Model.Parse(Text).CreatePosterior(data).Warnings;

        bool namesIt = warnings.Any(warning =>
            warning.Message.Contains("determine 'z'", StringComparison.Ordinal)
        );
        Manual.Equal("whether it warns", isBroken, namesIt);
    }

    private static Posterior WithData(string text) =>
        Model.Parse(text).CreatePosterior(HistoryRun.Recorded("data.csv"));
}
