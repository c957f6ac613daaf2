namespace DsgeFast.Estimation;

/// <summary>A density in the free coordinates of a box.</summary>
/// <param name="inner">The density; it stays the caller's.</param>
/// <param name="bounds">The box.</param>
internal sealed class FreeDensity(ILogDensity inner, Bounds bounds) : ILogDensity
{
    private readonly double[] point = new double[bounds.Lower.Length], slopes = new double[bounds.Lower.Length];

    public double Evaluate(ReadOnlySpan<double> free)
    {
        bounds.FromFree(free, point, slopes);
        return inner.Evaluate(point);
    }

    public double Evaluate(ReadOnlySpan<double> free, Span<double> gradient)
    {
        bounds.FromFree(free, point, slopes);
        double value = inner.Evaluate(point, gradient);
        for (int i = 0; i < point.Length; i++)
        {
            gradient[i] *= slopes[i];
        }

        return value;
    }

    public void Dispose()
    {
    }
}
