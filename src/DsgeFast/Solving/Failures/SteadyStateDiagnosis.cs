using DsgeFast.Foundation;
using DsgeFast.Solving.Steady;

namespace DsgeFast.Solving.Failures;

/// <summary>Says in words why a model has no steady state at its starting values.</summary>
internal static class SteadyStateDiagnosis
{
    private const int MostResiduals = 8;

    public static string ExplainAtStart(CompiledModel model)
    {
        double[] levels = model.ValuesAtStart().SteadyState;
        IReadOnlyList<EquationResidual> failures = model.SteadyState.Failures;
        string notPositive = ListLevels(model, levels, i => model.IsInLogs(i) && levels[i] <= 0);
        if (failures.Count == 0 && notPositive != "")
        {
            return $"The option loglinear needs a positive steady state, but {notPositive}.";
        }

        string verdict = model.Definition.SteadyState is null
            ? "No steady state was found."
            : "The steady state that the file gives is not valid.";
        List<string> lines = [verdict];
        string notFinite = ListLevels(model, levels, i => !double.IsFinite(levels[i]));
        if (notFinite != "")
        {
            lines.Add($"These values are not real numbers: {notFinite}.");
        }

        if (failures.Count > 0 && model.SteadyState.Runaway is (int variable, double limit))
        {
            string name = model.Definition.Variables[variable].Name;
            lines.Add($"The residuals only shrink as '{name}' {Describe(limit)}.");
        }

        if (failures.Count > 0)
        {
            lines.Add("The largest residuals:");
            lines.AddRange(failures.Where(IsOpen).Take(MostResiduals).Select(Format));
        }

        return string.Join('\n', lines);
    }

    private static string Describe(double limit) =>
        limit switch
        {
            > 0 => "runs off to infinity",
            < 0 => "runs off to minus infinity",
            _ => "goes to zero, where the equations fail or have no derivatives",
        };

    private static string ListLevels(CompiledModel model, double[] levels, Func<int, bool> isMeant)
    {
        IEnumerable<int> variables = Enumerable.Range(0, levels.Length).Where(isMeant);
        return Spelling.List(variables.Select(NameAndLevel));

        string NameAndLevel(int i) => $"{model.Definition.Variables[i].Name} = {levels[i]:G4}";
    }

    /// <summary>Some equations of a block that failed may hold.</summary>
    private static bool IsOpen(EquationResidual failure) => failure.Residual != 0;

    private static string Format(EquationResidual failure) =>
        $"  {failure.Residual, 11:G4}  {failure.Equation}";
}
