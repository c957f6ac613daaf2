using System.Diagnostics;

namespace DsgeFast.Tests.Running;

/// <summary>
/// Files that read their own results, on <c>y = (1 - rho) mu + rho y(-1) + e</c> and on
/// <c>phi p = p(+1) + e</c>, which has one stable solution where phi is above 1.
/// </summary>
public sealed class SelfReadingFileTests : IDisposable
{
    private const string Backward = """
        var y; varexo e; parameters rho mu; rho = 0.5; mu = 1;
        model(linear); y = (1 - rho)*mu + rho*y(-1) + e; end; shocks; var e = 1; end;

        """;

    private const string Forward = """
        var p; varexo e; parameters phi; phi = 0.5;
        model(linear); phi*p = p(+1) + e; end; shocks; var e = 1; end;

        """;

    private static readonly Authority Manual = Authority.Docs("running");

    private readonly Scratch scratch = new();

    [Fact]
    public void LaterLinesReadMomentsResponsesAndTheRule()
    {
        RunResult result = Run(
            Backward
                + """
                stoch_simul(irf=4);
                fprintf('%.4f\n', oo_.var(1, 1) + sum(oo_.irfs.y_e) + y_e(2) + oo_.dr.ghx);
                """
        );

        // 4/3 + 15/8 + 1/2 + 1/2
        Authority.ClosedForm.Equal("what is printed", "4.2083\n", result.Printed);
    }

    [Theory]
    [InlineData("check;")]
    [InlineData("stoch_simul(noprint);")]
    [InlineData("options_.noprint = 1;\nstoch_simul;")]
    public void TheFileGoesOnAfterAFailureThatDynareOnlyReports(string command)
    {
        RunResult result = Run($"{Forward}{command}\nphi = 2;\nstoch_simul;");

        SolveStatus[] expected = [SolveStatus.Indeterminate, SolveStatus.Determinate];
        Authority.DynareManual.Same(
            "the verdicts",
            expected,
            result.Commands.Select(each => each.Status)
        );
        Manual.Mentions("the warning", "indeterminate", Assert.Single(result.Warnings).Message);
    }

    [Fact]
    public void AFailureThatDynareStopsAtEndsTheRun()
    {
        RunResult result = Run(Forward + "stoch_simul; phi = 2; stoch_simul;");

        Authority.DynareManual.Equal(
            "the verdict",
            SolveStatus.Indeterminate,
            Assert.Single(result.Commands).Status
        );
    }

    [Theory]
    [InlineData("[info, oo_, options_, M_] = stoch_simul(M_, options_, oo_, []);")]
    [InlineData("info = stoch_simul([]);")]
    [InlineData("[dr, info] = resol(0, M_, options_, oo_);")]
    [InlineData("[dr, info, M_, oo_] = resol(0, M_, options_, oo_);")]
    [InlineData("[dr, info, M_, options_, oo_] = resol(0, M_, options_, oo_);")]
    [InlineData("[dr, info, M_.params] = resol(0, M_, options_, [], oo_.steady_state, 0, []);")]
    [InlineData("[~, ~, info] = check(M_, options_, oo_);")]
    [InlineData("stoch_simul(noprint);")]
    public void EachFormOfACallGivesInfo(string call)
    {
        RunResult result = Run(
            $"""
            {Forward}options_.noprint = 1;
            for value = [0.5 1.5 0.9 3]
              set_param_value('phi', value);
              {call}
              fprintf('%d ', info(1));
            end
            """
        );

        Authority.DynareManual.Equal("the codes", "4 0 4 0 ", result.Printed);
    }

    [Fact]
    public void AFailedCallCanBeCaught()
    {
        RunResult result = Run(
            Forward + "try\n info = stoch_simul(M_, options_, oo_, []);\ncatch\n disp('no');\nend"
        );

        Authority.DynareManual.Equal("what is printed", "no\n", result.Printed);
    }

    [Fact]
    public void ACallChangesNothingThatIsNotAssigned()
    {
        RunResult result = Run(
            Backward
                + """
                other = M_; other.params(1) = 0.9; other.Sigma_e = 4;
                changed = options_; changed.hp_filter = 1600;
                [info, results] = stoch_simul(other, changed, oo_, []);
                disp(isfield(oo_, 'var'));
                stoch_simul;
                """
        );

        double variance = result.Last("stoch_simul")["moments"]["y", "variance"];
        Authority.ClosedForm.Near("the variance", 4.0 / 3, variance);
        Manual.Equal("whether oo_ has var", "0", result.Printed.Trim());
    }

    [Fact]
    public void EachSimulationIsNewUntilTheFileSeedsIt()
    {
        const string Simulate = "stoch_simul(periods=3, nomoments);\ndisp(num2str(y(3), 12));\n";
        const string Seed = "set_dynare_seed(7);\n";

        RunResult result = Run(Backward + Seed + Simulate + Simulate + Seed + Simulate);

        string[] draws = result.Printed.Split('\n');
        Manual.Holds("the second simulation differs", draws[0] != draws[1]);
        Manual.Equal("the simulation after seeding again", draws[0], draws[2]);
    }

    [Fact]
    public void TheHistoryCanBeReadAndSetInTheModelsStructure()
    {
        RunResult result = Run(
            Backward
                + """
                histval; y(0) = 3; end;
                M_.endo_histval = 2*M_.endo_histval + 1;
                stoch_simul; forecast(periods=1);
                """
        );

        Authority.ClosedForm.Near(
            "the forecast",
            0.5 + 0.5 * 7,
            result.Last("forecast")["forecast"][0, 0]
        );
    }

    [Fact]
    public void ReplicationsCanBeReadFromTheirFile()
    {
        RunResult result = Run(
            Backward
                + """
                stoch_simul(periods=4, simul_replic=3, nomoments);
                file = fopen('model/Output/model_simul', 'r');
                first = fread(file, 4, 'float64');
                others = fread(file, [4 Inf], 'float64');
                fetched = get_simul_replications(M_, options_);
                fprintf('%d ', isequal(first, y), isequal([first others], squeeze(fetched)));
                fprintf('%d', isequal(first, others(:, 1)));
                """
        );

        Authority.DynareManual.Equal("what is the same", "1 1 0", result.Printed);
    }

    [Fact]
    public void SimulatedMomentsStandBesideTheTheoreticalOnes()
    {
        CommandResult result = Run(Backward + "stoch_simul(periods=40000);").Last("stoch_simul");

        Authority.ClosedForm.Near("the variance", 4.0 / 3, result["moments"]["y", "variance"]);
        Table simulated = result["simulated_moments"];
        Authority.ClosedForm.Near("its estimate", 4.0 / 3, simulated["y", "variance"], 0.04);
        Authority.ClosedForm.Near("the mean", 1, simulated["y", "mean"], 0.04);
    }

    [Theory]
    [InlineData("stoch_simul(periods=100);", "drop=100")]
    [InlineData("y_e = 3;\nstoch_simul;\nmu = y_e;\nx = y_e;", "'y_e' is kept")]
    [InlineData("options_.ordr = 1;\nstoch_simul;", "Did you mean 'order'")]
    [InlineData("stoch_simul;\noo_.dr.ghx = 0;\nforecast;", "oo_.dr.ghx")]
    [InlineData("stoch_simul;\nmake_tables;", "make_tables")]
    public void WhatMayMisleadIsWarnedOf(string lines, string expected)
    {
        RunResult result = Run(Backward + lines);

        Manual.Mentions("the warning", expected, Assert.Single(result.Warnings).Message);
    }

    [Theory]
    [InlineData("stoch_simul(one_sided_hp_filter=1600);", "periods")]
    [InlineData("stoch_simul(periods=200, hp_filter=1, one_sided_hp_filter=1);", "another filter")]
    [InlineData("options_.Harvey_scale_factor = 5;", "Harvey_scale_factor")]
    [InlineData("M_.endo_nbr = 5;\nstoch_simul;", "M_.endo_nbr")]
    [InlineData("stoch_simul;\nstoch_simul(periods=9);\nmu = oo_.var;\nsteady;", "drop=100")]
    public void WhatWouldChangeANumberUnseenIsRefused(string lines, string expected)
    {
        InputException refusal = Assert.Throws<InputException>(() => Run(Backward + lines));

        Manual.Mentions("the refusal", expected, refusal.Message);
    }

    [Fact]
    public void AFilteredVarianceThatIsInfiniteIsNoNumber()
    {
        // A unit root at the frequency pi, which the HP filter lets through.
        RunResult result = Run(Backward + "rho = -1; stoch_simul(hp_filter=1600);");

        double variance = result.Last("stoch_simul")["moments"]["y", "variance"];
        Authority.ClosedForm.Equal("the variance", double.NaN, variance);
    }

    [Fact]
    public void AModelCanBeLoadedFromAFileThatMakesItsOwnData()
    {
        string path = scratch.Write(
            "model.mod",
            Backward
                + """
                rho = 0; stoch_simul;
                verbatim;
                  series = simult_(M_, options_, oo_.dr.ys, oo_.dr, [1; -2], 1);
                  y = series(2:end)';
                  save('sample.mat', 'y');
                end;
                varobs y; estimated_params; mu; end; estimation(datafile=sample);
                """
        );

        Evaluation result = FileRun.Load(path).CreatePosterior().Evaluate([1]);

        double expected = -Math.Log(2 * Math.PI) - (1 + 4) / 2.0;
        Authority.ClosedForm.Near("the log likelihood", expected, result.LogLikelihood);
        Manual.Same("the files on disk", [path], Directory.GetFiles(scratch.Folder));
    }

    [Fact]
    public void ResultsOfACommandThatIsPassedOverSpoilOnlyWhatReadsThem()
    {
        const string Lines = "simul(periods=5);\nsend_endogenous_variables_to_workspace;\n";

        Solution solution = Model.Parse(Backward + Lines).Solve();

        Authority.ClosedForm.Near("the steady state", 1, solution.SteadyState["y"]);
        Assert.Throws<InputException>(() => Model.Parse($"{Backward}{Lines}x = y;\nmu = x;"));
    }

    [Fact]
    public void AnEndlessSimulationStopsWhenItsReaderDoes()
    {
        string path = scratch.Write("model.mod", Backward);
        using Process program = Launcher.Start("simulate", path, "--periods", "1000000000000");

        Manual.Equal("the header", "y", program.StandardOutput.ReadLine());
        program.StandardOutput.Close();
        bool hasStopped = program.WaitForExit(TimeSpan.FromMinutes(1));
        program.Kill();
        Manual.Holds("the program stops", hasStopped);
        Manual.Equal("its complaints", "", program.StandardError.ReadToEnd());
    }

    public void Dispose() => scratch.Dispose();

    private RunResult Run(string text) => FileRun.Execute(scratch.Write("model.mod", text));
}
