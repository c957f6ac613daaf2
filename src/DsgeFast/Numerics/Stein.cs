using System.Runtime.CompilerServices;
using DsgeFast.Numerics.Kernels;

namespace DsgeFast.Numerics;

/// <summary>The powers <c>M^(2^k)</c> of a matrix, each computed when first asked for and kept in the arena.</summary>
internal sealed class Powers(Arena arena)
{
    /// <summary>Enough for a root 1e-8 inside the unit circle to die out.</summary>
    public const int Most = 32;

    private readonly MatrixView[] powers = new MatrixView[Most];
    private readonly double[] norms = new double[Most];
    private int count;

    /// <summary>Keeps a copy, so the matrix need not be padded.</summary>
    public void Start(in MatrixView matrix)
    {
        powers[0] = arena.Copy(matrix);
        norms[0] = Dense.Prune(powers[0]);
        count = 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ref readonly MatrixView At(int k, out double norm)
    {
        if (k == count)
        {
            ref readonly MatrixView last = ref powers[k - 1];
            powers[k] = arena.Take(last.Rows, last.Rows);
            Dense.Multiply(powers[k], last, last);
            norms[count++] = Dense.Prune(powers[k]);
        }

        norm = norms[k];
        return ref powers[k];
    }
}

/// <summary>The equation <c>X = L X R + C</c>, by summing its series in doubling steps.</summary>
internal static class Stein
{
    /// <summary>The square root of rounding error: the terms left out are the square of the last step's.</summary>
    private const double Tolerance = 5e-8;

    /// <summary>Overwrites C with X. False where the series does not converge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TrySolve(in MatrixView x, Powers left, bool transposeLeft, Powers right, Arena arena)
    {
        MatrixView half = arena.Take(x.Rows, x.Columns);
        double size = Math.Sqrt((double)x.Rows * x.Columns);
        for (int k = 0; k < Powers.Most; k++)
        {
            ref readonly MatrixView l = ref left.At(k, out double leftNorm);
            Dense.Multiply(half, x, right.At(k, out double rightNorm));
            Dense.MultiplyAdd(x, transposeLeft ? l.Transposed : l, half);
            double shrinkage = leftNorm * rightNorm * size;
            if (shrinkage is not (> Tolerance and < 1e100))
            {
                return shrinkage <= Tolerance;
            }
        }

        return false;
    }
}
