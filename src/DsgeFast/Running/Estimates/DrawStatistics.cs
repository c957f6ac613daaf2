using DsgeFast.Language.Matlab;
using DsgeFast.Numerics;

namespace DsgeFast.Running.Estimates;

/// <summary>What Dynare reports of the draws of one number.</summary>
/// <param name="Mean">Their mean.</param>
/// <param name="Median">Their median.</param>
/// <param name="Variance">Their variance.</param>
/// <param name="HpdLow">The lower end of the shortest interval that holds a share of them.</param>
/// <param name="HpdHigh">Its upper end.</param>
/// <param name="Deciles">The nine quantiles from 10% to 90%.</param>
internal sealed record DrawStatistics(
    double Mean,
    double Median,
    double Variance,
    double HpdLow,
    double HpdHigh,
    double[] Deciles
)
{
    public const int DecileCount = 9;

    /// <summary>All are NaN where one draw is, as a variance under a unit root is.</summary>
    public static DrawStatistics Of(IEnumerable<double> draws, double coverage)
    {
        double[] sorted = [.. draws];
        Array.Sort(sorted);
        if (sorted.Contains(double.NaN))
        {
            Array.Fill(sorted, double.NaN);
        }

        (double low, double high) = Statistics.HighestDensity(sorted, coverage);
        return new DrawStatistics(
            Statistics.Mean(sorted),
            Statistics.Quantile(sorted, 0.5),
            Statistics.Variance(sorted),
            low,
            high,
            [.. Enumerable.Range(1, DecileCount).Select(k => Statistics.Quantile(sorted, k / 10.0))]
        );
    }

    /// <summary>Dynare's fields for a series. Its deciles have a column a period.</summary>
    public static Dictionary<string, Matrix> Fields(DrawStatistics[] path) =>
        new()
        {
            ["Mean"] = Matrix.Column(path.Select(one => one.Mean)),
            ["Median"] = Matrix.Column(path.Select(one => one.Median)),
            ["Var"] = Matrix.Column(path.Select(one => one.Variance)),
            ["deciles"] = Matrix.Of(DecileCount, path.Length, (k, t) => path[t].Deciles[k]),
            ["HPDinf"] = Matrix.Column(path.Select(one => one.HpdLow)),
            ["HPDsup"] = Matrix.Column(path.Select(one => one.HpdHigh)),
        };

    /// <summary>For each row of a column, over the versions of a table that the draws gave.</summary>
    public static DrawStatistics[] OfColumn(Table[] versions, int column, double coverage) =>
        [
            .. versions[0]
                .Rows.Select(
                    (_, row) => Of(versions.Select(table => table[row, column]), coverage)
                ),
        ];

    /// <summary>
    /// For each parameter. All that its summary holds comes from there, since that rests on every
    /// draw and not on the thinned ones.
    /// </summary>
    public static DrawStatistics[] OfParameters(
        Estimate estimate,
        ParameterDraws draws,
        EstimationRequest asked
    )
    {
        return [.. estimate.Parameters.Values.Select(OfParameter)];

        DrawStatistics OfParameter(ParameterSummary summary, int i)
        {
            DrawStatistics thinned = Of(draws.Column(i), asked.Coverage);
            return thinned with
            {
                Mean = summary.Mean,
                Median = summary.Median,
                Variance = summary.StandardDeviation * summary.StandardDeviation,
                HpdLow = asked.HasUsualCoverage ? summary.HpdLow : thinned.HpdLow,
                HpdHigh = asked.HasUsualCoverage ? summary.HpdHigh : thinned.HpdHigh,
            };
        }
    }
}
