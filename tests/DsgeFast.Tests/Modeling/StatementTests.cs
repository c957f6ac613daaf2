namespace DsgeFast.Tests.Modeling;

/// <summary>Each statement and option is used or refused, and no value stands in for another.</summary>
public sealed class StatementTests
{
    /// <summary>The steady state of y is mu + 2 e.</summary>
    private const string Autoregression = """
        var y; varexo e; parameters mu rho;
        rho = 0.5;
        model; y = (1 - rho)*mu + rho*y(-1) + e; end;
        shocks; var e; stderr 2; end;

        """;

    private const string Prior = "\nestimated_params; mu, normal_pdf, 3, 1; end;\n";
    private const string Calibrated = "estimated_params_init(use_calibration); end; estimation;";

    private static readonly Authority Manual = Authority.DynareManual;
    private static readonly Authority Docs = Authority.Docs("language");

    [Theory]
    [InlineData("mu = nowhere(2);" + Prior + "stoch_simul;", "nowhere")]
    [InlineData("mu = 0/0;" + Prior + "stoch_simul;", "mu = ...")]
    [InlineData("mu = sqrt(-1);" + Prior, "mu = ...")]
    [InlineData("mu = 1;\nset_param_value('mu', nowhere(2));" + Prior, "nowhere")]
    [InlineData("mu = 1;\nM_.params(1) = nowhere(2);" + Prior, "nowhere")]
    [InlineData("mu = nowhere(2);" + Prior + Calibrated, "nowhere")]
    [InlineData("mu = 1; shocks; var e; stderr nowhere(2); end;", "nowhere")]
    [InlineData("mu = 1; initval; y = log(0); end;", "y = ...")]
    [InlineData("mu = 1; initval; e = 0/0; end;", "e = ...")]
    [InlineData("mu = 1;\noo_.steady_state(1) = NaN;", "starting value of 'y'")]
    [InlineData("mu = 1; rho = 1; initval; e = 1; end; steady; rho = y/10;", "no steady state")]
    public void AValueThatCannotBeComputedGivesWayToNothing(string statements, string cause) =>
        Docs.Mentions("the refusal", cause, Refusal(Autoregression + statements));

    [Fact]
    public void AParameterThatIsNeverSetTakesItsPriorMeanWithAWarning()
    {
        Model model = Model.Parse(Autoregression + "h = 2; mu = h;" + Prior + "stoch_simul;");

        Docs.Mentions("the warning", "No statement has set 'mu'", model.Warnings[^1].Message);
    }

    [Theory]
    [InlineData("endval; e = 1; end;", 3)]
    [InlineData("endval(learnt_in=1); e = 1; end;", 3)]
    [InlineData("endval(learnt_in=2); e += 1; end;", 1)]
    [InlineData("homotopy_setup; mu, 5; e, 0, 1; end; steady(homotopy_mode=1);", 7)]
    [InlineData("homotopy_setup; mu, 5; end; steady;", 1)]
    [InlineData("dsample 10; epilogue; z = 2*y; end; init2shocks; y e; end;", 1)]
    public void TheSteadyStateIsThatOfTheLastValues(string statements, double expected)
    {
        Solution solution = Model.Parse($"{Autoregression} mu = 1; {statements}").Solve();

        Manual.Near("the steady state", expected, solution.SteadyState["y"]);
    }

    /// <summary>From its guess, the solver alone finds a root of another period of the sine.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void AHomotopyKeepsToItsBranch(int mode)
    {
        string text = $"""
            var y; varexo e; parameters a; a = 0;
            model; sin(y - a) = e; end;
            homotopy_setup; a, 7; end; steady(homotopy_mode={mode}, homotopy_steps=14);
            """;

        Authority.ClosedForm.Near("y", 7, Model.Parse(text).Solve().SteadyState["y"]);
    }

    [Theory]
    [InlineData("shocks(overwrite); end;", 0)]
    [InlineData("mshocks(overwrite); var e; periods 1; values 2; end;", 2)]
    [InlineData("shocks(surprise, overwrite); var e; periods 1; values 2; end;", 2)]
    [InlineData("shocks(learnt_in=2, overwrite); var e; periods 3; add 2; end;", 2)]
    public void OnlyAPlainShocksBlockOverwritesVariances(string block, double deviation)
    {
        Solution solution = Model.Parse($"{Autoregression} mu = 0; {block}").Solve();

        Manual.Near("the std of y", deviation / Math.Sqrt(0.75), solution.StandardDeviations["y"]);
    }

    [Theory]
    [InlineData("shocks(overwite); end;", "Did you mean 'overwrite'?")]
    [InlineData("initval(all_values_required); y = 1; end;", "no value for e")]
    [InlineData("steady_state_model(nocheck); y = mu; end;", "'nocheck'")]
    [InlineData("varexo(log) u;", "'log' of varexo")]
    [InlineData("var(log) y;", "in another way")]
    [InlineData("change_type(var) rh;", "'rh' is not declared")]
    [InlineData("varexo_det g; shocks; var g; stderr 1; end;", "no variance")]
    [InlineData("steady\nrho = 0.9;", "expected ';'")]
    [InlineData("stoch_simul(order=1) y\nrho = 0.9;", "expected ';'")]
    [InlineData("rho.prior(shape=beta, mean=0.5, stdev=0.1);", "x.prior")]
    [InlineData("std(e).options(init=1);", "x.options")]
    [InlineData("[mu, rho].prior(shape=normal);", "x.prior")]
    [InlineData("markov_switching(chain=1, parameters=[rho]);", "markov_switching")]
    [InlineData("var r; model; r = y ⟂ r > 2; end; steady(solve_algo=10);", "bounds of mcp")]
    [InlineData("var r; model; r = y _|_ r > 2; end; steady(solve_algo=11);", "bounds of mcp")]
    [InlineData("model_replace('none'); y = e; end;", "'none'")]
    public void WhatWouldBeDroppedIsRefusedByName(string statements, string cause) =>
        Docs.Mentions("the refusal", cause, Refusal($"{Autoregression}mu = 1;\n{statements}"));

    [Fact]
    public void TheFirstLineDefinesMacrosThatTheCallerMayOverrule()
    {
        const string Text = "// --+ options: nograph, -DA=2 -DB=[3,4] +--\n";
        string whole = Text + Autoregression + "mu = @{A*B[2]};";
        LoadOptions other = new() { Macros = new Dictionary<string, string> { ["A"] = "5" } };

        Manual.Near("mu", 8, Model.Parse(whole).Parameters["mu"]);
        Manual.Near("mu under -D", 20, Model.Parse(whole, other).Parameters["mu"]);
        Docs.Mentions("the refusal", "exclude_eqs", Refusal("// --+ options: exclude_eqs=a +--"));
    }

    [Fact]
    public void AMacroTruthValueEqualsNoNumber()
    {
        const string Choice = "@#if true == 1\nmu = 1;\n@#else\nmu = 2;\n@#endif\n";

        Model model = Model.Parse(Autoregression + Choice);

        Authority.Dynare.Near("mu", 2, model.Parameters["mu"]);
        Docs.Mentions("the warning", "equal no number", Assert.Single(model.Warnings).Message);
    }

    [Fact]
    public void ARemovedEquationTakesItsVariableAlongOrMakesItAShock()
    {
        const string Text = """
            var y a b c; parameters unused;
            model;
              y = 0.5*y(-1) + a;
              [name='first', endogenous='a'] y*y = a;
              [name='second', kind='spare'] log(b) = y;
              [topic='third'] c = 2*y;
            end;
            model_remove('first', [name='second', kind='spare'], topic='third');
            var_remove unused;
            """;

        Model model = Model.Parse(Text);

        Manual.Same("the variables", ["y"], model.Variables);
        Manual.Same("the shocks", ["a"], model.Shocks);
        Manual.Equal("the number of parameters", 0, model.Parameters.Count);
    }

    [Fact]
    public void AnExternalFunctionIsDifferentiatedThroughItsCode()
    {
        const string Text = """
            var y; varexo e; parameters a; a = 0.5; external_function(name=gamma, nargs=2);
            model; y = gamma(y(-1), a) + e; end; initval; y = 3; end;
            """;
        using Scratch scratch = new();
        string path = scratch.Write("model.mod", Text);
        scratch.Write("gamma.m", "function z = gamma(x, a)\nz = 2*x^a;\nend");

        Solution solution = Model.Load(path).Solve();

        Authority.ClosedForm.Near("the steady state", 4, solution.SteadyState["y"]);
        Authority.ClosedForm.Near("the persistence", [0.5], solution.Transition["y"]);
        scratch.Write("gamma.m", "function z = gamma(x, a)\nif x > 1\nz = x;\nelse\nz = a;\nend");
        InputException error = Assert.Throws<InputException>(() => Model.Load(path));
        Docs.Mentions("the refusal", "branches on its arguments", error.Message);
    }

    private static string Refusal(string text) =>
        Assert.Throws<InputException>(() => Model.Parse(text).Solve()).Message;
}
