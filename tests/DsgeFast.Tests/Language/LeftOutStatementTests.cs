using DsgeFast.Language.Matlab;

namespace DsgeFast.Tests.Language;

/// <summary>What is not run leaves no stale value, and no warning where it only draws.</summary>
public sealed class LeftOutStatementTests : IDisposable
{
    private static readonly Authority Docs = Authority.Docs("matlab");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("h = plot(1:3); uistack(h, 'top'); rectangle('Position', [0 0 1 1]); shg;")]
    [InlineData("top = max(ylim); box = [0 get(gcf, 'Position')]; line([1 1], [0 top]);")]
    [InlineData("ax = gca; ax.XAxis.Exponent = 0; colours = lines(3); c = colours(1, :);")]
    [InlineData("tic; minutes = toc / 60; if ishold, hold off; end")]
    public void PlottingIsSilent(string code)
    {
        MatlabSession session = MatlabSession.Run(code);

        Docs.Equal("the warnings", 0, session.Warnings.Count);
        Docs.Equal("the obstacles", 0, session.Obstacles.Count);
    }

    [Theory]
    [InlineData("sqrt(4); sqrt(mystery(1)); x = ans;")]
    [InlineData("x = 2; x = max(ylim);")]
    [InlineData("x = []; try, y = mystery; catch x, end,")]
    public void OldValueIsNotKept(string code)
    {
        Docs.Mentions("the text", "left out", MatlabSession.Run($"{code} disp(x)").Printed);
    }

    [Theory]
    [InlineData("x = 1; text = evalc('x = 2');")]
    [InlineData("x = fmincon('setter', 1);")]
    [InlineData("h = @setter; x = fmincon(h, 1);")]
    [InlineData("h = @(v) setter(v); k = @(v) 2*h(v); x = k(mystery);")]
    [InlineData("if mystery(1) && setter(1), end")]
    [InlineData("while setter(mystery(1)), end")]
    public void CallThatMaySetOtherVariablesIsAnObstacle(string code)
    {
        scratch.Write("setter.m", "function r = setter(v)\nglobal g\ng = v; r = 0;");

        MatlabSession session = MatlabSession.Run(code, scratch[""]);

        Docs.Holds("it is an obstacle", session.Obstacles is not []);
    }

    [Fact]
    public void HandleThatOnlyComputesIsNoObstacle()
    {
        MatlabSession session = MatlabSession.Run("h = @(v) exp(v); x = fmincon(@(v) h(v), 1);");

        Docs.Equal("the obstacles", 0, session.Obstacles.Count);
    }

    [Fact]
    public void LongLoopOnUnknownValuesDoesNotEndTheRun()
    {
        const string Code = """
s = 0; for i = 1:1e4, for j = 1:9, x = 2*mystery; s = s + 1; end, end
disp(s)
for i = 1:3, s = i; end, disp(s)
""";

        string[] lines = MatlabSession.Run(Code, limit: WorkCost.Limit / 500).Printed.Split('\n');

        Docs.Mentions("the unfinished sum", "left out", lines[0]);
        Docs.Equal("the later loop", "3", lines[1].Trim());
    }

    [Fact]
    public void FlagOfASteadyStateFileFollowsTheDraw()
    {
        const string ModelFile = """
            var y; varexo e; parameters a; a = 1;
            model; y = a + e; end;
            shocks; var e = 1; end;
            varobs y;
            estimated_params; a; end;
            """;
        scratch.Write(
            "a_steadystate.m",
            """
            function [ys, params, check] = a_steadystate(ys, exo, M_, options_)
            params = M_.params; ys = params(1); check = ys < 0;
            """
        );
        DataSet data = new(new Dictionary<string, double[]> { ["y"] = [5] });
        Posterior posterior = Model.Load(scratch.Write("a.mod", ModelFile)).CreatePosterior(data);

        Authority manual = Authority.DynareManual;
        manual.Equal("at a = 2", SolveStatus.Determinate, posterior.Evaluate([2]).Status);
        manual.Equal("at a = -2", SolveStatus.NoSteadyState, posterior.Evaluate([-2]).Status);
    }
}
