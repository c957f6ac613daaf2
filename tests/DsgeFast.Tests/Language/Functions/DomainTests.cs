namespace DsgeFast.Tests.Language.Functions;

/// <summary>Draws that take the argument of a function out of its domain.</summary>
public sealed class DomainTests : IDisposable
{
    private const string Warning = "along the path";

    private static readonly Authority Octave = new("Octave 7.3");
    private static readonly Authority Manual = Authority.Docs("matlab-functions");

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("normcdf(1, 0, a)", 0.691462461274013)]
    [InlineData("normcdf(1, 0, a, 'upper')", 0.308537538725987)]
    [InlineData("normpdf(1, 0, a)", 0.176032663382150)]
    [InlineData("norminv(0.3, 0, a)", -1.048801025416082)]
    [InlineData("logncdf(1, -1, a)", 0.691462461274013)]
    [InlineData("gammaln(a)", 0)]
    public void NegativeArgumentGivesNoSteadyState(string formula, double atTwo)
    {
        Posterior posterior = WithSteadyState(formula);

        Octave.Near("the likelihood at 2", LogDensity(atTwo), LogLikelihood(posterior, 2));
        Manual.Equal("that at -1.5", double.NegativeInfinity, LogLikelihood(posterior, -1.5));
        Manual.Equal("the warning", false, Warns(posterior));
    }

    [Fact]
    public void NegativeDeviationInAnEquationGivesNoSteadyState()
    {
        Posterior posterior = Create("normcdf(1, 0, a)");

        double expected = LogDensity(0.691462461274013);
        Octave.Near("the likelihood at 2", expected, LogLikelihood(posterior, 2));
        Octave.Equal("that at -2", double.NegativeInfinity, LogLikelihood(posterior, -2));
    }

    [Fact]
    public void LogNormalHasNoMassBelowZero() =>
        Octave.Near(
            "the likelihood",
            LogDensity(0),
            LogLikelihood(WithSteadyState("logncdf(a)"), -1)
        );

    [Theory]
    [InlineData("real(sqrt(a))", true)]
    [InlineData("abs(1 + log(a))", true)]
    [InlineData("abs(a^0.3)", true)]
    [InlineData("real(asin(a / 2))", true)]
    [InlineData("abs(a) + real(2 * a)", false)]
    [InlineData("abs(a^two + two^a + a * sqrt(two))", false)]
    [InlineData("abs(log(exp(a)))", false)]
    [InlineData("sqrt(abs(a))", false)]
    public void FormulaThatIsMadeRealAgainIsWarnedAbout(string formula, bool warns) =>
        Manual.Equal(formula, warns, Warns(WithSteadyState(formula)));

    [Fact]
    public void ExternalFunctionMayTakeTheSizeOfALogarithm()
    {
        scratch.Write("gap.m", "function z = gap(x)\nz = abs(log(x));");

        Posterior posterior = Create("gap(a)", "external_function(name=gap, nargs=1);");

        double expected = LogDensity(Math.Log(2));
        Authority.ClosedForm.Near("the likelihood", expected, LogLikelihood(posterior, 0.5));
    }

    public void Dispose() => scratch.Dispose();

    /// <summary>Of the one observation, 0, for y ~ N(mean, 1).</summary>
    private static double LogDensity(double mean) => -(Math.Log(2 * Math.PI) + mean * mean) / 2;

    private static double LogLikelihood(Posterior posterior, double a) =>
        posterior.Evaluate([a]).LogLikelihood;

    private static bool Warns(Posterior posterior) =>
        posterior.Warnings.Any(w => w.Message.Contains(Warning, StringComparison.Ordinal));

    private Posterior WithSteadyState(string formula)
    {
        string code = $"""
            function [ys, params, check] = m_steadystate(ys, exo, M_, options_)
            params = M_.params; check = 0; a = params(1); two = params(3);
            ys = {formula};
            params(2) = ys;
            """;
        scratch.Write("m_steadystate.m", code);
        return Create("b");
    }

    private Posterior Create(string mean, string declarations = "")
    {
        string text = $"""
            var y; varexo e; parameters a b two; a = 1; b = 0; two = 2; {declarations}
            model; y = {mean} + e; end;
            shocks; var e = 1; end;
            varobs y;
            estimated_params; a; end;
            """;
        DataSet data = new(new Dictionary<string, double[]> { ["y"] = [0] });
        return Model.Load(scratch.Write("m.mod", text)).CreatePosterior(data);
    }
}
