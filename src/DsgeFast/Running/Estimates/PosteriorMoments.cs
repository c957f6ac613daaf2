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
    private const string Covariance = "covariance";
    private const string Lagged = "correlation";

    /// <summary>Dynare spells it so.</summary>
    private const string Contemporaneous = "contemporeaneous_correlation";

    private readonly DynareLayout layout = command.Layout;
    private readonly string[] shocks = [.. command.Model.Shocks.Take(command.Layout.RandomShocks)];
    private readonly bool hasContemporaneous = command.AllOptions.Get(
        OutputRows.ContemporaneousCorrelation
    );

    /// <summary>
    /// One draw's moments. A table has the name of its field, and there is one for each lag or
    /// horizon.
    /// </summary>
    public IEnumerable<Table> TablesAt(Solution solution)
    {
        MomentMatrices moments = Moments.Analyse(solution, options).Matrices;
        yield return Pairs(Covariance, moments.Covariances);
        if (hasContemporaneous)
        {
            yield return Pairs(Contemporaneous, moments.Correlations[0]);
        }

        foreach (double[,] correlations in moments.Correlations.Skip(1))
        {
            yield return Pairs(Lagged, correlations);
        }

        foreach (Table shares in Decompositions(solution, moments))
        {
            yield return shares;
        }
    }

    public void Fill(DynareResults results, Table[][] byDraw, double coverage)
    {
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

            if (field.Key.StartsWith("Conditional", StringComparison.Ordinal))
            {
                Matrix steps = Matrix.Column(options.Horizons.Select(step => (double)step));
                results.Set($"{Root}.dsge.{field.Key}.Steps", steps.Transposed());
            }
        }

        DrawStatistics At(int place, int i, int j) =>
            DrawStatistics.Of(alike.Select(tables => tables[place][i, j]), coverage);
    }

    private Table Pairs(string name, double[,] values) =>
        new(name, name, variables, variables, (i, j) => values[i, j]);

    /// <summary>They are those that <c>stoch_simul</c> would leave at this draw.</summary>
    private List<Table> Decompositions(Solution solution, MomentMatrices moments)
    {
        DynareResults atDraw = new(workspace: []);
        VarianceResults variances = new(solution, variables, layout);
        string[] observed = [.. variables.Intersect(command.Model.Observables)];
        string[] causes = [.. shocks, "ME"];
        List<Table> tables = [];
        if (asked.HasVarianceDecomposition)
        {
            const string Name = "VarianceDecomposition";
            tables.Add(
                new Table(Name, Name, variables, shocks, (i, k) => moments.Shares[i, k] / 100)
            );
            variances.SetWithErrors(atDraw, moments);
            if (atDraw.Find(VarianceResults.WithErrors) is Matrix percent)
            {
                tables.Add(
                    new Table($"{Name}ME", Name, observed, causes, (i, k) =>
                        percent[i, k].Number / 100
                    )
                );
            }
        }

        variances.SetConditional(atDraw, options.Horizons);
        AddConditional("", "", variables, shocks);
        AddConditional("_ME", "ME", observed, causes);
        return tables;

        void AddConditional(string from, string to, IReadOnlyList<string> rows, string[] columns)
        {
            string name = $"ConditionalVarianceDecomposition{to}";
            int horizons = options.Horizons.Count;
            Scalar[]? items = atDraw.Find($"conditional_variance_decomposition{from}") switch
            {
                Cube cube => cube.Items,
                Matrix ofOneShock => ofOneShock.Items,
                _ => null,
            };

            // By variable, horizon and cause, the first of which runs fastest.
            for (int h = 0; items is not null && h < horizons; h++)
            {
                tables.Add(new Table(name, name, rows, columns, Share));

                double Share(int i, int k) => items[i + rows.Count * (h + horizons * k)].Number;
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
        results.Set($"{Root}.dsge.{field}.deciles.{pair}", deciles);

        void SetEach(string name, Func<DrawStatistics, double> statistic)
        {
            Matrix column = Matrix.Column(steps.Select(statistic));
            results.Set(
                $"{Root}.dsge.{field}.{name}.{pair}",
                field == Lagged ? column : column.Transposed()
            );
        }
    }
}
