using DsgeFast.Numerics;
using DsgeFast.Numerics.Kernels;

namespace DsgeFast.Filtering.Smoothers;

/// <summary>
/// The backward pass for smoothed variances (Koopman and Durbin, 2000). It carries N, the variance
/// of the <see cref="Smoother"/>'s score, from the last period to the first.
/// </summary>
/// <remarks>
/// With k the diffuse variance, <c>N = N0 + N1 / k + N2 / k^2</c>. An observation, with the symbols
/// of <see cref="ScalarUpdate"/> and the unit row i that picks it out of x, takes N back to
/// <code>
/// L' N L + i'i / (F + k F*)        L = I - (K + K1 / k)' i
/// </code>
/// The code collects that by powers of k. Only the observation's row and column of N change.
/// </remarks>
internal sealed class ScoreVariance(StackedSpace space)
{
    private readonly Arena arena = space.Arena;
    private readonly MatrixView n0 = space.Arena.Zeros(space.Core, space.Core);
    private readonly MatrixView n1 = space.Arena.Zeros(space.Core, space.Core);
    private readonly MatrixView n2 = space.Arena.Zeros(space.Core, space.Core);

    /// <summary>Takes N back over a period, and gives the smoothed variances of its x.</summary>
    /// <param name="t">The period.</param>
    /// <param name="period">What the forward pass kept of it.</param>
    /// <param name="covariance">Takes the smoothed covariance of the variables, if given.</param>
    public double[] StepBack(int t, FilteredPeriod period, in MatrixView covariance)
    {
        // N1 and N2 are zero in the periods after the last diffuse direction was seen.
        bool hasDirections = period.Before.Directions.Rows > 0;
        foreach (ScalarUpdate update in period.Updates.Reverse())
        {
            if (update.IsDiffuse)
            {
                AddDiffuse(update);
            }
            else
            {
                AddOrdinary(update, hasDirections);
            }
        }

        double[] variances = SmoothedVariances(t, period.Before);
        if (covariance.Exists)
        {
            FillCovariance(covariance, t, period.Before);
        }

        MoveToPreviousPeriod(n0);
        if (hasDirections)
        {
            MoveToPreviousPeriod(n1);
            MoveToPreviousPeriod(n2);
        }

        return variances;
    }

    /// <summary>With <c>L0 = I - K'i</c>, each N becomes <c>L0' N L0</c>.</summary>
    private void AddOrdinary(ScalarUpdate update, bool hasDirections)
    {
        if (hasDirections)
        {
            Apply(Through(n2, update), n2, update.Index);
            Apply(Through(n1, update), n1, update.Index);
        }

        // N0 also gains i'i / F.
        Change change = Through(n0, update);
        change.Corner += 1 / update.Variance;
        Apply(change, n0, update.Index);
    }

    /// <summary>
    /// With also <c>L1 = -K1'i</c>. Each term needs the old values of those below.
    /// </summary>
    private void AddDiffuse(ScalarUpdate update)
    {
        double diffuse = update.DiffuseVariance;
        MatrixView k1 = update.GainCorrection.ColumnRange(0, space.Core);
        MatrixView k1n0 = arena.Product(k1, n0);
        MatrixView k1n1 = arena.Product(k1, n1);

        // N2 = L0' N2 L0 + L1' N1 L0 + L0' N1 L1 + L1' N0 L1 - i'i F / F*^2
        double own = Vectors.Dot(k1n0.Row(0), k1.Row(0)) - update.Variance / (diffuse * diffuse);
        Apply(WithCrossTerms(n2, update, k1n1, own), n2, update.Index);

        // N1 = L0' N1 L0 + L1' N0 L0 + L0' N0 L1 + i'i / F*
        Apply(WithCrossTerms(n1, update, k1n0, own: 1 / diffuse), n1, update.Index);

        // N0 = L0' N0 L0
        Apply(Through(n0, update), n0, update.Index);
    }

    /// <summary><c>L0' N L0</c> has the border <c>K N</c> and the corner <c>K N K'</c>.</summary>
    private Change Through(MatrixView n, ScalarUpdate update)
    {
        MatrixView gain = update.Gain.ColumnRange(0, space.Core);
        MatrixView border = arena.Product(gain, n);
        return new Change(border, Vectors.Dot(border.Row(0), gain.Row(0)));
    }

    /// <summary>
    /// <c>L0' N L0 + L1' M L0 + L0' M L1 + own i'i</c>, given the row <c>cross = K1 M</c>. The
    /// middle terms have that row as their border, and the corner <c>2 K1 M K'</c>.
    /// </summary>
    private Change WithCrossTerms(MatrixView n, ScalarUpdate update, MatrixView cross, double own)
    {
        MatrixView gain = update.Gain.ColumnRange(0, space.Core);
        Change change = Through(n, update);
        change.Corner += 2 * Vectors.Dot(cross.Row(0), gain.Row(0)) + own;
        Dense.Add(change.Border, change.Border, 1, cross);
        return change;
    }

    private static void Apply(Change change, MatrixView n, int index)
    {
        for (int j = 0; j < n.Rows; j++)
        {
            n[index, j] -= change.Border[0, j];
            n[j, index] -= change.Border[0, j];
        }

        n[index, index] += change.Corner;
    }

    /// <summary>
    /// The diagonal of <c>P - P N0 P - P* N1 P - P N1 P* - P* N2 P*</c>, where <c>P + k P*</c> is
    /// the covariance of x given the earlier periods.
    /// </summary>
    private double[] SmoothedVariances(int t, StateVariance before)
    {
        (MatrixView p, double[] variances) = space.Predict(t, before.Covariance);
        Vectors.Add(variances, -1, Diagonal(p, n0, p));
        if (before.Directions.Rows > 0)
        {
            MatrixView diffuse = DiffusePart(before);
            Vectors.Add(variances, -2, Diagonal(diffuse, n1, p));
            Vectors.Add(variances, -1, Diagonal(diffuse, n2, diffuse));
        }

        return variances;
    }

    /// <summary>The variables' whole block of the same matrix.</summary>
    private void FillCovariance(MatrixView covariance, int t, StateVariance before)
    {
        MatrixView p = space.OfVariables(space.Predict(t, before.Covariance).Covariance);
        Dense.Copy(covariance, space.PredictVariables(t, before.Covariance));
        Subtract(p, n0, p);
        if (before.Directions.Rows > 0)
        {
            MatrixView diffuse = space.OfVariables(DiffusePart(before));
            Subtract(diffuse, n1, p);
            Subtract(p, n1, diffuse);
            Subtract(diffuse, n2, diffuse);
        }

        void Subtract(MatrixView left, MatrixView n, MatrixView right) =>
            Dense.Multiply(covariance, covariance, -1, left.Transposed, arena.Product(n, right));
    }

    /// <summary><c>P* = (Z T)'(Z T)</c>, on the core's rows.</summary>
    private MatrixView DiffusePart(StateVariance before)
    {
        MatrixView z = arena.Product(before.Directions, space.Transition);
        return arena.Product(z.ColumnRange(0, space.Core).Transposed, z);
    }

    /// <summary>The diagonal of <c>left' N right</c>.</summary>
    private double[] Diagonal(MatrixView left, MatrixView n, MatrixView right) =>
        Vectors.ColumnDots(left, arena.Product(n, right));

    /// <summary>N becomes <c>T N T'</c> for the states, and zero for the observations.</summary>
    private void MoveToPreviousPeriod(MatrixView n)
    {
        MatrixView nt = arena.Product(n, space.Backward);
        MatrixView earlier = arena.Product(space.Backward.Transposed, nt);
        Dense.Clear(n);
        Dense.Copy(n.Block(0, space.States, 0, space.States), earlier);
    }

    /// <summary>The change <c>-i' Border - Border' i + Corner i'i</c> in one N.</summary>
    private record struct Change(MatrixView Border, double Corner);
}
