using System.Runtime.CompilerServices;
using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Language.Matlab;

/// <summary>
/// A number with its arithmetic, so that a built-in function reads like its formula and is traced.
/// A comparison is a branch: its outcome becomes a condition of the traced formulas.
/// </summary>
/// <param name="Math">Null for a constant of the formula.</param>
/// <param name="Scalar">The number.</param>
internal readonly record struct Term(Arithmetic? Math, Scalar Scalar)
{
    public double Number => Scalar.Number;

    /// <summary>
    /// Only a NaN that is found becomes a condition. One that arises at other parameters may stand
    /// for a complex number, so it is left to spread through the formulas.
    /// </summary>
    public bool IsNaN =>
        double.IsNaN(Number)
        && !RealDomain.IsComplex(Scalar)
        && Holds(Operation.NotEqual, this, this);

    public static implicit operator Term(double constant) => new(null, constant);

    public static implicit operator Scalar(Term term) => term.Scalar;

    public static Term operator +(Term a, Term b) => Apply(Operation.Add, a, b);

    public static Term operator -(Term a, Term b) => Apply(Operation.Subtract, a, b);

    public static Term operator *(Term a, Term b) => Apply(Operation.Multiply, a, b);

    public static Term operator /(Term a, Term b) => Apply(Operation.Divide, a, b);

    public static Term operator -(Term a) => Apply(Operation.Negate, a);

    public static bool operator <(Term a, Term b) => Holds(Operation.Less, a, b);

    public static bool operator >(Term a, Term b) => Holds(Operation.Less, b, a);

    public static bool operator <=(Term a, Term b) => Holds(Operation.LessOrEqual, a, b);

    public static bool operator >=(Term a, Term b) => Holds(Operation.LessOrEqual, b, a);

    public static Term Exp(Term x) => Apply(Operation.Exp, x);

    public static Term Log(Term x) => Apply(Operation.Log, x);

    public static Term Sqrt(Term x) => Apply(Operation.Sqrt, x);

    public static Term Abs(Term x) => Apply(Operation.Abs, x);

    public static Term Pow(Term x, Term exponent) => Apply(Operation.Power, x, exponent);

    public static Term LogGamma(Term x) => Apply(Operation.LogGamma, x);

    /// <summary>ln B(a, b) = ln Gamma(a) + ln Gamma(b) - ln Gamma(a + b).</summary>
    public static Term LogBeta(Term a, Term b) => LogGamma(a) + LogGamma(b) - LogGamma(a + b);

    public static Term Sum(IEnumerable<Term> terms) => Fold(Operation.Add, terms, seed: 0);

    /// <summary>The sum of x(k) y(k), over the items of x.</summary>
    public static Term Dot(ReadOnlySpan<Term> x, ReadOnlySpan<Term> y)
    {
        Term sum = 0;
        for (int k = 0; k < x.Length; k++)
        {
            sum += x[k] * y[k];
        }

        return sum;
    }

    public static Term Fold(Operation operation, IEnumerable<Term> terms, Term seed)
    {
        Term total = seed;
        foreach (Term term in terms as Term[] ?? [.. terms])
        {
            total = Apply(operation, total, term);
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Term Apply(Operation operation, Term a, Term b = default)
    {
        Arithmetic? math = a.Math ?? b.Math;
        if (math is null)
        {
            return operation.Apply(a.Number, b.Number);
        }

        return new Term(math, math.Apply(operation, a.Scalar, b.Scalar));
    }

    /// <summary>Equality, as a branch.</summary>
    public bool Is(Term other) => Holds(Operation.Equal, this, other);

    /// <inheritdoc cref="Arithmetic.Fix"/>
    public double Fix()
    {
        RealDomain.RequireReal(Scalar);
        return IsNaN || Math is null ? Number : Math.Fix(Scalar);
    }

    private static bool Holds(Operation comparison, Term a, Term b)
    {
        RealDomain.RequireReal(a);
        RealDomain.RequireReal(b);
        Term truth = Apply(comparison, a, b);
        return truth.Math?.IsTrue(truth.Scalar) ?? truth.Number != 0;
    }
}
