using DsgeFast.Data.Dates;

namespace DsgeFast.Data;

/// <summary>The observations that a likelihood is evaluated on. Immutable once built.</summary>
/// <param name="Periods">The number of periods, presample included.</param>
/// <param name="Observables">The number of series.</param>
/// <param name="Values">Periods by observables, row-major; NaN where a value is missing.</param>
internal sealed record Sample(int Periods, int Observables, double[] Values)
{
    /// <summary>The time that multiplies the observables' trends in the first period.</summary>
    public double TrendOrigin { get; init; }

    /// <summary>What <c>prefilter</c> took out of each series; null without it.</summary>
    public double[]? Means { get; init; }

    /// <summary>The label of each period, where the data have dates.</summary>
    public string[]? Dates { get; init; }

    /// <summary>The first of those dates, from which later ones are counted on.</summary>
    public Period? FirstDate { get; init; }

    /// <summary>Their frequency.</summary>
    public Spacing Spacing { get; init; } = Spacing.None;

    /// <summary>What the user should know about how the data were read.</summary>
    public IReadOnlyList<InputWarning> Warnings { get; init; } = [];

    /// <summary>One observation; NaN where it is missing.</summary>
    public double this[int period, int series] => Values[period * Observables + series];

    /// <summary>What was taken out of a series, and belongs back in results about it.</summary>
    public double MeanOf(int series) => Means is null ? 0 : Means[series];

    /// <summary>
    /// The dates of some periods, which may lie past the end, or else their numbers from 1.
    /// </summary>
    public string[] Labels(int first, int count) =>
        [.. Enumerable.Range(first, count).Select(Label)];

    private string Label(int t)
    {
        if (Dates is null)
        {
            return $"{t + 1}";
        }

        if (t < Periods)
        {
            return Dates[t];
        }

        return FirstDate is null || Spacing.Months == Period.Daily
            ? $"+{t + 1 - Periods}"
            : $"{Spacing.PeriodOf(Spacing.After(FirstDate, t))}";
    }
}
