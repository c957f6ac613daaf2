using System.Globalization;
using DsgeFast.Language.Matlab;
using DsgeFast.Numerics;
using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Tests.Language.Functions;

/// <summary>MATLAB's operators and functions of numbers.</summary>
public sealed class NumericFunctionTests
{
    private static readonly Authority Octave = new("Octave 7.3");
    private static readonly Authority SciPy = new("SciPy");
    private static readonly Authority Manual = Authority.Docs("matlab-functions");

    private static readonly string[] Recorded = File.ReadAllLines(
        Paths.Expected("Functions/calls.txt")
    );

    [Fact]
    public void GeneratedCallsGiveTheRecordedAnswers()
    {
        string? longer = Environment.GetEnvironmentVariable("DSGEFAST_CALLS");
        string[] lines = longer is null ? Recorded : File.ReadAllLines(longer);

        IEnumerable<string> differences = lines.Select(RecordedCall.Difference).OfType<string>();

        Octave.Equal("the differences", "", string.Join('\n', differences));
    }

    [Fact]
    public void TracedFormulasAreRightWhereverTheyClaimToHold()
    {
        Random random = new(1);
        int compared = 0;
        foreach (string[] fields in Recorded.Select(line => line.Split('\t')))
        {
            int outputs = int.Parse(fields[0], CultureInfo.InvariantCulture);
            string? failure = TracedCall.Failure(fields[1], outputs, random, ref compared);
            Authority.PlainTwin.Equal("the failure", null, failure);
        }

        Authority.PlainTwin.Holds(
            $"most calls are compared, not {compared}",
            compared > Recorded.Length
        );
    }

    [Theory]
    [InlineData("max(NaN, 2)", 2)]
    [InlineData("floor(log10(1000))", 3)]
    [InlineData("mod(0.3, 0.1) + mod(5, 0)", 5)]
    [InlineData("numel(linspace(1, 1, 4))", 4)]
    [InlineData("max(linspace(0, 0.3, 4)) - 0.3", 0)]
    [InlineData("max(0:0.1:0.3) - 0.3", 0)]
    [InlineData("gamma(11)", 3628800)]
    [InlineData("nthroot(1000, 3)", 10)]
    [InlineData("isreal(NaN) + isreal(sqrt(-1))", 1)]
    [InlineData("abs(sqrt(-4)) + real(sqrt(-4))", 2)]
    [InlineData("MAX(EXP(0), 0)", 1)]
    public void AnswerIsExact(string call, double expected) =>
        Octave.Equal(call, expected, Number(new Workbench(), call));

    [Theory]
    [InlineData("gaminv(0.05, 0.01, 1)", 4.465535018910624e-131)]
    [InlineData("gamcdf(1.000000000000003e-15, 1, 1)", 1e-15)]
    [InlineData("betainv(1e-6, 0.1, 0.1)", 8.869280655550e-58)]
    [InlineData("tinv(0.001, 0.5)", -102849.1156302)]
    [InlineData("normcdf(20, 0, 1, 'upper')", 2.7536241186062e-89)]
    public void FarTailKeepsItsDigits(string call, double expected) =>
        SciPy.Near(call, 1, Number(new Workbench(), call) / expected);

    [Theory]
    [InlineData("max(sqrt(-1), 2)", "complex")]
    [InlineData("max(2, sqrt(-1))", "complex")]
    [InlineData("sqrt(-1) < 2", "complex")]
    [InlineData("asin(2)", "complex")]
    [InlineData("sum([1 2], 'native')", "'native'")]
    [InlineData("zeros(2, 2, 'int8')", "'int8'")]
    [InlineData("std([1 2 3], [1 2 3])", "weights")]
    [InlineData("unique([1 2; 1 2], 'rows')", "'rows'")]
    [InlineData("interp1(1:3, 1:3, 2, 'spline')", "'spline'")]
    [InlineData("[1 2; 2 4] \\ [1; 2]", "singular")]
    [InlineData("inv([1 2 3; 4 5 6; 7 8 9.000000000000001] / 10)", "singular")]
    [InlineData("[1 2 3] \\ 1", "unknowns")]
    [InlineData("fzero(@(x) 1 / (x - 0.3), [0 1])", "pole")]
    [InlineData("fminsearch(@(x) x, 1)", "minimum")]
    [InlineData("integral(@(x) 1 ./ x, 0, 1)", "converge")]
    [InlineData("lyapunov_symm(eye(2), eye(2), 0, 1 + 1e-6, 0)", "unit roots")]
    public void CallWithNoSoundAnswerFails(string call, string cause)
    {
        Value value = new Workbench().Evaluate(call)[0];

        Manual.Mentions($"the failure of {call}", cause, (value as Unknown)?.Reason ?? "none");
    }

    [Theory]
    [InlineData("max(sqrt(p), 2)")]
    [InlineData("sum([1, log(p)], 'omitnan')")]
    [InlineData("isnan(p^0.5)")]
    [InlineData("real(2 * sqrt(p)) ~= 0")]
    [InlineData("exp(sqrt(p)) > 1")]
    public void TracedComplexNumberIsNotAbsorbed(string call)
    {
        ExpressionGraph graph = new();
        Workbench bench = new(graph);
        bench.Variables["p"] = Matrix.Of(new Scalar(-9, graph.Parameter(0)));

        Value value = bench.Evaluate(call)[0];

        Manual.Holds(
            $"{call} is no number",
            value is Unknown or Matrix { Items: [{ Number: double.NaN }] }
        );
    }

    [Theory]
    [InlineData("fsolve(@(x) log(x) + 3, 1)")]
    [InlineData("fzero(@(x) log(x) + 3, 0.03)")]
    public void SearchStepsBackFromComplexValues(string call) =>
        Authority.ClosedForm.Near(call, Math.Exp(-3), Number(new Workbench(), call));

    [Fact]
    public void EigenvectorsSolveTheirEquation()
    {
        Workbench bench = new();

        bench.Run("A = [0.5 -1 0.2; 0.9 0.3 0; 0.1 0.4 -0.7]; [V, D] = eig(A);");

        Authority.ClosedForm.Near("A V - V D", 0, Number(bench, "norm(abs(A * V - V * D))"));
        Authority.ClosedForm.Near("their lengths", 3, Number(bench, "sum(abs(V(:)) .^ 2)"));
        Manual.Mentions("the warning", "not unique", bench.Warnings.Single());
    }

    [Fact]
    public void RandomNumbersFollowTheSeedsAndAreWarnedAboutOnce()
    {
        Workbench bench = new();

        bench.Run("rng(3); a = randn; b = randn; set_dynare_seed('reset'); c = randn; rng(4);");

        Manual.Equal("a repeated draw", 0, Number(bench, "a - c"));
        Manual.Equal("the distinct draws", 3, Number(bench, "numel(unique([a b randn]))"));
        Manual.Mentions("the warning", "not MATLAB's", bench.Warnings.Single());
        double other = Number(new Workbench { Seed = 1 }, "rand");
        Manual.Holds("the run's seed matters", other != Number(new Workbench(), "rand"));
    }

    [Theory]
    [InlineData("rand(2000, 1)", 0.5, 1 / 12.0)]
    [InlineData("randi([2 4], 2000, 1)", 3, 2 / 3.0)]
    [InlineData("normrnd(1, 2, [2000 1])", 1, 4)]
    [InlineData("gamrnd(3, 2, 2000, 1)", 6, 12)]
    [InlineData("betarnd(2, 3, 2000, 1)", 0.4, 0.04)]
    [InlineData("trnd(10, 2000, 1)", 0, 1.25)]
    [InlineData("exprnd(2 * ones(2000, 1))", 2, 4)]
    [InlineData("mvnrnd([1 2], [2 1; 1 3], 2000) * [1; 1]", 3, 7)]
    public void DrawsHaveTheirMoments(string call, double mean, double variance)
    {
        Matrix sample = new Workbench().Evaluate(call)[0].AsMatrix();

        double[] draws = Array.ConvertAll(sample.Items, item => item.Number);
        double error = (Statistics.Mean(draws) - mean) / Math.Sqrt(variance / draws.Length);
        Authority.ClosedForm.Near("the mean, in standard errors", 0, error, tolerance: 4);
        Authority.ClosedForm.Near("the variance", 1, Statistics.Variance(draws) / variance, 0.2);
    }

    [Theory]
    [InlineData("floor(p) == 2", false)]
    [InlineData("gampdf(1, p, 2)", false)]
    [InlineData("gamcdf(1, p, 2)", true)]
    [InlineData("max(eig([p 1; 1 3]))", true)]
    public void FunctionWithNoFormulaPinsItsParameter(string call, bool pins)
    {
        ExpressionGraph graph = new();
        Workbench bench = new(graph);
        bench.Variables["p"] = Matrix.Of(new Scalar(2.5, graph.Parameter(0)));

        bench.Run($"if {call}, end");

        Manual.Equal(call, pins, bench.Math.Conditions.SelectMany(graph.PinnedParameters).Any());
    }

    private static double Number(Workbench bench, string call) =>
        bench.Evaluate(call)[0].AsScalar().Number;
}
