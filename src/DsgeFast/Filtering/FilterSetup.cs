using DsgeFast.Data;
using DsgeFast.Modeling;
using DsgeFast.Modeling.Options;
using DsgeFast.Solving;
using DsgeFast.Solving.Linear.Covariances;

namespace DsgeFast.Filtering;

/// <summary>From a model's options and a sample to the problem that its filters solve.</summary>
internal static class FilterSetup
{
    /// <summary>Refuses a model that has no likelihood, whatever the data.</summary>
    public static void RequireLikelihood(ModelDefinition model)
    {
        if (model.Options.LikelihoodObstacle is { } obstacle)
        {
            throw obstacle.AsError();
        }

        if (model.Observed.Length == 0)
        {
            throw new InputException(
                "The file has no varobs statement, so nothing is observed.",
                model.Options.Position
            );
        }
    }

    public static FilterProblem ProblemOf(CompiledModel model, Sample sample)
    {
        ModelOptions options = model.Definition.Options;
        return new FilterProblem(
            model.Pattern,
            model.Definition.Observed,
            sample,
            options.Sample.Presample,
            options.Start,
            RootCutoff(options)
        )
        {
            RejectsSingularity = options.RejectsSingularity,
        };
    }

    /// <summary>Says so where the filter cannot have the <c>qz_criterium</c> in force.</summary>
    public static InputWarning[] WarnOfCutoff(ModelOptions options, FilterProblem problem)
    {
        if (options.QzCriterium is not { } asked || asked == problem.QzCriterium)
        {
            return [];
        }

        string need =
            problem.Start == FilterStart.Stationary
                ? "A stationary start needs a qz_criterium below 1"
                : "A start that allows unit roots needs a qz_criterium above 1";
        string message = $"{need}, so the filter takes {problem.QzCriterium} in place of {asked}.";
        return [new InputWarning(message, options.InForce.PositionOf(ModelRows.QzCriterium))];
    }

    /// <summary>
    /// A stationary start needs roots inside the unit circle; the other starts allow unit roots.
    /// </summary>
    private static double RootCutoff(ModelOptions options)
    {
        double? asked = options.QzCriterium;
        if (options.Start != FilterStart.Stationary)
        {
            return asked > 1 ? asked.Value : Decompositions.UsualCutoff;
        }

        if (asked >= 1 && options.IsEstimation)
        {
            throw new InputException(
                "qz_criterium must be below 1 for a stationary start. "
                    + "For a model with unit roots, use diffuse_filter.",
                options.Position
            );
        }

        return asked < 1 ? asked.Value : StationaryMoments.UnitRootCutoff;
    }
}
