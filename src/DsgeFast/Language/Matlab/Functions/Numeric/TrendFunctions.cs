using DsgeFast.Language.Matlab.Arrays;
using DsgeFast.Numerics;

namespace DsgeFast.Language.Matlab.Functions.Numeric;

/// <summary>
/// Lags of each column, and Hodrick-Prescott filters, which give its trend and its cycle.
/// </summary>
internal sealed class TrendFunctions(Arithmetic math, Operators operators)
{
    private const double Quarterly = 1600;

    /// <summary>With fewer periods, Dynare's two-sided filter is no longer this one.</summary>
    private const int FewestPeriods = 4;

    public Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("hpfilter", [Matrix { Rows: 1, Columns: > 1 } row, .. var rest]) => Call(
                call with
                {
                    Arguments = [row.Transposed(), .. rest],
                }
            ),
            ("hpfilter", [Matrix y, var name, var lambda]) when name.Word() == "smoothing" => Split(
                y,
                [lambda],
                SeriesFilters.TwoSidedTrend
            ),
            ("hpfilter" or "sample_hp_filter", [Matrix y, .. var lambda and ([] or [_])]) => Split(
                y,
                lambda,
                SeriesFilters.TwoSidedTrend
            ),
            ("one_sided_hp_filter", [Matrix y, .. var lambda and ([] or [_])]) => Split(
                y,
                lambda,
                SeriesFilters.OneSidedTrend
            ),
            ("lagmatrix", [Matrix y, var lags]) => [Lagged(y, math.Wholes(lags))],
            _ => null,
        };

    /// <summary>All the series at the first lag, then at the next. NaN fills the gaps.</summary>
    private static Matrix Lagged(Matrix given, int[] lags)
    {
        Matrix y = given.Rows == 1 ? given.Transposed() : given;
        return Matrix.Of(y.Rows, int.CreateSaturating((long)y.Columns * lags.Length), Item);

        Scalar Item(int t, int column)
        {
            int source = t - lags[column / y.Columns];
            return source >= 0 && source < y.Rows ? y[source, column % y.Columns] : double.NaN;
        }
    }

    private Value[] Split(Matrix y, Value[] smoothing, Func<double[], double, double[]> filter)
    {
        double lambda = smoothing is [] or [Matrix { Items: [] }]
            ? Quarterly
            : math.Number(smoothing[0]);
        if (y.Rows < FewestPeriods || !(lambda > 0 && double.IsFinite(lambda)))
        {
            throw new MatlabException(
                $"the filter needs {FewestPeriods} rows or more, and a positive smoothing parameter"
            );
        }

        Value trend = NumberArray.From(y).Along(math, dimension: 1, y.Rows, Trend).ToValue();
        return [trend, operators.Infix(y, "-", trend)];

        Term[] Trend(Term[] column) =>
            [.. filter(Array.ConvertAll(column, x => x.Fix()), lambda).Select(g => (Term)g)];
    }
}
