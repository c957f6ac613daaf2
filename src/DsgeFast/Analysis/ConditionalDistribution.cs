using DsgeFast.Filtering.Smoothers;
using DsgeFast.Numerics.Kernels;
using DsgeFast.Solving.Linear.Covariances;

namespace DsgeFast.Analysis;

/// <summary>
/// The distribution of the future given conditions on it, of which there may be none: Waggoner and
/// Zha (1999). As in Bańbura, Giannone and Lenza (2015), the conditions are exact observations of
/// the future, and the Kalman smoother does the rest.
/// </summary>
internal static class ConditionalDistribution
{
    public static ForecastPath Of(
        Solution solution,
        Dynamics model,
        ForecastTargets targets,
        StateDistribution start
    )
    {
        int[] conditioned = targets.Variables;
        double[] noErrors = new double[conditioned.Length * conditioned.Length];
        int[] variables = [.. model.Variables, .. conditioned];
        StackedSpace space = new(solution, model, variables, conditioned, noErrors);
        space.Start = StackedStart.Given(space, start.Covariance);

        // A condition on a level that the data never see sets that level, and says nothing else.
        bool isDiffuse = start.Unseen.Rows > 0;
        if (isDiffuse)
        {
            space.Start = space.Start with { DiffuseDirections = start.Unseen };
        }

        Smoother smoother = new(space, targets.Values);
        MatrixView means = smoother.Means(targets.Values, start.Mean).Smoothed;

        // A stacked row holds the states, then the observations, then the variables.
        MatrixView reached = means.ColumnRange(space.States, conditioned.Length);
        MatrixView spread = smoother.FilteredDeviations.ColumnRange(
            space.States,
            conditioned.Length
        );
        RequireMet(solution, targets, reached, spread);

        bool needsSmoothing = conditioned.Length > 0 || isDiffuse;
        MatrixView deviations = needsSmoothing
            ? smoother.SmoothedDeviations()
            : smoother.FilteredDeviations;
        int count = model.Variables.Length;
        return new ForecastPath(
            means.ColumnRange(space.Core, count),
            deviations.ColumnRange(space.Core, count)
        );
    }

    /// <summary>
    /// The smoother passes over a condition that the others already decide, so it may be missed.
    /// </summary>
    private static void RequireMet(
        Solution solution,
        ForecastTargets targets,
        MatrixView reached,
        MatrixView spread
    )
    {
        for (int t = 0; t < reached.Rows; t++)
        {
            for (int i = 0; i < reached.Columns; i++)
            {
                double target = targets.Values[t, i];
                double deviation = double.IsNaN(spread[t, i]) ? 0 : spread[t, i];
                double scale = Math.Abs(target) + Math.Abs(reached[t, i]) + deviation;
                if (Math.Abs(reached[t, i] - target) > 1e-6 * scale + 1e-12)
                {
                    string name = solution.NamesOf(targets.Variables)[i];
                    throw new InputException(
                        $"No shocks can meet the condition on '{name}' "
                            + $"in period {t + 1} together with the others."
                    );
                }
            }
        }
    }
}
