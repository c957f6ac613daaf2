using DsgeFast.Data;
using DsgeFast.Modeling;
using DsgeFast.Solving.Linear.Covariances;

namespace DsgeFast.Analysis;

/// <summary>
/// The model's moments of the observables beside those of the data, filtered alike.
/// </summary>
internal static class ModelAndData
{
    private static readonly string[] Columns =
    [
        "mean",
        "data_mean",
        "std",
        "data_std",
        "autocorrelation",
        "data_autocorrelation",
    ];

    /// <param name="solution">The solution.</param>
    /// <param name="problem">Its data.</param>
    /// <param name="variables">Those that the moments are of, the observed ones among them.</param>
    /// <param name="moments">Their autocovariances, after the filter.</param>
    /// <param name="filter">The filter, if any.</param>
    public static Table Compare(
        Solution solution,
        FilterProblem problem,
        int[] variables,
        SecondMoments moments,
        CycleFilter? filter
    )
    {
        int[] observed = problem.Observed;
        double[] variances = [.. moments.Variances];
        string title = $"Model and data{filter?.Label}";
        string[] names = solution.NamesOf(observed);
        return SummaryTables.OfRows("model_and_data", title, names, Columns, observed.Select(Row));

        double[] Row(int variable, int series)
        {
            // The data hold white measurement error, which goes through the same filter.
            int place = Array.IndexOf(variables, variable);
            double noise = solution.System.ErrorCovariance[series * observed.Length + series];
            double variance = variances[place] + noise * (filter?.NoiseAutocovariance(0) ?? 1);
            double covariance =
                moments.Lagged[1][place, place] + noise * (filter?.NoiseAutocovariance(1) ?? 0);

            double[] data = WithoutTrend(
                problem.Sample,
                series,
                solution.System.ObservedTrend[series]
            );
            SeriesMoments cycle = SeriesMoments.Of(filter is null ? data : Cycle(data, filter));
            return
            [
                solution.Levels[variable] + problem.Sample.MeanOf(series),
                SeriesMoments.Of(data).Mean + problem.Sample.MeanOf(series),
                Math.Sqrt(variance),
                cycle.Deviation,
                covariance / variance,
                cycle.Autocorrelation,
            ];
        }
    }

    private static double[] WithoutTrend(Sample sample, int series, double growth)
    {
        double[] values = new double[sample.Periods];
        for (int t = 0; t < values.Length; t++)
        {
            values[t] = sample[t, series] - growth * (sample.TrendOrigin + t);
        }

        return values;
    }

    /// <summary>Gaps at the ends are cut off. With a gap inside there is no cycle.</summary>
    private static double[] Cycle(double[] data, CycleFilter filter)
    {
        double[] unbroken = [.. data.AsSpan().Trim(double.NaN)];
        return unbroken.Contains(double.NaN) ? [] : filter.Apply(unbroken);
    }
}
