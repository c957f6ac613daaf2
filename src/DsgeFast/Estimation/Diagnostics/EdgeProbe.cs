namespace DsgeFast.Estimation.Diagnostics;

/// <summary>
/// Looks whether draws press on the edge of the region with a unique solution. A step across it is
/// rejected, which is right and no divergence, but it shortens the paths of NUTS.
/// </summary>
internal static class EdgeProbe
{
    private const int Probes = 200;

    /// <summary>The length of a probing step, in about the posterior's standard deviations.</summary>
    private const double Reach = 0.35;

    private const double LeastShare = 0.02;

    /// <summary>Null where they do not.</summary>
    public static string? Note(double[][] draws, DensityFactory densities)
    {
        // From one draw, along the difference between two others.
        Bounds support = densities.Kernel.Prior.Support;
        List<double> points = [];
        for (int k = 0; k < Probes; k++)
        {
            double[] free = Free(k);
            Numerics.Vectors.Add(free, Reach, Free(k + Probes / 3));
            Numerics.Vectors.Add(free, -Reach, Free(k + 2 * Probes / 3));
            points.AddRange(support.FromFree(free));
        }

        Evaluation[] results = new Evaluation[Probes];
        densities.Kernel.EvaluateBatch(points.ToArray(), results, densities.Threads);
        densities.Count(Probes);
        double share = results.Average(one => one.Status == SolveStatus.Determinate ? 0.0 : 1);
        if (share < LeastShare)
        {
            return null;
        }

        return "The posterior presses on the edge of the region with a unique stable solution: "
            + $"{100 * share:F0}% of short steps from the draws cross it. Such steps are rejected, "
            + "and are not counted as divergences, but they slow NUTS down. --sampler smc minds "
            + "them less, and so does a prior that ends at the edge.";

        double[] Free(int k) => support.ToFree(draws[k % Probes * draws.Length / Probes]);
    }
}
