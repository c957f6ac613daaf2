using System.Runtime.CompilerServices;
using DsgeFast.Estimation.Priors;
using DsgeFast.Modeling;
using DsgeFast.Numerics;
using MathNet.Numerics;

namespace DsgeFast.Estimation;

/// <summary>
/// The prior of one parameter, from its mean and standard deviation as Dynare defines them. Each
/// family in <c>Priors/</c> states its density, and how its parameters follow from those moments.
/// </summary>
/// <remarks>
/// A new family also needs a <see cref="PriorShape"/> with its keyword, a line in <c>Of</c>,
/// and its name in <see cref="Storage.RunIdentity"/>.
/// </remarks>
internal abstract class PriorDistribution
{
    /// <summary>
    /// Dynare's default for <c>prior_trunc</c>. A tail of no more mass counts as none.
    /// </summary>
    public const double NegligibleTail = 1e-10;

    /// <summary>A shape this close to 1 is 1, since it follows from rounded moments.</summary>
    protected const double ShapeRounding = 1e-9;

    // The logs of the least and the most that a family's shape can be.
    private const double LeastLogShape = -60;
    private const double MostLogShape = 18;

    /// <summary>Enough to narrow that range to the last bit.</summary>
    private const int ShapeHalvings = 62;

    /// <summary>A family sets whichever of these it has otherwise.</summary>
    protected PriorDistribution(StatedPrior stated)
    {
        Lower = stated.Lower;
        Upper = stated.Upper;
        Mean = stated.Mean;
        Spread = Math.Min(stated.Deviation, stated.Excess);
    }

    /// <summary>Another distribution's moments, on a narrower support.</summary>
    protected PriorDistribution(PriorDistribution whole, double lower, double upper)
    {
        Lower = lower;
        Upper = upper;
        Mean = whole.Mean;
        Spread = whole.Spread;
    }

    public double Lower { get; protected init; }

    public double Upper { get; protected init; }

    /// <summary>As the file states it, before bounds cut the density off.</summary>
    public double Mean { get; protected init; }

    /// <summary>
    /// The standard deviation. That of a skewed family may be infinite, so it counts for no more
    /// than the mean's distance from the lower end.
    /// </summary>
    public double Spread { get; protected init; }

    /// <summary>
    /// Whether a bound cuts the density off. Unless a family says otherwise, the lower end only
    /// shifts it.
    /// </summary>
    public virtual bool IsCut => double.IsFinite(Upper);

    /// <summary>The family's own two parameters, in the order of Dynare's p6 and p7.</summary>
    public abstract (double First, double Second) Hyperparameters { get; }

    /// <summary>Where the density is largest; NaN where that is at both ends.</summary>
    public abstract double Mode { get; }

    public virtual bool IsInfiniteAtLower => false;

    public virtual bool IsInfiniteAtUpper => false;

    /// <summary>Whether the density is positive at the ends of the support themselves.</summary>
    protected bool IncludesEnds { get; init; }

    /// <summary>The log of the factor that makes the uncut density integrate to 1.</summary>
    protected double LogConstant { get; init; }

    /// <exception cref="InputException">No density of the family has those moments.</exception>
    public static PriorDistribution Of(EstimatedParameter parameter)
    {
        if (parameter.Prior is not { HasIdleFourth: true } given)
        {
            return Of(new StatedPrior(parameter));
        }

        // Dynare passes over this fourth number. Where it cuts off nothing, it can stay as an end
        // of the support, which is what the coordinates of stored chains rest on.
        PriorSpecification uncut = given with { Fourth = double.NaN };
        PriorDistribution whole = Of(new StatedPrior(parameter with { Prior = uncut }));
        bool cutsNothing = whole.MassAbove(given.Fourth) <= NegligibleTail;
        return cutsNothing ? Of(new StatedPrior(parameter)) : whole;
    }

    /// <summary>Any fourth number ends its support.</summary>
    public static PriorDistribution Of(StatedPrior stated)
    {
        if (stated.Shape == PriorShape.Uniform)
        {
            return new UniformPrior(stated);
        }

        stated.RequirePossibleMoments();
        return stated.Shape switch
        {
            PriorShape.Normal => new NormalPrior(stated),
            PriorShape.Beta => new BetaPrior(stated),
            PriorShape.Gamma => new GammaPrior(stated),
            PriorShape.Weibull => new WeibullPrior(stated),
            PriorShape.InverseGamma1 => new InverseGamma1Prior(stated),
            PriorShape.InverseGamma2 => new InverseGamma2Prior(stated),
            _ => throw new ArgumentOutOfRangeException(nameof(stated)),
        };
    }

    /// <summary>Of the density as it is before bounds cut it off.</summary>
    public abstract double MassBelow(double x);

    /// <summary>Likewise. It is not taken from 1, so that a small tail keeps its digits.</summary>
    public abstract double MassAbove(double x);

    /// <summary>The support without a tail of this mass at each end.</summary>
    public (double Lower, double Upper) WithoutTails(double mass)
    {
        if (mass == 0)
        {
            return (Lower, Upper);
        }

        double lower = FirstWhere(x => MassBelow(x) >= mass);
        double upper = FirstWhere(x => MassAbove(x) <= mass);
        return (lower, upper);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LogDensity(double x)
    {
        bool isInside = IncludesEnds ? x >= Lower && x <= Upper : x > Lower && x < Upper;
        return isInside ? LogConstant + LogKernel(x) : double.NegativeInfinity;
    }

    /// <summary>The derivative of <see cref="LogDensity"/>.</summary>
    public abstract double Slope(double x);

    /// <summary>It may fall outside bounds that only cut the density off.</summary>
    public abstract double Draw(RandomStream random);

    /// <summary>The part of the log density that depends on x, inside the support.</summary>
    protected abstract double LogKernel(double x);

    /// <summary>The distance of x above the lower end, or zero.</summary>
    protected double Excess(double x) => Math.Max(x - Lower, 0);

    /// <summary>The mass below y of a gamma distribution with this shape and unit scale.</summary>
    protected static double GammaBelow(double shape, double y) =>
        y > FarTail(shape) ? 1 : SpecialFunctions.GammaLowerRegularized(shape, y);

    protected static double GammaAbove(double shape, double y) =>
        y > FarTail(shape) ? 0 : SpecialFunctions.GammaUpperRegularized(shape, y);

    /// <summary>The positive root of a rising function, by bisection of its logarithm.</summary>
    protected static double SolveForShape(Func<double, double> rising)
    {
        (double logRoot, _) = Bisection.Narrow(LeastLogShape, MostLogShape, ShapeHalvings, IsBelow);
        return Math.Exp(logRoot);

        bool IsBelow(double logShape) => rising(Math.Exp(logShape)) < 0;
    }

    /// <summary>Beyond this a gamma distribution's mass underflows.</summary>
    private static double FarTail(double shape) => 1000 + 10 * shape;

    /// <summary>
    /// The least point of the support from which on a condition holds, or else its upper end. A
    /// quantile may be of any size, so the bisection halves the count of doubles between its ends.
    /// </summary>
    private double FirstWhere(Func<double, bool> holds)
    {
        if (holds(Lower))
        {
            return Lower;
        }

        long low = Rank(Lower);
        long high = Rank(Upper);
        while (low + 1 < high)
        {
            long middle = (long)(((Int128)low + high) / 2);
            if (holds(OfRank(middle)))
            {
                high = middle;
            }
            else
            {
                low = middle;
            }
        }

        return OfRank(high);

        static long Rank(double x) => Math.Sign(x) * BitConverter.DoubleToInt64Bits(Math.Abs(x));

        static double OfRank(long rank) =>
            Math.Sign(rank) * BitConverter.Int64BitsToDouble(Math.Abs(rank));
    }
}
