using DsgeFast.Numerics;
using DsgeFast.Numerics.Kernels;

namespace DsgeFast.Filtering.Tuned;

/// <summary>
/// The exact Kalman filter by joining segments, for any shocks, measurement errors and gaps. Covariances are carried as differences
/// from <c>B'B</c>, so each segment is a Kalman filter started from that covariance. Unlike one started from a known state,
/// such a filter stays bounded where the model is not invertible.
/// </summary>
internal static class ShiftedFilter
{
    public static void Run(SegmentAlgebra algebra, MatrixTape tape, SamplePlan sample, StateSpace space, in Belief start)
    {
        // One period on from the covariance B'B: F of the data, G between data and states, and the states' own less B'B.
        MatrixView ba = tape.Product(space.B, space.A), bc = tape.Product(space.B, space.C), c = tape.Transpose(space.C);
        MatrixView f = tape.Product(space.Errors, 1, space.D.Transposed, space.D), g = tape.Product(space.D.Transposed, space.B);
        tape.Accumulate(f, 1, bc.Transposed, bc);
        tape.Accumulate(g, 1, bc.Transposed, ba);
        MatrixView growth = tape.Product(ba.Transposed, ba);
        Belief belief = new(start.Mean, tape.Product(start.Covariance, -1, space.B.Transposed, space.B));
        foreach (Stretch stretch in sample.Shifted!)
        {
            Span<Segment> segments = algebra.Prepare(stretch.Plan);
            for (int kind = 0; kind < stretch.Data.Length; kind++)
            {
                int periods = stretch.Data[kind].Values.Rows;
                if (periods == 0)
                {
                    continue;
                }

                ref Segment single = ref segments[kind];
                MatrixView precision = algebra.Precision(f, sample.Pattern(kind), stretch.Weight * periods);
                MatrixView gain = tape.Product(precision, g), loadings = tape.Product(precision, c);
                single.JTransposed = tape.Product(space.A, -1, space.C, gain);
                single.J = tape.Transpose(single.JTransposed);
                single.S = tape.Product(space.C, loadings);
                single.Q = tape.Product(growth, -1, g.Transposed, gain);
                MatrixView data = algebra.Demean(stretch.Data[kind], space);
                tape.AddDot(stretch.Weight, tape.Product(data, precision), data);
                single.B = tape.Product(data, gain);
                single.H = tape.Product(data, loadings);
            }

            belief = algebra.Run(stretch, belief, ReferenceEquals(stretch, sample.Shifted[^1]));
        }
    }
}
