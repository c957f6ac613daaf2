using DsgeFast.Analysis;
using DsgeFast.Estimation;
using DsgeFast.Numerics;

namespace DsgeFast;

/// <summary>What the priors imply, and how much they matter.</summary>
public static class PriorAnalysis
{
    /// <summary>
    /// An overlap above this says that the data left a parameter as the prior had it.
    /// </summary>
    public const double Untouched = 0.85;

    private const int OverlapBins = 10;
    private const int OverlapPriorDraws = 20_000;

    /// <summary>
    /// Seeded draws from the prior, each with the status that the model has there.
    /// </summary>
    /// <exception cref="InputException">The file gives no priors.</exception>
    public static ParameterDraws DrawFromPrior(
        this Posterior posterior,
        int count,
        long seed = 0,
        int? threads = null
    )
    {
        RequirePriors(posterior);
        if (count is < 1 or > 1_000_000)
        {
            throw new InputException("The number of draws must be between 1 and 1,000,000.");
        }

        PriorSample sample = posterior.Kernel.DrawFromPrior(count, seed, threads);
        return new ParameterDraws(posterior.ParameterNames, sample.Vectors, sample);
    }

    /// <summary>
    /// For each parameter, the area that its prior and posterior densities share: 1 where the data
    /// taught nothing.
    /// </summary>
    public static Table Overlap(this Posterior posterior, ParameterDraws draws)
    {
        RequirePriors(posterior);
        double[][] priorVectors = posterior.Kernel.DrawVectors(OverlapPriorDraws, seed: 0);
        ParameterDraws prior = new(draws.Names, priorVectors);
        string[] columns = ["prior_mean", "posterior_mean", "overlap"];
        IEnumerable<double[]> rows = draws.Names.Select((_, i) => Row(i));
        return SummaryTables.OfRows(
            "overlap",
            "Prior against posterior",
            draws.Names,
            columns,
            rows
        );

        double[] Row(int parameter)
        {
            double[] before = [.. prior.Column(parameter).Order()];
            double[] after = [.. draws.Column(parameter).Order()];
            return
            [
                posterior.Prior.Means[parameter],
                Statistics.Mean(after),
                SharedArea(before, after),
            ];
        }
    }

    /// <summary>
    /// The posterior under other priors, by reweighting its draws. Below a tenth of the draws, the
    /// effective number is too few to trust.
    /// </summary>
    /// <param name="posterior">The posterior that was sampled.</param>
    /// <param name="draws">Its draws.</param>
    /// <param name="priors">
    /// By parameter, a prior as in <c>estimated_params</c>, such as <c>beta_pdf, 0.5, 0.2</c>.
    /// </param>
    /// <exception cref="InputException">
    /// A parameter is not estimated, or a prior is not valid.
    /// </exception>
    public static (Table Means, double EffectiveDraws) Reweight(
        this Posterior posterior,
        ParameterDraws draws,
        IReadOnlyDictionary<string, string> priors
    )
    {
        RequirePriors(posterior);
        return PriorSensitivity.Of(posterior.Prior, draws, priors);
    }

    /// <summary>
    /// The moments and responses of some variables over draws from the prior, with bands.
    /// </summary>
    internal static IReadOnlyList<Table> Implications(
        Posterior posterior,
        ParameterDraws draws,
        IReadOnlyList<string>? variables,
        int? threads
    )
    {
        IReadOnlyList<string> shown = variables ?? posterior.Model.Observables;
        return posterior.OverDraws(draws, Describe, threads);

        IEnumerable<Table> Describe(Solution solution)
        {
            Table moments = solution.ComputeMoments(new MomentOptions { Variables = shown })[0];
            return [moments, .. solution.Responses(variables: shown)];
        }
    }

    private static void RequirePriors(Posterior posterior)
    {
        if (!posterior.Prior.IsProper)
        {
            SourcePosition command = posterior.Model.Definition.Options.Position;
            throw new InputException(
                "This needs priors, and estimated_params gives none.",
                command
            );
        }
    }

    /// <summary>
    /// The integral of <c>min(prior, posterior)</c> from sorted draws of each, over bins of equal
    /// posterior mass. The prior's mass beyond the posterior's range is in no bin.
    /// </summary>
    private static double SharedArea(double[] prior, double[] posterior)
    {
        double area = 0;
        for (int bin = 0; bin < OverlapBins; bin++)
        {
            double priorMass = PriorMassBelow(bin + 1) - PriorMassBelow(bin);
            area += Math.Min(priorMass, 1.0 / OverlapBins);
        }

        return area;

        double PriorMassBelow(int edge)
        {
            double value = Statistics.Quantile(posterior, (double)edge / OverlapBins);
            int place = Array.BinarySearch(prior, value);
            return (double)(place < 0 ? ~place : place) / prior.Length;
        }
    }
}
