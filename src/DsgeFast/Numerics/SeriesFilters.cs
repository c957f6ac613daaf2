namespace DsgeFast.Numerics;

/// <summary>Filters of a series without gaps. A NaN spreads to all that depends on it.</summary>
internal static class SeriesFilters
{
    /// <summary>
    /// The variance of the first state, for that of the cycle at 1. It is Dynare's.
    /// </summary>
    private const double VagueVariance = 1e5;

    /// <summary>A band that reaches past this period is taken to have no upper end.</summary>
    private const double EndlessPeriod = 1000;

    /// <summary>The trend of Hodrick and Prescott (1997).</summary>
    public static double[] TwoSidedTrend(double[] y, double lambda) =>
        Array.Exists(y, double.IsNaN)
            ? Array.ConvertAll(y, _ => double.NaN)
            : HodrickPrescottTrend.Solve(y, lambda);

    /// <summary>
    /// The same trend from the data up to each period (Stock and Watson, 1999), by the Kalman
    /// filter of <c>y(t) = g(t) + c(t)</c> and <c>g(t+1) = 2 g(t) - g(t-1) + e(t)</c>, with var c =
    /// 1 and var e = 1 / lambda. It needs two periods, from which it extrapolates its start.
    /// </summary>
    public static double[] OneSidedTrend(double[] y, double lambda)
    {
        // The state is (g(t), g(t-1)). Its variances are p and r, and its covariance is q.
        double level = 2 * y[0] - y[1];
        double lagged = 3 * y[0] - 2 * y[1];
        double p = VagueVariance;
        double q = 0;
        double r = VagueVariance;
        double[] trend = new double[y.Length];
        for (int t = 0; t < y.Length; t++)
        {
            // Update by y(t), whose forecast error has the variance f.
            double f = p + 1;
            double error = y[t] - level;
            trend[t] = level + p / f * error;
            double laggedTrend = lagged + q / f * error;
            double laggedVariance = r - q * q / f;
            double covariance = q / f;
            double variance = p / f;

            // Predict (2 g(t) - g(t-1) + e(t), g(t)).
            level = 2 * trend[t] - laggedTrend;
            lagged = trend[t];
            p = 4 * variance - 4 * covariance + laggedVariance + 1 / lambda;
            q = 2 * variance - covariance;
            r = variance;
        }

        return trend;
    }

    /// <summary>
    /// The cycles with periods from the shortest to the longest, by the moving average of Baxter
    /// and King (1999). So many periods as it has leads are lost at each end.
    /// </summary>
    public static double[] BandPass(double[] y, double shortest, double longest, int leads)
    {
        // The ideal filter has b(0) = (high - low) / pi, b(k) = (sin k high - sin k low) / (k pi).
        double high = 2 * Math.PI / shortest;
        double low = 2 * Math.PI / longest;
        double[] b = [.. Enumerable.Range(-leads, 2 * leads + 1).Select(Ideal)];

        // Cut off, its weights are moved to give the ideal gain at frequency zero.
        double gain = longest > EndlessPeriod ? 1 : 0;
        double shift = (gain - b.Sum()) / b.Length;
        return [.. Enumerable.Range(0, Math.Max(y.Length - 2 * leads, 0)).Select(Average)];

        double Ideal(int k) =>
            k == 0
                ? (high - low) / Math.PI
                : (Math.Sin(k * high) - Math.Sin(k * low)) / (k * Math.PI);

        double Average(int start) => b.Select((weight, k) => (weight + shift) * y[start + k]).Sum();
    }
}
