using System.Numerics;
using System.Runtime.CompilerServices;

namespace DsgeFast.Numerics;

/// <summary>
/// The xoshiro256++ generator of Blackman and Vigna (2021). A stream depends only on its seed and
/// its number, on every platform.
/// </summary>
internal sealed class RandomStream
{
    // Each use of random numbers has its own range of streams, which begins at one of these.
    // That of the Markov chains begins at 0.
    public const long Starts = 1L << 32;
    public const long Particles = 2L << 32;
    public const long PriorDraws = 3L << 32;
    public const long Analyses = 4L << 32;
    public const long MatlabCode = 16L << 32;

    // The state, s[0] to s[3] in the paper.
    private ulong s0;
    private ulong s1;
    private ulong s2;
    private ulong s3;

    public RandomStream(long seed, long stream = 0)
    {
        // Scramble the seed, add the stream's number, and scramble again.
        ulong key = (ulong)seed;
        key = SplitMix(ref key) + (ulong)stream;
        key = SplitMix(ref key);

        s0 = SplitMix(ref key);
        s1 = SplitMix(ref key);
        s2 = SplitMix(ref key);
        s3 = SplitMix(ref key);
    }

    public void Visit(SavedState state)
    {
        state.Visit(ref s0);
        state.Visit(ref s1);
        state.Visit(ref s2);
        state.Visit(ref s3);
    }

    /// <summary>Strictly between 0 and 1: the middle of one of 2^52 equal cells.</summary>
    public double Uniform()
    {
        const int CellBits = 52;
        ulong cell = NextBits() >> (64 - CellBits);
        return (cell + 0.5) / (1UL << CellBits);
    }

    public double Uniform(double low, double high) => low + (high - low) * Uniform();

    /// <summary>One of 0 to <c>count - 1</c>.</summary>
    public int Below(int count) => (int)(Uniform() * count);

    public double Normal()
    {
        double value = 0;
        Normals(new Span<double>(ref value));
        return value;
    }

    /// <summary>
    /// The polar method of Marsaglia and Bray (1964). A point (x, y) that is uniform in the unit
    /// disc, with s = x^2 + y^2, gives the two independent normals
    /// <c>(x, y) sqrt(-2 log(s) / s)</c>.
    /// </summary>
    public void Normals(Span<double> values)
    {
        int filled = 0;
        while (filled < values.Length)
        {
            double x = Uniform(-1, 1);
            double y = Uniform(-1, 1);
            double s = x * x + y * y;
            if (s >= 1)
            {
                continue;
            }

            double factor = Math.Sqrt(-2 * Math.Log(s) / s);
            values[filled] = x * factor;
            if (filled + 1 < values.Length)
            {
                values[filled + 1] = y * factor;
            }

            filled += 2;
        }
    }

    /// <summary>
    /// With unit scale, by the method of Marsaglia and Tsang (2000). With d = shape - 1/3, a normal
    /// x and a uniform u, it proposes <c>d v</c> for <c>v = (1 + x / sqrt(9 d))^3</c>, and accepts
    /// where <c>log u &lt; x^2 / 2 + d (1 - v + log v)</c>.
    /// </summary>
    public double Gamma(double shape)
    {
        if (shape < 1)
        {
            // Gamma(a) is distributed as Gamma(a + 1) u^(1/a).
            return Gamma(shape + 1) * Math.Pow(Uniform(), 1 / shape);
        }

        double d = shape - 1.0 / 3;
        while (true)
        {
            double x = Normal();
            double v = Math.Pow(1 + x / Math.Sqrt(9 * d), 3);
            if (v > 0 && Math.Log(Uniform()) < x * x / 2 + d * (1 - v + Math.Log(v)))
            {
                return d * v;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong NextBits()
    {
        ulong bits = BitOperations.RotateLeft(s0 + s3, 23) + s0;
        ulong shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return bits;
    }

    /// <summary>SplitMix64, after Steele, Lea and Flood (2014): a counter, scrambled.</summary>
    private static ulong SplitMix(ref ulong counter)
    {
        counter += 0x9E3779B97F4A7C15;
        ulong bits = counter;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
