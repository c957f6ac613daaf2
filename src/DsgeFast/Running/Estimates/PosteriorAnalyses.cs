using DsgeFast.Analysis;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling.Building.Values;
using DsgeFast.Running.History;

namespace DsgeFast.Running.Estimates;

/// <summary>
/// <c>bayesian_irf</c> and <c>moments_varendo</c>: their tables, and over draws
/// <c>oo_.PosteriorIRF</c> and <c>oo_.PosteriorTheoreticalMoments</c>.
/// </summary>
internal sealed class PosteriorAnalyses(FileCommand command, RunState run, double coverage)
{
    private readonly OutputOptions asked = new(command);
    private readonly IReadOnlyList<string> variables = HistoryRequest.VariablesOf(command);

    // Unlike those of stoch_simul, they are taken under nomoments too.
    private readonly MomentOptions moments = OutputOptions.MomentsOf(command.AllOptions) with
    {
        Variables = HistoryRequest.VariablesOf(command),
    };

    /// <summary>Nothing is solved unless one of the two options is given.</summary>
    public IReadOnlyList<Table> Tables(Study study) =>
        asked.HasPosteriorResponses || asked.HasPosteriorMoments ? study.Ask(TablesAt) : [];

    public void Fill(DynareResults results, Posterior posterior, ParameterDraws draws)
    {
        if (asked.HasPosteriorResponses)
        {
            FillResponses(results, AtDraws(ResponsesOfDynare));
        }

        if (asked.HasPosteriorMoments)
        {
            PosteriorMoments fields = new(command, asked, moments, variables);
            fields.Fill(results, AtDraws(fields.TablesAt), coverage);
        }

        Table[][] AtDraws(Func<Solution, IEnumerable<Table>> analysis) =>
            AnalysisAtDraws.Run(posterior, draws, analysis, run.Options.Threads);
    }

    private List<Table> TablesAt(Solution solution)
    {
        List<Table> tables = [];
        if (asked.HasPosteriorResponses)
        {
            Table[] responses = [.. asked.ResponseTables(solution, variables)];
            tables.AddRange([.. responses, .. asked.RelativeResponses(solution, responses)]);
        }

        if (asked.HasPosteriorMoments)
        {
            tables.AddRange(solution.ComputeMoments(moments).Where(asked.IsWanted));
        }

        return tables;
    }

    private IEnumerable<Table> ResponsesOfDynare(Solution solution)
    {
        IEnumerable<Table> usual = asked.ResponseTables(solution, variables);
        return asked.AreResponsesRelative ? asked.RelativeResponses(solution, usual) : usual;
    }

    /// <summary>Each field has a row a period, and is named as <c>y_e</c> is.</summary>
    private void FillResponses(DynareResults results, Table[][] byDraw)
    {
        results.Remove("PosteriorIRF");
        foreach (IGrouping<string, Table> shock in byDraw.SelectMany(all => all).GroupBy(ShockOf))
        {
            Table first = shock.First();
            foreach ((int column, string variable) in first.Columns.Index())
            {
                DrawStatistics[] path = [.. first.Rows.Select((_, t) => At(t, column))];
                Set($"{variable}_{shock.Key}", path);
            }

            DrawStatistics At(int t, int column) =>
                DrawStatistics.Of(shock.Select(table => table[t, column]), coverage);
        }

        void Set(string name, DrawStatistics[] path)
        {
            Dictionary<string, Matrix> fields = new()
            {
                ["Mean"] = Matrix.Column(path.Select(one => one.Mean)),
                ["Median"] = Matrix.Column(path.Select(one => one.Median)),
                ["Var"] = Matrix.Column(path.Select(one => one.Variance)),
                ["deciles"] = Matrix.Of(path.Length, DrawStatistics.DecileCount, (t, k) =>
                    path[t].Deciles[k]
                ),
                ["HPDinf"] = Matrix.Column(path.Select(one => one.HpdLow)),
                ["HPDsup"] = Matrix.Column(path.Select(one => one.HpdHigh)),
            };
            foreach ((string statistic, Matrix value) in fields)
            {
                results.Set($"PosteriorIRF.dsge.{statistic}.{name}", value);
            }
        }

        static string ShockOf(Table responses) => responses.Name.Split('/')[1];
    }
}
