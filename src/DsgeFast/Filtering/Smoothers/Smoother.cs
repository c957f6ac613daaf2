using DsgeFast.Numerics;
using DsgeFast.Numerics.Kernels;

namespace DsgeFast.Filtering.Smoothers;

/// <summary>
/// The exact diffuse filter and smoother, one observation at a time (Koopman and Durbin, 2000). The
/// gains are found once, and then serve any data with the same gaps.
/// </summary>
/// <remarks>
/// The symbols are those of <see cref="StackedSpace"/> and <see cref="ScalarUpdate"/>. The mean m
/// of x runs forwards, with the surprise v of each observation. The <i>score</i> r runs backwards:
/// it is the derivative by m of the later data's log density, and is zero outside the core. With k
/// the diffuse variance, <c>r = r0 + r1 / k</c>, and
/// <code>
/// smoothed x = m + r (P + k Z'Z) = m + r0 P + r1 Z'Z
/// </code>
/// </remarks>
internal sealed class Smoother
{
    private readonly StackedSpace space;
    private readonly Arena arena;
    private readonly ForwardPass forward;

    /// <param name="space">The model.</param>
    /// <param name="present">Data of which only the gaps matter.</param>
    public Smoother(StackedSpace space, MatrixView present)
    {
        this.space = space;
        arena = space.Arena;
        forward = new ForwardPass(space, present);
    }

    /// <summary>
    /// Standard deviations given the earlier periods, a row a period. NaN where the variance is
    /// still infinite.
    /// </summary>
    public MatrixView FilteredDeviations => forward.FilteredDeviations;

    /// <summary>Standard deviations given the period's own data too.</summary>
    public MatrixView UpdatedDeviations => forward.UpdatedDeviations;

    /// <summary>The covariance of the last period's states, given all data.</summary>
    public MatrixView FinalCovariance => forward.FinalCovariance;

    /// <summary>The Z along which that covariance is infinite. No rows if it is finite.</summary>
    public MatrixView FinalDirections => forward.FinalDirections;

    private int Periods => forward.Periods.Count;

    /// <summary>Of the states, given the data of so many periods, from none to all.</summary>
    public StateVariance StatesAfter(int periods) =>
        periods < Periods
            ? forward.Periods[periods].Before
            : new StateVariance(FinalCovariance, FinalDirections);

    /// <param name="data">Less their means, a row a period.</param>
    /// <param name="startMean">Of the states before the first period.</param>
    public StackedMeans Means(MatrixView data, MatrixView startMean)
    {
        StackedMeans means = new(
            Filtered: arena.Take(Periods, space.Size),
            Updated: arena.Take(Periods, space.Size),
            Smoothed: arena.Take(Periods, space.Size)
        );
        MatrixView surprises = Filter(data, startMean, means);
        Smooth(surprises, means);
        return means;
    }

    /// <summary>
    /// Standard deviations given all data, a row a period. NaN where a unit root that no
    /// observation sees leaves the variance infinite.
    /// </summary>
    /// <param name="covariances">
    /// Take, if given, the finite part of the variables' covariance in each period.
    /// </param>
    public MatrixView SmoothedDeviations(MatrixView[]? covariances = null)
    {
        MatrixView deviations = arena.Zeros(Periods, space.Size);
        ScoreVariance score = new(space);
        ArenaPosition temporaries = arena.Position;
        for (int t = Periods - 1; t >= 0; t--)
        {
            MatrixView covariance = covariances is null ? MatrixView.None : covariances[t];
            double[] variances = score.StepBack(t, forward.Periods[t], covariance);
            for (int j = 0; j < variances.Length; j++)
            {
                deviations[t, j] = Math.Sqrt(Math.Max(variances[j], 0));
            }

            arena.Position = temporaries;
        }

        BlankUnseen(deviations);
        return deviations;
    }

    /// <summary>Fills the filtered and updated means. Gives each v at its place in x.</summary>
    private MatrixView Filter(MatrixView data, MatrixView startMean, StackedMeans means)
    {
        MatrixView surprises = arena.Zeros(Periods, space.Core);
        MatrixView states = startMean;
        for (int t = 0; t < Periods; t++)
        {
            // m = s(t-1) T
            MatrixView predicted = means.Filtered.RowRange(t, 1);
            Dense.Multiply(predicted, states, space.Transition);

            MatrixView mean = means.Updated.RowRange(t, 1);
            Dense.Copy(mean, predicted);
            foreach (ScalarUpdate update in forward.Periods[t].Updates)
            {
                // m += v K
                double v = data[t, update.Index - space.States] - mean[0, update.Index];
                Dense.Add(mean, mean, v, update.Gain);
                surprises[t, update.Index] = v;
            }

            states = mean.ColumnRange(0, space.States);
        }

        return surprises;
    }

    /// <summary>Fills the smoothed means.</summary>
    private void Smooth(MatrixView surprises, StackedMeans means)
    {
        // The two rows are r0 and r1.
        MatrixView scores = arena.Zeros(2, space.Core);
        ArenaPosition temporaries = arena.Position;
        for (int t = Periods - 1; t >= 0; t--)
        {
            FilteredPeriod period = forward.Periods[t];
            foreach (ScalarUpdate update in period.Updates.Reverse())
            {
                AddObservation(scores, update, surprises[t, update.Index]);
            }

            // r T' is the score of the states before the period.
            MatrixView earlier = arena.Product(scores, space.Backward);
            MatrixView revision = Revision(earlier, period.Before);

            // smoothed x = m + (revision of s(t-1)) T + r0 noise
            MatrixView predicted = means.Filtered.RowRange(t, 1);
            MatrixView fromStates = arena.Product(predicted, 1, revision, space.Transition);
            MatrixView r0 = scores.RowRange(0, 1);
            Dense.Multiply(means.Smoothed.RowRange(t, 1), fromStates, 1, r0, space.Noise(t));

            Dense.Clear(scores);
            Dense.Copy(scores.ColumnRange(0, space.States), earlier);
            arena.Position = temporaries;
        }
    }

    /// <summary>
    /// Takes the scores back over one observation. Only its own entry changes: by
    /// <c>v / (F + k F*) - (K + K1 / k) r'</c>, which the code collects by powers of k.
    /// </summary>
    private static void AddObservation(MatrixView scores, ScalarUpdate update, double v)
    {
        Span<double> r0 = scores.Row(0);
        Span<double> r1 = scores.Row(1);
        ReadOnlySpan<double> gain = update.Gain.Row(0);
        if (update.IsDiffuse)
        {
            // r1 += v / F* - K1 r0' - K r1', and r0 -= K r0'
            double news =
                v / update.DiffuseVariance - Vectors.Dot(update.GainCorrection.Row(0), r0);
            r1[update.Index] += news - Vectors.Dot(gain, r1);
            r0[update.Index] -= Vectors.Dot(gain, r0);
        }
        else
        {
            // r1 -= K r1', and r0 += v / F - K r0'
            r1[update.Index] -= Vectors.Dot(gain, r1);
            r0[update.Index] += v / update.Variance - Vectors.Dot(gain, r0);
        }
    }

    /// <summary>What later data add to the mean of some states: <c>r0 P + r1 Z'Z</c>.</summary>
    private MatrixView Revision(MatrixView scores, StateVariance states)
    {
        MatrixView z = states.Directions;
        MatrixView revision = arena.Product(scores.RowRange(0, 1), states.Covariance);
        MatrixView alongDirections = arena.Product(scores.RowRange(1, 1), arena.Transpose(z));
        Dense.MultiplyAdd(revision, alongDirections, z);
        return revision;
    }

    /// <summary>No update touches the unseen directions. They move on as <c>Z T</c>.</summary>
    private void BlankUnseen(MatrixView deviations)
    {
        MatrixView states = forward.UnseenDirections;
        for (int t = 0; t < Periods; t++)
        {
            MatrixView directions = arena.Product(states, space.Transition);
            space.BlankInfinite(deviations.Row(t), directions);
            states = directions.ColumnRange(0, space.States);
        }
    }
}
