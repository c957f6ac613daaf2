namespace DsgeFast.Tests.Priors;

/// <summary>A stored run with other data, or other values.</summary>
public sealed class ReusedDrawTests : IDisposable
{
    private const string Block = "estimated_params; rho, beta_pdf, 0.5, 0.2; end;\n";
    private const string Original = Block + "estimation(datafile='y.csv', mh_replic=0, nobs=20);";

    private static readonly Authority Docs = Authority.Docs("priors");

    private readonly ArFiles files = new();
    private readonly StoredRun run;
    private readonly double rho;

    public ReusedDrawTests()
    {
        EstimationOptions stored = ArFiles.ModeOnly with { OutputFolder = files.Scratch["run"] };
        rho = files.Load(Original).Estimate(stored).Mode?.Parameters["rho"] ?? double.NaN;
        run = StoredRun.Open(files.Scratch["run"]);
    }

    [Fact]
    public void TheForecastStartsFromTheNewData()
    {
        const double LastValue = -0.3385;
        Posterior longer = files.Load(
            Block + "// One more year.\nestimation(mh_replic = 0, datafile=y);"
        );

        (ParameterDraws draws, string[] notes) = run.ReuseDraws(longer, most: 10);

        Table forecast = longer
            .Solve(draws.Vectors[0])
            .Forecast(new ForecastOptions { Periods = 1 });
        Authority.ClosedForm.Near("the forecast", 1 + rho * (LastValue - 1), forecast[0, 0]);
        Docs.Mentions("the note", "24 periods and the run's had 20; the first 20 are", notes[0]);
    }

    [Theory]
    [InlineData("mu", "mu is 0.25 and was 1")]
    [InlineData("SE_e", "shock sizes differ")]
    [InlineData("rho", "holds the estimated rho at 0.25")]
    public void WhatIsSetIsNamed(string name, string expected)
    {
        LoadOptions set = new() { Parameters = new Dictionary<string, double> { [name] = 0.25 } };

        (ParameterDraws draws, string[] notes) = run.ReuseDraws(
            files.Load(Original, set),
            most: 10
        );

        Docs.Mentions("the first note", expected, notes[0]);
        Docs.Mentions("the last note", "4 period(s) after the sample", notes[^1]);
        Docs.Equal("rho", name == "rho" ? 0.25 : rho, draws.Vectors[0][0]);
    }

    [Theory]
    [InlineData("0.5, 0.2", "0.6, 0.2")]
    [InlineData("nobs=20", "nobs=20, lik_init=2")]
    [InlineData("estimation", "mu = 2; estimation")]
    public void AnotherModelIsRefused(string old, string changed)
    {
        Posterior other = files.Load(Original.Replace(old, changed));

        var error = Assert.Throws<InputException>(() => run.ReuseDraws(other, most: 10));

        Docs.Mentions("the refusal", "The model is not", error.Message);
    }

    public void Dispose() => files.Dispose();
}
