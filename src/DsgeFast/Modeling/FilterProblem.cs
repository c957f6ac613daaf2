using DsgeFast.Data;

namespace DsgeFast.Modeling;

/// <summary>
/// What a likelihood needs that does not change from draw to draw. Immutable and shared between
/// threads.
/// </summary>
/// <param name="Pattern">The model's sparsity.</param>
/// <param name="Observed">The variable behind each series of the sample.</param>
/// <param name="Sample">The data.</param>
/// <param name="Presample">
/// Leading periods that train the filter and add nothing to the likelihood.
/// </param>
/// <param name="Start">The distribution of the first period's variables.</param>
/// <param name="QzCriterium">Roots of smaller modulus count as stable.</param>
internal sealed record FilterProblem(
    SystemPattern Pattern,
    int[] Observed,
    Sample Sample,
    int Presample,
    FilterStart Start,
    double QzCriterium
)
{
    /// <summary>
    /// The variance of each state and observed variable under <see cref="FilterStart.Wide"/>.
    /// </summary>
    public const double WideVariance = 10;

    /// <summary>
    /// Whether there is no likelihood where earlier observations determine a later one. Otherwise
    /// that one is passed over.
    /// </summary>
    public bool RejectsSingularity { get; init; }
}
