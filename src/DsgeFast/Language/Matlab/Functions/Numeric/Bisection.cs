namespace DsgeFast.Language.Matlab.Functions.Numeric;

/// <summary>
/// A root of f in one variable, by halving an interval over which f changes its sign (Judd, 1998,
/// Numerical Methods in Economics, section 5.1).
/// </summary>
internal sealed class Bisection(Func<double, double> f)
{
    /// <summary>
    /// The search starts at the guess's size over this; a guess of 0 counts as 1.
    /// </summary>
    private const double FirstReachDivisor = 50;

    private const double WidestReach = 1e12;

    /// <summary>Ends the approach to a root at zero, where doubles lie ever closer.</summary>
    private const double NarrowestInterval = 1e-300;

    /// <summary>Looks to both sides of the guess, each time sqrt(2) times as far.</summary>
    public double Near(double guess)
    {
        double low = guess;
        double high = guess;
        double size = guess == 0 ? 1 : Math.Abs(guess);
        double reach = size / FirstReachDivisor;
        while (!ChangesSign(low, high))
        {
            if (reach > WidestReach)
            {
                throw NoChangeOfSign();
            }

            bool isBelow = ChangesSign(guess - reach, guess);
            low = isBelow ? guess - reach : guess;
            high = isBelow ? guess : guess + reach;
            reach *= Math.Sqrt(2);
        }

        return Halve(low, high);
    }

    public double Between(double low, double high)
    {
        if (!ChangesSign(low, high))
        {
            throw NoChangeOfSign();
        }

        return Halve(low, high);
    }

    /// <summary>The product of the values themselves could underflow.</summary>
    private bool ChangesSign(double low, double high) => Sign(f(low)) * Sign(f(high)) <= 0;

    private static double Sign(double y) => double.IsNaN(y) ? y : Math.Sign(y);

    /// <summary>Goes on until the ends are neighbouring doubles. f keeps its sign at low.</summary>
    private double Halve(double low, double high)
    {
        double atLow = f(low);
        double atHigh = f(high);
        while (atLow != 0 && Math.Abs(high - low) > NarrowestInterval)
        {
            double middle = (low + high) / 2;
            if (middle == low || middle == high)
            {
                break;
            }

            double atMiddle = f(middle);
            if (double.IsNaN(atMiddle))
            {
                throw new MatlabException("the function is not a real number within the interval");
            }

            if (atMiddle * Math.Sign(atLow) > 0)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        // The sign also changes across a pole.
        if (Math.Abs(f(low)) > Math.Max(Math.Abs(atLow), Math.Abs(atHigh)))
        {
            throw new MatlabException("the function changes its sign at a pole, and not at a root");
        }

        return low;
    }

    private static MatlabException NoChangeOfSign() => new("the function does not change its sign");
}
