using DsgeFast.Modeling;
using DsgeFast.Solving.Linear.Covariances;

namespace DsgeFast.Running.History;

/// <summary>The <c>parameter_set</c> that a command on the smoother works at.</summary>
/// <param name="Values">Null for the calibration.</param>
/// <param name="Solution">The solution there, with the data.</param>
internal sealed record ChosenSet(IReadOnlyDictionary<string, double>? Values, Solution Solution)
{
    public static ChosenSet For(FileCommand command, RunState run)
    {
        IReadOnlyDictionary<string, double>? values = ParameterSets.Choose(
            command,
            run.Estimates,
            followsEstimation: true
        );
        Posterior posterior = run.CreatePosterior(command);
        new HistoryRequest(command).Complete(posterior);
        Solution solution = ParameterSets.Solve(command, posterior, values);

        // A stationary start counts a unit root as explosive, which the diagnosis does not know.
        bool isStationary = posterior.Problem.Start == FilterStart.Stationary;
        if (isStationary && solution.Status != SolveStatus.Determinate && HasUnitRoot(solution))
        {
            const string Message =
                "The model has a unit root, so the smoother has no stationary start. "
                + "Add the option diffuse_filter.";
            run.Warn([new InputWarning(Message, command.Position)]);
        }

        return new ChosenSet(values, solution);
    }

    private static bool HasUnitRoot(Solution solution) =>
        solution.Eigenvalues.Any(root =>
            Math.Abs(root.Magnitude - 1) < 1 - StationaryMoments.UnitRootCutoff
        );
}
