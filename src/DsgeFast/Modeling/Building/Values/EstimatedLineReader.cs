using DsgeFast.Language;

namespace DsgeFast.Modeling.Building.Values;

/// <summary>Reads one line of <c>estimated_params</c> or of one of its companions.</summary>
internal sealed class EstimatedLineReader(
    SymbolTable symbols,
    NoiseCalibration noise,
    NumberEvaluator evaluator
)
{
    /// <summary>What the line is about, with no starting value, bounds or prior.</summary>
    public EstimatedParameter Identify(EstimatedEntry line)
    {
        NameSyntax name = line.First;
        bool isStderrOrCorr = line.Form is not null;
        if (isStderrOrCorr)
        {
            NoiseEntry entry = noise.EntryOf(name, line.Second);
            EstimatedParameter ofNoise = Unspecified(
                entry.Name,
                KindOf(entry),
                entry.Row,
                entry.Column,
                name.Position
            );
            return ofNoise with
            {
                Subjects = line.Second is { } second ? [name.Name, second.Name] : [name.Name],
            };
        }

        if (name.Name == "dsge_prior_weight")
        {
            throw new InputException("DSGE-VAR estimation is not supported.", name.Position);
        }

        int index = symbols.Require(name, SymbolKind.Parameter).Index;
        return Unspecified(name.Name, EstimatedKind.Parameter, index, index, name.Position);
    }

    /// <summary>
    /// The fields are <c>[start [, lower, upper]]</c>, and then for a prior
    /// <c>shape, mean, deviation [, third [, fourth [, scale]]]</c>.
    /// </summary>
    public EstimatedParameter Specify(EstimatedParameter parameter, List<Syntax?> fields)
    {
        List<Syntax?> beforeShape = [.. fields.TakeWhile(field => ShapeOf(field) is null)];
        double[] startAndBounds = Numbers(parameter, beforeShape);
        PriorSpecification? prior = ReadPrior(parameter, fields[beforeShape.Count..]);
        if (startAndBounds.Length is not (0 or 1 or 3))
        {
            throw Malformed(parameter);
        }

        double start = NumberAt(startAndBounds, 0);
        double lower = NumberAt(startAndBounds, 1);
        double upper = NumberAt(startAndBounds, 2);
        EstimatedParameter bounded = WithBounds(parameter, lower, upper);
        const int PlaceOfScale = 5;
        double[] scale = Numbers(parameter, [.. fields.Skip(beforeShape.Count + PlaceOfScale)]);
        return bounded with { Start = start, Prior = prior, JumpScale = NumberAt(scale, 0) };
    }

    /// <summary>NaN for an empty field.</summary>
    public double[] Numbers(EstimatedParameter parameter, List<Syntax?> fields)
    {
        string what = $"A field of the estimated parameter '{parameter.Name}'";
        return [.. fields.Select(field => field is null ? double.NaN : Number(field, what))];
    }

    /// <summary>A bound that is NaN is none.</summary>
    public static EstimatedParameter WithBounds(
        EstimatedParameter parameter,
        double lower,
        double upper
    )
    {
        if (lower > upper)
        {
            string message = $"The lower bound of '{parameter.Name}' lies above its upper bound.";
            throw new InputException(message, parameter.Position);
        }

        return parameter with
        {
            Lower = double.IsNaN(lower) ? double.NegativeInfinity : lower,
            Upper = double.IsNaN(upper) ? double.PositiveInfinity : upper,
        };
    }

    /// <summary>From the fields that begin with the shape; null where there are none.</summary>
    private PriorSpecification? ReadPrior(EstimatedParameter parameter, List<Syntax?> fields)
    {
        if (ShapeOf(fields.FirstOrDefault()) is not { } shape)
        {
            return null;
        }

        double[] numbers = Numbers(parameter, fields[1..]);
        if (numbers is not [double mean, double deviation, ..] || numbers.Length > 5)
        {
            throw Malformed(parameter);
        }

        double third = NumberAt(numbers, 2);
        double fourth = NumberAt(numbers, 3);
        return new PriorSpecification(shape, mean, deviation, third, fourth);
    }

    /// <summary>Null for a field that names no prior.</summary>
    private static PriorShape? ShapeOf(Syntax? field)
    {
        string name = field is NameSyntax written ? written.Name.ToLowerInvariant() : "";
        if (field is null || !name.EndsWith("_pdf", StringComparison.Ordinal))
        {
            return null;
        }

        return name switch
        {
            "normal_pdf" => PriorShape.Normal,
            "beta_pdf" => PriorShape.Beta,
            "gamma_pdf" => PriorShape.Gamma,
            "inv_gamma_pdf" or "inv_gamma1_pdf" => PriorShape.InverseGamma1,
            "inv_gamma2_pdf" => PriorShape.InverseGamma2,
            "uniform_pdf" => PriorShape.Uniform,
            "weibull_pdf" => PriorShape.Weibull,
            _ => throw new InputException($"There is no prior called '{name}'.", field.Position),
        };
    }

    /// <summary>NaN for a field that is left out.</summary>
    private static double NumberAt(double[] numbers, int place) =>
        place < numbers.Length ? numbers[place] : double.NaN;

    /// <summary>Only the word NaN leaves a field empty, and not a computation that fails.</summary>
    private double Number(Syntax field, string what)
    {
        double number = evaluator.Evaluate(field, "estimated_params").NumberOrRefuse(what);
        bool saysNaN = field.Names().Contains("nan", StringComparer.OrdinalIgnoreCase);
        if (double.IsNaN(number) && !saysNaN)
        {
            throw new InputException($"{what} is not a real number.", field.Position);
        }

        return number;
    }

    private EstimatedKind KindOf(NoiseEntry entry)
    {
        if (entry.Builder == noise.Shocks)
        {
            return entry.IsVariance ? EstimatedKind.ShockDeviation : EstimatedKind.ShockCorrelation;
        }

        return entry.IsVariance ? EstimatedKind.ErrorDeviation : EstimatedKind.ErrorCorrelation;
    }

    private static EstimatedParameter Unspecified(
        string name,
        EstimatedKind kind,
        int index,
        int secondIndex,
        SourcePosition position
    ) =>
        new(
            name,
            kind,
            index,
            secondIndex,
            Start: double.NaN,
            Lower: double.NegativeInfinity,
            Upper: double.PositiveInfinity,
            Prior: null,
            position
        );

    private static InputException Malformed(EstimatedParameter parameter)
    {
        const string Message =
            "This line should read: name [, start [, lower, upper]] "
            + "[, prior, mean, deviation [, third [, fourth]]];";
        return new InputException(Message, parameter.Position);
    }
}
