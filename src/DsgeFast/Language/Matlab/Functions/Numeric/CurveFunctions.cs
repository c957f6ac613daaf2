using DsgeFast.Language.Matlab.Arrays;
using static DsgeFast.Language.Matlab.Term;

namespace DsgeFast.Language.Matlab.Functions.Numeric;

/// <summary>
/// Polynomials, whose highest power comes first, interpolation and linear filters.
/// </summary>
internal sealed class CurveFunctions(Arithmetic math, Operators operators)
{
    public Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("polyval", [Matrix { IsVector: true } p, var x]) => [Polynomial(math.Terms(p), x)],
            ("polyfit", [Matrix x, Matrix y, var degree]) =>
            [
                Fit(x, y, math.Whole(degree)).Transposed(),
            ],
            ("conv", [Matrix { IsVector: true } a, Matrix { IsVector: true } b]) =>
            [
                Convolution(a, b),
            ],
            ("detrend", [Matrix y]) => [Detrend(y, degree: 1)],
            ("detrend", [Matrix y, var degree]) => [Detrend(y, DegreeOfTrend(degree))],
            ("filter", [Matrix b, Matrix a, var x]) => [Filter(b, a, x, Matrix.Empty, [])],
            ("filter", [Matrix b, Matrix a, var x, Matrix start, .. var along]) =>
            [
                Filter(b, a, x, start, along),
            ],
            ("interp1", [Matrix { IsVector: true } x, Matrix y, Matrix at, .. var options]) =>
            [
                new Interpolation(math, x, options).Of(y, at.AsNumbers()),
            ],
            _ => null,
        };

    /// <summary>By Horner's rule.</summary>
    private Value Polynomial(Term[] p, Value x)
    {
        return NumberArray.From(x).Map(item => At(new Term(math, item))).ToValue();

        Term At(Term point) =>
            p.Skip(1).Aggregate(p.FirstOrDefault(), (sum, next) => sum * point + next);
    }

    private Matrix Powers(Scalar[] x, int degree)
    {
        if (degree < 0)
        {
            throw MatlabException.Raised("the degree must not be negative");
        }

        return Matrix.Of(x.Length, degree + 1, (i, j) => Pow(new Term(math, x[i]), degree - j));
    }

    private Matrix Fit(Matrix x, Matrix y, int degree) =>
        operators.Algebra.Solve(Powers(x.Items, degree), Matrix.Column(y.Items));

    /// <summary>
    /// c(k) = sum over j of a(j) b(k - j). It lies as the longer of the two does.
    /// </summary>
    private Matrix Convolution(Matrix a, Matrix b)
    {
        Term[] u = math.Terms(a);
        Term[] v = math.Terms(b);
        if (u is [] || v is [])
        {
            throw new MatlabException("conv needs vectors with items");
        }

        Matrix c = Matrix.Of(u.Length + v.Length - 1, 1, (k, _) => Sum(Products(k)));
        Matrix longer = u.Length > v.Length ? a : b;
        return longer.Columns == 1 ? c : c.Transposed();

        IEnumerable<Term> Products(int k)
        {
            for (int j = Math.Max(k - v.Length + 1, 0); j <= Math.Min(k, u.Length - 1); j++)
            {
                yield return u[j] * v[k - j];
            }
        }
    }

    private int DegreeOfTrend(Value degree) =>
        degree.Word() switch
        {
            "constant" => 0,
            "linear" => 1,
            _ => math.Whole(degree),
        };

    /// <summary>The residuals of each column, or of a row, on a polynomial in time.</summary>
    private Matrix Detrend(Matrix y, int degree)
    {
        if (y is { Rows: 1, Columns: > 1 })
        {
            return Detrend(y.Transposed(), degree).Transposed();
        }

        Matrix time = Matrix.Of(y.Rows, 1, (t, _) => (t + 0.5) / y.Rows - 0.5);
        Matrix powers = Powers(time.Items, Math.Min(degree, Math.Max(y.Rows - 1, 0)));
        Matrix trend = operators.Algebra.Product(powers, operators.Algebra.Solve(powers, y));
        return operators.Infix(y, "-", trend);
    }

    /// <summary>
    /// a(1) y(t) = b(1) x(t) + b(2) x(t-1) + ... - a(2) y(t-1) - ... The state z holds what the
    /// past adds to each coming period.
    /// </summary>
    private Value Filter(
        Matrix numerator,
        Matrix denominator,
        Value input,
        Matrix start,
        Value[] along
    )
    {
        int order = Math.Max(numerator.Items.Length, denominator.Items.Length) - 1;
        bool areVectors = numerator.IsVector && denominator.IsVector && numerator.Items is not [];
        if (!areVectors || denominator.Items is [] or [{ Number: 0 }, ..])
        {
            throw MatlabException.Raised("the coefficients must be vectors, and a(1) not zero");
        }

        if (start.Items is not [] && !(start.IsVector && start.Items.Length == order))
        {
            throw new MatlabException("the initial state must be a vector as long as the order");
        }

        Term lead = new(math, denominator.Items[0]);
        Term[] b = Array.ConvertAll(Padded(numerator), item => item / lead);
        Term[] a = Array.ConvertAll(Padded(denominator), item => item / lead);
        bool isRecursive = denominator.Items.Length > 1;
        Lines lines = new(math, input, along.WithoutWords());
        return lines.Change(lines.Length, Run).ToValue();

        Term[] Padded(Matrix vector) =>
            [.. math.Terms(vector), .. new Term[order + 1 - vector.Items.Length]];

        Term[] Run(Term[] x)
        {
            Term[] z = Padded(start);
            Term[] y = new Term[x.Length];
            for (int t = 0; t < x.Length; t++)
            {
                y[t] = z[0] + b[0] * x[t];
                for (int k = 0; k < order; k++)
                {
                    Term feedback = isRecursive ? a[k + 1] * y[t] : 0;
                    z[k] = z[k + 1] - feedback + b[k + 1] * x[t];
                }
            }

            return y;
        }
    }
}
