namespace DsgeFast.Estimation;

/// <summary>
/// An end of a prior's support at which its density is infinite: at a small distance d from there
/// it is proportional to <c>d^(Shape - 1)</c>, with a shape below 1.
/// </summary>
/// <param name="Parameter">The index of the parameter.</param>
/// <param name="Bound">That end.</param>
/// <param name="Edge">The nearest value whose distance from it rounding does not spoil.</param>
/// <param name="Shape">The exponent of the mass within that distance.</param>
internal sealed record Pole(int Parameter, double Bound, double Edge, double Shape)
{
    // The edge's distance from the bound: as a share of their size, and beside zero.
    private const double RelativeGap = 1e-12;
    private const double GapBesideZero = 1e-100;

    /// <summary>A shape nearer to 1 is that of a finite density, up to rounding.</summary>
    private const double MostShape = 1 - 1e-6;

    /// <summary>-1 for a lower end and 1 for an upper one.</summary>
    public int Side => Math.Sign(Bound - Edge);

    public static Pole[] Of(Prior prior)
    {
        List<Pole> poles = [];
        foreach ((int i, PriorDistribution distribution) in prior.Distributions.Index())
        {
            poles.Add(AtEnd(i, distribution, prior.Support.Lower[i], side: -1));
            poles.Add(AtEnd(i, distribution, prior.Support.Upper[i], side: 1));
        }

        return [.. poles.Where(end => end.Shape is > 0 and < MostShape)];
    }

    /// <summary>Whether the value lies between the edge and the bound, or on either.</summary>
    public bool Covers(double value) => Side * (value - Edge) >= 0;

    /// <summary>The shape is NaN at an infinite end.</summary>
    private static Pole AtEnd(int parameter, PriorDistribution prior, double bound, int side)
    {
        double size = Math.Max(Math.Abs(bound), prior.Spread);
        double gap = bound == 0 ? GapBesideZero : RelativeGap * size;
        double edge = bound - side * gap;

        // d log p / dx = (shape - 1) / (x - bound)
        double shape = 1 + prior.Slope(edge) * (edge - bound);
        return new Pole(parameter, bound, edge, shape);
    }
}
