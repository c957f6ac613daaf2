namespace DsgeFast.Modeling;

/// <summary>A declared or auxiliary variable, a shock or a parameter.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Position">Where it is declared.</param>
/// <param name="LongName">Its <c>long_name</c>, if any.</param>
/// <param name="StaysInLevels">
/// True for an auxiliary variable that <c>loglinear</c> leaves alone, such as a lagged shock.
/// </param>
internal sealed record Symbol(
    string Name,
    SourcePosition Position,
    string? LongName = null,
    bool StaysInLevels = false
)
{
    /// <summary>What its declaration gives between dollar signs, if anything.</summary>
    public string? TexName { get; init; }
}
