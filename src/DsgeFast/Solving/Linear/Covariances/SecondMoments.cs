using DsgeFast.Numerics;
using DsgeFast.Numerics.Kernels;

namespace DsgeFast.Solving.Linear.Covariances;

/// <summary>
/// The autocovariances of the variables x of a <see cref="Dynamics"/>. Those of filtered variables
/// come from <see cref="SpectrumIntegral"/>.
/// </summary>
/// <param name="Lagged"><c>Lagged[k][i, j] = cov(x_i(t-k), x_j(t))</c>.</param>
/// <param name="ByShock">Each shock's part (a row) of each variance (a column).</param>
internal sealed record SecondMoments(MatrixView[] Lagged, MatrixView ByShock)
{
    public IEnumerable<double> Variances =>
        Enumerable.Range(0, Lagged[0].Rows).Select(i => Math.Abs(Lagged[0][i, i]));

    /// <summary>Unfiltered. NaN for a variable that a unit root moves.</summary>
    public static SecondMoments Raw(Dynamics model, int lags, bool byShock)
    {
        Dynamics.StationaryLaw law = model.StationaryPart();
        Powers powers = model.PowersOf(law.A);
        MatrixView[] lagged = Autocovariances(model, law, powers, lags);
        MatrixView parts = byShock
            ? VariancesByShock(model, law, powers)
            : model.Arena.Zeros(0, model.P.Columns);
        SecondMoments moments = new(lagged, parts);
        moments.KeepOnly(law.IsStationary);
        return moments;
    }

    /// <summary>Makes NaN of every autocovariance of the other variables.</summary>
    public void KeepOnly(bool[] isStationary)
    {
        foreach (MatrixView covariance in Lagged)
        {
            BlankNonstationary(covariance, isStationary);
        }
    }

    /// <summary>From the states' covariance V (Hamilton, 1994, chapter 10).</summary>
    private static MatrixView[] Autocovariances(
        Dynamics model,
        Dynamics.StationaryLaw law,
        Powers powers,
        int lags
    )
    {
        Arena arena = model.Arena;
        MatrixView vp = arena.Product(model.Covariance(powers, law.B), model.P);

        // var x = Q'Q + P' V P
        MatrixView qq = arena.Product(model.Q.Transposed, model.Q);
        List<MatrixView> lagged = [arena.Product(qq, 1, model.P.Transposed, vp)];

        // G = cov(x(t), s(t)) = Q'B + P' V A
        MatrixView qb = arena.Product(model.Q.Transposed, law.B);
        MatrixView withStates = arena.Product(qb, 1, vp.Transposed, law.A);
        for (int k = 1; k <= lags; k++)
        {
            // cov(x(t-k), x(t)) = G A^(k-1) P
            lagged.Add(arena.Product(withStates, model.P));
            withStates = arena.Product(withStates, law.A);
        }

        return [.. lagged];
    }

    /// <summary>
    /// The diagonal of <c>P' V P + Q'Q</c> under each shock alone. The powers must have served for
    /// all shocks together: no new ones are then made, and each solution can give its memory back.
    /// </summary>
    private static MatrixView VariancesByShock(
        Dynamics model,
        Dynamics.StationaryLaw law,
        Powers powers
    )
    {
        Arena arena = model.Arena;
        MatrixView parts = arena.Zeros(law.B.Rows, model.P.Columns);
        ArenaPosition temporaries = arena.Position;
        for (int shock = 0; shock < parts.Rows; shock++)
        {
            MatrixView v = model.Covariance(powers, law.B.RowRange(shock, 1));
            double[] throughStates = Vectors.ColumnDots(model.P, arena.Product(v, model.P));
            for (int i = 0; i < parts.Columns; i++)
            {
                double onImpact = model.Q[shock, i] * model.Q[shock, i];
                parts[shock, i] = law.IsStationary[i] ? throughStates[i] + onImpact : double.NaN;
            }

            arena.Position = temporaries;
        }

        return parts;
    }

    private static void BlankNonstationary(MatrixView covariance, bool[] isStationary)
    {
        for (int i = 0; i < covariance.Rows; i++)
        {
            for (int j = 0; j < covariance.Columns; j++)
            {
                if (!isStationary[i] || !isStationary[j])
                {
                    covariance[i, j] = double.NaN;
                }
            }
        }
    }
}
