using System.Globalization;
using System.Text.Json.Nodes;

namespace DsgeFast.Tests.Estimation;

public sealed class EstimateTests
{
    private static readonly double[] Data = [.. Enumerable.Range(0, 40).Select(t => 1 + Math.Sin(t * t))];

    /// <summary>A normal mean with a normal prior, whose posterior and evidence are known in closed form.</summary>
    private static Posterior Conjugate => Model.Parse("""
        var y; varexo e; parameters mu; model; y = mu + e; end; shocks; var e = 1; end; varobs y;
        estimated_params; mu, normal_pdf, 0, 2; end;
        """).CreatePosterior(new DataSet(new Dictionary<string, double[]> { ["y"] = Data }));

    [Theory]
    [InlineData(Sampler.RandomWalk)]
    public void ConjugatePosteriorIsRecovered(Sampler sampler)
    {
        double precision = Data.Length + 0.25, mean = Data.Sum() / precision, deviation = 1 / Math.Sqrt(precision);
        double evidence = -0.5 * (Data.Length * Math.Log(2 * Math.PI) + Math.Log(4 * precision) + Data.Sum(y => y * y) - precision * mean * mean);
        Estimate estimate = Conjugate.Estimate(new() { Sampler = sampler, Draws = 20_000 });
        ParameterSummary mu = estimate.Parameters["mu"];
        Near.Equal([mean, deviation, mean - 1.645 * deviation, mean + 1.645 * deviation], [mu.Mean, mu.StandardDeviation, mu.HpdLow, mu.HpdHigh], 0.02);
        Near.Equal([mean, deviation, evidence], [estimate.Mode!.Parameters["mu"], estimate.Mode.StandardErrors["mu"], estimate.LogMarginalLikelihood["laplace"]], 1e-5);
        Assert.Equal(evidence, estimate.LogMarginalLikelihood["harmonic_mean"], 0.06);
        Assert.InRange(mu.RHat, 0.99, 1.01);
    }

    [Theory]
    [InlineData(Sampler.RandomWalk)]
    public void DrawsDependOnTheSeedAlone(Sampler sampler)
    {
        Posterior posterior = Model.Load(Paths.Model("campbell")).CreatePosterior();
        ParameterSummary Run(int seed, int threads) => posterior.Estimate(new() { Sampler = sampler, Draws = 300, Seed = seed, Threads = threads }).Parameters["phi"];
        Assert.Equal(Run(1, 1), Run(1, 3));
        Assert.NotEqual(Run(1, 1), Run(2, 1));
    }

    [Theory]
    [InlineData("growth_nz", "none")]
    [InlineData("campbell", "rwmh")]
    public void ReferenceEstimatesAreReproduced(string name, string sampler)
    {
        JsonNode result = Launcher.Run("estimate", Paths.Model(name), "--sampler", sampler, "--json").Json;
        (string[] Path, double Value, double Tolerance)[] rows = [.. File.ReadLines(Paths.Expected("posteriors.txt")).Select(line => line.Split(' ')).Where(words => words[0] == name)
            .Select(words => (words[1].Split('.'), double.Parse(words[2], CultureInfo.InvariantCulture), double.Parse(words[3], CultureInfo.InvariantCulture)))];
        Assert.All(
            rows.Where(row => row.Path[0] == "posterior" || (row.Path[^1] == "smc") == (sampler == "smc")),
            row => Assert.Equal(row.Value, (double)row.Path.Aggregate(result, (node, key) => node[key]!), row.Tolerance));
    }

    [SharedFact]
    public void SmetsWoutersModeAndLaplace()
    {
        Estimate estimate = Model.Load(Paths.Shared("cases/sw07_paper.mod")).CreatePosterior().Estimate(new() { Sampler = Sampler.None });
        Assert.Equal(-841.0811, estimate.Mode!.LogPosterior, 0.01);
        Assert.Equal(-922.40, estimate.LogMarginalLikelihood["laplace"], 0.2);
    }
}
