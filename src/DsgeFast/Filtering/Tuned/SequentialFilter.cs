using System.Runtime.CompilerServices;
using DsgeFast.Numerics;
using DsgeFast.Numerics.Kernels;

namespace DsgeFast.Filtering.Tuned;

/// <summary>
/// The covariance filter, one observation at a time. It is the slowest and needs nothing to be invertible: as in Dynare,
/// an observation that the earlier ones determine is passed over.
/// </summary>
internal sealed class SequentialFilter(MatrixTape tape, SamplePlan sample)
{
    /// <summary>A variance this small against the series' own before any observation of the period is rounding error.</summary>
    private const double Determined = 1e-11;

    /// <summary>And so is one this small against the largest that the series has had.</summary>
    private const double Vanished = 1e-14;

    private static readonly double LogTwoPi = Math.Log(2 * Math.PI);

    private readonly double[] largest = new double[sample.All.Values.Columns];
    private readonly double[] floor = new double[sample.All.Values.Columns];

    /// <summary>Adds the filtered periods to the tape's total, but for the constant of the values that count. False on a negative variance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRun(StateSpace space, in Belief start)
    {
        // The states and the observables form one row [s y], where y begins at a vector boundary.
        int n = space.A.Rows, m = space.C.Columns, offset = VectorWidth.Pad(n);
        MatrixView transition = Beside(space.A, space.C), impact = Beside(space.B, space.D), noise = tape.Product(impact.Transposed, impact);
        tape.Accumulate(noise.Block(offset, m, offset, m), 1, space.Errors, sample.Identity.Block(0, m, 0, m));
        MatrixView data = tape.Product(sample.All.Values, -1, sample.All.Regressors, space.Means);
        MatrixView mean = start.Mean, covariance = start.Covariance;
        Array.Clear(largest);
        ArenaPosition loop = tape.Position;
        for (int t = sample.FirstFiltered; t < sample.Periods; t++)
        {
            // The order of these matrices lets each period reuse the memory of the one before.
            MatrixView half = tape.Product(covariance, transition), state = tape.Product(mean, transition);
            MatrixView joint = tape.Product(noise, 1, transition.Transposed, half);
            for (int i = 0; i < m; i++)
            {
                largest[i] = Math.Max(largest[i], joint[offset + i, offset + i]);
                floor[i] = Math.Max(Determined * joint[offset + i, offset + i], Vanished * largest[i]);
            }

            for (int i = 0; i < m; i++)
            {
                double variance = joint[offset + i, offset + i];
                if (!sample.IsPresent(t, i))
                {
                    continue;
                }

                if (variance > floor[i])
                {
                    Observe(state, joint, offset + i, data.Block(t, 1, i, 1), sample.Weight(t));
                }
                else if (variance >= -1e4 * floor[i])
                {
                    tape.AddConstant(-sample.Weight(t) * LogTwoPi);
                }
                else
                {
                    return false;
                }
            }

            (mean, covariance) = (tape.Copy(state.ColumnRange(0, n)), tape.Symmetrize(joint.Block(0, n, 0, n)));
            tape.Position = loop;
        }

        return true;
    }

    private MatrixView Beside(in MatrixView states, in MatrixView observed)
    {
        int n = states.Columns, m = observed.Columns;
        MatrixView both = tape.Zeros(states.Rows, VectorWidth.Pad(n) + m);
        tape.Accumulate(both.ColumnRange(0, n), 1, states, sample.Identity.Block(0, n, 0, n));
        tape.Accumulate(both.ColumnRange(VectorWidth.Pad(n), m), 1, observed, sample.Identity.Block(0, m, 0, m));
        return both;
    }

    private void Observe(in MatrixView state, in MatrixView joint, int index, in MatrixView value, double weight)
    {
        ArenaPosition temporaries = tape.Position;
        MatrixView row = tape.Copy(joint.RowRange(index, 1)), precision = tape.Copy(row.ColumnRange(index, 1));
        MatrixView surprise = tape.Sum(tape.Copy(value), -1, state.ColumnRange(index, 1));
        tape.Invert(precision, weight);
        MatrixView scaled = tape.Product(surprise, precision);
        tape.AddDot(weight, scaled, surprise);
        tape.Accumulate(state, 1, scaled, row);
        tape.Accumulate(joint, -1, row.Transposed, tape.Product(precision, row));
        tape.Position = temporaries;
    }
}
