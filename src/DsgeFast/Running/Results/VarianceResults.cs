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

    public VarianceResults(Solution solution, IReadOnlyList<string> listed, DynareLayout layout)
    {
        this.solution = solution;
        variables = solution.Choose(listed);
        shocks = layout.RandomShocks;
        bool hasErrors = solution.System.ErrorCovariance.Any(entry => entry != 0);
        int[] observed = hasErrors ? solution.Definition.Observed : [];
        Measured =
        [
            .. Enumerable.Range(0, variables.Length).Where(i => observed.Contains(variables[i])),
        ];
    }

    /// <summary>The places of the observed variables among those listed; none without errors.</summary>
    public int[] Measured { get; }

    /// <summary>The variance that each shock (a column) gives each variable.</summary>
    public double[,] Parts(MomentMatrices moments) =>
        MomentMatrices.Tabulate(variables.Length, shocks, (i, k) =>
            moments.Shares[i, k] / 100 * moments.Covariances[i, i]
        );

    /// <summary>Likewise for the error of a forecast, at each horizon.</summary>
    public double[][,] PartsByHorizon(IReadOnlyList<int> horizons)
    {
        if (horizons.Count == 0)
        {
            return [];
        }

        using Dynamics model = new(solution, variables);
        MatrixView[] responses = model.Responses(horizons.Max());
        return [.. horizons.Select(horizon => PartsOf(responses[..horizon]))];

        double[,] PartsOf(MatrixView[] upToHorizon) =>
            MomentMatrices.Tabulate(variables.Length, shocks, (i, k) =>
                ForecastErrorVariance.From(upToHorizon, k, i)
            );
    }

    public double Share(double[,] parts, int place, int shock) =>
        parts[place, shock] / Total(parts, place);

    /// <summary>For one of the <see cref="Measured"/>. Its error is the last cause.</summary>
    public double ShareWithError(double[,] parts, int measured, int cause)
    {
        int place = Measured[measured];
        double error = ErrorVariance(place);
        return (cause < shocks ? parts[place, cause] : error) / (Total(parts, place) + error);
    }

    /// <summary>In percent.</summary>
    public void SetWithErrors(DynareResults results, MomentMatrices moments)
    {
        if (Measured.Length == 0)
        {
            return;
        }

        double[,] parts = Parts(moments);
        results.Set(
            WithErrors,
            Matrix.Of(Measured.Length, shocks + 1, (m, k) => 100 * ShareWithError(parts, m, k))
        );
    }

    /// <summary>As fractions, by variable, horizon and cause.</summary>
    public void SetConditional(DynareResults results, IReadOnlyList<int> horizons)
    {
        if (horizons.Count == 0)
        {
            return;
        }

        double[][,] parts = PartsByHorizon(horizons);
        results.Set(
            "conditional_variance_decomposition",
            Cube.Of(variables.Length, horizons.Count, shocks, (i, h, k) => Share(parts[h], i, k))
        );
        if (Measured.Length > 0)
        {
            results.Set(
                "conditional_variance_decomposition_ME",
                Cube.Of(Measured.Length, horizons.Count, shocks + 1, (m, h, k) =>
                    ShareWithError(parts[h], m, k)
                )
            );
        }
    }

    private double Total(double[,] parts, int place) =>
        Enumerable.Range(0, shocks).Sum(shock => parts[place, shock]);

    private double ErrorVariance(int place)
    {
        int[] observed = solution.Definition.Observed;
        int series = Array.IndexOf(observed, variables[place]);
        return solution.System.ErrorCovariance[series * observed.Length + series];
    }
}
