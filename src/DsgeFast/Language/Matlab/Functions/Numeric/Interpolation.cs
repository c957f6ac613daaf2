namespace DsgeFast.Language.Matlab.Functions.Numeric;

/// <summary><c>interp1(x, y, at, method, outside)</c>, by straight lines or by steps.</summary>
internal sealed class Interpolation
{
    private readonly Arithmetic math;
    private readonly string method;

    /// <summary>The value beyond the knots. Null continues the method there.</summary>
    private readonly Scalar? outside;

    /// <summary>The rows of y, in the order of rising knots.</summary>
    private readonly int[] rows;

    private readonly double[] knots;

    public Interpolation(Arithmetic math, Matrix x, Value[] options)
    {
        this.math = math;
        method = options is [var first, ..] ? first.AsText() : "linear";
        if (method is not ("linear" or "nearest" or "previous" or "next") || options.Length > 2)
        {
            throw options[0].NotUnderstood();
        }

        outside = options switch
        {
            [_, var word] when word.Word() == "extrap" && method is "linear" or "nearest" => null,
            [_, var value] => value.AsNumbers().AsScalar(),
            _ => (Scalar)double.NaN,
        };
        knots = Array.ConvertAll(math.Terms(x), knot => knot.Fix());
        rows = [.. Enumerable.Range(0, knots.Length)];
        Array.Sort(knots, rows);
        if (
            knots.Length < 2
            || !knots.All(double.IsFinite)
            || knots.Distinct().Count() < knots.Length
        )
        {
            throw MatlabException.Raised("interp1 needs two or more finite, distinct points");
        }
    }

    /// <summary>
    /// A vector y gives the shape of the points, and a matrix a row for each point.
    /// </summary>
    public Matrix Of(Matrix y, Matrix at)
    {
        Matrix table = y.Rows == 1 ? y.Transposed() : y;
        if (table.Rows != knots.Length || !(y.IsVector || at.IsVector))
        {
            throw new MatlabException("the sizes of the points and their values do not agree");
        }

        Term[] points = math.Terms(at);
        Matrix values = Matrix.Of(points.Length, table.Columns, (i, j) => At(points[i], table, j));
        return y.IsVector ? new Matrix(at.Rows, at.Columns, values.Items) : values;
    }

    private Scalar At(Term point, Matrix table, int column)
    {
        if (point.IsNaN)
        {
            return double.NaN;
        }

        if (outside is { } beyond && (point < knots[0] || point > knots[^1]))
        {
            return beyond;
        }

        int k = Interval(point);
        Term left = new(math, table[rows[k], column]);
        Term right = new(math, table[rows[k + 1], column]);
        Term share = (point - knots[k]) / (knots[k + 1] - knots[k]);
        return method switch
        {
            "nearest" => share < 0.5 ? left : right,
            "previous" => share < 1 ? left : right,
            "next" => share > 0 ? right : left,
            _ => (1 - share) * left + share * right,
        };
    }

    /// <summary>
    /// The last knot but one that is not past the point, by halving. Each test is a branch.
    /// </summary>
    private int Interval(Term point)
    {
        int low = 0;
        int high = knots.Length - 1;
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            if (point < knots[middle])
            {
                high = middle;
            }
            else
            {
                low = middle;
            }
        }

        return low;
    }
}
