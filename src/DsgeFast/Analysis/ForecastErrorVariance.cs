using DsgeFast.Numerics.Kernels;
using DsgeFast.Solving.Linear.Covariances;

namespace DsgeFast.Analysis;

/// <summary>
/// Which shocks make forecasts miss, by horizon: Dynare's conditional variance decomposition. See
/// Lütkepohl (2005), New Introduction to Multiple Time Series Analysis, section 2.3.3.
/// </summary>
internal static class ForecastErrorVariance
{
    /// <summary>
    /// A table for each horizon, with a row for each of the model's first variables.
    /// </summary>
    public static IEnumerable<Table> Decompose(
        Solution solution,
        Dynamics model,
        string[] names,
        IReadOnlyList<int> horizons
    )
    {
        MatrixView[] responses = model.Responses(horizons.DefaultIfEmpty().Max());
        int[] shocks = solution.MovingShocks;
        string[] shockNames = Array.ConvertAll(shocks, shock => solution.ShockNames[shock]);
        foreach (int horizon in horizons.Distinct())
        {
            MatrixView[] upToHorizon = responses[..horizon];
            double[][] shares = [.. names.Select((_, i) => Percentages(upToHorizon, shocks, i))];
            string name = $"conditional_variance_decomposition/{horizon}";
            string title = $"Variance decomposition at horizon {horizon}, in percent";
            yield return new Table(name, title, names, shockNames, (i, k) => shares[i][k])
            {
                AddsUp = true,
            };
        }
    }

    /// <summary>A shock's part: the sum of the squared responses up to the horizon.</summary>
    public static double From(MatrixView[] responses, int shock, int variable) =>
        responses.Sum(period => period[shock, variable] * period[shock, variable]);

    private static double[] Percentages(MatrixView[] responses, int[] shocks, int variable)
    {
        double[] parts = Array.ConvertAll(shocks, shock => From(responses, shock, variable));
        double total = parts.Sum();
        return Array.ConvertAll(parts, part => 100 * part / total);
    }
}
