using DsgeFast.Data;
using DsgeFast.Modeling;
using DsgeFast.Numerics;

namespace DsgeFast.Filtering;

/// <summary>What a likelihood needs that does not change from draw to draw. Immutable and shared between threads.</summary>
/// <param name="Pattern">The model's sparsity.</param>
/// <param name="Observed">The variable behind each series of the sample.</param>
/// <param name="Sample">The data.</param>
/// <param name="Presample">Leading periods that train the filter and add nothing to the likelihood.</param>
/// <param name="Start">The distribution of the first period's variables.</param>
/// <param name="QzCriterium">Roots of smaller modulus count as stable.</param>
internal sealed record FilterProblem(
    SystemPattern Pattern, int[] Observed, Sample Sample, int Presample, FilterStart Start, double QzCriterium)
{
    /// <summary>The variance of each state and observed variable under <see cref="FilterStart.Wide"/>.</summary>
    public const double WideVariance = 10;
}

/// <summary>The ways to a likelihood, the tuned ones from the fastest to the most general.</summary>
internal enum FilterMethod
{
    None,
    ClosedForm,
    Segments,
    Sequential,
    Native,
}

/// <summary>The methods that gave an evaluation's answer: doubling or else QZ, and a filter.</summary>
internal readonly record struct EvaluationPath(bool Doubled, FilterMethod Filter);

/// <summary>One thread's means of computing log likelihoods for one <see cref="FilterProblem"/>.</summary>
internal interface ILikelihoodEngine : IDisposable
{
    StageClock? Clock { get; set; }

    /// <summary>That of the last evaluation.</summary>
    EvaluationPath Path { get; }

    /// <summary>Allocates nothing and depends on no earlier call. The likelihood is set where the status is determinate.</summary>
    SolveStatus Evaluate(LinearSystem system, out double logLikelihood);

    /// <summary>After a determinate evaluation, <see cref="Solving.Tuned.CondensedSystem.Residual"/> of its rule.</summary>
    double Residual(LinearSystem system);
}
