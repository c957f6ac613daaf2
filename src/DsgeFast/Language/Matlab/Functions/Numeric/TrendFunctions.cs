using DsgeFast.Language.Matlab.Arrays;
using DsgeFast.Numerics;

namespace DsgeFast.Language.Matlab.Functions.Numeric;

/// <summary>Hodrick-Prescott filters of each column. They give the trend and the cycle.</summary>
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
            _ => null,
        };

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
