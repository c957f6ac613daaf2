using DsgeFast.Modeling;

namespace DsgeFast.Tests.Modeling;

/// <summary>Each feature of Dynare's language gives the model that it stands for.</summary>
public sealed class ModelLanguageTests
{
    private const string UnitShock = "varexo e; shocks; var e = 1; end;\n";

    private static readonly Authority LanguageDocs = Authority.Docs("language");

    [Fact]
    public void CaseCommentsAndLongNamesChangeNothing()
    {
        const string Text = """
            VAR y $y_t$ (long_name='out; put'); /* a
             */ % b
             Model; y = .5*y(-1) + e; // c
             END;
            """;
        CheckY(Text, steadyState: 0, response: [1, 0.5, 0.25]);
    }

    [Fact]
    public void LagMayBeLong()
    {
        const string Text = "var y; model; y = 0.5*y(-2) + e; end;";
        CheckY(Text, steadyState: 0, response: [1, 0, 0.5]);
    }

    [Fact]
    public void ShockMayHaveLeadsAndLags()
    {
        const string Text = "var y; model; y = e(-2) + 3*e(+1) + 2*e; end;";
        CheckY(Text, steadyState: 0, response: [2, 0, 1]);
    }

    [Fact]
    public void LongLeadReachesIntoAnotherModelBlock()
    {
        const string Text = "var y x; model; x = 0.5*x(-1) + e; end; model; y = x(+3); end;";
        CheckY(Text, steadyState: 0, response: [0.125, 0.0625, 0.03125]);
    }

    [Fact]
    public void PredeterminedVariableIsDatedByItsChoice()
    {
        const string Text = "var y; predetermined_variables y; model; y(+1) = 0.5*y + e; end;";
        CheckY(Text, steadyState: 0, response: [1, 0.5, 0.25]);
    }

    [Fact]
    public void PastExpectationMissesTheImpact()
    {
        const string Text = """
            var y x;
            model; x = 0.5*x(-1) + e; y = EXPECTATION(-1)(x + x(+1)); end;
            """;
        CheckY(Text, steadyState: 0, response: [0, 0.75, 0.375]);
    }

    [Fact]
    public void DifferencesNest()
    {
        const string Text = "var y x; model; x = 0.5*x(-1) + e; y = diff(diff(x)); end;";
        CheckY(Text, steadyState: 0, response: [1, -1.5, 0.25]);
    }

    [Fact]
    public void StaticEquationPinsDownAUnitRoot()
    {
        const string Text = "var y; model; [dynamic] y = y(-1) + e; [static] y = 3; end;";
        CheckY(Text, steadyState: 3, response: [1, 1, 1]);
    }

    [Fact]
    public void VariableTakenInLogsIsReportedInLevels()
    {
        const string Text = """
            var(log) y;
            model; y = 2*sqrt(y(-1))*exp(e); end;
            initval; y = 3; end;
            """;
        CheckY(Text, steadyState: 4, response: [4, 2, 1]);
    }

    [Fact]
    public void HistvalReachesAVariableTakenInLogs()
    {
        const string Text = """
            var(log) y;
            model; log(y) = 0.5*log(y(-1)) + 0.25*log(y(-2)) + e; end;
            initval; y = 1; end;
            histval; y(0) = 2; y(-1) = 3; end;
            """;

        Table forecast = Model.Parse(UnitShock + Text).Solve().Forecast();

        // At first order about y = 1, y = 1 + log y.
        double expected = 1 + 0.5 * Math.Log(2) + 0.25 * Math.Log(3);
        Authority.ClosedForm.Near("the first forecast of y", expected, forecast["y"][0]);
    }

    [Fact]
    public void DeterministicShockStaysAtItsLevel()
    {
        const string Text = "var y; varexo_det g; model; y = g(+1) + e; end; initval; g = 2; end;";
        CheckY(Text, steadyState: 2, response: [1, 0, 0]);
    }

    [Fact]
    public void EndvalOverrulesInitvalAndHistvalDoesNot()
    {
        const string Text = """
            var y; varexo g;
            model; y = g + e; end;
            initval; g = 1; end;
            endval; g = 5; end;
            histval; y(0) = 1; end;
            """;
        CheckY(Text, steadyState: 5, response: [1, 0, 0]);
    }

    [Fact]
    public void LocalVariableTakesALagAndSteadyStateIsConstant()
    {
        const string Text = """
            var y x;
            model; #twice = 2*x; x = 1 + e; y = twice(-1) - steady_state(x)^2; end;
            """;
        CheckY(Text, steadyState: 1, response: [0, 2, 0]);
    }

    [Fact]
    public void SteadyStateBlockMaySetAParameter()
    {
        const string Text = """
            var y; parameters a;
            model; y = a*exp(e); end;
            steady_state_model; t = 3; a = 2*t; y = a; end;
            """;
        CheckY(Text, steadyState: 6, response: [6, 0, 0]);
    }

    [Fact]
    public void BuiltInFunctionsHaveTheirValuesAndSlopes()
    {
        const string Text = "var y; model; y = normcdf(e, 0, 2)/normpdf(0) + max(-2^2, -5); end;";
        const double RootOfHalfPi = 1.2533141373155;
        CheckY(Text, steadyState: RootOfHalfPi - 4, response: [0.5, 0, 0]);
    }

    [Fact]
    public void DeflatorIsDividedOut()
    {
        const string Text = """
            trend_var(growth_factor=2) A; var(deflator=A) y;
            model; y = y(-1) + A*exp(e); end;
            """;
        CheckY(Text, steadyState: 2, response: [1, 0.5, 0.25]);
    }

    [Fact]
    public void LogDeflatorIsSubtracted()
    {
        const string Text = """
            log_trend_var(log_growth_factor=2) A; var(log_deflator=A) y;
            model; y = A(+1) + e; end;
            """;
        CheckY(Text, steadyState: 2, response: [1, 0, 0]);
    }

    [Fact]
    public void VariableMayHaveTheNameOfACommandOrAFunction()
    {
        const string Text = """
            var y periods log;
            model; periods = e; log = periods; y = log(-1) + log(1 + log); end;
            """;
        CheckY(Text, steadyState: 0, response: [1, 1, 0]);
    }

    [Fact]
    public void ReplacingEquationMayDeclareItsOwnNames()
    {
        const string Text = """
            model; [name='old'] y|e = e; end;
            model_replace('old'); y = b|p*e; end;
            b = 3;
            """;
        CheckY(Text, steadyState: 0, response: [3, 0, 0]);
    }

    [Fact]
    public void LoglinearReportsLogs()
    {
        const string Text = """
            var y;
            model; log(y) = log(2) + e; end;
            initval; y = 1; end;
            stoch_simul(loglinear);
            """;
        CheckY(Text, steadyState: Math.Log(2), response: [1, 0, 0]);
    }

    [Theory]
    [InlineData("var y; model; y = e; end; ramsey_model;", "ramsey_model is not supported")]
    [InlineData("var y; model; y = mine(y(-1), e); end;", "no built-in function 'mine'")]
    [InlineData(
        "var y; model; y = e; end; stoch_simul(partial_information);",
        "partial_information is not supported"
    )]
    [InlineData("var y; model; y = y(-0.5) + e; end;", "whole number")]
    [InlineData("var y; model; y = y(-5000) + e; end;", "limit of 1,000")]
    [InlineData("var y; parameters y;", "Is a ';' missing?")]
    [InlineData("var y; model; y = e;", "has no 'end;'")]
    [InlineData("var y; /* model; y = e; end;", "never closed")]
    [InlineData(
        "trend_var(growth_factor=2) A; var(deflator=A) y; model; y = 1 + e; end;",
        "no balanced growth path"
    )]
    [InlineData(
        "trend_var(growth_factor=2) A; var(deflator=A) y; model; y = 2*e; end;",
        "no balanced growth path"
    )]
    public void WhatCannotBeHonouredIsNamed(string text, string cause) =>
        LanguageDocs.Mentions("the refusal", cause, RefusalOf(UnitShock + text));

    [Fact]
    public void DeepNestingIsRefused()
    {
        string brackets = new('(', 100_000);
        string refusal = RefusalOf($"var y; model; y = {brackets}1; end;");
        LanguageDocs.Mentions("the refusal", "nesting", refusal);
    }

    [Fact]
    public void UnusedShockIsOnlyAWarning()
    {
        Model model = Model.Parse("var y; varexo e u; model; y = e; end;");
        LanguageDocs.Equal("the number of warnings", 1, model.Warnings.Count);
        LanguageDocs.Mentions("the warning", "'u'", model.Warnings[0].Message);
    }

    [Fact]
    public void OverrideReachesADerivedParameter()
    {
        // y = b = 2 a
        double steadyState = SolveWithOverrides().SteadyState["y"];
        Authority.ClosedForm.Near("the steady state of y", 8, steadyState);
    }

    [Fact]
    public void OverrideOfADeviationKeepsTheCorrelation()
    {
        // var(y) = var(e) + var(u) + 2 corr(e, u) sd(e) sd(u)
        double deviation = SolveWithOverrides().StandardDeviations["y"];
        Authority.ClosedForm.Near("the deviation of y", Math.Sqrt(1 + 4 + 2), deviation);
    }

    [Fact]
    public void EstimatedParametersKeepTheirOrder()
    {
        string[] expected = ["a", "b", "c", "SE_z", "CC_e_u"];
        IEnumerable<string> names = ReadEstimatedBlocks().Select(parameter => parameter.Name);
        Authority.Docs("cli").Same("the estimated parameters", expected, names);
    }

    [Fact]
    public void CalibrationStartsWhatTheInitBlockLeavesOut()
    {
        IEnumerable<double> starts = ReadEstimatedBlocks().Select(parameter => parameter.Start);
        Authority.Dynare.Near("the starting values", [0.1, 0.6, 0.9, 0.7, -0.4], starts);
    }

    [Fact]
    public void BoundsBlockSetsBounds()
    {
        EstimatedParameter a = ReadEstimatedBlocks()[0];
        Authority.DynareManual.Same("the bounds of a", [0.05, 0.95], [a.Lower, a.Upper]);
    }

    /// <summary>The steady state of y, and its response to a unit e, follow by hand.</summary>
    private static void CheckY(string text, double steadyState, double[] response)
    {
        Solution solution = Model.Parse(UnitShock + text).Solve();
        Authority.ClosedForm.Near("the steady state of y", steadyState, solution.SteadyState["y"]);

        IEnumerable<double> ours = solution.ImpulseResponses(response.Length)["e"]["y"];
        Authority.ClosedForm.Near("the response of y", response, ours);
    }

    private static string RefusalOf(string text) =>
        Assert.Throws<InputException>(() => Model.Parse(text)).Message;

    private static Solution SolveWithOverrides()
    {
        const string Text = """
            var y; varexo e u; parameters a b;
            a = 1; b = 2*a;
            model; y = b + e + u; end;
            shocks; var e = 1; var u = 1; corr e, u = 0.5; end;
            """;
        Dictionary<string, double> overrides = new() { ["a"] = 4, ["SE_u"] = 2 };
        return Model.Parse(Text, new LoadOptions { Parameters = overrides }).Solve();
    }

    private static EstimatedParameter[] ReadEstimatedBlocks()
    {
        const string Text = """
            var y z; varexo e u; parameters a b c;
            a = 0.1; b = 0.2; c = 0.3;
            model; y = a*y(-1) + e; z = b + c + u; end;
            varobs y z;
            shocks; var z; stderr 0.7; end;
            estimated_params;
                a, beta_pdf, 0.5, 0.1;
                b, 0.6, 0, 1, normal_pdf, 0, 1;
                c, normal_pdf, 0, 1;
                stderr z, gamma_pdf, 1, 1;
                corr e, u, uniform_pdf, , , -1, 0;
            end;
            estimated_params_init(use_calibration); c, 0.9; corr u, e, -0.4; end;
            estimated_params_bounds; a, 0.05, 0.95; end;
            estimation(datafile=x);
            """;
        return Model.Parse(Text).Definition.Estimated;
    }
}
