namespace DsgeFast.Modeling;

/// <summary>The families of priors. Their names are part of what identifies a stored run.</summary>
internal enum PriorShape
{
    Normal,
    Beta,
    Gamma,
    InverseGamma1,
    InverseGamma2,
    Uniform,
    Weibull,
}

/// <summary>A prior as the file gives it; NaN for a number that is left out.</summary>
/// <remarks>
/// Its text, with the names of its members, is part of what identifies a stored run.
/// </remarks>
/// <param name="Shape">Its family.</param>
/// <param name="Mean">Its mean.</param>
/// <param name="Deviation">Its standard deviation.</param>
/// <param name="Third">Dynare's third parameter: the lower end of the support.</param>
/// <param name="Fourth">Dynare's fourth parameter: the upper end.</param>
internal sealed record PriorSpecification(
    PriorShape Shape,
    double Mean,
    double Deviation,
    double Third,
    double Fourth
)
{
    /// <summary>Whether it gives an upper end to a family for which Dynare knows none.</summary>
    public bool HasIdleFourth =>
        double.IsFinite(Fourth)
        && Shape is not (PriorShape.Normal or PriorShape.Beta or PriorShape.Uniform);
}
