using DsgeFast.Analysis;
using DsgeFast.Estimation.Modes;
using DsgeFast.Estimation.Storage;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling;
using DsgeFast.Running.Estimates;
using DsgeFast.Running.History;
using DsgeFast.Running.Results;
using DsgeFast.Solving;

namespace DsgeFast.Running.Commands;

/// <summary><c>estimation</c>: the mode, the draws, and the analyses over them.</summary>
internal sealed class EstimationCommand
{
    private readonly FileCommand command;
    private readonly RunState run;
    private readonly EstimationRequest asked;
    private readonly PosteriorAnalyses analyses;
    private readonly Posterior posterior;

    private EstimationCommand(FileCommand command, RunState run)
    {
        this.command = command;
        this.run = run;
        asked = new EstimationRequest(command);
        analyses = new PosteriorAnalyses(command, run, asked.Coverage);
        posterior = AtModeFile(run.CreatePosterior(command));
    }

    public static CommandResult Run(FileCommand command, RunState run) =>
        new EstimationCommand(command, run).Run();

    private CommandResult Run()
    {
        Evaluation start = posterior.Evaluate(posterior.StartingValues);
        Estimate? estimate = start.Status == SolveStatus.Determinate ? Estimate() : null;
        IReadOnlyList<Table> tables = [];
        if (start.Status == SolveStatus.Determinate)
        {
            WarnOfEarlierLength();
            new HistoryRequest(command).Complete(posterior);
            tables = Analyse(estimate);
            LeaveResults(estimate);
            GoOnFrom(asked.StopsAtMode ? null : estimate);
            run.Estimates = ParameterSets.After(posterior, estimate);
        }

        return new CommandResult(command, start.Status)
        {
            AtStart = start,
            Estimate = estimate,
            Explain = posterior.Diagnose,
            Summaries = estimate is null ? [] : [.. SummaryTables.Of(estimate)],
            Analyses = tables,
            Printed = tables,
        };
    }

    /// <summary>As in Dynare, the values of a <c>mode_file</c> replace the starting values.</summary>
    private Posterior AtModeFile(Posterior atStart)
    {
        if (ModeFile.Of(atStart.Model.Definition) is not { } file)
        {
            return atStart;
        }

        // A search can do without a point that has no likelihood, and says so.
        Posterior atMode = atStart.StartingAt(file.Point);
        bool isUsable = atMode.Evaluate(file.Point).Status == SolveStatus.Determinate;
        return isUsable || !asked.Searches ? atMode : atStart;
    }

    /// <summary>Null where the command only evaluates the likelihood.</summary>
    private Estimate? Estimate()
    {
        Estimate? earlier = asked.OnlyLoadsDraws ? EarlierDraws() : null;
        run.Warn(asked.Warnings(hasEarlierDraws: earlier is not null));
        if (posterior.ParameterNames.Count == 0 || asked.OnlyEvaluates)
        {
            return null;
        }

        string? folder = run.Options.OutputFolder;
        EstimationOptions options = new()
        {
            Sampler = asked.Draws ? null : Sampler.None,
            Threads = run.Options.Threads,
            Seed = run.Options.Seed,
            OutputFolder = folder is null
                ? null
                : Path.Combine(folder, run.FilePrefix(command.Name)),
            Overwrite = run.Options.Overwrite,
            CountsLostMass = run.Options.CountsLostMass,
        };
        Estimate estimate = earlier ?? run.Options.Estimator(posterior, options);
        if (estimate.Draws is not null)
        {
            run.LastDraws = (posterior, estimate);
        }

        return estimate;
    }

    /// <summary>Those of an earlier estimation of this run, if it had the same posterior.</summary>
    private Estimate? EarlierDraws() =>
        run.LastDraws is var (before, estimate)
        && RunIdentity.Of(before.Source) == RunIdentity.Of(posterior.Source)
            ? estimate
            : null;

    private List<Table> Analyse(Estimate? estimate)
    {
        Study whole = Study.After(posterior, estimate, run.Options.Threads);
        run.OfferForReport(command, whole);
        if (estimate?.Draws is not { } all)
        {
            return
            [
                .. EstimatedHistory.Run(command, run, whole, estimate),
                .. analyses.AtPoint(whole),
            ];
        }

        List<Table> tables = asked.HasUsualCoverage ? [] : [Intervals(estimate, all)];
        if (asked.AnalysedDraws == 0 || asked.StopsAtMode)
        {
            return tables;
        }

        ParameterDraws draws = all.Thinned(asked.AnalysedDraws);
        Study study = new(posterior, draws, run.Options.Threads);
        tables.AddRange(EstimatedHistory.Run(command, run, study, estimate));
        tables.AddRange(analyses.OverDraws(posterior, draws));
        return tables;
    }

    private Table Intervals(Estimate estimate, ParameterDraws draws)
    {
        string title = $"Intervals of highest density that hold {100 * asked.Coverage:G4}%";
        IEnumerable<double[]> rows = DrawStatistics
            .OfParameters(estimate, draws, asked)
            .Select(one => new[] { one.HpdLow, one.HpdHigh });
        return SummaryTables.OfRows("hpd", title, draws.Names, ["low", "high"], rows);
    }

    private void LeaveResults(Estimate? estimate)
    {
        command.Leave(results =>
            PriorResults.Fill(results, posterior.Model.Definition, posterior.Prior)
        );
        if (estimate is { Status: SolveStatus.Determinate })
        {
            EstimateResults found = new(posterior, estimate, asked);
            command.Leave(found.Fill);
            found.SaveFiles(command);
        }
    }

    /// <summary>Against its manual, Dynare cuts the data to the length of an earlier sample.</summary>
    private void WarnOfEarlierLength()
    {
        Value? earlier = command.Values.Options.Read().Fields.GetValueOrDefault("nobs");
        bool isGiven = posterior.Model.Definition.Options.Sample.Observations is not null;
        if (
            !isGiven
            && earlier is Matrix { Items: [var count] }
            && count.Number < posterior.Periods
        )
        {
            string message =
                $"This estimation uses all {posterior.Periods} periods. Dynare would keep "
                + $"nobs={count.Number} from the one before: give nobs to get that.";
            run.Warn([new InputWarning(message, command.Position)]);
        }
    }

    /// <summary>
    /// As in Dynare, the rest of the file works at the estimates, while <c>oo_.steady_state</c>
    /// holds the steady state of the starting values until the next command finds its own.
    /// </summary>
    private void GoOnFrom(Estimate? estimate)
    {
        CompiledModel model = posterior.Compiled;
        IReadOnlyDictionary<string, double> values = ParameterSets
            .After(posterior, estimate)
            .PosteriorMean;
        double[] point = [.. posterior.ParameterNames.Select(name => values[name])];

        command.Values.Estimated.KeepCalibratedStarts();
        command.Values.Calibration.Release(
            model.Estimated.SelectMany(line => new[] { line.Name, line.OtherName })
        );
        command.SetParameters(model.Estimated.Zip(point, AsCalibrated).ToDictionary());

        double[] withLevels = [.. point, .. model.SteadyState.Start[point.Length..]];
        double[] parameters = model.ValuesAt(withLevels).Parameters;
        command.Values.Calibration.AdoptSteadyState(model.ValuesAtStart().SteadyState, parameters);
        command.Leave(_ => LeaveRule(point));
    }

    /// <summary>Only the square of a standard deviation counts, so it may come out negative.</summary>
    private static KeyValuePair<string, double> AsCalibrated(
        EstimatedParameter line,
        double value
    ) => KeyValuePair.Create(line.Name, line.IsDeviation ? Math.Abs(value) : value);

    private void LeaveRule(double[] point)
    {
        if (posterior.SolveIfUnique(point, draw: 0) is { } solution)
        {
            RuleResults.Leave(command, solution);
        }
    }
}
