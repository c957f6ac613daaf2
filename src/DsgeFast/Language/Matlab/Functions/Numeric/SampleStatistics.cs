using DsgeFast.Language.Matlab.Arrays;
using static DsgeFast.Language.Matlab.Term;

namespace DsgeFast.Language.Matlab.Functions.Numeric;

/// <summary>Moments and quantiles of samples. Each column of a matrix is one.</summary>
internal sealed class SampleStatistics(Arithmetic math)
{
    public Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("mean" or "nanmean", [_, .. var options]) => Reduce(call, options, Mean),
            ("median" or "nanmedian", [_, .. var options]) => Reduce(call, options, Median),
            ("var" or "nanvar", [_, .. var rest]) => Spread(call, rest, variance => variance),
            ("std" or "nanstd", [_, .. var rest]) => Spread(call, rest, Sqrt),
            ("skewness", [var a]) => [WithoutNaN(a, []).Reduce(x => Shape(x, 3)).ToValue()],
            ("kurtosis", [var a]) => [WithoutNaN(a, []).Reduce(x => Shape(x, 4)).ToValue()],
            ("mode", [var a, .. var options]) => [WithoutNaN(a, options).Reduce(Mode).ToValue()],
            ("quantile", [var a, Matrix p, .. var along]) => [Quantiles(a, p, whole: 1, along)],
            ("prctile", [var a, Matrix p, .. var along]) => [Quantiles(a, p, whole: 100, along)],
            ("demean", [Matrix a]) => [Demean(a)],

            // A flag such as 'omitrows' must not pass for a second sample.
            ("cov" or "corrcoef" or "corr", var all) => OfPairs(call.Name, all.WithoutWords()),
            _ => null,
        };

    /// <summary>Statistics of pairs of samples.</summary>
    private Value[]? OfPairs(string name, Value[] arguments) =>
        (name, arguments) switch
        {
            ("cov", [Matrix a]) => [Covariances(AsSamples(a), isPopulation: false)],
            ("cov", [Matrix { IsScalar: false } a, Matrix { IsScalar: true } weight]) =>
            [
                Covariances(AsSamples(a), IsPopulation(weight)),
            ],
            ("cov", [Matrix { IsScalar: false } a, Matrix b]) =>
            [
                Covariances(Pair(a, b), isPopulation: false),
            ],
            ("cov", [Matrix a, Matrix b, var weight]) =>
            [
                Covariances(Pair(a, b), IsPopulation(weight)),
            ],
            ("corrcoef", [Matrix a]) => [Correlations(AsSamples(a), AsSamples(a))],
            ("corrcoef", [Matrix a, Matrix b]) => [Correlations(Pair(a, b), Pair(a, b))],
            ("corr", [Matrix a]) => [Correlations(Columns(a), Columns(a))],
            ("corr", [Matrix a, Matrix b]) when a.Rows == b.Rows =>
            [
                Correlations(Columns(a), Columns(b)),
            ],
            _ => null,
        };

    private static Term Mean(Term[] x) => Sum(x) / x.Length;

    private Lines WithoutNaN(Value a, Value[] along) =>
        new(math, a, along.WithoutWords(allowed: "all"), omitsNaN: true);

    private Value[] Reduce(FunctionCall call, Value[] options, Func<Term[], Term> statistic)
    {
        bool omitsNaN = call.Name.StartsWith("nan", StringComparison.Ordinal);
        return [new Lines(math, call.Arguments[0], options, omitsNaN).Reduce(statistic).ToValue()];
    }

    /// <summary>
    /// <c>var(a, weight, options)</c>, where the weight may be left out before a flag.
    /// </summary>
    private Value[] Spread(FunctionCall call, Value[] rest, Func<Term, Term> fromVariance)
    {
        bool hasWeight = rest is [var first, ..] && first.Word() is null or "all";
        bool isPopulation = hasWeight && IsPopulation(rest[0]);
        return Reduce(call, hasWeight ? rest[1..] : rest, Statistic);

        Term Statistic(Term[] x)
        {
            Term[] deviations = Deviations(x);
            return fromVariance(MeanProduct(deviations, deviations, isPopulation));
        }
    }

    /// <summary>A weight of 1 divides by n, and one of 0 or [] by n - 1.</summary>
    private bool IsPopulation(Value weight) =>
        math.Wholes(weight) switch
        {
            [] or [0] => false,
            [1] => true,
            _ => throw new MatlabException("only the weights 0 and 1 are supported"),
        };

    private static Term[] Deviations(Term[] x)
    {
        Term mean = Mean(x);
        return Array.ConvertAll(x, item => item - mean);
    }

    /// <summary>sum(x y) / (n - 1), or / n for a population or a single item.</summary>
    private static Term MeanProduct(Term[] x, Term[] y, bool isPopulation)
    {
        int n = x.Length;
        return Dot(x, y) / (isPopulation || n < 2 ? n : n - 1);
    }

    /// <summary>m(k) / m(2)^(k/2), with m(k) the k-th central moment.</summary>
    private static Term Shape(Term[] x, int k)
    {
        Term[] deviations = Deviations(x);
        return Moment(k) / Pow(Moment(2), k / 2.0);

        Term Moment(int order) => Mean(Array.ConvertAll(deviations, d => Pow(d, order)));
    }

    private static Term Median(Term[] x)
    {
        if (x is [] || x.Any(item => item.IsNaN))
        {
            return double.NaN;
        }

        Term[] sorted = Ordering.Sorted(x);
        int middle = x.Length / 2;
        return x.Length % 2 == 1 ? sorted[middle] : (sorted[middle - 1] + sorted[middle]) / 2;
    }

    /// <summary>The smallest of the commonest.</summary>
    private static Term Mode(Term[] x)
    {
        IEnumerable<double> sorted = x.Select(item => item.Fix()).Order();
        return x is [] ? double.NaN : sorted.CountBy(item => item).MaxBy(pair => pair.Value).Key;
    }

    /// <summary>
    /// Of a vector they are shaped like the shares, and otherwise run along the lines.
    /// </summary>
    private Value Quantiles(Value a, Matrix shares, double whole, Value[] along)
    {
        double[] p = Array.ConvertAll(math.Terms(shares.AsNumbers()), x => x.Fix() / whole);
        if (!p.All(share => share is >= 0 and <= 1))
        {
            throw new MatlabException($"the shares must lie between 0 and {whole}");
        }

        bool isOneSample =
            along is [] && a is Matrix { IsVector: true } or Matrix { Rows: 0, Columns: 0 };
        Lines lines = WithoutNaN(a, isOneSample ? [Matrix.Of("all")] : along);
        NumberArray quantiles = lines.Change(p.Length, OfLine);
        return isOneSample
            ? new Matrix(shares.Rows, shares.Columns, quantiles.Items)
            : quantiles.ToValue();

        Term[] OfLine(Term[] line)
        {
            Term[] sorted = Ordering.Sorted(lines.Kept(line));
            return Array.ConvertAll(p, share => Quantile(sorted, share));
        }
    }

    /// <summary>
    /// The k-th of n stands at the share (k - 1/2) / n: definition 5 of Hyndman and Fan (1996).
    /// </summary>
    private static Term Quantile(Term[] sorted, double share)
    {
        if (sorted is [])
        {
            return double.NaN;
        }

        double place = Math.Clamp(share * sorted.Length - 0.5, 0, sorted.Length - 1);
        int below = (int)place;
        double weight = place - below;
        return weight == 0
            ? sorted[below]
            : (1 - weight) * sorted[below] + weight * sorted[below + 1];
    }

    /// <summary>Dynare's: the mean is that of the items that are not NaN.</summary>
    private Value Demean(Matrix a)
    {
        Lines lines = WithoutNaN(a, []);
        return lines.Change(lines.Length, Centred).ToValue();

        Term[] Centred(Term[] line)
        {
            Term mean = Mean(lines.Kept(line));
            return Array.ConvertAll(line, x => x - mean);
        }
    }

    /// <summary>The deviations of each column from its mean.</summary>
    private Term[][] Columns(Matrix a) =>
        a.Rows == 0
            ? [.. Enumerable.Repeat<Term[]>([], a.Columns)]
            : [.. math.Terms(a).Chunk(a.Rows).Select(Deviations)];

    /// <summary>Likewise, but a row is one sample too.</summary>
    private Term[][] AsSamples(Matrix a) =>
        a is { Rows: 1 } or { Rows: 0, Columns: 0 } ? [Deviations(math.Terms(a))] : Columns(a);

    /// <summary>Two arrays as one sample each.</summary>
    private Term[][] Pair(Matrix a, Matrix b)
    {
        if (a.Items.Length != b.Items.Length)
        {
            throw Matrix.SizesDiffer();
        }

        return [Deviations(math.Terms(a)), Deviations(math.Terms(b))];
    }

    private static Matrix Covariances(Term[][] x, bool isPopulation) =>
        Matrix.Of(x.Length, x.Length, (i, j) => MeanProduct(x[i], x[j], isPopulation));

    /// <summary>cov(x, y) / sqrt(var(x) var(y)).</summary>
    private static Matrix Correlations(Term[][] x, Term[][] y)
    {
        Term[] left = Array.ConvertAll(x, sample => Covariance(sample, sample));
        Term[] right = Array.ConvertAll(y, sample => Covariance(sample, sample));
        return Matrix.Of(x.Length, y.Length, (i, j) =>
            Covariance(x[i], y[j]) / Sqrt(left[i] * right[j])
        );

        static Term Covariance(Term[] a, Term[] b) => MeanProduct(a, b, isPopulation: true);
    }
}
