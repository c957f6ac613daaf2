using DsgeFast.Modeling.Options;
using NamedValues = System.Collections.Generic.IReadOnlyDictionary<string, double>;

namespace DsgeFast.Running;

/// <summary>
/// The estimated parameters at the points that Dynare's <c>parameter_set</c> names.
/// </summary>
/// <param name="PriorMean">Null under maximum likelihood.</param>
/// <param name="Mode">The starting values where no mode was sought.</param>
/// <param name="PosteriorMean">The mode where nothing was drawn.</param>
internal sealed record ParameterSets(
    NamedValues? PriorMean,
    NamedValues Mode,
    NamedValues PosteriorMean
)
{
    public static ParameterSets After(Posterior posterior, Estimate? estimate)
    {
        NamedValues? priorMean = posterior.PriorMeans is { } means ? Named(means) : null;
        NamedValues mode = estimate?.Mode?.Parameters ?? Named(posterior.StartingValues.ToArray());
        NamedValues posteriorMean = estimate is { Parameters.Count: > 0 }
            ? estimate.Parameters.ToDictionary(pair => pair.Key, pair => pair.Value.Mean)
            : mode;
        return new ParameterSets(priorMean, mode, posteriorMean);

        NamedValues Named(IEnumerable<double> values) =>
            posterior.ParameterNames.Zip(values).ToDictionary();
    }

    /// <summary>The values that a command works at; null for the calibration.</summary>
    /// <param name="command">The command, which may name a set.</param>
    /// <param name="estimates">Those of the last estimation, if there was one.</param>
    /// <param name="followsEstimation">Whether its default is then the posterior mean.</param>
    public static NamedValues? Choose(
        FileCommand command,
        ParameterSets? estimates,
        bool followsEstimation
    )
    {
        string usual =
            followsEstimation && estimates is not null ? "posterior_mean" : "calibration";
        string name = command.OwnOptions.Get(FilterRows.ParameterSet) ?? usual;
        if (name == "calibration")
        {
            return null;
        }

        NamedValues? values = name switch
        {
            "prior_mean" => estimates?.PriorMean,
            "posterior_mode" or "mle_mode" => estimates?.Mode,
            "posterior_mean" => estimates?.PosteriorMean,
            _ => null,
        };
        if (values is null)
        {
            string message =
                $"parameter_set={name} is not at hand. Use calibration, or after an estimation "
                + "prior_mean, posterior_mean, posterior_mode or mle_mode.";
            throw new InputException(message, command.Position);
        }

        return values;
    }

    /// <summary>The solution, with the data, at values that <see cref="Choose"/> gave.</summary>
    public static Solution Solve(FileCommand command, Posterior posterior, NamedValues? values)
    {
        if (values is null)
        {
            return posterior.Solve(posterior.StartingValues);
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
}
