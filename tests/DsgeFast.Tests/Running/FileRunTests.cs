namespace DsgeFast.Tests.Running;

/// <summary>
/// Whole files through the library, on <c>y = mu + rho y(-1) + e</c>, whose steady state is
/// <c>mu / (1 - rho)</c>.
/// </summary>
public sealed class FileRunTests : IDisposable
{
    private const string Head = """
        var y; varexo e; parameters rho mu; rho = 0.5; mu = 1;
        model(linear); y = mu + rho*y(-1) + e; end; shocks; var e = 1; end;

        """;

    /// <summary>With rho = 0 the likelihood peaks where mu is the data's mean, 3.</summary>
    private const string Estimation =
        "rho = 0; varobs y; estimated_params; mu; end; estimation(datafile=data);";

    private static readonly Authority Manual = Authority.Docs("api");

    private readonly Scratch scratch = new();

    public FileRunTests() => scratch.Write("data.csv", "y\n2\n4\n");

    [Fact]
    public void CommandsSeeTheParametersOfTheirTime()
    {
        RunResult result = Run(
            """
            resid; steady; check;
            for r = [0.75 0]
              set_param_value('rho', r);
              stoch_simul(order=1, irf=2) y;
            end
            figure; plot(oo_.irfs.y_e); write_latex_dynamic_model;
            varobs y; estimated_params; mu; end;
            estimation(datafile=data);
            steady;
            """
        );

        string[] names =
        [
            "resid",
            "steady",
            "check",
            "stoch_simul",
            "stoch_simul",
            "estimation",
            "steady",
        ];
        IEnumerable<Solution> solutions = result
            .Commands.Select(command => command.Solution)
            .OfType<Solution>();
        Authority.DynareManual.Same(
            "the commands",
            names,
            result.Commands.Select(command => command.Name)
        );
        Authority.ClosedForm.Near(
            "the steady states",
            [2, 2, 4, 1, 3],
            solutions.Select(solution => solution.SteadyState["y"]),
            1e-6
        );
    }

    [Theory]
    [InlineData("resid;", "residuals", "equation 1 (line 2)", "residual", -1)]
    [InlineData("steady;", "steady_state", "y", "value", 2)]
    [InlineData("check;", "eigenvalues", "1", "modulus", 0.5)]
    [InlineData("stoch_simul;", "decision_rule", "y(-1)", "y", 0.5)]
    [InlineData("stoch_simul;", "moments", "y", "variance", 4.0 / 3)]
    [InlineData("stoch_simul;", "irfs/e", "3", "y", 0.25)]
    [InlineData("histval; y(0) = 4; end; forecast(periods=2);", "forecast", "2", "y", 2.5)]
    [InlineData(Estimation, "mode", "mu", "value", 3)]
    [InlineData(Estimation + "calib_smoother;", "shocks", "2", "e", 1)]
    [InlineData(Estimation + "shock_decomposition;", "decomposition/y", "1", "e", -1)]
    public void EachCommandReturnsItsTables(
        string commands,
        string name,
        string row,
        string column,
        double expected
    )
    {
        Table table = Run(commands).Commands[^1][name];

        Authority.ClosedForm.Near($"{name}[{row}, {column}]", expected, table[row, column], 1e-6);
    }

    [Fact]
    public void TheLastCommandOfANameIsFound()
    {
        RunResult result = Run("steady; mu = 2; steady; mu = 3; check;");

        Table steadyState = result.Last("steady")["steady_state"];

        Authority.ClosedForm.Near("the steady state", 4, steadyState["y", "value"]);
    }

    [Fact]
    public void AskingForACommandThatNeverRanGivesTheCause()
    {
        RunResult result = Run("rho = 2; stoch_simul; forecast;");

        Exception error = Assert.Throws<KeyNotFoundException>(() => result.Last("forecast"));

        Authority.ClosedForm.Mentions("the cause", "1 explosive root", error.Message);
    }

    [Fact]
    public void ARunEndsAtTheFirstCommandWithoutASolution()
    {
        RunResult result = Run("rho = 2; steady; stoch_simul; forecast;");

        Manual.Same(
            "the commands",
            ["steady", "stoch_simul"],
            result.Commands.Select(command => command.Name)
        );
        Authority.ClosedForm.Equal("the status", SolveStatus.NoStableSolution, result.Status);
        Authority.ClosedForm.Mentions(
            "the diagnosis",
            "1 explosive root",
            result.Commands[^1].Diagnosis
        );
    }

    [Fact]
    public void ACallerHearsOfResultsBeforeARefusal()
    {
        List<string> heard = [];
        RunOptions options = new()
        {
            OnStart = command => heard.Add($"start {command.Name}"),
            OnResult = result => heard.Add($"end {result.Name}"),
        };

        Assert.Throws<InputException>(() => Run("steady; identification;", options));

        Manual.Same("the events", ["start steady", "end steady"], heard);
    }

    [Fact]
    public void AParameterThatWasNeverEstimatedHasNoEstimate()
    {
        const string Later = "estimated_params; stderr e; end; shock_decomposition;";

        InputException error = Assert.Throws<InputException>(() => Run(Estimation + Later));

        Authority.Docs("cli").Mentions("the cause", "'SE_e'", error.Message);
    }

    [Theory]
    [InlineData("irf_shocks=(y)", "not a shock")]
    [InlineData("hp_filter=[100 1600]", "one number")]
    [InlineData("bandpass_filter=[4]", "two numbers")]
    [InlineData("bandpass_filter=[4 8 12]", "two numbers")]
    [InlineData("conditional_variance_decomposition=2.5", "whole numbers")]
    public void AMalformedOutputOptionIsRefused(string option, string cause)
    {
        string command = $"stoch_simul({option});";

        InputException error = Assert.Throws<InputException>(() => Run(command));

        Authority.Docs("cli").Mentions("the cause", cause, error.Message);
        Authority.Docs("cli").Equal("the line", 3, error.Position.Line);
    }

    [Fact]
    public void AWarningIsGivenOnce()
    {
        List<InputWarning> heard = [];
        const string Loop = "for i = 1:2\n stoch_simul(periods=5);\n end";

        RunResult result = Run(Loop, new RunOptions { OnWarning = heard.Add });

        Manual.Mentions("the warning", "no simulated moments", Assert.Single(heard).Message);
        Manual.Same("the warnings of the result", heard, result.Warnings);
    }

    [Fact]
    public void ACallerCanCancelAnEstimation()
    {
        CancellationToken cancelled = new(canceled: true);
        RunOptions options = new()
        {
            Estimator = (posterior, settings) => posterior.Estimate(settings, cancelled),
        };

        Assert.ThrowsAny<OperationCanceledException>(() => Run(Estimation, options));
    }

    [Fact]
    public void FilesAreNamedAfterTheirCommands()
    {
        RunOptions options = new() { OutputFolder = scratch["out"] };

        Run("steady; stoch_simul(nomoments, periods=3);" + Estimation, options);

        string[] expected =
        [
            "2-stoch_simul-decision_rule.csv",
            "2-stoch_simul-irfs-e.csv",
            "2-stoch_simul-simulation.csv",
            "3-estimation",
            "model",
            "model_mode.mat",
            "model_results.mat",
        ];
        IEnumerable<string?> written = Directory
            .GetFileSystemEntries(scratch["out"])
            .Select(Path.GetFileName);
        Authority.Docs("cli").Same("the files", expected, written.Order(StringComparer.Ordinal));
    }

    public void Dispose() => scratch.Dispose();

    private RunResult Run(string commands, RunOptions? options = null) =>
        FileRun.Execute(scratch.Write("model.mod", Head + commands), options);
}
