namespace DsgeFast.Estimation;

internal static class FiniteDifferences
{
    /// <summary>Central differences, one-sided beside a point that is not admissible. Returns the density.</summary>
    public static double Gradient(ILogDensity density, ReadOnlySpan<double> point, Span<double> gradient)
    {
        double[] moved = point.ToArray();
        double value = density.Evaluate(point);
        for (int i = 0; i < moved.Length && double.IsFinite(value); i++)
        {
            double step = 1e-5 * Math.Max(Math.Abs(point[i]), 1e-3);
            moved[i] = point[i] + step;
            double above = density.Evaluate(moved);
            moved[i] = point[i] - step;
            double below = density.Evaluate(moved);
            moved[i] = point[i];
            gradient[i] = (double.IsFinite(above), double.IsFinite(below)) switch
            {
                (true, true) => (above - below) / (2 * step),
                (true, false) => (above - value) / step,
                (false, true) => (value - below) / step,
                _ => 0,
            };
        }

        return value;
    }
}
