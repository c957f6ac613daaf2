using DsgeFast.Estimation;
using DsgeFast.Tests.Estimation;
using MathNet.Numerics.Integration;

namespace DsgeFast.Tests.Priors;

/// <summary><c>prior_trunc</c>, and the third and fourth parameters of a prior.</summary>
public sealed class PriorTailTests : IDisposable
{
    private const string TightPrior = """
        shocks; var e; stderr 0.1; end;
        estimated_params; rho, normal_pdf, 0, 0.02; mu, gamma_pdf, 1, 0.2, 0, 0.9; end;

        """;

    private static readonly Authority Docs = Authority.Docs("priors");

    private readonly ArFiles files = new();

    [Theory]
    [InlineData("", 0.1272268177, 0.3290425092)]
    [InlineData(", prior_trunc=0", 0.5093837629, 0.4182367983)]
    public void TheTailsBoundTheSearchEvenByDefault(string option, double rho, double mu)
    {
        Posterior posterior = files.Load($"{TightPrior} estimation(datafile='y.csv' {option});");

        Estimate estimate = posterior.Estimate(ArFiles.ModeOnly);

        Authority.Dynare.Near("the mode", [rho, mu], estimate.Mode?.Parameters.Values ?? [], 5e-5);
        bool isNamed = estimate.Notes.Any(note => note.Contains("prior_trunc"));
        Docs.Equal("whether a note names prior_trunc", option == "", isNamed);
    }

    [Theory]
    [InlineData(Sampler.RandomWalk)]
    [InlineData(Sampler.Smc)]
    public void TrimmedTailsBindTheSamplers(Sampler sampler)
    {
        Posterior whole = files.Posterior("rho, normal_pdf, 0.3, 0.1;");
        Posterior trimmed = files.Posterior("rho, normal_pdf, 0.3, 0.1;", ", prior_trunc=0.2");
        const double HalfWidth = 0.1 * 0.8416212335729143;
        double mass = Integral(_ => 1);

        Estimate estimate = trimmed.Estimate(
            ArFiles.ModeOnly with
            {
                Sampler = sampler,
                Draws = 1500,
            }
        );

        Authority quadrature = new("quadrature");
        quadrature.Near("the mean", Integral(x => x) / mass, estimate.Parameters["rho"].Mean, 6e-3);
        if (sampler == Sampler.Smc)
        {
            quadrature.Near(
                "the evidence",
                Math.Log(mass),
                estimate.LogMarginalLikelihood["smc"],
                2e-3
            );
        }

        double Integral(Func<double, double> f) =>
            GaussLegendreRule.Integrate(
                x => f(x) * Math.Exp(whole.Evaluate([x]).LogPosterior),
                0.3 - HalfWidth,
                0.3 + HalfWidth,
                order: 32
            );
    }

    [Fact]
    public void TailsHoldTheirMassForEveryFamily()
    {
        string[] shapes =
        [
            "normal",
            "beta",
            "gamma",
            "inv_gamma",
            "inv_gamma2",
            "weibull",
            "uniform",
        ];
        Random random = new(7);
        foreach (string shape in shapes.Concat(shapes))
        {
            double mean = 0.3 + 0.4 * random.NextDouble();
            double deviation = 0.03 + 0.1 * random.NextDouble();
            double tail = 0.01 + 0.3 * random.NextDouble();
            string line = FormattableString.Invariant($"{shape}_pdf, {mean}, {deviation}");
            PriorDistribution prior = PriorTests.Read(line);

            (double from, double to) = prior.WithoutTails(tail);

            double mass = GaussLegendreRule.Integrate(
                x => Math.Exp(prior.LogDensity(x)),
                from,
                to,
                64
            );
            new Authority("quadrature").Near($"the mass of {line}", 1 - 2 * tail, mass, 1e-8);
            Authority.ClosedForm.Near(
                $"the slope at the mode of {line}",
                0,
                prior.Slope(prior.Mode),
                1e-7
            );
        }
    }

    [Fact]
    public void AFourthParameterDoesNotCutAGamma()
    {
        Posterior posterior = files.Load(TightPrior + ArFiles.Evaluation);

        double atStart = posterior.Evaluate(posterior.StartingValues).LogPosterior;

        Authority.Dynare.Near("the log posterior beyond it", -2745.9324, atStart, 1e-7);
    }

    [Theory]
    [InlineData("rho, gamma_pdf, 0.5, 0.2, 0, 0.9;", "'rho' has a fourth parameter")]
    [InlineData("rho, normal_pdf, 0.5, 0.2, 0, 0.9;", "'rho' is truncated")]
    [InlineData("rho, uniform_pdf, 0.5, 0.2, 0;", "'rho' has only one")]
    [InlineData("rho, inv_gamma_pdf, 0.5, 0.2, 0.1;", "'rho' is shifted")]
    [InlineData("rho, beta_pdf, 0.13, 0.22;", "'rho' is infinite at 0")]
    [InlineData("rho, beta_pdf, 0.9, 0.2;", "at 1:")]
    [InlineData("mu, gamma_pdf, 1, 2;", "'mu' is infinite at 0")]
    [InlineData("stderr e, normal_pdf, 0.5, 1;", "31% of its mass on negative")]
    [InlineData("stderr y, uniform_pdf, , , -1, 3;", "25% of its mass on negative")]
    [InlineData("rho, 1.5, beta_pdf, 0.5, 0.2;", "'rho', 1.5, lies outside its prior")]
    [InlineData("rho, 0.9, 0, 0.8;", "outside its bounds")]
    public void ADoubtfulLineIsNamed(string line, string expected) =>
        Docs.Mentions("the warnings", expected, ArFiles.Said(files.Posterior(line).Warnings));

    [Theory]
    [InlineData("rho, gamma_pdf, 0.5, 0.2, 0, 100;")]
    [InlineData("rho, normal_pdf, 0.5, 0.2, -100, 100;")]
    [InlineData("mu, gamma_pdf, 1, 1;")]
    [InlineData("stderr e, normal_pdf, 1, 0.1;")]
    [InlineData("rho, beta_pdf, 0.5, 0.2, , , 0.3;")]
    public void WhatChangesNoNumberIsNot(string line) =>
        Docs.Equal("the warnings", "", ArFiles.Said(files.Posterior(line).Warnings));

    public void Dispose() => files.Dispose();
}
