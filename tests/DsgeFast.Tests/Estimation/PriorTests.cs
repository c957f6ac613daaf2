using DsgeFast.Estimation;
using MathNet.Numerics.Integration;

namespace DsgeFast.Tests.Estimation;

public sealed class PriorTests
{
    private const double QuadratureTolerance = 1e-7;
    private const int QuadratureNodes = 1024;

    private static readonly Authority Line = new("the line of estimated_params");

    /// <summary>A prior as a file writes it, with its mean and its standard deviation.</summary>
    public static TheoryData<string, double, double> Priors =>
        new()
        {
            { "normal_pdf, -1, 0.3", -1, 0.3 },
            { "beta_pdf, 0.7, 0.1", 0.7, 0.1 },
            { "beta_pdf, 0.2, 0.3, -1, 2", 0.2, 0.3 },
            { "gamma_pdf, 2, 0.5", 2, 0.5 },
            { "gamma_pdf, 2, 0.3, 1", 2, 0.3 },
            { "inv_gamma_pdf, 1, 0.2", 1, 0.2 },
            { "inv_gamma1_pdf, 3, 0.2, 2", 3, 0.2 },
            { "inv_gamma2_pdf, 1, 0.2", 1, 0.2 },
            { "weibull_pdf, 1, 0.4", 1, 0.4 },
            { "weibull_pdf, 2, 0.4, 1", 2, 0.4 },
            { "uniform_pdf, 1, 0.5", 1, 0.5 },
            { "uniform_pdf, , , 0, 6", 3, Math.Sqrt(3) },
        };

    [Theory]
    [MemberData(nameof(Priors))]
    public void DensityIntegratesToTheStatedMoments(string line, double mean, double deviation)
    {
        PriorDistribution prior = Read(line);

        // The inverse gammas have a long right tail.
        double from = Math.Max(prior.Lower, mean - 12 * deviation);
        double to = Math.Min(prior.Upper, mean + 60 * deviation);
        double mass = Expectation(_ => 1);
        double firstMoment = Expectation(x => x);
        double variance = Expectation(x => (x - mean) * (x - mean));

        Authority.ClosedForm.Near("the mass", 1, mass, QuadratureTolerance);
        Line.Near("the mean", mean, firstMoment, QuadratureTolerance);
        Line.Near("the variance", deviation * deviation, variance, QuadratureTolerance);

        double Expectation(Func<double, double> f) =>
            GaussLegendreRule.Integrate(x => f(x) * Density(x), from, to, QuadratureNodes);

        double Density(double x) => Math.Exp(prior.LogDensity(x));
    }

    [Fact]
    public void InfiniteDeviationGivesTwoDegreesOfFreedom()
    {
        (double scale, double freedom) = Read("inv_gamma_pdf, 0.1, inf").Hyperparameters;

        // With two degrees of freedom, the mean is sqrt(pi s / 2).
        Authority.ClosedForm.Near("the degrees of freedom", 2, freedom);
        Authority.ClosedForm.Near("the scale", 2 * 0.01 / Math.PI, scale);
    }

    internal static PriorDistribution Read(string line)
    {
        Model model = Model.Parse(
            $"""
            var y; varexo e; parameters a;
            model; y = a + e; end;
            estimated_params; a, {line}; end;
            """
        );
        return PriorDistribution.Of(model.Definition.Estimated[0]);
    }
}
