using DsgeFast.Numerics.Kernels;
using MathNet.Numerics.Integration;

namespace DsgeFast.Solving.Linear.Covariances;

/// <summary>
/// The autocovariances of filtered variables, by integrating their spectrum (Hamilton, 1994,
/// chapter 10) with Gauss-Legendre rules on ever finer panels.
/// </summary>
/// <remarks>
/// With the filter's gain g, zero outside two frequencies, and
/// <c>H = X + i Y</c> the <see cref="TransferFunction"/>:
/// <code>
/// cov(x(t-k), x(t)) = integral from low to high of g(w)^2 / pi (E cos kw + O sin kw) dw
/// E = X'X + Y'Y        O = Y'X - X'Y
/// </code>
/// </remarks>
internal sealed class SpectrumIntegral(
    Dynamics model,
    int lags,
    double low,
    double high,
    Func<double, double> gain
)
{
    private const int NodesInPanel = 32;
    private const int FewestPanels = 3;
    private const int MostDoublings = 7;

    /// <summary>A variance has settled when finer panels move it by less than this share.</summary>
    private const double Tolerance = 1e-8;

    /// <summary>A change below this share of the largest variance is rounding error.</summary>
    private const double Negligible = 1e-20;

    private readonly Arena arena = model.Arena;

    /// <summary>
    /// Doubles the number of panels until the variances settle. One that never does, as where the
    /// filter lets a unit root through, is NaN.
    /// </summary>
    public SecondMoments Converge()
    {
        int panels = FirstPanels();
        SecondMoments moments = Integrate(panels);
        bool[] hasSettled = [false];
        for (int doubling = 0; doubling < MostDoublings && hasSettled.Contains(false); doubling++)
        {
            panels *= 2;
            SecondMoments coarse = moments;
            moments = Integrate(panels);
            hasSettled = HaveSettled([.. coarse.Variances], [.. moments.Variances]);
        }

        moments.KeepOnly(hasSettled);
        return moments;
    }

    /// <summary>
    /// The variances say nothing of <c>cos kw</c> at long lags. A panel's rule follows that while
    /// k times the panel's half-width is below the number of nodes. After the first doubling no
    /// half-width is above <c>(high - low) / (2 panels)</c>.
    /// </summary>
    private int FirstPanels()
    {
        double needed = lags * (high - low) / (2 * NodesInPanel);
        return Math.Max(FewestPanels, (int)Math.Ceiling(needed));
    }

    private static bool[] HaveSettled(double[] coarse, double[] fine)
    {
        double noise = Negligible * fine.DefaultIfEmpty().Max();
        return [.. Enumerable.Range(0, fine.Length).Select(HasSettled)];

        bool HasSettled(int i) => Math.Abs(coarse[i] - fine[i]) <= Tolerance * fine[i] + noise;
    }

    private SecondMoments Integrate(int panels)
    {
        int count = model.P.Columns;
        MatrixView[] lagged = new MatrixView[lags + 1];
        for (int lag = 0; lag <= lags; lag++)
        {
            lagged[lag] = arena.Zeros(count, count);
        }

        SecondMoments sums = new(lagged, ByShock: arena.Zeros(model.Q.Rows, count));
        ArenaPosition temporaries = arena.Position;
        for (int panel = 0; panel < panels; panel++)
        {
            GaussLegendreRule rule = new(
                Edge(panel, panels),
                Edge(panel + 1, panels),
                NodesInPanel
            );
            foreach ((double frequency, double width) in rule.Abscissas.Zip(rule.Weights))
            {
                AddFrequency(sums, frequency, width);
                arena.Position = temporaries;
            }
        }

        return sums;
    }

    /// <summary>Panels are narrower at low frequencies, where persistent variables peak.</summary>
    private double Edge(int panel, int panels) =>
        low + (high - low) * Math.Pow((double)panel / panels, 2);

    private void AddFrequency(SecondMoments sums, double frequency, double width)
    {
        double weight = width * Math.Pow(gain(frequency), 2) / Math.PI;
        (MatrixView x, MatrixView y) = TransferFunction.At(model, frequency);

        // E = X'X + Y'Y and O = Y'X - X'Y
        MatrixView even = arena.Product(arena.Product(x.Transposed, x), 1, y.Transposed, y);
        MatrixView odd = arena.Product(arena.Product(y.Transposed, x), -1, x.Transposed, y);
        for (int lag = 0; lag <= lags; lag++)
        {
            MatrixView sum = sums.Lagged[lag];
            Dense.Add(sum, sum, weight * Math.Cos(lag * frequency), even);
            Dense.Add(sum, sum, weight * Math.Sin(lag * frequency), odd);
        }

        // A shock's part of a variable's spectrum is its entry of |H|^2.
        MatrixView power = arena.Tabulate(x.Rows, x.Columns, (shock, i) =>
            x[shock, i] * x[shock, i] + y[shock, i] * y[shock, i]
        );
        Dense.Add(sums.ByShock, sums.ByShock, weight, power);
    }
}
