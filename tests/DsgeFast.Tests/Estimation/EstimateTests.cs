using DsgeFast.Estimation;

namespace DsgeFast.Tests.Estimation;

/// <summary>Estimates of small models, whose answers are known.</summary>
public sealed class EstimateTests
{
    /// <summary>A normal has 90% of its mass within so many standard deviations.</summary>
    private const double NinetyPercent = 1.645;

    private static readonly Authority Docs = Authority.Docs("estimation");

    private static readonly double[] Data =
    [
        .. Enumerable.Range(0, 40).Select(t => 1 + Math.Sin(t * t)),
    ];

    // With y ~ N(mu, 1) and mu ~ N(0, 2^2), the posterior is normal with these moments.
    private static readonly double Precision = Data.Length + 0.25;
    private static readonly double Mean = Data.Sum() / Precision;
    private static readonly double Deviation = 1 / Math.Sqrt(Precision);

    private static Posterior Conjugate => OnData("y = mu + e;", "mu, normal_pdf, 0, 2;");

    /// <summary>The likelihood is even in mu, and has modes near -1 and 1.</summary>
    private static Posterior Bimodal => OnData("y = mu^2 + e;", "mu, normal_pdf, 0.5, 2;");

    /// <summary>The solution is unique only for mu below 1, a quarter of its prior.</summary>
    private static Posterior MostlyIndeterminate =>
        OnData("y = mu*y(+1) + e;", "mu, 0.5, , , uniform_pdf, , , 0, 4;");

    [Theory]
    [InlineData(Sampler.RandomWalk, "harmonic_mean")]
    [InlineData(Sampler.Nuts, "harmonic_mean")]
    [InlineData(Sampler.Smc, "smc")]
    public void ConjugatePosteriorIsRecovered(Sampler sampler, string evidenceMethod)
    {
        Estimate estimate = Conjugate.Estimate(new() { Sampler = sampler, Draws = 20_000 });

        ParameterSummary mu = estimate.Parameters["mu"];
        double halfWidth = NinetyPercent * Deviation;
        double evidence = estimate.LogMarginalLikelihood[evidenceMethod];
        Authority normal = Authority.ClosedForm;
        normal.Near("the mean", Mean, mu.Mean, 0.02);
        normal.Near("the standard deviation", Deviation, mu.StandardDeviation, 0.02);
        normal.Near("the interval's lower end", Mean - halfWidth, mu.HpdLow, 0.02);
        normal.Near("the interval's upper end", Mean + halfWidth, mu.HpdHigh, 0.02);
        normal.Near("the error of the log evidence", 0, evidence - ConjugateLogEvidence(), 0.06);
        Docs.Near("R-hat", 1, mu.RHat, 0.01);
    }

    [Fact]
    public void LaplaceIsExactForANormalPosterior()
    {
        Estimate estimate = Conjugate.Estimate(new() { Sampler = Sampler.None });

        Assert.NotNull(estimate.Mode);
        double laplace = estimate.LogMarginalLikelihood["laplace"];
        Authority normal = Authority.ClosedForm;
        normal.Near("the mode", Mean, estimate.Mode.Parameters["mu"], 1e-5);
        normal.Near("its standard error", Deviation, estimate.Mode.StandardErrors["mu"], 1e-5);
        normal.Near("the log evidence", ConjugateLogEvidence(), laplace, 1e-5);
    }

    [Fact]
    public void ParticlesWeighTwoModesRightly()
    {
        Estimate estimate = Bimodal.Estimate(new() { Sampler = Sampler.Smc, Draws = 8000 });

        // The mass at the modes follows the prior's odds of -1 against 1, exp(-2 * 0.5 / 4).
        double expected = 1 / (1 + Math.Exp(0.25));
        double negative = DrawsOf(estimate).Vectors.Average(draw => draw[0] < 0 ? 1.0 : 0);
        Authority.ClosedForm.Near("the mass below zero", expected, negative, 0.05);
    }

    [Fact]
    public void ASecondModeIsNamed()
    {
        Estimate estimate = Bimodal.Estimate(new() { Sampler = Sampler.None });

        AssertOneNoteSays(estimate, "Another local mode");
    }

    [Fact]
    public void ParametersThatOnlyMatterTogetherAreNamed()
    {
        Posterior posterior = OnData("y = mu + nu + e;", "mu, 0, -5, 5; nu, 0, -5, 5;");

        AssertOneNoteSays(posterior.Estimate(), "mu", "nu");
    }

    [Fact]
    public void AParameterAtItsBoundIsNamed()
    {
        Posterior posterior = OnData("y = mu + e;", "mu, 0, -5, 0.5;");

        AssertOneNoteSays(posterior.Estimate(), "mu", "bound");
    }

    [Fact]
    public void AParameterWithoutEffectKeepsItsPrior()
    {
        const string Priors = "mu, normal_pdf, 0, 2; nu, uniform_pdf, , , 0, 1;";
        Posterior posterior = OnData("y = mu + 0*nu + e;", Priors);
        Estimate estimate = posterior.Estimate();

        Table overlap = posterior.Overlap(DrawsOf(estimate));
        double ofMu = overlap["mu", "overlap"];
        double ofNu = overlap["nu", "overlap"];
        Docs.Holds("the chains go on until they converge", estimate.HasConverged);
        Docs.Holds($"nu's overlap, {ofNu}, marks it as untouched", ofNu > PriorAnalysis.Untouched);
        Authority.ClosedForm.Holds($"mu's overlap, {ofMu}, is below 0.3", ofMu < 0.3);
    }

    [Fact]
    public void ReweightingGivesThePosteriorOfTheOtherPrior()
    {
        (Table means, double effective) = ReweightConjugate("normal_pdf, 0, 0.5");

        double expected = Data.Sum() / (Data.Length + 4);
        Authority normal = Authority.ClosedForm;
        normal.Near("the mean", expected, means["mu", "reweighted_mean"], 0.03);
        normal.Holds($"most draws count, not {effective}", effective is >= 500 and <= 1000);
    }

    [Fact]
    public void ReweightingToAFarPriorLeavesFewEffectiveDraws()
    {
        double effective = ReweightConjugate("normal_pdf, 0, 0.05").EffectiveDraws;

        Docs.Holds($"under a tenth of the draws count: {effective}", effective is >= 1 and <= 100);
    }

    [Fact]
    public void PriorDrawsShowTheMassWithoutASolution()
    {
        double share = MostlyIndeterminate.DrawFromPrior(4000).Share(SolveStatus.Indeterminate);

        Authority.ClosedForm.Near("the indeterminate share", 0.75, share, 0.03);
    }

    [Fact]
    public void ParticlesCountTheMassWithoutASolution()
    {
        Estimate estimate = MostlyIndeterminate.Estimate(new() { Sampler = Sampler.Smc });

        Authority.ClosedForm.Near("the prior mass lost", 0.75, estimate.PriorMassLost, 0.03);
    }

    [Theory]
    [InlineData("y = mu + e;", "normal_pdf, 0, 2, 0", 0)]
    [InlineData("y = mu + e;", "gamma_pdf, 1, 1, 0, 1.5", 0)]
    [InlineData("y = mu*y(+1) + e;", "normal_pdf, 0, 1, 0", 0.3173)] // P(|z| > 1)
    public void MassThatABoundCutsOffIsNotLost(string equation, string prior, double expected)
    {
        Posterior posterior = OnData(equation, $"mu, 0.5, , , {prior};");

        Estimate estimate = posterior.Estimate(new() { Sampler = Sampler.Smc });

        Authority.ClosedForm.Near("the prior mass lost", expected, estimate.PriorMassLost, 0.05);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(9, false)]
    public void AModeFileIsTheModeOrAStart(int modeCompute, bool stays)
    {
        double[] inFile = [0.7, 0.25];
        string text = $"""
            var y; varexo e; parameters rho; model; y = rho*y(-1) + e; end; varobs y;
            estimated_params; rho, 0.1, 0, 1; stderr e, 1, 0, 9; end;
            estimation(mode_file=mode, mode_compute={modeCompute});
            """;
        Posterior posterior = OnData(Model.Parse(text, path: Paths.Expected("model.mod")));
        Mode? mode = posterior.Estimate(new() { Starts = 1 }).Mode;

        Assert.NotNull(mode);
        double[] point = [.. mode.Parameters.Values];
        double[] gradient = new double[point.Length];
        posterior.EvaluateGradient(point, gradient);
        Docs.Equal("whether the mode is the file's", stays, point.SequenceEqual(inFile));
        Docs.Equal("whether it is a maximum", !stays, gradient.Max(Math.Abs) < 1e-3);
    }

    [Theory]
    [InlineData("0.7", 300)]
    [InlineData("0.57", 430)]
    [InlineData("0.9995", 1)]
    public void MhDropIsTheShareThatIsDropped(string drop, int kept)
    {
        string options = $"(mh_replic=1000, mh_nblocks=1, mh_drop={drop})";
        Posterior posterior = OnData("y = mu + e;", "mu, normal_pdf, 0, 2;", options);

        RunSettings settings = new(posterior.Kernel, posterior.Source.Options, new());

        Authority.DynareManual.Equal("the draws kept", kept, settings.ForNewRun(null).Draws);
    }

    [Fact]
    public void TheCallersDrawsOverrideAHugeMhReplic()
    {
        const string Options = "(mh_replic=200000000, mh_nblocks=1)";
        Posterior posterior = OnData("y = mu + e;", "mu, normal_pdf, 0, 2;", Options);

        Estimate estimate = posterior.Estimate(new() { Draws = 100 });

        Docs.Equal("the number of draws", 100, DrawsOf(estimate).Vectors.Count);
    }

    [Theory]
    [InlineData(Sampler.RandomWalk)]
    [InlineData(Sampler.Nuts)]
    public void MoreChainsThanARunCanHoldAreRefused(Sampler sampler)
    {
        Posterior posterior = OnData("y = mu + e;", "mu, normal_pdf, 0, 2;", "(mh_nblocks=1001)");
        EstimationOptions options = new() { Sampler = sampler, Draws = 10 };

        var error = Assert.Throws<InputException>(() => posterior.Estimate(options));

        Docs.Mentions("the refusal", "mh_nblocks", error.Message);
    }

    [Fact]
    public void TheCallersChainsOverrideAHugeMhNblocks()
    {
        Posterior posterior = OnData("y = mu + e;", "mu, normal_pdf, 0, 2;", "(mh_nblocks=1001)");

        Estimate estimate = posterior.Estimate(new() { Chains = 3, Draws = 10 });

        Docs.Equal("the number of chains", 3, DrawsOf(estimate).Chains);
    }

    [Fact]
    public void EachStepOfARandomWalkCountsAsAnEvaluation()
    {
        EstimationOptions options = new()
        {
            Sampler = Sampler.RandomWalk,
            Chains = 2,
            WarmUp = 100,
        };

        long fewer = Conjugate.Estimate(options with { Draws = 100 }).Evaluations;
        long more = Conjugate.Estimate(options with { Draws = 600 }).Evaluations;

        Authority.ClosedForm.Equal("the evaluations of 2 x 500 more draws", 1000, more - fewer);
    }

    [Theory]
    [InlineData(Sampler.RandomWalk)]
    [InlineData(Sampler.Nuts)]
    [InlineData(Sampler.Smc)]
    public void DrawsDependOnTheSeedAlone(Sampler sampler)
    {
        Posterior posterior = Model.Load(Paths.Model("campbell")).CreatePosterior();
        EstimationOptions options = new() { Sampler = sampler, Draws = 300 };
        ParameterSummary Phi(int seed, int threads) =>
            posterior.Estimate(options with { Seed = seed, Threads = threads }).Parameters["phi"];

        ParameterSummary first = Phi(seed: 1, threads: 1);

        Docs.Equal("phi on three threads", first, Phi(seed: 1, threads: 3));
        Docs.Holds("another seed gives other draws", first != Phi(seed: 2, threads: 1));
    }

    private static double ConjugateLogEvidence()
    {
        // -2 log p(y) = n log(2 pi) + log(prior variance * precision) + y'y - precision * mean^2
        double constant = Data.Length * Math.Log(2 * Math.PI) + Math.Log(4 * Precision);
        double misfit = Data.Sum(y => y * y) - Precision * Mean * Mean;
        return -0.5 * (constant + misfit);
    }

    private static (Table Means, double EffectiveDraws) ReweightConjugate(string prior)
    {
        Posterior posterior = Conjugate;
        ParameterDraws draws = DrawsOf(posterior.Estimate());
        return posterior.Reweight(draws, new Dictionary<string, string> { ["mu"] = prior });
    }

    private static ParameterDraws DrawsOf(Estimate estimate)
    {
        Assert.NotNull(estimate.Draws);
        return estimate.Draws;
    }

    private static void AssertOneNoteSays(Estimate estimate, params string[] words)
    {
        string notes = string.Join(" | ", estimate.Notes);
        bool isSaid = estimate.Notes.Any(note => words.All(note.Contains));
        Docs.Holds($"a note says {string.Join(" and ", words)}, among: {notes}", isSaid);
    }

    private static Posterior OnData(string equation, string estimated, string options = "")
    {
        string text = $"""
            var y; varexo e; parameters mu nu; nu = 0;
            model; {equation} end;
            shocks; var e = 1; end;
            varobs y;
            estimated_params; {estimated} end;
            estimation{options};
            """;
        return OnData(Model.Parse(text));
    }

    private static Posterior OnData(Model model) =>
        model.CreatePosterior(new DataSet(new Dictionary<string, double[]> { ["y"] = Data }));
}
