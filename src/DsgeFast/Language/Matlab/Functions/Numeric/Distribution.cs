using DsgeFast.Numerics;
using DsgeFast.Numerics.Symbolic;
using static DsgeFast.Language.Matlab.Term;

namespace DsgeFast.Language.Matlab.Functions.Numeric;

/// <summary>A distribution with its parameters, as MATLAB defines it.</summary>
internal abstract record Distribution
{
    /// <summary>What one value of an incomplete gamma or beta function counts as work.</summary>
    private const int SeriesCost = 200;

    public abstract bool IsValid { get; }

    public virtual bool CanDraw => IsValid;

    public abstract Term Density(Term x);

    /// <summary>The probability below x, or above it.</summary>
    public abstract Term Tail(Term x, bool isUpper);

    /// <summary>For a p from 0 to 1, and NaN for any other.</summary>
    public abstract Term Quantile(Term p);

    public virtual double Draw(RandomStream random) => Quantile(random.Uniform()).Number;

    /// <summary>The x, from 0 to the highest, with the probability p below it.</summary>
    protected Term Invert(Term probability, double highest)
    {
        double p = probability.Fix();
        if (p is not (> 0 and < 1))
        {
            return p switch
            {
                0 => 0,
                1 => highest,
                _ => double.NaN,
            };
        }

        // The smaller tail has more digits.
        return PointWithTail(Math.Min(p, 1 - p), isUpper: p > 0.5, probability.Math);
    }

    /// <summary>The x of at least 0 that has this much probability below it, or above it.</summary>
    protected double PointWithTail(double tail, bool isUpper, Arithmetic? math)
    {
        double high = 1;
        while (Excess(high) < 0)
        {
            high *= 2;
        }

        return new Bisection(Excess).Between(0, high);

        // It rises with x.
        double Excess(double x)
        {
            math?.Spend(SeriesCost);
            double difference = Tail(x, isUpper).Number - tail;
            return isUpper ? -difference : difference;
        }
    }

    public sealed record Normal(Arithmetic Math, Term Mu, Term Sigma) : Distribution
    {
        /// <summary>
        /// Only a failure is a branch. The formulas need no condition, since they are NaN wherever
        /// the deviation is negative.
        /// </summary>
        public override bool IsValid => !(Sigma.Number < 0 && Sigma < 0);

        private bool IsPoint => Sigma.Number == 0 && Sigma.Is(0);

        public override Term Density(Term x) => IsPoint ? double.NaN : Formula("normpdf", x);

        public override Term Tail(Term x, bool isUpper) =>
            isUpper switch
            {
                _ when IsPoint => (x < Mu) == isUpper ? 1 : 0,
                true => Densities.Normal(Math, "normcdf", -x, -Mu, Sigma),
                false => Formula("normcdf", x),
            };

        public override Term Quantile(Term p) => IsPoint ? double.NaN : Formula("norminv", p);

        public override double Draw(RandomStream random) =>
            Mu.Fix() + Sigma.Fix() * random.Normal();

        private Term Formula(string name, Term x) => Densities.Normal(Math, name, x, Mu, Sigma);
    }

    /// <summary>Of exp(y), for a normal y.</summary>
    public sealed record LogNormal(Normal OfLog) : Distribution
    {
        public override bool IsValid => OfLog.IsValid;

        public override Term Density(Term x) =>
            OfLog.Sigma switch
            {
                var sigma when sigma <= 0 => double.NaN,
                _ when x.Number <= 0 && x <= 0 => 0,
                _ => OfLog.Density(Log(x)) / x,
            };

        public override Term Tail(Term x, bool isUpper) =>
            OfLog.Tail(Log(Apply(Operation.Max, x, 0)), isUpper);

        public override Term Quantile(Term p) =>
            OfLog.Sigma > 0 ? Exp(OfLog.Quantile(p)) : double.NaN;

        public override double Draw(RandomStream random) => Math.Exp(OfLog.Draw(random));
    }

    public sealed record Uniform(Term Low, Term High) : Distribution
    {
        public override bool IsValid => Low < High;

        public override bool CanDraw => Low <= High;

        public override Term Density(Term x) => x < Low || x > High ? 0 : 1 / (High - Low);

        public override Term Tail(Term x, bool isUpper)
        {
            Term share = (isUpper ? High - x : x - Low) / (High - Low);
            return Apply(Operation.Min, Apply(Operation.Max, share, 0), 1);
        }

        public override Term Quantile(Term p) =>
            p < 0 || p > 1 ? double.NaN : Low + p * (High - Low);
    }

    public sealed record Exponential(Term Mean) : Distribution
    {
        public override bool IsValid => Mean > 0;

        public override Term Density(Term x) => x < 0 ? 0 : Exp(-x / Mean) / Mean;

        public override Term Tail(Term x, bool isUpper)
        {
            Term exponent = -Apply(Operation.Max, x, 0) / Mean;
            return isUpper ? Exp(exponent) : -ElementwiseFunctions.ExpLessOne(exponent);
        }

        public override Term Quantile(Term p) =>
            p < 0 || p > 1 ? double.NaN : -Mean * ElementwiseFunctions.LogOfOnePlus(-p);
    }

    public sealed record Gamma(Term Shape, Term Scale) : Distribution
    {
        public override bool IsValid => Shape > 0 && Scale > 0 && double.IsFinite(Shape.Number);

        public override Term Density(Term x) =>
            x < 0 || x.Is(double.PositiveInfinity) ? 0 : Exp(Densities.LogOfGamma(x, Shape, Scale));

        public override Term Tail(Term x, bool isUpper) =>
            SpecialFormulas.IncompleteGamma(Math.Max((x / Scale).Fix(), 0), Shape.Fix(), isUpper);

        public override Term Quantile(Term p) =>
            Scale * new Gamma(Shape.Fix(), 1).Invert(p, double.PositiveInfinity);

        public override double Draw(RandomStream random) => Scale.Fix() * random.Gamma(Shape.Fix());
    }

    public sealed record Beta(Term A, Term B) : Distribution
    {
        private const double ThinTail = 1e-4;

        public override bool IsValid => A > 0 && B > 0 && double.IsFinite(A.Number + B.Number);

        public override Term Density(Term x) =>
            x < 0 || x > 1 ? 0 : Exp(Densities.LogOfBeta(x, A, B, 0, 1));

        public override Term Tail(Term x, bool isUpper)
        {
            double within = Math.Clamp(x.Fix(), 0, 1);
            double below = SpecialFormulas.IncompleteBeta(within, A.Fix(), B.Fix());

            // 1 - I(x; a, b) = I(1 - x; b, a), which keeps the digits of a thin tail.
            return isUpper switch
            {
                false => below,
                true when below < 1 - ThinTail => 1 - below,
                true => SpecialFormulas.IncompleteBeta(1 - within, B.Number, A.Number),
            };
        }

        public override Term Quantile(Term p) => new Beta(A.Fix(), B.Fix()).Invert(p, highest: 1);

        /// <summary>x / (x + y), for gamma draws x and y, unless both underflow.</summary>
        public override double Draw(RandomStream random)
        {
            double x = random.Gamma(A.Fix());
            double y = random.Gamma(B.Fix());
            return x + y > 0 ? x / (x + y) : base.Draw(random);
        }
    }

    public sealed record Student(Term Nu) : Distribution
    {
        public override bool IsValid => Nu > 0;

        public override Term Density(Term x) => Exp(Densities.LogOfStudent(x, Nu));

        /// <summary>
        /// Beyond |x| lies I(nu / (nu + x^2); nu / 2, 1 / 2) / 2. Near 0 its mirror image has more
        /// digits.
        /// </summary>
        public override Term Tail(Term x, bool isUpper)
        {
            double nu = Nu.Fix();
            double square = Math.Pow(x.Fix(), 2);
            double both =
                square < 1
                    ? 1 - SpecialFormulas.IncompleteBeta(square / (nu + square), 0.5, nu / 2)
                    : SpecialFormulas.IncompleteBeta(nu / (nu + square), nu / 2, 0.5);
            return (x.Number > 0) == isUpper ? both / 2 : 1 - both / 2;
        }

        public override Term Quantile(Term p)
        {
            double share = p.Fix();
            double outer = Math.Min(share, 1 - share);
            double size = outer switch
            {
                0 => double.PositiveInfinity,
                0.5 => 0,
                > 0 => new Student(Nu.Fix()).PointWithTail(outer, isUpper: true, p.Math),
                _ => double.NaN,
            };
            return share < 0.5 ? -size : size;
        }

        /// <summary>z / sqrt(v / nu), for a normal z and a chi-squared v.</summary>
        public override double Draw(RandomStream random) =>
            random.Normal() / Math.Sqrt(2 * random.Gamma(Nu.Fix() / 2) / Nu.Fix());
    }
}
