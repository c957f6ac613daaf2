using DsgeFast.Estimation;
using DsgeFast.Estimation.Modes;
using DsgeFast.Estimation.Sampling;
using DsgeFast.Numerics;

namespace DsgeFast.Tests.Estimation;

/// <summary>Posteriors with several modes, with poles, and with their mode at a bound.</summary>
public sealed class HardPosteriorTests
{
    private static readonly Authority Quadrature = new("quadrature");
    private static readonly Authority Docs = Authority.Docs("estimation");
    private static readonly Sampler[] Samplers = [Sampler.Nuts, Sampler.RandomWalk, Sampler.Smc];

    /// <summary>The answers are sums over 200,000 or more quantiles of SciPy's priors.</summary>
    [Theory]
    [InlineData("normal_pdf, 0, 2", "8*(a+2)*(a-0.5)*(a-1.2)", 0.5902, 0.7846, -3.6274)]
    [InlineData("normal_pdf, 0, 2", "(a+1)*(a-2)*(6+2*a*a*exp(a/2))", -0.5427, 1.0739, -4.6431)]
    [InlineData("beta_pdf, 0.975, 0.09", "3*(a-0.8)", 0.9771, 0.0764, -1.0892)]
    [InlineData("beta_pdf, 0.5, 1.2, -1, 2", "a-1", 1.0129, 0.9532, -1.5455)]
    [InlineData("gamma_pdf, 1.5, 1, 1", "3*(a-1)", 1.0807, 0.1296, -1.2845)]
    [InlineData("weibull_pdf, 1, 2.236068", "3*(a-1)", 0.8215, 0.3652, -2.6748)]
    [InlineData("uniform_pdf, , , 0, 1", "10*(a+0.2)", 0.0373, 0.0338, -6.0858)]
    public void EverySamplerFindsTheMass(
        string prior,
        string residual,
        double mean,
        double deviation,
        double logEvidence
    )
    {
        Posterior posterior = Shapes.Of($"a, {prior};", [residual]);

        foreach (Sampler sampler in Samplers)
        {
            AssertAgrees(posterior.Briefly(sampler), mean, deviation, logEvidence);
        }
    }

    /// <summary>Three signs are free, and five more parameters are as their priors.</summary>
    [Fact]
    public void MirrorImagesInManyDimensionsAreAllWeighed()
    {
        string priors = string.Concat("abcdfghk".Select(name => $"{name}, normal_pdf, 0.3, 1;"));
        Posterior posterior = Shapes.Of(priors, ["5*(a*a-1)", "5*(b*b-1)", "5*(c*c-1)"]);

        Estimate estimate = posterior.Briefly(Sampler.Nuts);

        AssertAgrees(estimate, mean: 0.2796, deviation: 0.9390, logEvidence: 3 * -2.9985);
        Docs.Mentions("the notes", "8 modes", estimate.AllNotes());
    }

    [Fact]
    public void AMovingAverageHasBothOfItsRoots()
    {
        Estimate estimate = Load("two_modes").Briefly(Sampler.Nuts);

        Quadrature.Near("the mean of theta", 1.951, estimate.Parameters["theta"].Mean, 0.06);
        Quadrature.Near("the mean of SE_e", 0.602, estimate.Parameters["SE_e"].Mean, 0.04);
    }

    [Fact]
    public void APoleIsNamedAndTheModeIsWhereTheMassIs()
    {
        Estimate estimate = Load("prior_pole").Estimate();

        Assert.NotNull(estimate.Mode);
        Quadrature.Near("the mean of rho", 0.7893, estimate.Parameters["rho"].Mean, 0.02);
        Quadrature.Near("the mean of SE_e", 0.8697, estimate.Parameters["SE_e"].Mean, 0.02);
        Docs.Holds("the mode is the inner one", estimate.Mode.Parameters["rho"] > 0.5);
        Docs.Mentions("the notes", "The prior of rho is infinite at 0", estimate.AllNotes());
        Docs.Holds("no note blames identification", !estimate.AllNotes().Contains("identify"));
    }

    [Fact]
    public void APosteriorWithoutAModeSaysSo()
    {
        Posterior posterior = Shapes.Of("a, gamma_pdf, 1.5, 1, 1;", ["3*(a-1)"]);

        Estimate estimate = posterior.Estimate(new() { Sampler = Sampler.None });

        Docs.Mentions("the notes", "It has no mode", estimate.AllNotes());
        Docs.Equal("the marginal likelihoods", 0, estimate.LogMarginalLikelihood.Count);
    }

    [Fact]
    public void MarginalLikelihoodsThatABendPartsAreRemarkedOn()
    {
        Posterior banana = Shapes.Of("a, normal_pdf, 0, 1.5; b, normal_pdf, 0, 3;", ["5*(b-a*a)"]);

        Docs.Mentions("the notes", "likelihoods differ", banana.Briefly(Sampler.Smc).AllNotes());
    }

    [Fact]
    public void ParticlesHaveAMode()
    {
        Mode? mode = Load("mode_after_smc").Briefly(Sampler.Smc).Mode;

        // The ratio of successive initial conditions in the shock decomposition at the mode.
        Assert.NotNull(mode);
        Authority.ClosedForm.Near("the mode", 0.767477 / 1.019915, mode.Parameters["rho"], 1e-4);
    }

    [Fact]
    public void TheJointDensityOfBasinAndPositionHasItsGradient()
    {
        const double Step = 1e-6;
        RandomStream random = new(seed: 1);
        Posterior posterior = Shapes.Funnel;
        using ILogDensity free = posterior.CreateDensity();
        for (int trial = 0; trial < 20; trial++)
        {
            Basin[] basins = [.. Enumerable.Range(0, 3).Select(_ => RandomBasin(random))];
            using BasinDensity joint = new(free, basins) { Current = trial % 3 };
            double u = random.Normal();
            double v = random.Normal();
            double[] gradient = new double[2];

            joint.Evaluate([u, v], gradient);

            double alongU = joint.Evaluate([u + Step, v]) - joint.Evaluate([u - Step, v]);
            double alongV = joint.Evaluate([u, v + Step]) - joint.Evaluate([u, v - Step]);
            double[] expected = [alongU / (2 * Step), alongV / (2 * Step)];
            Authority.FiniteDifferences.Near("the gradient", expected, gradient, 1e-5);
        }
    }

    /// <summary>A sixth of this beta's mass is too near to 1 for a double to tell.</summary>
    [Fact]
    public void FreeCoordinatesKeepAllOfAPriorsMass()
    {
        const double Step = 0.05;
        Prior prior = Shapes.Of("a, beta_pdf, 0.975, 0.09;", ["a"]).Kernel.Prior;
        FreeCoordinates coordinates = FreeCoordinates.Of(prior);
        double[] point = new double[1];
        double[] slope = new double[1];

        double mass = 0;
        for (double z = -20; z < 400; z += Step)
        {
            coordinates.FromFree([z], point, slope);
            mass += Math.Exp(prior.LogDensity(point)) * slope[0] * Step;
        }

        Authority.ClosedForm.Near("the mass", 1, mass, 1e-4);
    }

    private static Basin RandomBasin(RandomStream random)
    {
        double covariance = random.Uniform(-0.4, 0.4);
        double[] matrix = [random.Uniform(0.5, 1), covariance, covariance, random.Uniform(0.5, 1)];
        return new Basin([random.Normal(), random.Normal()], matrix) { LogMass = random.Normal() };
    }

    private static Posterior Load(string name) =>
        Model.Load(Paths.Expected($"Samplers/{name}.mod")).CreatePosterior();

    /// <summary>To about four Monte Carlo errors. Laplace's value is only an approximation.</summary>
    private static void AssertAgrees(
        Estimate estimate,
        double mean,
        double deviation,
        double logEvidence
    )
    {
        ParameterSummary a = estimate.Parameters["a"];
        string by = $"by {estimate.Sampler}";
        Quadrature.Near($"the mean's error {by}", 0, (a.Mean - mean) / deviation, 0.17);
        Quadrature.Near($"the relative deviation {by}", 1, a.StandardDeviation / deviation, 0.2);
        Dictionary<string, double> evidence = new(estimate.LogMarginalLikelihood);
        if (evidence.ContainsKey("laplace_all_modes"))
        {
            evidence.Remove("laplace");
        }

        foreach ((string method, double value) in evidence)
        {
            Quadrature.Near($"the error of {method} {by}", 0, value - logEvidence, 0.25);
        }
    }
}
