using DsgeFast.Data;

namespace DsgeFast.Filtering;

/// <summary>A sample as it stood in an earlier period.</summary>
internal static class Vintages
{
    /// <summary>
    /// The first periods. Under <c>prefilter</c> they are centred on their own mean, since that of
    /// the whole sample holds what came later.
    /// </summary>
    public static Sample UpTo(this Sample whole, int periods)
    {
        int series = whole.Observables;
        Sample early = whole with
        {
            Periods = periods,
            Values = whole.Values[..(periods * series)],
            Dates = whole.Dates?[..periods],
        };
        if (whole.Means is null || periods == whole.Periods)
        {
            return early;
        }

        double[] shifts = [.. Enumerable.Range(0, series).Select(i => MeanOfPresent(early, i))];
        return early with
        {
            Values = [.. early.Values.Select((value, place) => value - shifts[place % series])],
            Means = [.. whole.Means.Zip(shifts, (mean, shift) => mean + shift)],
            TrendOrigin = -(periods - 1) / 2.0,
        };
    }

    private static double MeanOfPresent(Sample sample, int series)
    {
        IEnumerable<double> values = Enumerable
            .Range(0, sample.Periods)
            .Select(t => sample[t, series]);
        return values.Where(double.IsFinite).DefaultIfEmpty().Average();
    }
}
