namespace DsgeFast.Tests.Running;

/// <summary>Which faults end a run, on <c>y = rho y(-1) + e + u</c> and <c>q^2 = 1 + mu</c>.</summary>
public sealed class FailingCommandTests : IDisposable
{
    private const string Head = """
        var y q; varexo e u; parameters rho mu; rho = 0.5; mu = 0;
        model; y = rho*y(-1) + e + u; q^2 = 1 + mu; end; initval; q = 1; end;
        shocks; var e = 1; var u = 1; end; options_.order = 1;

        """;

    private const string NoCovariance = "shocks; var e, u = 2; end; steady; check;";

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("steady;")]
    [InlineData("options_.noprint = 0;\nmodel_diagnostics;")]
    [InlineData("try\nsteady;\ncatch\ndisp('caught')\nend")]
    public void TheFileGoesOnWithoutASteadyStateWhereDynareDoes(string command)
    {
        RunResult result = Run(
            $"options_.noprint = 1;\nmu = -2;\n{command}\nmu = 3;\nsteady;\n"
                + "fprintf('%.4f', oo_.steady_state(2));"
        );

        Authority.Dynare.Equal("what is printed", "2.0000", result.Printed);
    }

    [Theory]
    [InlineData("stoch_simul(noprint);")]
    [InlineData("[dr, info] = resol(0, M_, options_, oo_);")]
    [InlineData("try\nstoch_simul;\ncatch\ninfo = 1;\nend")]
    public void AParameterThatIsNaNFailsOneTurnOfALoop(string command)
    {
        RunResult result = Run(
            $"""
            for value = [0.5 NaN 0.9]
              set_param_value('rho', value);
              {command}
              fprintf('%d', info(1) ~= 0);
            end
            """
        );

        Authority.DynareManual.Equal("the failures", "010", result.Printed);
    }

    [Theory]
    [InlineData("rho = NaN; stoch_simul;", "rho")]
    [InlineData("rho = mystery(1); stoch_simul(noprint);", "mystery")]
    [InlineData(NoCovariance + "stoch_simul(irf=0, nomoments);", "semidefinite")]
    public void WhatACommandCannotDoWithoutIsRefused(string lines, string expected)
    {
        InputException refusal = Assert.Throws<InputException>(() => Run(lines));

        Authority.Docs("running").Mentions("the refusal", expected, refusal.Message);
    }

    [Fact]
    public void TheSteadyStateAndTheRootsNeedNoCovariance()
    {
        Solution? solution = Run(NoCovariance).Last("check").Solution;

        Assert.NotNull(solution);
        Authority.ClosedForm.Near("the root", 0.5, solution.Eigenvalues[0].Real);
        Assert.Throws<InputException>(() => solution.StandardDeviations);
    }

    public void Dispose() => scratch.Dispose();

    private RunResult Run(string lines) => FileRun.Execute(scratch.Write("m.mod", Head + lines));
}
