using DsgeFast.Language;
using DsgeFast.Modeling.Building.Equations;
using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Modeling.Building.Values;

/// <summary>The <c>observation_trends</c> blocks, as far as the file has been followed.</summary>
internal sealed class ObservationTrends(ModelEquations equations, SymbolTable symbols)
{
    private readonly Dictionary<int, Syntax> growthByVariable = [];

    /// <summary>A line <c>variable (growth);</c>, which parses as a call.</summary>
    public void Read(BlockEntry entry)
    {
        bool isAssignment = entry.Right is not null;
        if (isAssignment || entry.Left is not CallSyntax { Target: NameSyntax name } call)
        {
            throw Malformed(entry);
        }

        if (call.Arguments is not [Syntax growth])
        {
            throw Malformed(entry);
        }

        int variable = equations.VariableNamed(name);
        if (!symbols.Observed.Any(observed => observed.Name == name.Name))
        {
            string message = $"'{name.Name}' has an observation trend, but is not in varobs.";
            throw new InputException(message, name.Position);
        }

        growthByVariable[variable] = growth;
    }

    /// <summary>A variable's growth a period, in terms of parameters.</summary>
    public Expr GrowthOf(int variable, ExpressionGraph graph) =>
        growthByVariable.TryGetValue(variable, out Syntax? growth)
            ? equations.OfParameters(growth, graph)
            : ExpressionGraph.Zero;

    private static InputException Malformed(BlockEntry entry) =>
        new("A trend is written as: variable (expression);", entry.Position);
}
