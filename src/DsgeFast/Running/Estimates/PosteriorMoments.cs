using DsgeFast.Analysis;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling.Building.Values;
using DsgeFast.Modeling.Options;
using DsgeFast.Running.Results;

namespace DsgeFast.Running.Estimates;

/// <summary>
/// <c>oo_.PosteriorTheoreticalMoments</c>, whose fields read as
/// <c>dsge.VarianceDecomposition.Mean.y.e</c>. Shares are fractions.
/// </summary>
internal sealed class PosteriorMoments(
    FileCommand command,
    OutputOptions asked,
    MomentOptions options,
    IReadOnlyList<string> variables
)
{
    private const string Root = "PosteriorTheoreticalMoments";
    private const string Covariance = $"{Root}.dsge.covariance";
    private const string Lagged = $"{Root}.dsge.correlation";
    private const string Shares = $"{Root}.dsge.VarianceDecomposition";
    private const string SharesByHorizon = $"{Root}.dsge.ConditionalVarianceDecomposition";

    /// <summary>Dynare spells it so.</summary>
    private const string Contemporaneous = $"{Root}.dsge.contemporeaneous_correlation";

    private readonly DynareLayout layout = command.Layout;
    private readonly string[] shocks = [.. command.Model.Shocks.Take(command.Layout.RandomShocks)];
    private readonly bool hasContemporaneous = command.AllOptions.Get(
        OutputRows.ContemporaneousCorrelation
    );

    public static bool IsField(Table table) =>
        table.Name.StartsWith(Root, StringComparison.Ordinal);

    /// <summary>
    /// One draw's moments, as <c>stoch_simul</c> would leave them. A table has the path of its field,
    /// and there is one for each lag or horizon.
    /// </summary>
    public List<Table> TablesAt(Solution solution, MomentMatrices moments)
    {
        double[][,] correlations = MomentResults.CorrelationsOfDynare(moments, asked);
        List<Table> tables = [Pairs(Covariance, moments.Covariances)];
        if (hasContemporaneous)
        {
            tables.Add(Pairs(Contemporaneous, correlations[0]));
        }

        tables.AddRange(correlations.Skip(1).Select(lagged => Pairs(Lagged, lagged)));

        VarianceResults variances = new(solution, variables, layout);
        if (asked.HasVarianceDecomposition)
        {
            tables.AddRange(Decompositions(Shares, variances, [variances.Parts(moments)]));
        }

        double[][,] byHorizon = variances.PartsByHorizon(options.Horizons);
        tables.AddRange(Decompositions(SharesByHorizon, variances, byHorizon));
        return tables;
    }

    public void Fill(DynareResults results, Table[][] byDraw, double coverage)
    {
        MomentResults.WarnOfTransposedLags(command, asked, "dsge.correlation");
        results.Remove(Root);
        Table[] first = byDraw[0];
        Table[][] alike = [.. byDraw.Where(tables => tables.Length == first.Length)];
        IEnumerable<int> places = Enumerable.Range(0, first.Length);
        foreach (IGrouping<string, int> field in places.GroupBy(place => first[place].Name))
        {
            Table shape = first[field.First()];
            bool isSymmetric = field.Key is Covariance or Contemporaneous;
            for (int i = 0; i < shape.Rows.Count; i++)
            {
                for (int j = isSymmetric ? i : 0; j < shape.Columns.Count; j++)
                {
                    DrawStatistics[] bySteps = [.. field.Select(place => At(place, i, j))];
                    Set(results, field.Key, $"{shape.Rows[i]}.{shape.Columns[j]}", bySteps);
                }
            }

            if (field.Key.StartsWith(SharesByHorizon, StringComparison.Ordinal))
            {
                Matrix steps = Matrix.Column(options.Horizons.Select(step => (double)step));
                results.Set($"{field.Key}.Steps", steps);
            }
        }

        DrawStatistics At(int place, int i, int j) =>
            DrawStatistics.Of(alike.Select(tables => tables[place][i, j]), coverage);
    }

    private Table Pairs(string path, double[,] values) =>
        new(path, "", variables, variables, (i, j) => values[i, j]);

    private IEnumerable<Table> Decompositions(
        string path,
        VarianceResults variances,
        double[][,] byHorizon
    )
    {
        string[] measured = [.. variances.Measured.Select(place => variables[place])];
        foreach (double[,] parts in byHorizon)
        {
            yield return new Table(path, "", variables, shocks, (i, k) =>
                variances.Share(parts, i, k)
            );
            if (measured.Length > 0)
            {
                yield return new Table($"{path}ME", "", measured, [.. shocks, "ME"], (m, k) =>
                    variances.ShareWithError(parts, m, k)
                );
            }
        }
    }

    /// <summary>Lags run down a column, and horizons along a row.</summary>
    private static void Set(
        DynareResults results,
        string field,
        string pair,
        DrawStatistics[] steps
    )
    {
        SetEach("Mean", one => one.Mean);
        SetEach("Median", one => one.Median);
        SetEach("Variance", one => one.Variance);
        SetEach("HPDinf", one => one.HpdLow);
        SetEach("HPDsup", one => one.HpdHigh);
        Value deciles =
            field == Lagged
                ? new Cells(steps.Length, 1, [.. steps.Select(one => Matrix.Column(one.Deciles))])
                : Matrix.Of(DrawStatistics.DecileCount, steps.Length, (k, h) =>
                    steps[h].Deciles[k]
                );
        results.Set($"{field}.deciles.{pair}", deciles);

        void SetEach(string name, Func<DrawStatistics, double> statistic)
        {
            Matrix column = Matrix.Column(steps.Select(statistic));
            results.Set($"{field}.{name}.{pair}", field == Lagged ? column : column.Transposed());
        }
    }
}
