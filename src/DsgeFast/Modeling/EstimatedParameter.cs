namespace DsgeFast.Modeling;

/// <summary>
/// What can be estimated: a parameter, or a standard deviation or correlation of the shocks or of
/// the measurement errors.
/// </summary>
internal enum EstimatedKind
{
    Parameter,
    ShockDeviation,
    ShockCorrelation,
    ErrorDeviation,
    ErrorCorrelation,
}

/// <summary>One line of <c>estimated_params</c>.</summary>
/// <param name="Name">A parameter's name, <c>SE_name</c> or <c>CC_name1_name2</c>.</param>
/// <param name="Kind">What is estimated.</param>
/// <param name="Index">The parameter, the shock, or the position in <c>varobs</c>.</param>
/// <param name="SecondIndex">
/// The other shock or observable of a correlation; else the index.
/// </param>
/// <param name="Start">
/// The starting value. In a finished model it is finite: under <c>estimation</c>, as a rule the
/// line's own, else the prior's mean, else the calibration.
/// </param>
/// <param name="Lower">
/// The lower bound of the mode search; negative infinity where there is none.
/// </param>
/// <param name="Upper">
/// The upper bound of the mode search; positive infinity where there is none.
/// </param>
/// <param name="Prior">Null under maximum likelihood.</param>
/// <param name="Position">Where the line stands.</param>
internal sealed record EstimatedParameter(
    string Name,
    EstimatedKind Kind,
    int Index,
    int SecondIndex,
    double Start,
    double Lower,
    double Upper,
    PriorSpecification? Prior,
    SourcePosition Position
)
{
    /// <summary>Its own scale of Dynare's random walk; NaN where the line gives none.</summary>
    public double JumpScale { get; init; } = double.NaN;

    /// <summary>The parameter, shock or observable, or the two of a correlation.</summary>
    public string[] Subjects { get; init; } = [Name];

    /// <summary>That of a correlation with its two names the other way round.</summary>
    public string OtherName => IsCorrelation ? $"CC_{Subjects[^1]}_{Subjects[0]}" : Name;

    public bool IsDeviation => Kind is EstimatedKind.ShockDeviation or EstimatedKind.ErrorDeviation;

    public bool IsCorrelation =>
        Kind is EstimatedKind.ShockCorrelation or EstimatedKind.ErrorCorrelation;

    /// <summary>Its value among some that go by name; null where it has none.</summary>
    public double? ValueIn(IReadOnlyDictionary<string, double> values) =>
        values.TryGetValue(Name, out double value) || values.TryGetValue(OtherName, out value)
            ? value
            : null;
}
