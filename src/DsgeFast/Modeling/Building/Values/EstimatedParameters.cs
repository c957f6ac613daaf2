using DsgeFast.Foundation;
using DsgeFast.Language;
using DsgeFast.Language.Matlab;

namespace DsgeFast.Modeling.Building.Values;

/// <summary>
/// The <c>estimated_params</c> blocks and their companions, as far as the file has been followed.
/// </summary>
internal sealed class EstimatedParameters(
    SymbolTable symbols,
    Calibration calibration,
    NumberEvaluator evaluator,
    List<InputWarning> warnings
)
{
    private readonly EstimatedLineReader reader = new(symbols, calibration.Noise, evaluator);
    private readonly List<EstimatedParameter> parameters = [];
    private bool usesCalibration;

    /// <summary>As they are written, so a starting value may be missing.</summary>
    public IReadOnlyList<EstimatedParameter> Lines => parameters;

    public void Read(EstimatedBlock block)
    {
        usesCalibration |= block.Options.Has("use_calibration");
        if (block.Options.Has("overwrite"))
        {
            parameters.Clear();
        }

        if (block.Keyword == "estimated_params")
        {
            Add(block);
            return;
        }

        block.Entries.ForEach(line => Amend(line, block.Keyword));
    }

    /// <summary>Dynare's <c>estim_params_</c>; null while nothing is listed.</summary>
    public Struct? Structure() =>
        parameters.Count == 0 ? null : EstimatedStructure.Of(parameters, symbols);

    /// <summary>
    /// Under <c>use_calibration</c>, Dynare keeps the values that an estimation started from, so
    /// that the next one starts there too and not at the estimates.
    /// </summary>
    public void KeepCalibratedStarts()
    {
        for (int i = 0; usesCalibration && i < parameters.Count; i++)
        {
            if (double.IsNaN(parameters[i].Start))
            {
                parameters[i] = parameters[i] with { Start = CalibratedValue(parameters[i]) };
            }
        }
    }

    /// <summary>The parameters, each with a finite starting value.</summary>
    /// <param name="isEstimation">Under any other command, the calibration comes first.</param>
    /// <param name="overrides">The caller's values, which come before all.</param>
    public EstimatedParameter[] Build(
        bool isEstimation,
        IReadOnlyDictionary<string, double> overrides
    )
    {
        List<EstimatedParameter> started = [];
        foreach (EstimatedParameter parameter in parameters)
        {
            double start = StartOf(parameter, isEstimation, overrides);
            started.Add(parameter with { Start = start });
        }

        return [.. started];
    }

    /// <summary>
    /// A block adds to those before it, as since Dynare 6. A line replaces an earlier block's line
    /// on the same parameter.
    /// </summary>
    private void Add(EstimatedBlock block)
    {
        List<EstimatedParameter> onlyEarlier = [.. parameters];
        foreach (EstimatedEntry line in block.Entries)
        {
            EstimatedParameter subject = reader.Specify(reader.Identify(line), line.Fields);
            int place = PlaceOf(subject);
            if (place < 0)
            {
                parameters.Add(subject);
            }
            else if (onlyEarlier.Remove(parameters[place]))
            {
                parameters[place] = subject;
            }
            else
            {
                throw new InputException($"'{subject.Name}' is listed twice.", subject.Position);
            }
        }

        if (onlyEarlier.Count > 0)
        {
            string kept = Spelling.List(onlyEarlier.Select(parameter => $"'{parameter.Name}'"));
            string message =
                "This estimated_params block adds to the earlier ones, as since Dynare 6, "
                + $"which keeps {kept} estimated. Dynare 5 and before dropped the earlier blocks: "
                + "for that, write estimated_params(overwrite).";
            warnings.Add(new InputWarning(message, block.Position));
        }
    }

    private void Amend(EstimatedEntry line, string keyword)
    {
        EstimatedParameter subject = reader.Identify(line);
        int place = PlaceOf(subject);
        if (place < 0)
        {
            string message =
                $"'{subject.Name}' is in no estimated_params block before this, "
                + $"so its line in {keyword} does nothing.";
            warnings.Add(new InputWarning(message, subject.Position));
            return;
        }

        switch (keyword, reader.Numbers(subject, line.Fields))
        {
            case ("estimated_params_remove", []):
                parameters.RemoveAt(place);
                break;
            case ("estimated_params_init", [double start]):
                parameters[place] = parameters[place] with { Start = start };
                break;
            case ("estimated_params_bounds", [double lower, double upper]):
                parameters[place] = EstimatedLineReader.WithBounds(parameters[place], lower, upper);
                break;
            default:
                string message = $"This line of {keyword} has the wrong number of fields.";
                throw new InputException(message, subject.Position);
        }
    }

    /// <summary>The two names of a correlation may come in either order.</summary>
    private int PlaceOf(EstimatedParameter subject) =>
        parameters.FindIndex(listed =>
            listed.Kind == subject.Kind && IndexPair.Of(listed) == IndexPair.Of(subject)
        );

    /// <summary>
    /// Under <c>estimation</c>: the line's own value, else the calibration if the file says to use
    /// it, else the prior's mean, else the calibration after all.
    /// </summary>
    private double StartOf(
        EstimatedParameter parameter,
        bool isEstimation,
        IReadOnlyDictionary<string, double> overrides
    )
    {
        if (parameter.ValueIn(overrides) is { } given && double.IsFinite(given))
        {
            return given;
        }

        bool hasOwnStart = !double.IsNaN(parameter.Start);
        double stated = hasOwnStart ? parameter.Start : MeanOf(parameter.Prior);
        bool prefersCalibration = !isEstimation || (usesCalibration && !hasOwnStart);
        bool needsCalibration = prefersCalibration || double.IsNaN(stated);
        double calibrated = needsCalibration ? CalibratedValue(parameter) : double.NaN;
        double start = double.IsFinite(calibrated) ? calibrated : stated;
        if (!double.IsFinite(start))
        {
            string message = $"The estimated parameter '{parameter.Name}' has no starting value.";
            throw new InputException(message, parameter.Position);
        }

        return start;
    }

    /// <summary>A uniform prior may give its two ends in place of its mean.</summary>
    private static double MeanOf(PriorSpecification? prior)
    {
        if (prior is null)
        {
            return double.NaN;
        }

        return double.IsNaN(prior.Mean) ? (prior.Third + prior.Fourth) / 2 : prior.Mean;
    }

    /// <summary>NaN where there is none. A variance of zero counts as none.</summary>
    /// <exception cref="InputException">It comes from code that could not be run.</exception>
    private double CalibratedValue(EstimatedParameter parameter)
    {
        if (calibration.Noise.BuilderOf(parameter.Kind) is not { } matrix)
        {
            return CalibratedParameter(parameter);
        }

        if (matrix.WhyUnknown(parameter.Index, parameter.SecondIndex) is { } cause)
        {
            throw cause.Refusal($"The starting value of '{parameter.Name}'");
        }

        if (parameter.Index != parameter.SecondIndex)
        {
            return matrix.Correlation(parameter.Index, parameter.SecondIndex);
        }

        double variance = matrix.Variance(parameter.Index);
        return variance > 0 ? Math.Sqrt(variance) : double.NaN;
    }

    private double CalibratedParameter(EstimatedParameter parameter)
    {
        if (calibration.WhyUnknown(parameter.Index) is { } cause)
        {
            throw cause.Refusal($"The parameter '{parameter.Name}'");
        }

        double value = calibration.Parameters[parameter.Index].NumberOrNaN();
        if (double.IsInfinity(value))
        {
            string message = $"The estimated parameter '{parameter.Name}' is set to infinity.";
            throw new InputException(message, parameter.Position);
        }

        return value;
    }
}
