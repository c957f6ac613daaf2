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
    private bool IsAsked => asked.HasPosteriorResponses || asked.HasPosteriorMoments;

    public IReadOnlyList<Table> AtPoint(Study study) =>
        IsAsked ? study.Ask(solution => TablesAt(solution, fields: null)) : [];

    /// <summary>The tables and <c>oo_</c> share one pass over the draws.</summary>
    public IReadOnlyList<Table> OverDraws(Posterior posterior, ParameterDraws draws)
    {
        if (!IsAsked)
        {
            return [];
        }

        bool fillsMoments = command.HasReaders && asked.HasPosteriorMoments;
        PosteriorMoments? fields = fillsMoments ? new(command, asked, moments, variables) : null;
        Table[][] byDraw = AnalysisAtDraws.Run(
            posterior,
            draws,
            solution => TablesAt(solution, fields),
            run.Options.Threads
        );
        command.Leave(results =>
        {
            FillResponses(results, byDraw);
            fields?.Fill(results, Only(PosteriorMoments.IsField), coverage);
        });
        return CredibleBands.Of(
            Only(table => !PosteriorMoments.IsField(table)),
            run.Options.Threads
        );

        Table[][] Only(Predicate<Table> isKept) =>
            Array.ConvertAll(byDraw, tables => Array.FindAll(tables, isKept));
    }

    private List<Table> TablesAt(Solution solution, PosteriorMoments? fields)
    {
        List<Table> tables = [];
        if (asked.HasPosteriorResponses)
        {
            Table[] responses = [.. asked.ResponseTables(solution, variables)];
            tables.AddRange([.. responses, .. asked.RelativeResponses(solution, responses)]);
        }

        if (asked.HasPosteriorMoments)
        {
            TheoreticalMoments found = Moments.Analyse(solution, moments);
            tables.AddRange(found.Tables.Where(asked.IsWanted));
            tables.AddRange(fields?.TablesAt(solution, found.Matrices) ?? []);
        }

        return tables;
    }

    /// <summary>Each field has a row a period, its deciles too, and is named as <c>y_e</c> is.</summary>
    private void FillResponses(DynareResults results, Table[][] byDraw)
    {
        if (!asked.HasPosteriorResponses)
        {
            return;
        }

        results.Remove("PosteriorIRF");
        string prefix = asked.AreResponsesRelative ? "relative_irfs/" : "irfs/";
        IEnumerable<Table> responses = byDraw
            .SelectMany(tables => tables)
            .Where(table => table.Name.StartsWith(prefix, StringComparison.Ordinal));
        foreach (IGrouping<string, Table> shock in responses.GroupBy(table => table.Name))
        {
            Table[] versions = [.. shock];
            foreach ((int column, string variable) in versions[0].Columns.Index())
            {
                string name = $"{variable}_{shock.Key[prefix.Length..]}";
                Set(name, DrawStatistics.OfColumn(versions, column, coverage));
            }
        }

        void Set(string name, DrawStatistics[] path)
        {
            Dictionary<string, Matrix> fields = DrawStatistics.Fields(path);
            fields["deciles"] = fields["deciles"].Transposed();
            foreach ((string statistic, Matrix value) in fields)
            {
                results.Set($"PosteriorIRF.dsge.{statistic}.{name}", value);
            }
        }
    }
}
