using DsgeFast.Tests.Estimation;

namespace DsgeFast.Tests.Priors;

/// <summary>Posteriors that are highest at a wall, which is no bound of a single parameter.</summary>
public sealed class WallTests : IDisposable
{
    private static readonly Authority Docs = Authority.Docs("estimation");

    private readonly ArFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("0.6", "-Inf", false)]
    [InlineData("0.6", "-1e4", false)]
    [InlineData("0.9", "-Inf", true)]
    public void LaplaceDoesNotApplyAtARestriction(string wall, string penalty, bool applies)
    {
        files.Scratch.Write(
            "m_prior_restrictions.m",
            $"function r = m_prior_restrictions(M_, dr)\nr = 0;\n"
                + $"if M_.params(1) > {wall}, r = {penalty}; end\n"
        );
        Posterior posterior = files.Posterior("rho, beta_pdf, 0.5, 0.2; mu, normal_pdf, 1, 1;");

        Estimate estimate = posterior.Estimate(ArFiles.ModeOnly);

        Docs.Equal("whether it is given", applies, estimate.LogMarginalLikelihood.Count > 0);
        Docs.Equal("whether rho is named", !applies, estimate.AllNotes().Contains("rho is ruled"));
    }

    /// <summary>
    /// The data say nothing, and the solution is unique outside the unit circle. So the posterior is
    /// the prior there, whose mean and mass are by SciPy's quadrature.
    /// </summary>
    [Theory]
    [InlineData(Sampler.Nuts)]
    [InlineData(Sampler.Smc)]
    public void ACurvedEdgeOfDeterminacyMakesNoFurtherModes(Sampler sampler)
    {
        Posterior posterior = Determinate(
            "y(+1)/(a*a + b*b)",
            "a, 1.2, normal_pdf, 0.8, 0.15; b, normal_pdf, 0, 0.15;"
        );

        Estimate estimate = posterior.Briefly(sampler);

        Authority quadrature = new("quadrature");
        double evidence = estimate.LogMarginalLikelihood["harmonic_mean"];
        quadrature.Near("the mean's error", 0, estimate.Parameters["a"].Mean - 1.0572, 0.02);
        quadrature.Near("the evidence's error", 0, evidence + 3.1653, 0.3);
        Docs.Holds("no note speaks of modes", !estimate.AllNotes().Contains("modes with mass"));
        Docs.Holds("there is no Laplace", !estimate.LogMarginalLikelihood.ContainsKey("laplace"));
    }

    [Fact]
    public void TwoRegionsOfDeterminacyStayTwoModes()
    {
        Posterior posterior = Determinate("y(+1)/a", "a, 1.2, normal_pdf, 0.1, 0.6;");

        Estimate estimate = posterior.Briefly(Sampler.RandomWalk);

        // The mean of a normal beyond -1 and 1.
        Authority.ClosedForm.Near("the mean", 0.4306, estimate.Parameters["a"].Mean, 0.1);
        Docs.Mentions("the notes", "2 modes with mass", estimate.AllNotes());
    }

    /// <summary>At a unit root the first observation, with its small density, drops out.</summary>
    [Fact]
    public void TheSpikeOfADiffuseLikelihoodIsNotTheMode()
    {
        Estimate stationary = FromStart(0.5, "");

        Estimate diffuse = FromStart(1, "(diffuse_filter)");

        double laplace = diffuse.LogMarginalLikelihood["laplace"];
        Docs.Near("Laplace's value", stationary.LogMarginalLikelihood["laplace"], laplace, 1e-5);
        Docs.Mentions("the notes", "little mass, where rho = 1", diffuse.AllNotes());

        static Estimate FromStart(double rho, string options)
        {
            string text = FormattableString.Invariant(
                $"""
                var y; varexo e; parameters rho; model(linear); y = rho*y(-1) + 1e4*e; end;
                shocks; var e = 1; end; varobs y;
                estimated_params; rho, {rho}, normal_pdf, 0.5, 0.2; end; estimation{options};
                """
            );
            DataSet data = new(new Dictionary<string, double[]> { ["y"] = [1e4, 5e3, -2e3, 4e3] });
            return Model.Parse(text).CreatePosterior(data).Estimate(ArFiles.ModeOnly);
        }
    }

    /// <summary>The solution is y = e wherever it is unique, and the one observation is zero.</summary>
    private static Posterior Determinate(string lead, string priors)
    {
        string text = $"""
            var y; varexo e; parameters a b; b = 0; model; y = {lead} + e; end;
            shocks; var e = 1; end; varobs y; estimated_params; {priors} end; estimation;
            """;
        DataSet data = new(new Dictionary<string, double[]> { ["y"] = [0] });
        return Model.Parse(text).CreatePosterior(data);
    }
}
