using DsgeFast.Analysis;
using DsgeFast.Numerics;
using DsgeFast.Tests.History;
using static DsgeFast.Tests.Analysis.Examples;

namespace DsgeFast.Tests.Analysis;

/// <summary>Forecasts as a file asks for them: their paths, their start and their bands.</summary>
public sealed class ForecastCommandTests
{
    private const string Taxed = """
        var y; varexo e; varexo_det tax;
        model(linear); y = 0.5*y(-1) + tax + e; end;
        shocks; var e; stderr 0.1; end;

        """;

    private const string Announced = "shocks; var tax; periods 2:3; values 1; end;\n";

    private const string Economy = """
        var y p r; varexo e u m; parameters rho;
        rho = 0.6;
        model;
          log(y/2) = 0.5*log(y(+1)/2) + 0.3*log(y(-1)/2) - 0.2*log(r/p(+1)) + e;
          log(p) = 0.9*log(p(+1)) + 0.1*log(y/2) + u;
          log(r) = rho*log(r(-1)) + 0.8*log(p) + m;
        end;
        initval; y = 2; p = 1; r = 1; end;

        """;

    /// <summary>The 75% quantile of the standard normal distribution.</summary>
    private const double Quartile = 0.6744897501960817;

    private static readonly Authority ClosedForm = Authority.ClosedForm;
    private static readonly Authority Dynare = Authority.Dynare;

    [Theory]
    [InlineData(Announced + "stoch_simul;")]
    [InlineData("stoch_simul;" + Announced + "forecast;")]
    public void AForecastFollowsTheAnnouncedPath(string statements)
    {
        Model model = Model.Parse(Taxed + statements);
        ForecastOptions options = new() { Periods = 4, Setting = ForecastSetting.After(model) };

        ClosedForm.Near("y", [0, 1, 1.5, 0.75], model.Solve().Forecast(options)["y"]);
    }

    [Fact]
    public void AForecastFollowsAHistoryThatLaterCodeSets()
    {
        Model model = Model.Parse(Taxed + "stoch_simul;\nM_.endo_histval = 4;\nforecast;");
        ForecastOptions options = new() { Periods = 2, Setting = ForecastSetting.After(model) };

        ClosedForm.Near("y", [2, 1], model.Solve().Forecast(options)["y"]);
    }

    [Theory]
    [InlineData("periods 1:2; values ([3 - 1, 5]);", 2, 5)]
    [InlineData("periods 1 : 2; values ([3 -1]);", 3, -1)]
    [InlineData("periods 1 2; values (max([1 - 3, -5])) - 4;", -2, -4)]
    public void AVectorInAPathKeepsItsSpacing(string path, double first, double second)
    {
        Model model = Model.Parse(
            $"var p; varexo_det g; model; p = g; end; shocks; var g; {path} end;"
        );

        ClosedForm.Near("p", [first, second], model.Solve().Forecast(new() { Periods = 2 })["p"]);
    }

    [Fact]
    public void FromDataThePathBeginsAfterTheSampleAndConditionsAllowForIt()
    {
        DataSet data = new(new Dictionary<string, double[]> { ["y"] = [1, 4] });
        Model model = Model.Parse(Taxed + Announced + "varobs y;");
        Solution solution = model.CreatePosterior(data).Solve([]);
        ForecastOptions given = new()
        {
            Periods = 3,
            Conditions = new Dictionary<string, double[]> { ["y"] = [double.NaN, 5] },
            ControlledShocks = ["e"],
        };

        ClosedForm.Near("y", [2, 2, 2], solution.Forecast(new() { Periods = 3 })["y"]);
        ClosedForm.Near("y given y(2)", [2, 5, 3.5], solution.Forecast(given)["y"]);
    }

    /// <summary>In <c>p = b p(+1) + g</c>, p is the discounted sum of all g to come.</summary>
    [Fact]
    public void APriceAnticipatesWhatIsAnnouncedEvenBeyondTheHorizon()
    {
        RandomStream random = new(3);
        for (int i = 0; i < 5; i++)
        {
            double b = 0.9 * Math.Tanh(random.Normal());
            double[] g = [.. Enumerable.Range(0, 6).Select(_ => random.Normal())];
            string values = string.Join(' ', g.Select(x => FormattableString.Invariant($"{x:R}")));
            string text = FormattableString.Invariant(
                $"""
                var p; varexo_det g; model; p = {b:R}*p(+1) + g; end;
                shocks; var g; periods 1 2 3 4 5 6; values {values}; end;
                """
            );

            Table forecast = Model.Parse(text).Solve().Forecast(new() { Periods = 2 });

            double[] sums = [Discounted(g), Discounted(g[1..])];
            ClosedForm.Near("p", sums, forecast["p"]);

            double Discounted(double[] path) => path.Select((x, t) => x * Math.Pow(b, t)).Sum();
        }
    }

    [Fact]
    public void PathsHistoryAndLogsTogether()
    {
        HistoryRun run = HistoryRun.Of(
            """
            var y p r; varexo e u; varexo_det g tax; parameters rho;
            rho = 0.6;
            model;
              log(y) = 0.5*log(y(+1)) + 0.3*log(y(-1)) - 0.2*log(r/p(+1)) + 0.1*log(g/2) + e;
              log(p) = 0.9*log(p(+1)) + 0.1*log(y) + tax + u;
              log(r) = rho*log(r(-1)) + 0.8*log(p);
            end;
            initval; y = 1; p = 1; r = 1; g = 2; end;
            news = [0.01; -0.02; 0.03];
            mshocks; var g; periods 2 4; values 1.1 0.9; end;
            shocks; var tax; periods 1 3:5 6:8; values -0.01 (news) (rho/100); end;
            histval; y(0) = 1.05; r(0) = 0.98; end;
            stoch_simul(order=1, irf=0, loglinear);
            forecast(periods=9);
            """
        );

        double[] y = [0.0268690399991, 0.0151903583868, -0.00847878784308, -0.021452103905];
        Dynare.Near("y", y, run["forecast.Mean.y"][..4]);
        Dynare.Near("g", [2, 2.2, 2, 1.8, 2], run["forecast.Exogenous.g"][..5]);
    }

    [Theory]
    [InlineData("forecast(periods=2, conf_sig=0.5);")]
    [InlineData("options_.forecasts.conf_sig = 0.5;\nforecast(periods=2);")]
    [InlineData("forecast(periods=2, conf_sig=0.5); forecast;")]
    [InlineData("options_.forecasts.conf_sig = 0.5;\nperiods 2; forecast;")]
    public void BandsHoldTheShareThatIsAskedFor(string commands)
    {
        HistoryRun run = HistoryRun.Of(Taxed + "varobs y; shocks; var y = 0.03; end;\n" + commands);

        double[] upper = [Quartile * 0.1, Quartile * Math.Sqrt(0.0125)];
        ClosedForm.Near("the upper band", upper, UpperOf(run.Last["forecast"])["y"]);
        ClosedForm.Near("HPDsup", upper, run["forecast.HPDsup.y"]);
        ClosedForm.Near("HPDsup_ME", Quartile * 0.2, run["forecast.HPDsup_ME.y"][0]);
    }

    [Theory]
    [InlineData("histval; y(0) = 9; end; histval; e(0) = 1; end;", 0)]
    [InlineData("varobs y; observation_trends; y (1); end; histval; y(0) = 2; end;", 1)]
    public void TheCommandStartsFromTheLastHistoryAndHasNoTrend(string statements, double first) =>
        Dynare.Near(
            "y",
            first,
            HistoryRun.Of(Taxed + statements + "forecast;").Last["forecast"][0, 0]
        );

    [Fact]
    public void TheHistoryMayComeFromAFile()
    {
        const string Text = """
            var x y; varexo e;
            model(linear); x = 0.5*x(-1) + 0.2*x(-2) + e(-1); y = 0.9*y(-1) + e; end;
            histval_file(datafile='past.csv', first_obs=2, nobs=2);
            """;
        using Scratch scratch = new();
        scratch.Write("past.csv", "x,y,e\n1,5,0.1\n2,6,0.2\n3,7,0.3\n4,8,0.4\n");

        Solution solution = Model.Load(scratch.Write("model.mod", Text)).Solve();

        Dynare.Near("x", [2.2, 1.7], solution.Forecast(new() { Periods = 2 })["x"]);
        Dynare.Near("y", [6.3, 5.67], solution.Forecast(new() { Periods = 2 })["y"]);
    }

    /// <summary>The variables are paired with the shocks in declared order, and given in logs.</summary>
    [Fact]
    public void ConditionsOfUnequalLengthUnderLoglinear()
    {
        const string Commands = """
            shocks; var e; stderr 0.01; var u; stderr 0.02; end;
            histval; y(0) = 2.1; r(0) = 0.98; end;
            stoch_simul(order=1, irf=0, loglinear);
            conditional_forecast_paths;
              var r; periods 1:3; values 0.01; var y; periods 1; values 0.7;
            end;
            conditional_forecast(parameter_set=calibration, controlled_varexo=(e, u), periods=4);
            """;

        HistoryRun run = HistoryRun.Of(Economy + Commands);

        double[] y = [0.741937344729, 0.7, 0.691728998764, 0.688679130919, 0.689396468435];
        double[] u = [0.0272237169823, 0.00576087618865, 0.00619938042121];
        Dynare.Near("y", y, run["conditional_forecast.cond.Mean.y"]);
        Dynare.Near("u", u, run["conditional_forecast.controlled_exo_variables.Mean.u"]);
        Dynare.Near("free y", 0.714776668471, run["conditional_forecast.uncond.Mean.y"][1]);
        Dynare.Near("the places", [2, 1], run["conditional_forecast.controlled_variables"]);
    }

    [Fact]
    public void AControlledShockRestsWhereItIsFree()
    {
        const string Commands = """
            shocks; var e; stderr 0.01; var u; stderr 0.02; var m; stderr 0.01; corr e, m = 0.5; end;
            conditional_forecast_paths; var r; periods 1:2; values 1.01; end;
            conditional_forecast(parameter_set=calibration, controlled_varexo=(m), periods=3);
            """;

        HistoryRun run = HistoryRun.Of(Economy + Commands);

        // From 20,000 simulations.
        double[] y = [2, 2, 1.96081, 2.02342, 1.95511, 2.02283, 1.95605, 2.02761];
        double[] m = [-0.00992, 0.03141, -0.01536, 0.02593];
        Dynare.Near("y", y, run["conditional_forecast.cond.ci.y"], 5e-4);
        Dynare.Near("m", m, run["conditional_forecast.controlled_exo_variables.ci.m"], 5e-4);
    }

    [Fact]
    public void AConditionOnAnUnseenLevelSaysNothingOfItsChange()
    {
        const string Prices = """
            var pi p; varexo e u;
            model(linear); pi = 0.8*pi(-1) + e; p = p(-1) + pi + u; end;
            shocks; var e; stderr 0.5; var u; stderr 1; end;
            varobs pi; estimation(diffuse_filter);
            """;
        DataSet data = new(new Dictionary<string, double[]> { ["pi"] = [0.3, 1, 2, 1] });
        ForecastOptions given = new()
        {
            Periods = 2,
            Conditions = new Dictionary<string, double[]> { ["p"] = [100] },
        };

        Table forecast = Model.Parse(Prices).CreatePosterior(data).Solve([]).Forecast(given);

        ClosedForm.Near("pi", [0.8, 0.64], forecast["pi"]);
        ClosedForm.Near("p", [100, 100.64], forecast["p"]);
        ClosedForm.Near("the band of pi", 0.8 + 0.5 * NormalScore, UpperOf(forecast)["pi"][0]);
    }

    [Theory]
    [InlineData("forecast(perods=8);", "Did you mean 'periods'?")]
    [InlineData("forecast(conf_sig=90);", "below 1")]
    [InlineData("shocks; var tax; periods 1; values (nowhere(1)); end; forecast;", "nowhere")]
    [InlineData("shocks; var tax; periods 1 2; values 1; end; forecast;", "one value for each")]
    [InlineData("histval; y(0) = nowhere(1); end; forecast;", "nowhere")]
    [InlineData("histval_file(datafile='nowhere.csv'); forecast;", "nowhere")]
    public void WhatAForecastCannotHonourIsNamed(string statements, string cause)
    {
        InputException error = Assert.Throws<InputException>(() =>
            HistoryRun.Of(Taxed + statements)
        );

        Authority.Docs("language").Mentions("the refusal", cause, error.Message);
    }
}
