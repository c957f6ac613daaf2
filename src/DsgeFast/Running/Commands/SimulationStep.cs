using DsgeFast.Analysis;
using DsgeFast.Modeling.Options;
using DsgeFast.Running.Results;

namespace DsgeFast.Running.Commands;

/// <summary>The part of <c>stoch_simul</c> that the option <c>periods</c> asks for.</summary>
internal sealed class SimulationStep(FileCommand command, RunState run, Solution solution)
{
    /// <summary>The series behind the moments are held in memory: 400 MB at most.</summary>
    private const double MostValues = 5e7;

    private const int UsualDrop = 100;

    /// <summary>Simulates, and returns the tables of simulated moments.</summary>
    public Table[] Run(OutputOptions asked)
    {
        SampleFilter filter = SampleFilters.Of(command.AllOptions, asked);
        if (asked.SimulatedPeriods == 0)
        {
            return [];
        }

        long seed = command.Values.Host.NextSimulationSeed();
        SimulatedSample sample = new(solution, asked.SimulatedPeriods, seed);
        Save(sample.Periods, seed);
        SeriesResults.LeaveSimulation(command, sample);
        run.LastSimulation = sample;
        if (command.AllOptions.Get(OutputRows.Replications) is { } count and > 1)
        {
            SeriesResults.LeaveReplications(command, sample, count);
        }

        if (asked.Moments is not { } options)
        {
            return [];
        }

        int drop = command.AllOptions.Get(OutputRows.Drop) ?? UsualDrop;
        SimulatedMoments.Request request = new(
            drop,
            filter,
            options.Lags,
            asked.HasVarianceDecomposition
        );
        if (WhyNoMoments(sample, request) is { } reason)
        {
            string message = $"There are no simulated moments: {reason}.";
            run.Warn(new InputWarning(message, command.Position));
            MomentResults.LeaveUnknown(command, reason);
            return [];
        }

        SimulatedMoments moments = new(
            solution,
            sample,
            solution.Choose(command.Variables),
            request
        );
        MomentResults.LeaveSimulated(command, moments, asked);
        return [.. moments.Tables().Where(asked.IsWanted)];
    }

    private string? WhyNoMoments(SimulatedSample sample, SimulatedMoments.Request request)
    {
        // Two periods must be left for a variance, also after the longest lag.
        long needed = (long)request.Drop + request.Filter.PeriodsLost + request.Lags + 2;
        if (sample.Periods < needed)
        {
            return $"with drop={request.Drop} they need at least {needed} periods";
        }

        return (double)sample.Periods * command.Variables.Count > MostValues
            ? "periods times variables is above the limit of 50 million"
            : null;
    }

    /// <summary>It may be too long to hold, so it goes straight to a file.</summary>
    private void Save(int periods, long seed)
    {
        if (run.Options.OutputFolder is not { } folder)
        {
            return;
        }

        SimulationOptions options = new()
        {
            Periods = periods,
            Variables = command.Variables,
            Seed = seed,
        };
        string name = $"{run.FilePrefix(command.Name)}-simulation.csv";
        OutputFiles.Save(folder, name, writer => solution.WriteSimulation(options, writer));
    }
}
