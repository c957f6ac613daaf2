using DsgeFast.Data;
using DsgeFast.Language;

namespace DsgeFast.Modeling.Options;

/// <summary>
/// Parses the options in force into <see cref="ModelOptions"/>, by Dynare's rules.
/// </summary>
internal static class ModelOptionsReader
{
    /// <param name="values">The options.</param>
    /// <param name="file">The model file, which paths are relative to.</param>
    /// <param name="position">Where the command stands.</param>
    /// <param name="isEstimation">Whether it is <c>estimation</c>.</param>
    public static ModelOptions Read(
        OptionValues values,
        string file,
        SourcePosition position,
        bool isEstimation
    )
    {
        FilterStart? start = StartOf(values);
        bool isDiffuseFilter = values.Get(FilterRows.DiffuseFilter);
        bool tunesJumpScale = values.Get(EstimationRows.MhTuneJumpScale);
        InputWarning? unknownStart = start is null ? UnknownStart(values) : null;
        return new ModelOptions
        {
            Position = position,
            IsEstimation = isEstimation,
            Order = values.Get(ModelRows.Order),
            LogLinear = values.Get(FilterRows.LogLinear),
            TrustsSteadyState = values.Get(ModelRows.NoCheck) || isDiffuseFilter,
            QzCriterium = values.Get(ModelRows.QzCriterium),
            ResponsePeriods = values.Get(OutputRows.Irf),
            DataFile = Resolve(file, values.Get(FilterRows.DataFile)),
            Sheet = values.Get(FilterRows.XlsSheet),
            CellRange = values.Get(FilterRows.XlsRange),
            Sample = SampleOf(values, position, isEstimation),
            Start = start ?? FilterStart.Stationary,
            RejectsSingularity = RejectsSingularity(values),
            ModeCompute = values.Get(EstimationRows.ModeCompute),
            ModeFile = Resolve(file, values.Get(EstimationRows.ModeFile)),
            SamplingMethod = values.Get(EstimationRows.SamplingMethod),
            MhReplic = values.Get(EstimationRows.MhReplic),
            MhBlocks = values.Get(EstimationRows.MhBlocks),
            MhDrop = values.Get(EstimationRows.MhDrop),
            MhJumpScale = tunesJumpScale ? null : values.Get(EstimationRows.MhJumpScale),
            InForce = values,
            LikelihoodObstacle = RecursiveSamples(values) ?? unknownStart,
        };
    }

    /// <summary>Null for a <c>lik_init</c> that we lack.</summary>
    private static FilterStart? StartOf(OptionValues values)
    {
        if (values.Get(FilterRows.KalmanAlgo) > 4)
        {
            SourcePosition position = values.PositionOf(FilterRows.KalmanAlgo);
            throw new InputException("The option kalman_algo must be from 0 to 4.", position);
        }

        // Dynare's filters 3 and 4 are its diffuse ones.
        bool isDiffuse =
            values.Get(FilterRows.DiffuseFilter) || values.Get(FilterRows.KalmanAlgo) is 3 or 4;
        FilterStart? named = values.Get(FilterRows.LikInit) switch
        {
            null or 1 => FilterStart.Stationary,
            2 => FilterStart.Wide,
            3 => FilterStart.Diffuse,
            _ => null,
        };
        if (isDiffuse && named == FilterStart.Wide)
        {
            throw new InputException(
                "lik_init=2 contradicts the diffuse filter.",
                values.PositionOf(FilterRows.LikInit)
            );
        }

        return isDiffuse ? FilterStart.Diffuse : named;
    }

    /// <summary>Dynare's filters 2 and 4 take one observation at a time in any case.</summary>
    private static bool RejectsSingularity(OptionValues values) =>
        values.Find(FilterRows.ToleratesSingularity) is not null
        && !values.Get(FilterRows.ToleratesSingularity)
        && values.Get(FilterRows.KalmanAlgo) is not (2 or 4);

    private static SampleOptions SampleOf(
        OptionValues values,
        SourcePosition position,
        bool isEstimation
    )
    {
        bool isRecursive = RecursiveSamples(values) is not null;
        return new SampleOptions
        {
            Position = position,
            IsEstimation = isEstimation,
            FirstObservation = values.Get(FilterRows.FirstObs),
            LastObservation = values.Get(FilterRows.LastObs),
            Observations = isRecursive ? null : values.Get(FilterRows.Nobs),
            Presample = values.Get(FilterRows.Presample) ?? 0,
            Prefilter = values.Get(FilterRows.Prefilter),
            TakesLogs = values.Get(FilterRows.LogLinear) && !values.Get(FilterRows.LogData),
        };
    }

    /// <summary>The obstacle where several samples are asked for, and else null.</summary>
    private static InputWarning? RecursiveSamples(OptionValues values)
    {
        Option?[] candidates = [values.Find(FilterRows.Nobs), values.Find(FilterRows.FirstObs)];
        if (candidates.OfType<Option>().FirstOrDefault(OptionReaders.IsVector) is not { } several)
        {
            return null;
        }

        string message =
            $"Recursive estimation over several values of {several.Name} is not supported.";
        return new InputWarning(message, several.Position);
    }

    private static InputWarning UnknownStart(OptionValues values)
    {
        string message = $"lik_init={values.Get(FilterRows.LikInit)} is not supported.";
        return new InputWarning(message, values.PositionOf(FilterRows.LikInit));
    }

    private static string? Resolve(string file, string? path) =>
        path is null ? null : TextFile.Resolve(file, path);
}
