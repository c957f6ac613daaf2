using DsgeFast.Analysis;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling.Building.Values;
using DsgeFast.Numerics.Kernels;
using DsgeFast.Solving.Linear.Covariances;

namespace DsgeFast.Running.Results;

/// <summary>
/// The variance decompositions of <c>oo_</c> by horizon, and those of the observed variables, where
/// measurement error is one more cause after the shocks.
/// </summary>
internal sealed class VarianceResults
{
    public const string WithErrors = "variance_decomposition_ME";

    private readonly Solution solution;
    private readonly int[] variables;
    private readonly int shocks;

    // The places of the observed variables among those listed; none without measurement errors.
    private readonly int[] measured;

    public VarianceResults(Solution solution, IReadOnlyList<string> listed, DynareLayout layout)
    {
        this.solution = solution;
        variables = solution.Choose(listed);
        shocks = layout.RandomShocks;
        bool hasErrors = solution.System.ErrorCovariance.Any(entry => entry != 0);
        int[] observed = hasErrors ? solution.Definition.Observed : [];
        measured =
        [
            .. Enumerable.Range(0, variables.Length).Where(i => observed.Contains(variables[i])),
        ];
    }

    /// <summary>In percent.</summary>
    public void SetWithErrors(DynareResults results, MomentMatrices moments)
    {
        if (measured.Length > 0)
        {
            results.Set(
                WithErrors,
                Matrix.Of(measured.Length, shocks + 1, (m, k) => Percent(measured[m], k))
            );
        }

        double Percent(int i, int cause)
        {
            double variance = moments.Covariances[i, i];
            double part =
                cause < shocks ? moments.Shares[i, cause] * variance : 100 * ErrorVariance(i);
            return part / (variance + ErrorVariance(i));
        }
    }

    /// <summary>As fractions, by variable, horizon and cause.</summary>
    public void SetConditional(DynareResults results, IReadOnlyList<int> horizons)
    {
        if (horizons.Count == 0)
        {
            return;
        }

        using Dynamics model = new(solution, variables);
        MatrixView[] responses = model.Responses(horizons.Max());
        results.Set(
            "conditional_variance_decomposition",
            Cube.Of(variables.Length, horizons.Count, shocks, (i, h, k) => Share(i, h, k, error: 0))
        );
        if (measured.Length > 0)
        {
            results.Set(
                "conditional_variance_decomposition_ME",
                Cube.Of(measured.Length, horizons.Count, shocks + 1, (m, h, k) =>
                    Share(measured[m], h, k, ErrorVariance(measured[m]))
                )
            );
        }

        double Share(int i, int h, int cause, double error)
        {
            MatrixView[] upToHorizon = responses[..horizons[h]];
            double total = error + Enumerable.Range(0, shocks).Sum(VarianceFrom);
            return (cause < shocks ? VarianceFrom(cause) : error) / total;

            double VarianceFrom(int shock) => ForecastErrorVariance.From(upToHorizon, shock, i);
        }
    }

    private double ErrorVariance(int place)
    {
        int[] observed = solution.Definition.Observed;
        int series = Array.IndexOf(observed, variables[place]);
        return solution.System.ErrorCovariance[series * observed.Length + series];
    }
}
