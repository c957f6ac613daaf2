using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace DsgeFast.Language.Matlab.Functions.Numeric;

/// <summary>
/// Local minima of a function of plain numbers, as far as its values can tell them.
/// </summary>
internal sealed class Minimiser(Func<double[], double> f)
{
    private const int MostIterations = 20_000;
    private const int MostRestarts = 10;

    /// <summary>Each leaves 0.618 of the interval, so these leave 2e-17 of it.</summary>
    private const int Sections = 80;

    /// <summary>Relative, for the values of f.</summary>
    private const double Tolerance = 1e-14;

    /// <summary>Stands for NaN and Inf, which the simplex cannot compare.</summary>
    private const double Huge = 1e300;

    /// <summary>A search that gets so far from its start has run off.</summary>
    private const double FarAway = 1e12;

    /// <summary>By golden sections (Kiefer, 1953).</summary>
    public double Between(double low, double high)
    {
        double share = (3 - Math.Sqrt(5)) / 2;
        double x = low + share * (high - low);
        double atX = Value([x]);
        for (int step = 0; step < Sections; step++)
        {
            // The new point goes into the longer side.
            double other = high - x > x - low ? x + share * (high - x) : x - share * (x - low);
            double atOther = Value([other]);
            if (atOther < atX)
            {
                (x, other) = (other, x);
                atX = atOther;
            }

            // The worse point becomes an end.
            low = other < x ? other : low;
            high = other > x ? other : high;
        }

        return x;
    }

    /// <summary>
    /// By the simplex of Nelder and Mead (1965), started anew until that gains nothing.
    /// </summary>
    public double[] Near(double[] guess)
    {
        double[] x = guess;
        double reach = FarAway * (1 + guess.Max(Math.Abs));
        for (int restart = 0; restart < MostRestarts; restart++)
        {
            double before = Value(x);
            x = Simplex(x);
            if (!x.All(item => Math.Abs(item) < reach))
            {
                break;
            }

            if (before - Value(x) <= Tolerance * (1 + Math.Abs(before)))
            {
                return x;
            }
        }

        throw NotFound();
    }

    private static MatlabException NotFound() =>
        new("no minimum was found from this starting point");

    private double Value(double[] x)
    {
        double y = f(x);
        return double.IsNaN(y) ? Huge : Math.Clamp(y, -Huge, Huge);
    }

    /// <summary>The first simplex is MATLAB's: 5% of each item, or 0.00025 for a zero.</summary>
    private double[] Simplex(double[] start)
    {
        Vector<double> x = Vector<double>.Build.Dense(start);
        Vector<double> edges = x.Map(item => item == 0 ? 0.00025 : 0.05 * item, Zeros.Include);
        IObjectiveFunction objective = ObjectiveFunction.Value(point => Value([.. point]));
        try
        {
            return
            [
                .. NelderMeadSimplex
                    .Minimum(objective, x, edges, Tolerance, MostIterations)
                    .MinimizingPoint,
            ];
        }
        catch (MaximumIterationsException)
        {
            throw NotFound();
        }
    }
}
