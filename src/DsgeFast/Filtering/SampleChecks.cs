using DsgeFast.Data;
using DsgeFast.Modeling;
using DsgeFast.Numerics;
using DsgeFast.Solving;

namespace DsgeFast.Filtering;

/// <summary>Catches the common ways in which data and model do not fit together.</summary>
internal static class SampleChecks
{
    /// <summary>
    /// A mean this many of the series' standard deviations from the model's is hard to put down to
    /// chance.
    /// </summary>
    private const double FarAway = 3;

    /// <summary>Fewer values say too little about a series' mean and spread.</summary>
    private const int FewestValues = 10;

    /// <summary>A smaller steady state is rounding error.</summary>
    private const double LeastLevel = 1e-9;

    /// <summary>A mean below this share of the standard deviation is shown as zero.</summary>
    private const double LeastShownMean = 1e-10;

    /// <summary>Refuses a likelihood that is singular at every parameter vector.</summary>
    public static void RequireEnoughNoise(CompiledModel model, Sample sample)
    {
        int observables = model.Definition.Observed.Length;
        int shocks = model.ActiveShocks.Length;
        int errors = Enumerable.Range(0, observables).Count(series => HasError(model, series));
        int together = MostValuesTogether(sample);
        if (together > shocks + errors)
        {
            throw new InputException(
                $"There are {together} observables but only {shocks} shock(s) and {errors} "
                    + "measurement error(s) with a variance, so the likelihood is singular. "
                    + "Observe less, or add noise.",
                model.Definition.Options.Position
            );
        }
    }

    /// <summary>
    /// Whether the sparsity implies an identity among the observables: some equations outnumber the
    /// shocks and the variables in them that are not observed exactly.
    /// </summary>
    public static bool TiesObservables(CompiledModel model)
    {
        SystemPattern pattern = model.Pattern;
        HashSet<int> exact = [.. model.Definition.Observed.Where((_, i) => !HasError(model, i))];
        List<int>[] unknowns = new List<int>[pattern.Variables];
        for (int equation = 0; equation < unknowns.Length; equation++)
        {
            unknowns[equation] = [];
        }

        foreach ((int equation, Timing timing, int column) in pattern.Entries)
        {
            if (timing == Timing.Shock && model.ActiveShocks.Contains(column))
            {
                unknowns[equation].Add(pattern.Variables + column);
            }
            else if (timing != Timing.Shock && !exact.Contains(column))
            {
                unknowns[equation].Add(column);
            }
        }

        int[][] byEquation = Array.ConvertAll(unknowns, list => list.ToArray());
        int[] matched = new BipartiteMatching(
            byEquation,
            pattern.Variables + pattern.Shocks
        ).Find();
        return matched.Count(equation => equation != BipartiteMatching.Unmatched) < unknowns.Length;
    }

    /// <summary>Warns of series that are empty, or far from their steady state.</summary>
    public static IEnumerable<InputWarning> CompareMeans(
        ModelDefinition model,
        Sample sample,
        LinearSystem system
    )
    {
        List<InputWarning> warnings = [];
        for (int i = 0; i < sample.Observables; i++)
        {
            Symbol variable = model.Variables[model.Observed[i]];
            double level = system.ObservedMean[i];
            RequireZeroIfDemeaned(model, variable, level);

            double[] values = Detrended(sample, i, system.ObservedTrend[i]);
            bool hasMean =
                values.Length >= FewestValues && model.Options.Start != FilterStart.Diffuse;
            if (values.Length == 0)
            {
                string message = $"The sample has no value of '{variable.Name}'.";
                warnings.Add(new InputWarning(message, model.Options.Position));
            }
            else if (hasMean)
            {
                WarnIfFar(variable, values, level, warnings);
            }
        }

        return warnings;
    }

    private static bool HasError(CompiledModel model, int series)
    {
        ModelDefinition definition = model.Definition;
        int diagonal = series * definition.Observed.Length + series;
        bool isCalibrated = definition.ErrorCovariance.Values[diagonal] != 0;
        bool isEstimated = model.Estimated.Any(parameter =>
            parameter.Kind == EstimatedKind.ErrorDeviation && parameter.Index == series
        );
        return isCalibrated || isEstimated;
    }

    /// <summary>After the first period, where the initial state is a source of noise too.</summary>
    private static int MostValuesTogether(Sample sample)
    {
        int most = 0;
        foreach (double[] period in sample.Values.Chunk(sample.Observables).Skip(1))
        {
            most = Math.Max(most, period.Count(double.IsFinite));
        }

        return most;
    }

    private static void RequireZeroIfDemeaned(ModelDefinition model, Symbol variable, double level)
    {
        if (model.Options.Sample.Prefilter && Math.Abs(level) > LeastLevel)
        {
            throw new InputException(
                "prefilter demeans the data, but the steady state of "
                    + $"'{variable.Name}' is {level:G4}, not 0.",
                model.Options.Position
            );
        }
    }

    /// <summary>The values of one series that are present, less its trend.</summary>
    private static double[] Detrended(Sample sample, int series, double trend)
    {
        List<double> values = [];
        for (int t = 0; t < sample.Periods; t++)
        {
            double observed = sample[t, series];
            double value = observed - trend * (sample.TrendOrigin + t);
            if (double.IsFinite(value))
            {
                values.Add(value);
            }
        }

        return [.. values];
    }

    private static void WarnIfFar(
        Symbol variable,
        double[] values,
        double level,
        List<InputWarning> warnings
    )
    {
        double mean = values.Average();
        double deviation = Math.Sqrt(values.Average(value => (value - mean) * (value - mean)));
        if (Math.Abs(mean - level) > FarAway * deviation)
        {
            double shownMean = Math.Abs(mean) < LeastShownMean * deviation ? 0 : mean;
            string message =
                $"The data for '{variable.Name}' have mean {shownMean:G4} and standard deviation "
                + $"{deviation:G4}, but its steady state is {level:G4}. "
                + "Estimates will bend to close that gap. "
                + "Check that the observation equation matches how the data were prepared.";
            warnings.Add(new InputWarning(message, variable.Position));
        }
    }
}
