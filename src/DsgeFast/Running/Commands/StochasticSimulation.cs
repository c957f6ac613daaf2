using DsgeFast.Analysis;
using DsgeFast.Running.Results;

namespace DsgeFast.Running.Commands;

/// <summary><c>stoch_simul</c>: the decision rule, moments, responses and a simulation.</summary>
internal static class StochasticSimulation
{
    public static CommandResult Run(FileCommand command, RunState run)
    {
        Study study = new(command.Model);
        Solution solution = study.Solution;
        run.Warn(solution.Warnings);
        RuleResults.LeaveAsStochSimul(command, solution);
        if (solution.Status != SolveStatus.Determinate)
        {
            return CommandResult.OfAnalyses(command, solution, analyse: () => []);
        }

        OutputOptions asked = new(command);
        SimulationStep simulation = new(command, run, solution);
        Table rule = solution.DecisionRule(command.Variables);
        Table[] theory = Theory(command, solution, asked);
        Table[] simulated = simulation.Run(asked);
        Table[] responses = [.. asked.ResponseTables(solution, command.Variables)];
        Table[] relative = asked.RelativeResponses(solution, responses);

        // What the file asks for is shown and left in oo_. The rest is kept beside it.
        Table[] askedResponses = asked.AreResponsesRelative ? relative : responses;
        Table[] askedMoments = asked.SimulatedPeriods > 0 ? simulated : theory;
        Table[] askedRule = asked.PrintsRule ? [rule] : [];
        SeriesResults.LeaveResponses(command, askedResponses);
        run.OfferForReport(command, study);
        return new CommandResult(command, solution.Status)
        {
            Solution = solution,
            ShowsVerdict = true,
            ResponsePeriods = asked.ResponsePeriods,
            Analyses = [rule, .. theory, .. simulated, .. responses, .. relative],
            Printed = asked.Prints ? [.. askedRule, .. askedMoments, .. askedResponses] : [],
        };
    }

    private static Table[] Theory(FileCommand command, Solution solution, OutputOptions asked)
    {
        MomentResults.LeaveSpectrum(command, solution, asked);
        if (asked.Moments is not { } options)
        {
            return [];
        }

        MomentOptions ofListed = options with { Variables = command.Variables };
        TheoreticalMoments moments = Moments.Analyse(solution, ofListed);
        if (asked.SimulatedPeriods == 0)
        {
            MomentResults.LeaveTheoretical(command, solution, moments.Matrices, asked);
        }

        return [.. moments.Tables.Where(asked.IsWanted)];
    }
}
