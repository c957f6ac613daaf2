using DsgeFast.Analysis;
using DsgeFast.Filtering.Smoothers;
using DsgeFast.Running.History;
using DsgeFast.Running.Results;

namespace DsgeFast.Running.Commands;

/// <summary>The part of <c>estimation</c> that smooths and forecasts.</summary>
internal sealed class EstimatedHistory
{
    private readonly FileCommand command;
    private readonly Study study;
    private readonly HistoryRequest asked;

    /// <summary>The variables of the tables.</summary>
    private readonly int[] shown;

    private EstimatedHistory(FileCommand command, Study study)
    {
        this.command = command;
        this.study = study;
        asked = new HistoryRequest(command);
        shown = asked.Shown(study.Solution);
    }

    private bool Smooths => asked.Smooths || asked.Steps.Length > 0;

    /// <summary>Gives the tables that the options ask for, and fills <c>oo_</c>.</summary>
    public static IReadOnlyList<Table> Run(
        FileCommand command,
        RunState run,
        Study study,
        Estimate? estimate
    )
    {
        EstimatedHistory history = new(command, study);
        bool hasDraws = estimate?.Draws is not null;

        // Dynare smooths at the estimates even unasked, unless it smooths over the draws.
        bool smoothsAtPoint = hasDraws
            ? !history.asked.Smooths
            : history.Smooths || estimate is not null;
        if (smoothsAtPoint && command.HasReaders)
        {
            history.LeaveAtEstimates(estimate);
        }

        if (history.asked.ForecastPeriods > 0)
        {
            command.Leave(results =>
                ForecastResults.FillAfterEstimation(results, command, study, run.Options.Threads)
            );
        }

        if (hasDraws && history.Smooths && study.Draws is { } draws)
        {
            return history.OverDraws(draws, run);
        }

        bool asksForTables = history.Smooths || history.asked.ForecastPeriods > 0;
        return asksForTables
            ? study.Ask(solution => history.Tables(solution, withLevels: false))
            : [];
    }

    private void LeaveAtEstimates(Estimate? estimate)
    {
        Posterior posterior = study.RequirePosterior();
        ParameterSets sets = ParameterSets.After(posterior, estimate);
        Solution solution = ParameterSets.Solve(command, posterior, sets.PosteriorMean);
        if (solution.Status == SolveStatus.Determinate)
        {
            SmootherResults.Leave(command, solution);
        }
    }

    /// <summary>The tables and <c>oo_</c> share one pass over the draws.</summary>
    private IReadOnlyList<Table> OverDraws(ParameterDraws draws, RunState run)
    {
        if (asked.HasCovariances || asked.HasStateUncertainty)
        {
            const string Message =
                "Over posterior draws, the matrices of filter_covariance and "
                + "smoothed_state_uncertainty are left out. A later calib_smoother gives them.";
            run.Warn([new InputWarning(Message, command.Position)]);
        }

        Table[][] byDraw = AnalysisAtDraws.Run(
            study.RequirePosterior(),
            draws,
            solution => Tables(solution, withLevels: command.HasReaders),
            run.Options.Threads
        );
        string[] names = SmootherResults.NamesOf(command, shown);
        command.Leave(results => new DrawnResults(command, byDraw, names).Fill(results, asked));

        Table[][] withoutLevels = Array.ConvertAll(byDraw, tables =>
            Array.FindAll(tables, table => !DrawnResults.IsLevel(table))
        );
        return CredibleBands.Of(withoutLevels, run.Options.Threads);
    }

    private List<Table> Tables(Solution solution, bool withLevels)
    {
        List<Table> tables = [];
        if (Smooths)
        {
            using SmoothedSample sample = new(solution, shown);
            tables.AddRange(Smoothing.TablesOf(solution, sample, asked.DistinctSteps));
            tables.AddRange(withLevels ? DrawnResults.Levels(solution, sample) : []);
        }

        if (asked.ForecastPeriods > 0)
        {
            ForecastOptions options = new()
            {
                Periods = asked.ForecastPeriods,
                Variables = asked.Variables,
            };
            tables.Add(solution.Forecast(options));
        }

        return tables;
    }
}
