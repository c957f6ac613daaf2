using DsgeFast.Numerics.Symbolic;
using MathNet.Numerics.Integration;
using static DsgeFast.Language.Matlab.Term;

namespace DsgeFast.Language.Matlab.Functions.Numeric;

/// <summary>
/// The integral of f by Gauss-Legendre rules on intervals that are halved until two rules agree.
/// Traced formulas keep these intervals, and hold wherever the rules still agree.
/// </summary>
/// <param name="math">The arithmetic.</param>
/// <param name="f">From a row of points to their values.</param>
internal sealed class Quadrature(Arithmetic math, Func<Matrix, Matrix> f)
{
    private const int Points = 15;
    private const int FirstPieces = 10;
    private const int MostPieces = 400;

    /// <summary>These two are relative to the integral of |f|.</summary>
    private const double Tolerance = 1e-11;
    private const double LooseTolerance = 1e-7;

    private readonly GaussLegendreRule rule = new(0, 1, Points);

    public Term Between(Term a, Term b)
    {
        if (double.IsNaN(a.Number) || double.IsNaN(b.Number))
        {
            return a + b;
        }

        if (a.Number == b.Number && a.Is(b))
        {
            return 0;
        }

        List<Piece> pieces = [];
        for (double k = 0; k < FirstPieces; k++)
        {
            pieces.Add(Integrate(a, b, k / FirstPieces, (k + 1) / FirstPieces));
        }

        // A NaN is never within the tolerance.
        while (!(pieces.Sum(piece => piece.Error.Number) <= Tolerance * Size(pieces)))
        {
            if (pieces.Count >= MostPieces || !double.IsFinite(Size(pieces)))
            {
                throw new MatlabException("the integral does not converge");
            }

            Piece worst = pieces.MaxBy(piece => piece.Error.Number);
            double middle = (worst.Start + worst.End) / 2;
            pieces.Remove(worst);
            pieces.Add(Integrate(a, b, worst.Start, middle));
            pieces.Add(Integrate(a, b, middle, worst.End));
        }

        Term error = Sum(pieces.Select(piece => piece.Error));
        Term size = Sum(pieces.Select(piece => Abs(piece.Area)));
        math.Require(Apply(Operation.LessOrEqual, error, LooseTolerance * size));
        return Sum(pieces.Select(piece => piece.Area));
    }

    private static double Size(List<Piece> pieces) =>
        pieces.Sum(piece => Math.Abs(piece.Area.Number));

    private Piece Integrate(Term a, Term b, double start, double end)
    {
        double middle = (start + end) / 2;
        Term halves = Area(a, b, start, middle) + Area(a, b, middle, end);
        return new Piece(start, end, halves, Abs(halves - Area(a, b, start, end)));
    }

    /// <summary>The rule for f(x(t)) x'(t), over a part of 0 &lt; t &lt; 1.</summary>
    private Term Area(Term a, Term b, double start, double end)
    {
        double width = end - start;
        Node[] nodes = Array.ConvertAll(rule.Abscissas, t => NodeAt(a, b, start + width * t));
        Term[] values = math.Terms(f(Matrix.Of(1, Points, (_, k) => nodes[k].X)));
        if (values.Length != Points)
        {
            throw MatlabException.Raised("the integrand must give a value for each point of a row");
        }

        return Sum(
            values.Select((value, k) => value * nodes[k].Slope * (width * rule.GetWeight(k)))
        );
    }

    /// <summary>
    /// u = 3 t^2 - 2 t^3 crowds the points at the ends, which weakens a singularity there
    /// (Shampine, 2008). Towards an infinite end the distance is u / (1 - u).
    /// </summary>
    private static Node NodeAt(Term a, Term b, double t)
    {
        double u = t * t * (3 - 2 * t);
        double v = (1 - t) * (1 - t) * (1 + 2 * t);
        double du = 6 * t * (1 - t);
        double up = Math.Sign(b.Number - a.Number);
        return (double.IsFinite(a.Number), double.IsFinite(b.Number)) switch
        {
            (true, true) => new Node(a * v + b * u, (b - a) * du),
            (true, false) => new Node(a + up * u / v, up * du / (v * v)),
            (false, true) => new Node(b - up * v / u, up * du / (u * u)),
            _ => new Node(up * (u / v - v / u), up * du * (1 / (v * v) + 1 / (u * u))),
        };
    }

    private readonly record struct Node(Term X, Term Slope);

    private readonly record struct Piece(double Start, double End, Term Area, Term Error);
}
