using DsgeFast.Numerics;

namespace DsgeFast.Estimation;

/// <summary>
/// The free coordinates z of a box, continued towards the poles of a prior. A beta with b = 0.05
/// has a sixth of its mass so near to 1 that it rounds to 1. So beyond a pole's edge z* the
/// parameter stays at the edge, and the density in z goes on as the prior's does:
/// <c>log q(z) = log q(z*) - shape |z - z*|</c>.
/// </summary>
internal sealed class FreeCoordinates
{
    private readonly Tail[] tails;

    public FreeCoordinates(Bounds box, Pole[] poles)
    {
        Box = box;
        Poles = poles;
        tails = Array.ConvertAll(poles, pole => TailOf(pole, box));
    }

    public Bounds Box { get; }

    public Pole[] Poles { get; }

    /// <summary>Those that samplers move in.</summary>
    public static FreeCoordinates Of(Prior prior) => new(prior.Support, Pole.Of(prior));

    /// <summary>Those of so many parameters that have no bounds: z = x.</summary>
    public static FreeCoordinates Unbounded(int size)
    {
        double[] lower = [.. Enumerable.Repeat(double.NegativeInfinity, size)];
        double[] upper = [.. Enumerable.Repeat(double.PositiveInfinity, size)];
        return new FreeCoordinates(new Bounds(lower, upper), poles: []);
    }

    public double[] FromFree(ReadOnlySpan<double> free)
    {
        double[] point = new double[free.Length];
        FromFree(free, point, slopes: new double[free.Length]);
        return point;
    }

    /// <summary>Also gives the factors by which each coordinate changes the density.</summary>
    public void FromFree(ReadOnlySpan<double> free, Span<double> point, Span<double> slopes)
    {
        Box.FromFree(free, point, slopes);
        foreach (Tail tail in tails)
        {
            double depth = tail.Depth(free);
            if (depth > 0)
            {
                point[tail.Pole.Parameter] = tail.Pole.Edge;
                slopes[tail.Pole.Parameter] = tail.Slope * Math.Exp(-tail.Pole.Shape * depth);
            }
        }
    }

    /// <summary>Puts in the slopes of the log density along coordinates beyond an edge.</summary>
    public void ContinueGradient(ReadOnlySpan<double> free, Span<double> gradient)
    {
        foreach (Tail tail in tails)
        {
            if (tail.Depth(free) > 0)
            {
                gradient[tail.Pole.Parameter] = -tail.Pole.Side * tail.Pole.Shape;
            }
        }
    }

    /// <summary>Moves values that lie beyond an edge onto it.</summary>
    public void KeepOffPoles(Span<double> point)
    {
        foreach (Pole pole in Poles)
        {
            if (pole.Covers(point[pole.Parameter]))
            {
                point[pole.Parameter] = pole.Edge;
            }
        }
    }

    /// <summary>The position of a draw. How far beyond an edge it lies is exponential.</summary>
    public double[] Place(ReadOnlySpan<double> draw, RandomStream random)
    {
        double[] free = Box.ToFree(draw);
        foreach ((Pole pole, double start, _) in tails)
        {
            if (pole.Covers(draw[pole.Parameter]))
            {
                free[pole.Parameter] = start - pole.Side * Math.Log(random.Uniform()) / pole.Shape;
            }
        }

        return free;
    }

    private static Tail TailOf(Pole pole, Bounds box)
    {
        Bounds range = new([box.Lower[pole.Parameter]], [box.Upper[pole.Parameter]]);
        double[] start = range.ToFree([pole.Edge]);
        double[] slope = new double[1];
        range.FromFree(start, point: new double[1], slope);
        return new Tail(pole, start[0], slope[0]);
    }

    /// <summary>A pole, with z* and the slope <c>dx/dz</c> at its edge.</summary>
    private sealed record Tail(Pole Pole, double Start, double Slope)
    {
        public double Depth(ReadOnlySpan<double> free) =>
            Pole.Side * (free[Pole.Parameter] - Start);
    }
}
