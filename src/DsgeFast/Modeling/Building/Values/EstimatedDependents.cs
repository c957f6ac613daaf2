using DsgeFast.Foundation;
using DsgeFast.Language;
using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Modeling.Building.Values;

/// <summary>
/// Finds the values that a file computes from an estimated parameter outside its model. As in
/// Dynare they are computed once and do not follow the draws, which is rarely what was meant.
/// </summary>
internal sealed class EstimatedDependents
{
    private readonly ModelDefinition model;
    private readonly HashSet<string> estimated;

    /// <summary>By name, the estimated parameters that its last assignment rests on.</summary>
    private readonly Dictionary<string, Origin> origins = [];

    /// <summary>Likewise by the name of an entry of <c>shocks</c>, such as <c>SE_e</c>.</summary>
    private readonly Dictionary<string, Origin> shockOrigins = [];

    private EstimatedDependents(ModelDefinition model)
    {
        this.model = model;
        estimated = [.. model.Estimated.Select(parameter => parameter.Name)];
    }

    public static IEnumerable<InputWarning> Warnings(ModelFile file, ModelDefinition model)
    {
        EstimatedDependents dependents = new(model);
        IEnumerable<Statement> earlier = file.Statements.TakeWhile(statement =>
            statement.Position != model.Options.Position
        );
        foreach (Statement statement in earlier)
        {
            dependents.Follow(statement);
        }

        return [.. dependents.OfParameters(file), .. dependents.OfShocks()];
    }

    private void Follow(Statement statement)
    {
        switch (statement)
        {
            case ParameterAssignment assignment:
                origins[assignment.Name] = OriginOf(assignment.Value, assignment.Position);
                break;
            case MatlabAction { Targets: [NameSyntax variable] } action:
                origins[variable.Name] = OriginOf(action.Value, action.Position);
                break;
            case ShocksBlock block:
                block.Entries.ForEach(Follow);
                break;
        }
    }

    private void Follow(ShockEntry entry)
    {
        string first = entry.First.Name;
        string name = entry.Second is null ? $"SE_{first}" : $"CC_{first}_{entry.Second.Name}";
        shockOrigins[name] = OriginOf(entry.Value, entry.First.Position);
    }

    private Origin OriginOf(Syntax value, SourcePosition position) =>
        new([.. value.Names().SelectMany(SourcesOf).Distinct()], position);

    private string[] SourcesOf(string name) =>
        estimated.Contains(name) ? [name] : origins.GetValueOrDefault(name)?.Sources ?? [];

    /// <summary>One that the steady state sets does follow the draws.</summary>
    private IEnumerable<InputWarning> OfParameters(ModelFile file)
    {
        foreach (int index in ParametersInModel())
        {
            string name = model.Parameters[index].Name;
            bool isSetElsewhere =
                estimated.Contains(name)
                || file.Overrides.ContainsKey(name)
                || model.SteadyState?.Parameters.ContainsKey(index) == true;
            if (!isSetElsewhere && origins.GetValueOrDefault(name) is { Sources: [_, ..] } origin)
            {
                const string Remedy =
                    "To make it follow, define it with # in the model block, "
                    + "or in steady_state_model.";
                yield return origin.Warning(name, Remedy);
            }
        }
    }

    private IEnumerable<InputWarning> OfShocks()
    {
        foreach ((string name, Origin origin) in shockOrigins)
        {
            if (!estimated.Contains(name) && origin.Sources.Length > 0)
            {
                const string Remedy = "To estimate it, list it as stderr or corr.";
                yield return origin.Warning(name, Remedy);
            }
        }
    }

    private IEnumerable<int> ParametersInModel()
    {
        List<Expr> formulas = [.. model.Equations.Select(equation => equation.Residual)];
        formulas.AddRange(model.ObservedTrends);
        formulas.AddRange(model.SteadyState?.Variables ?? []);
        return model
            .Graph.Leaves([.. formulas])
            .Where(leaf => leaf.Operation == Operation.Parameter)
            .Select(leaf => leaf.Index)
            .Order();
    }

    private sealed record Origin(string[] Sources, SourcePosition Position)
    {
        public InputWarning Warning(string name, string remedy)
        {
            string sources = Spelling.List(Sources.Select(source => $"'{source}'"));
            string message =
                $"'{name}' is computed from the estimated {sources}, but only once: as in Dynare, "
                + $"it keeps this value during the estimation. {remedy}";
            return new InputWarning(message, Position);
        }
    }
}
