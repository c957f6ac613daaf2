using DsgeFast.Estimation.Modes;

namespace DsgeFast.Estimation.Sampling;

/// <summary>
/// A density q of free coordinates z, as a joint density of a basin k and its whitened coordinates
/// u: <c>p(k, u) = q(z) r_k(z) det L_k</c> at <c>z = m_k + L_k u</c>. The shares r sum to 1, so z
/// has the density q, however poorly the basins describe it.
/// </summary>
/// <param name="free">q; it stays the caller's.</param>
/// <param name="basins">At least one.</param>
internal sealed class BasinDensity(ILogDensity free, Basin[] basins) : ILogDensity
{
    private readonly double[] position = new double[basins[0].Size];
    private readonly double[] freeGradient = new double[basins[0].Size];

    /// <summary>k.</summary>
    public int Current { get; set; }

    /// <summary>z, at the last u.</summary>
    public ReadOnlySpan<double> Position => position;

    /// <summary>r, at the last u. A lone basin needs none.</summary>
    public BasinShares Shares { get; } = new(basins);

    public double Evaluate(ReadOnlySpan<double> whitened)
    {
        double logFactor = Locate(whitened);
        return Times(free.Evaluate(position), logFactor);
    }

    public double Evaluate(ReadOnlySpan<double> whitened, Span<double> gradient)
    {
        double logFactor = Locate(whitened);
        double value = free.Evaluate(position, freeGradient);
        if (basins.Length > 1)
        {
            Shares.AddGradient(Current, freeGradient);
        }

        basins[Current].WhitenGradient(freeGradient, gradient);
        return Times(value, logFactor);
    }

    /// <summary>Finds z and r, and returns <c>log(r_k det L_k)</c>.</summary>
    public double Locate(ReadOnlySpan<double> whitened)
    {
        Basin basin = basins[Current];
        basin.Unwhiten(whitened, position);
        if (basins.Length == 1)
        {
            return basin.LogScale;
        }

        Shares.Weigh(position);
        return basin.LogScale + Shares.LogShare(Current);
    }

    public void Dispose() { }

    private static double Times(double logDensity, double logFactor) =>
        double.IsFinite(logFactor) ? logDensity + logFactor : double.NegativeInfinity;
}
