using DsgeFast.Numerics;

namespace DsgeFast.Estimation.Sampling;

/// <summary>The mean and covariance of points seen one at a time (Welford).</summary>
internal sealed class RunningMoments(int size)
{
    private readonly double[] squares = new double[size * size], deviation = new double[size];
    private double weight;

    public double[] Mean { get; } = new double[size];

    public double Count => weight;

    public void Add(ReadOnlySpan<double> point, double pointWeight = 1)
    {
        if (pointWeight == 0)
        {
            return;
        }

        weight += pointWeight;
        for (int i = 0; i < size; i++)
        {
            deviation[i] = point[i] - Mean[i];
            Mean[i] += deviation[i] * pointWeight / weight;
            Vectors.Add(squares.AsSpan(i * size), deviation[i] * pointWeight * (1 - pointWeight / weight), deviation.AsSpan(0, i + 1));
        }
    }

    /// <summary>Row-major, with the total weight below the line.</summary>
    public double[] Covariance() => [.. Enumerable.Range(0, size * size).Select(k => squares[Math.Max(k / size, k % size) * size + Math.Min(k / size, k % size)] / weight)];

    public void Clear()
    {
        weight = 0;
        Array.Clear(Mean);
        Array.Clear(squares);
    }
}
