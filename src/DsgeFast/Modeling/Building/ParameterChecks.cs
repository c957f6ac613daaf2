using DsgeFast.Foundation;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling.Building.Values;
using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Modeling.Building;

/// <summary>Refuses a model in which a parameter gets its value from two places, or none.</summary>
internal static class ParameterChecks
{
    /// <summary>
    /// Where the file goes on after a failure, a parameter that it has set to NaN is only a warning:
    /// as in Dynare, the command then fails.
    /// </summary>
    public static InputWarning[] Check(ModelDefinition model, Calibration calibration, bool mayFail)
    {
        if (model.SteadyState is { } formulas)
        {
            CheckSetOnlyBySteadyState(formulas, model, calibration);
        }

        int[] missing =
        [
            .. NeededParameters(model).Where(index => double.IsNaN(model.ParameterValues[index])),
        ];
        if (missing.Length == 0)
        {
            return [];
        }

        if (!mayFail || !missing.All(IsSetToNaN))
        {
            throw NoValue(missing, model, calibration);
        }

        return Array.ConvertAll(missing, index => new InputWarning(
            $"The parameter '{model.Parameters[index].Name}' is NaN.",
            model.Options.Position
        ));

        bool IsSetToNaN(int index) =>
            calibration.Parameters[index] is not Unknown
            && calibration.WhyUnknown(index) is not null;
    }

    private static void CheckSetOnlyBySteadyState(
        SteadyStateFormulas formulas,
        ModelDefinition model,
        Calibration calibration
    )
    {
        foreach (int index in formulas.Parameters.Keys)
        {
            string name = model.Parameters[index].Name;
            bool isEstimated =
                model.Options.IsEstimation
                && model.Estimated.Any(parameter => parameter.Name == name);
            if (isEstimated || calibration.IsOverridden(name))
            {
                string message =
                    $"The steady state sets '{name}', "
                    + "so it can be neither estimated nor set from outside.";
                throw new InputException(message, formulas.Position);
            }
        }
    }

    /// <summary>
    /// Those that the equations, the trends and the steady state hold, ascending. One that the
    /// steady state sets needs no value, but those in its formula do.
    /// </summary>
    private static IEnumerable<int> NeededParameters(ModelDefinition model)
    {
        ExpressionGraph graph = model.Graph;
        IEnumerable<Equation> equations = model.Equations.Concat(model.StaticEquations);
        Expr[] written =
        [
            .. equations.Select(equation => equation.Residual),
            .. model.ObservedTrends,
        ];

        Dictionary<int, Expr> formulaOf = model.SteadyState?.Parameters ?? [];
        List<Expr> needed = [];
        foreach (int index in ParametersIn(graph, written))
        {
            needed.Add(formulaOf.GetValueOrDefault(index, graph.Parameter(index)));
        }

        if (model.SteadyState is { } formulas)
        {
            needed.AddRange(formulas.Variables);
            needed.AddRange(formulas.Conditions);
        }

        return ParametersIn(graph, [.. needed]).Order();
    }

    private static IEnumerable<int> ParametersIn(ExpressionGraph graph, Expr[] expressions) =>
        graph
            .Leaves(expressions)
            .Where(leaf => leaf.Operation == Operation.Parameter)
            .Select(leaf => leaf.Index);

    private static InputException NoValue(
        int[] missing,
        ModelDefinition model,
        Calibration calibration
    )
    {
        Symbol first = model.Parameters[missing[0]];
        string what = $"The parameter '{first.Name}'";
        if (calibration.WhyUnknown(missing[0]) is { } cause)
        {
            return cause.Refusal(what);
        }

        string[] others = [.. missing[1..].Select(index => $"'{model.Parameters[index].Name}'")];
        string norOthers = others.Length == 0 ? "" : $" Nor has {Spelling.List(others)}.";
        return new InputException($"{what} has no value.{norOthers}", first.Position);
    }
}
