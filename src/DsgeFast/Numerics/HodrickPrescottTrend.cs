namespace DsgeFast.Numerics;

/// <summary>The trend of Hodrick and Prescott (1997), for a series that may have gaps.</summary>
/// <remarks>
/// With y the series, and w(t) = 1 where it is observed and 0 elsewhere, the trend g minimises
/// <code>sum w(t) (y(t) - g(t))^2 + lambda sum (g(t) - 2 g(t+1) + g(t+2))^2.</code>
/// So A g = W y, with A = W + lambda D'D and D the matrix of second differences. A is positive
/// definite with two bands on each side of its diagonal, so elimination needs no pivoting.
/// </remarks>
internal static class HodrickPrescottTrend
{
    /// <summary>
    /// The bands above the diagonal. As many spare rows at the end let the last periods be
    /// treated like the others.
    /// </summary>
    private const int Bands = 2;

    /// <summary>The entries of a row of D.</summary>
    private static readonly double[] SecondDifference = [1, -2, 1];

    /// <param name="y">NaN at the gaps.</param>
    /// <param name="lambda">The smoothing parameter.</param>
    public static double[] Solve(double[] y, double lambda)
    {
        int n = y.Length;
        double[,] a = Assemble(y, lambda);

        // g starts as W y, and is turned into the solution in place.
        double[] g = new double[n + Bands];
        for (int t = 0; t < n; t++)
        {
            g[t] = double.IsNaN(y[t]) ? 0 : y[t];
        }

        Eliminate(a, g, n);

        // Back substitution:
        // g(t) = (g(t) - A(t, t+1) g(t+1) - A(t, t+2) g(t+2)) / A(t, t)
        for (int t = n - 1; t >= 0; t--)
        {
            g[t] = (g[t] - a[t, 1] * g[t + 1] - a[t, 2] * g[t + 2]) / a[t, 0];
        }

        return g[..n];
    }

    /// <summary>A = W + lambda D'D. It is symmetric, and a[t, k] holds A(t, t+k).</summary>
    private static double[,] Assemble(double[] y, double lambda)
    {
        int n = y.Length;
        double[,] a = new double[n + Bands, 1 + Bands];
        for (int t = 0; t < n; t++)
        {
            a[t, 0] = double.IsNaN(y[t]) ? 0 : 1;
        }

        // Row t of D, which is d from column t on, adds lambda d(i) d(j) to A(t+i, t+j).
        for (int t = 0; t + Bands < n; t++)
        {
            for (int i = 0; i <= Bands; i++)
            {
                for (int j = i; j <= Bands; j++)
                {
                    a[t + i, j - i] += lambda * SecondDifference[i] * SecondDifference[j];
                }
            }
        }

        return a;
    }

    /// <summary>Gaussian elimination, which leaves A upper triangular.</summary>
    private static void Eliminate(double[,] a, double[] g, int n)
    {
        for (int t = 0; t < n; t++)
        {
            // Row t+1 less A(t, t+1) / A(t, t) times row t.
            double first = a[t, 1] / a[t, 0];
            a[t + 1, 0] -= first * a[t, 1];
            a[t + 1, 1] -= first * a[t, 2];
            g[t + 1] -= first * g[t];

            // Row t+2 less A(t, t+2) / A(t, t) times row t.
            double second = a[t, 2] / a[t, 0];
            a[t + 2, 0] -= second * a[t, 2];
            g[t + 2] -= second * g[t];
        }
    }
}
