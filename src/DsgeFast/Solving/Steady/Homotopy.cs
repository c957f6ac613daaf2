using DsgeFast.Modeling;

namespace DsgeFast.Solving.Steady;

/// <summary>Follows the steady state along the steps of a file's <c>homotopy_setup</c>.</summary>
internal static class Homotopy
{
    /// <summary>
    /// The model, with the steady state of the last step for its guess. A step that has none leaves
    /// the guess as it was.
    /// </summary>
    public static ModelDefinition Follow(ModelDefinition definition)
    {
        if (definition.SteadyState is not null)
        {
            return definition;
        }

        ModelDefinition reached = definition;
        foreach (Waypoint waypoint in definition.Waypoints)
        {
            ModelDefinition step = reached with
            {
                ParameterValues = Replace(definition.ParameterValues, waypoint.Parameters),
                ShockLevels = Replace(definition.ShockLevels, waypoint.ShockLevels),
            };
            StaticModel model = new(step, estimated: []);
            SteadyStatePlan plan = SteadyStateSearch.Run(model);
            if (plan.Failures.Count == 0)
            {
                double[] levels = Array.ConvertAll(plan.Variables, model.ValueAtStart);
                reached = definition with { InitialGuess = levels };
            }
        }

        return reached;
    }

    private static double[] Replace(double[] values, Dictionary<int, double> others) =>
        [.. values.Select((value, index) => others.GetValueOrDefault(index, value))];
}
