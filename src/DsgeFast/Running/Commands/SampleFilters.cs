using DsgeFast.Analysis;
using DsgeFast.Modeling.Options;
using DsgeFast.Numerics;

namespace DsgeFast.Running.Commands;

/// <summary>The filter that the options of <c>stoch_simul</c> apply to a simulated sample.</summary>
internal static class SampleFilters
{
    /// <summary>Baxter and King's (1999) choice for quarterly data, and Dynare's default.</summary>
    private const int UsualBandLags = 12;

    public static SampleFilter Of(OptionValues given, OutputOptions asked)
    {
        if (asked.Moments is not { } options)
        {
            return SampleFilter.Demeaning;
        }

        CycleFilter? twoSided = CycleFilter.Of(options);
        if (given.Get(OutputRows.OneSidedHpFilter) is { } smoothness)
        {
            RequireOneSidedFits(given, asked, hasAnother: twoSided is not null);
            return new SampleFilter($" (one-sided HP {smoothness[0]})", series =>
                OneSidedCycle(series, smoothness[0])
            );
        }

        if (twoSided is null)
        {
            return SampleFilter.Demeaning;
        }

        if (options.BandPass is not var (shortest, longest))
        {
            return new SampleFilter(twoSided.Label, twoSided.Apply);
        }

        int lags = given.Get(OutputRows.BandPassLags) ?? UsualBandLags;
        return new SampleFilter(twoSided.Label, series =>
            SeriesFilters.BandPass(series, shortest, longest, lags)
        )
        {
            PeriodsLost = 2 * lags,
        };
    }

    private static double[] OneSidedCycle(double[] series, double lambda) =>
        [.. series.Zip(SeriesFilters.OneSidedTrend(series, lambda), (y, trend) => y - trend)];

    private static void RequireOneSidedFits(
        OptionValues given,
        OutputOptions asked,
        bool hasAnother
    )
    {
        string? fault = given.Get(OutputRows.OneSidedHpFilter) switch
        {
            not [> 0] => "takes one positive number",
            _ when hasAnother => "cannot go with another filter",
            _ when asked.SimulatedPeriods == 0 => "has no theoretical moments: give periods=N",
            _ when asked.Moments is { Spectrum: true } => "has no spectral density",
            _ => null,
        };
        if (fault is not null)
        {
            SourcePosition position = given.PositionOf(OutputRows.OneSidedHpFilter);
            throw new InputException($"The option one_sided_hp_filter {fault}.", position);
        }
    }
}
