using DsgeFast.Foundation;
using DsgeFast.Modeling;
using DsgeFast.Numerics;

namespace DsgeFast.Analysis;

/// <summary>What several analyses need to know of a solution.</summary>
internal static class SolutionExtensions
{
    public static int[] DeclaredVariables(this Solution solution) =>
        [.. Enumerable.Range(0, solution.Definition.DeclaredVariables)];

    /// <summary>The variables of these names, or without any the declared ones.</summary>
    public static int[] Choose(this Solution solution, IEnumerable<string>? names)
    {
        string[] wanted = [.. names?.Distinct() ?? []];
        return wanted.Length == 0
            ? solution.DeclaredVariables()
            : Array.ConvertAll(wanted, solution.VariableNamed);
    }

    public static int VariableNamed(this Solution solution, string name)
    {
        Symbol[] variables = solution.Definition.Variables;
        int index = Array.FindIndex(variables, variable => variable.Name == name);
        if (index < 0)
        {
            string suggestion = Spelling.Suggest(name, variables.Select(variable => variable.Name));
            throw new InputException($"'{name}' is not a variable of the model.{suggestion}");
        }

        return index;
    }

    /// <summary>Each parameter draw has a stream of its own, so threads change nothing.</summary>
    public static RandomStream Random(this Solution solution, long seed) =>
        new(seed, RandomStream.Analyses + solution.Draw);

    /// <summary>The states before the first period, less their steady state.</summary>
    /// <param name="solution">The solution.</param>
    /// <param name="setting">The model whose history it is; by default the solution's own.</param>
    public static double[] InitialStates(this Solution solution, ModelDefinition? setting = null)
    {
        int[] states = solution.Rule.Pattern.States;
        Dictionary<string, double> history = (setting ?? solution.Definition).History.Value;
        return history.Count > 0 ? Array.ConvertAll(states, Deviation) : new double[states.Length];

        double Deviation(int state) =>
            FromHistory(solution.Definition, history, state) - solution.Levels[state];
    }

    /// <summary>As in Dynare, what a <c>histval</c> block leaves out is zero.</summary>
    private static double FromHistory(
        ModelDefinition model,
        Dictionary<string, double> history,
        int state
    )
    {
        Symbol symbol = model.Variables[state];

        // A variable that holds a long lag is already named as in histval: y(-1).
        string key = symbol.Name.EndsWith(')') ? symbol.Name : $"{symbol.Name}(0)";
        double value = history.GetValueOrDefault(key);
        if (!model.Options.LogLinear || symbol.StaysInLevels)
        {
            return value;
        }

        if (!(value > 0))
        {
            string message =
                $"Under loglinear, histval must give '{symbol.Name}' a positive value.";
            throw new InputException(message, symbol.Position);
        }

        return Math.Log(value);
    }
}
