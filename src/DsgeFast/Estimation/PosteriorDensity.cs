namespace DsgeFast.Estimation;

/// <summary>A model's log posterior. On disposal it reports how many evaluations it made.</summary>
internal sealed class PosteriorDensity(Evaluator evaluator, Action<long> report) : ILogDensity
{
    private long evaluations;

    public double Evaluate(ReadOnlySpan<double> point)
    {
        evaluations++;
        return evaluator.Evaluate(point, [], skipsImpossible: true).LogPosterior;
    }

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        evaluations++;
        return evaluator.Evaluate(point, gradient, skipsImpossible: true).LogPosterior;
    }

    public void Dispose()
    {
        report(evaluations);
        evaluator.Dispose();
    }
}
