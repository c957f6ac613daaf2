using DsgeFast.Facade;
using DsgeFast.Foundation;
using DsgeFast.Modeling;
using DsgeFast.Modeling.Options;
using DsgeFast.Numerics;
using NamedValues = System.Collections.Generic.IReadOnlyDictionary<string, double>;

namespace DsgeFast.Running;

/// <summary>
/// The estimated parameters at the points that Dynare's <c>parameter_set</c> names. An instance is
/// what an estimation leaves.
/// </summary>
internal sealed class ParameterSets
{
    private static readonly string[] Names =
    [
        StatedSets.Calibration,
        "prior_mode",
        "prior_mean",
        "posterior_mode",
        "posterior_mean",
        "posterior_median",
        "mle_mode",
    ];

    private readonly Posterior posterior;
    private readonly Estimate? estimate;

    private ParameterSets(Posterior posterior, Estimate? estimate)
    {
        this.posterior = posterior;
        this.estimate = estimate;
    }

    /// <summary>
    /// Where the file goes on: at the mean of the draws, or else at the mode, or else at the
    /// starting values.
    /// </summary>
    public NamedValues PosteriorMean =>
        Means
        ?? Mode
        ?? posterior.ParameterNames.Zip(posterior.StartingValues.ToArray()).ToDictionary();

    /// <summary>Null where none was sought.</summary>
    public NamedValues? Mode => estimate?.Mode?.Parameters;

    private NamedValues? Means => OfDraws(summary => summary.Mean, sizes => sizes.Average());

    private NamedValues? Medians =>
        OfDraws(summary => summary.Median, sizes => Statistics.Quantile(sizes, 0.5));

    public static ParameterSets After(Posterior posterior, Estimate? estimate) =>
        new(posterior, estimate);

    /// <summary>The values that a command works at; null for the file's current ones.</summary>
    /// <param name="command">The command, which may name a set.</param>
    /// <param name="estimates">Those of the last estimation, if there was one.</param>
    /// <param name="followsEstimation">Whether its default is then where that ended.</param>
    public static NamedValues? Choose(
        FileCommand command,
        ParameterSets? estimates,
        bool followsEstimation
    )
    {
        // Only the commands on the smoother follow a set that an earlier one left in force.
        OptionValues options = HistoryOptions.Covers(command.Name)
            ? command.AllOptions
            : command.OwnOptions;
        if (options.Get(FilterRows.ParameterSet) is not { } name)
        {
            return followsEstimation ? estimates?.PosteriorMean : null;
        }

        if (!Names.Contains(name))
        {
            string message = $"There is no parameter_set '{name}'.{Spelling.Suggest(name, Names)}";
            throw new InputException(message, options.PositionOf(FilterRows.ParameterSet));
        }

        if (name == StatedSets.Calibration)
        {
            return null;
        }

        NamedValues? values = StatedSets.OfPrior(command.Model.Definition, name)
            ?? estimates?.Find(name);
        if (values is null)
        {
            throw new InputException($"parameter_set={name} needs {Need(name)}.", command.Position);
        }

        return values;
    }

    /// <summary>The solution, with the data, at values that <see cref="Choose"/> gave.</summary>
    public static Solution Solve(FileCommand command, Posterior posterior, NamedValues? values)
    {
        if (values is null)
        {
            return StatedSets.AtCalibration(posterior);
        }

        if (posterior.ParameterNames.Except(values.Keys).FirstOrDefault() is { } added)
        {
            string message =
                $"'{added}' joined estimated_params after the last estimation, so it has no "
                + "estimate. Estimate again, or use parameter_set=calibration.";
            throw new InputException(message, command.Position);
        }

        return posterior.Solve([.. posterior.ParameterNames.Select(name => values[name])]);
    }

    /// <summary>
    /// The solution for a command that starts from the history. At the calibration it reads the
    /// data only under <c>prefilter</c>, since they alone know the means that were taken out.
    /// </summary>
    public static Solution SolveWithMeans(FileCommand command, RunState run, NamedValues? values)
    {
        bool hasData = command.Model.HasData || run.Options.DataFile is not null;
        bool needsMeans = hasData && command.AllOptions.Get(FilterRows.Prefilter);
        return values is null && !needsMeans
            ? command.Model.Solve()
            : Solve(command, run.CreatePosterior(command), values);
    }

    private static string Need(string name) =>
        name switch
        {
            "prior_mode" or "prior_mean" => "an estimated_params block with priors before it",
            "posterior_mode" => "an estimation before it that finds a mode or reads a mode_file",
            "mle_mode" => "an estimation by maximum likelihood before it",
            _ => "an estimation before it that draws from the posterior",
        };

    /// <summary>Null for a set that this estimation did not give.</summary>
    private NamedValues? Find(string name) =>
        name switch
        {
            "posterior_mean" => Means,
            "posterior_median" => Medians,
            "posterior_mode" => Mode,
            "mle_mode" when !posterior.Prior.IsProper => Mode,
            _ => null,
        };

    /// <summary>
    /// Only the square of a standard deviation counts. Draws of both signs would average to about
    /// zero, so their sizes are taken.
    /// </summary>
    private Dictionary<string, double>? OfDraws(
        Func<ParameterSummary, double> ofSummary,
        Func<double[], double> ofSortedSizes
    )
    {
        if (estimate?.Draws is not { } draws)
        {
            return null;
        }

        Dictionary<string, double> values = [];
        foreach ((int i, EstimatedParameter line) in posterior.Compiled.Estimated.Index())
        {
            double[] column = draws.Column(i);
            bool isMirrored = line.IsDeviation && column.Any(value => value < 0);
            values[line.Name] = isMirrored
                ? ofSortedSizes([.. column.Select(Math.Abs).Order()])
                : ofSummary(estimate.Parameters[line.Name]);
        }

        return values;
    }
}
