namespace DsgeFast.Estimation;

/// <summary>
/// A density p of the parameters x, in the free coordinates z of a box:
/// <c>log q(z) = log p(x(z)) + log |dx/dz|</c>.
/// </summary>
/// <param name="inner">The density; it stays the caller's.</param>
/// <param name="coordinates">Those coordinates.</param>
/// <param name="keepsMass">
/// Whether to include the change of volume, as a sampler must and a search for the mode must not.
/// </param>
internal sealed class FreeDensity(ILogDensity inner, FreeCoordinates coordinates, bool keepsMass)
    : ILogDensity
{
    private readonly double[] point = new double[coordinates.Box.Lower.Length];
    private readonly double[] slopes = new double[coordinates.Box.Lower.Length];

    public double Evaluate(ReadOnlySpan<double> free)
    {
        coordinates.FromFree(free, point, slopes);
        return WithVolume(inner.Evaluate(point));
    }

    public double Evaluate(ReadOnlySpan<double> free, Span<double> gradient)
    {
        coordinates.FromFree(free, point, slopes);
        double value = inner.Evaluate(point, gradient);

        // d log q / dz = (d log p / dx) (dx/dz) + d log |dx/dz| / dz.
        for (int i = 0; i < point.Length; i++)
        {
            double volumeSlope = keepsMass ? coordinates.Box.VolumeSlope(i, free[i]) : 0;
            gradient[i] = gradient[i] * slopes[i] + volumeSlope;
        }

        coordinates.ContinueGradient(free, gradient);
        return WithVolume(value);
    }

    public void Dispose() { }

    private double WithVolume(double value) =>
        keepsMass && double.IsFinite(value) ? value + Bounds.LogVolume(slopes) : value;
}
