using DsgeFast.Foundation;

namespace DsgeFast.Estimation.Modes;

/// <summary>Sorts out where the climbs of a search ended.</summary>
/// <param name="kernel">The posterior.</param>
/// <param name="density">The same, for this thread.</param>
internal sealed class Summits(PosteriorKernel kernel, ILogDensity density)
{
    /// <summary>Two points differ in a parameter by more than this share of its spread.</summary>
    private const double LeastDifference = 0.05;

    /// <summary>A smaller dip in the log posterior is no valley.</summary>
    private const double LeastDepth = 1e-3;

    /// <summary>Summits that differ by less are equally high, as mirror images are.</summary>
    private const double Tie = 1e-6;

    private const int MostNamedDifferences = 4;

    private readonly Pole[] poles = Pole.Of(kernel.Prior);

    /// <summary>The highest; of mirror images, the one that the earliest start led to.</summary>
    public Summit Best(IReadOnlyList<Summit> summits)
    {
        Summit highest = summits.OrderByDescending(summit => summit.Value).First();
        Summit earliest = summits.First(summit => summit.Value >= highest.Value - Tie);
        return Differences(highest, earliest).Length > 0 ? earliest : highest;
    }

    /// <summary>The poles of the prior that a climb ran into.</summary>
    public Pole[] PolesAt(Summit summit)
    {
        double[] spreads = kernel.Prior.Spreads(summit.Point);
        return Array.FindAll(poles, IsReached);

        bool IsReached(Pole pole)
        {
            double gap = Math.Abs(summit.Point[pole.Parameter] - pole.Bound);
            return gap < ModeReview.BoundTolerance * spreads[pole.Parameter];
        }
    }

    /// <summary>Whether it is a local maximum with a zero gradient.</summary>
    public bool IsPeak(Summit summit) => !summit.IsStalled && PolesAt(summit) is [];

    /// <summary>The first, and then the others from the highest down, each point once.</summary>
    public List<Summit> Distinct(Summit first, IEnumerable<Summit> others)
    {
        List<Summit> distinct = [first];
        foreach (Summit summit in others.OrderByDescending(summit => summit.Value))
        {
            if (distinct.TrueForAll(known => Differences(known, summit).Length > 0))
            {
                distinct.Add(summit);
            }
        }

        return distinct;
    }

    /// <summary>The other local maxima. Two points on one flat ridge are one mode.</summary>
    public Summit[] Rivals(Summit mode, IEnumerable<Summit> summits)
    {
        IEnumerable<Summit> others = Distinct(mode, summits.Where(IsPeak)).Skip(1);
        return [.. others.Where(other => Valley.LiesBetween(density, mode, other, LeastDepth))];
    }

    public string DescribeRival(Summit mode, Summit other) =>
        $"Another local mode has log posterior {other.Value:F3}. "
        + $"It differs most in {DescribeDifferences(mode, other)}.";

    /// <summary>The other's values that differ most, such as "a = 2, b = 0.1".</summary>
    public string DescribeDifferences(Summit mode, Summit other) =>
        Spelling.List(
            Differences(mode, other)
                .Take(MostNamedDifferences)
                .Select(i => $"{kernel.Names[i]} = {other.Point[i]:G4}")
        );

    /// <summary>The parameters in which two summits differ, the largest difference first.</summary>
    private int[] Differences(Summit one, Summit other)
    {
        double[] spreads = kernel.Prior.Spreads(one.Point);
        double Distance(int i) => Math.Abs(one.Point[i] - other.Point[i]) / spreads[i];

        IEnumerable<int> parameters = Enumerable.Range(0, spreads.Length);
        IEnumerable<int> differing = parameters.Where(i => Distance(i) > LeastDifference);
        return [.. differing.OrderByDescending(Distance)];
    }
}
