namespace DsgeFast.Tests.Running;

/// <summary>After Dynare's squeeze, the first row of a decomposition is another variable's.</summary>
public sealed class SqueezedDecompositionTests : IDisposable
{
    private const string Squeezing = """
        var y z; varexo e; parameters rho; rho = 0.5;
        model(linear); y = rho*y(-1) + e; z = 2*y; end; shocks; var e = 1; end; varobs y;
        shock_decomposition(datafile='data.csv', parameter_set=calibration);
        squeeze_shock_decomposition z;

        """;

    private readonly Scratch scratch = new();

    [Fact]
    public void OnlyWhatNeedsItsRowsIsRefused()
    {
        const string Reading = "rho = oo_.shock_decomposition(1, 1, 2); stoch_simul;";
        scratch.Write("data.csv", "y\n0.1\n0.4\n-0.2\n");

        RunResult result = Run(Squeezing + "stoch_simul;");
        InputException error = Assert.Throws<InputException>(() => Run(Squeezing + Reading));

        Authority manual = Authority.Docs("language");
        manual.Equal("the last verdict", SolveStatus.Determinate, result.Commands[^1].Status);
        manual.Mentions("the refusal", "squeeze_shock_decomposition", error.Message);
    }

    public void Dispose() => scratch.Dispose();

    private RunResult Run(string text) => FileRun.Execute(scratch.Write("model.mod", text));
}
