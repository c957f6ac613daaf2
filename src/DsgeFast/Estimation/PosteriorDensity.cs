namespace DsgeFast.Estimation;

/// <summary>A log posterior, as one thread of an optimiser or a sampler sees it.</summary>
/// <param name="evaluator">Is disposed with this.</param>
/// <param name="report">Is told, on disposal, how many evaluations were made.</param>
internal sealed class PosteriorDensity(Evaluator evaluator, Action<long>? report = null)
    : ILogDensity
{
    private long evaluations;

    public double Evaluate(ReadOnlySpan<double> point)
    {
        evaluations++;
        return evaluator.Evaluate(point, gradient: [], skipsImpossible: true).LogPosterior;
    }

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        evaluations++;
        return evaluator.Evaluate(point, gradient, skipsImpossible: true).LogPosterior;
    }

    public void Dispose()
    {
        report?.Invoke(evaluations + evaluator.EvaluationsForDifferences);
        evaluator.Dispose();
    }
}
