using DsgeFast.Estimation;
using DsgeFast.Filtering;
using DsgeFast.Modeling;
using DsgeFast.Modeling.Options;
using DsgeFast.Solving;

namespace DsgeFast.Facade;

/// <summary>The values of <c>parameter_set</c> that a file states, with no estimation.</summary>
internal static class StatedSets
{
    public const string Calibration = "calibration";

    /// <summary>
    /// The solution at the set that a command on the smoother has left in force, and else at the
    /// starting values.
    /// </summary>
    public static Solution Solve(Posterior posterior)
    {
        ModelDefinition model = posterior.Model.Definition;
        string? name = model.Options.InForce.Get(FilterRows.ParameterSet);
        if (name is null || model.Options.IsEstimation)
        {
            return posterior.Solve(posterior.StartingValues);
        }

        if (name == Calibration)
        {
            return AtCalibration(posterior);
        }

        if (OfPrior(model, name) is not { } values)
        {
            throw new InputException(
                $"parameter_set={name} is not at hand: it needs priors, or an estimation under run.",
                model.Options.InForce.PositionOf(FilterRows.ParameterSet)
            );
        }

        return posterior.Solve([.. values.Values]);
    }

    /// <summary>With nothing estimated, each parameter and variance has its current value.</summary>
    public static Solution AtCalibration(Posterior posterior)
    {
        CompiledModel model = new(posterior.Model.Definition, estimated: []);
        FilterProblem problem = FilterSetup.ProblemOf(model, posterior.Problem.Sample);
        SampleChecks.RequireEnoughNoise(model, problem.Sample);
        return new Solution(model, [], problem.QzCriterium) { Problem = problem };
    }

    /// <summary>Null for a set that is not the prior's, and where the file has no priors.</summary>
    public static OrderedDictionary<string, double>? OfPrior(ModelDefinition model, string set)
    {
        if (set is not ("prior_mode" or "prior_mean"))
        {
            return null;
        }

        OrderedDictionary<string, double> values = [];
        Prior priors = new(model.Estimated);
        foreach ((int i, PriorDistribution prior) in priors.Distributions.Index())
        {
            EstimatedParameter parameter = model.Estimated[i];
            values[parameter.Name] = set == "prior_mode" ? prior.Mode : prior.Mean;
            if (!double.IsFinite(values[parameter.Name]))
            {
                string message = $"'{parameter.Name}' has no single {set}.";
                throw new InputException(message, parameter.Position);
            }
        }

        return values.Count > 0 ? values : null;
    }
}
