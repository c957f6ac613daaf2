using DsgeFast.Language;
using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Modeling.Building.Equations;

/// <summary>Turns the model blocks of a file into its dynamic and its static equations.</summary>
/// <remarks>
/// The graph orders the operands of a sum or product by their age, and later passes visit nodes in
/// that order. So the order in which nodes are made here decides how results are rounded.
/// </remarks>
internal sealed class EquationsBuilder
{
    private readonly ExpressionGraph graph = new();
    private readonly SymbolTable symbols;
    private readonly List<InputWarning> warnings;
    private readonly AuxiliaryVariables auxiliaries;
    private readonly ExpressionBuilder expressions;

    // The file's own equations, with leads and lags of any length. Most are in both lists.
    private readonly List<Equation> dynamicModel = [];
    private readonly List<Equation> staticModel = [];
    private int taggedDynamic;
    private int taggedStatic;

    private EquationsBuilder(SymbolTable symbols, List<InputWarning> warnings)
    {
        this.symbols = symbols;
        this.warnings = warnings;
        auxiliaries = new AuxiliaryVariables(graph, symbols);
        expressions = new ExpressionBuilder(graph, symbols, auxiliaries);
    }

    public static ModelEquations Build(
        ModelEntries entries,
        SymbolTable symbols,
        string file,
        List<InputWarning> warnings
    )
    {
        if (entries.Position is not { } position)
        {
            throw new InputException("The file has no model block.", new SourcePosition(file));
        }

        return new EquationsBuilder(symbols, warnings).Build(entries.All, position);
    }

    private ModelEquations Build(List<BlockEntry> entries, SourcePosition position)
    {
        entries.ForEach(Read);
        CheckCounts(position);

        // Shortening adds auxiliary variables, so it comes before all that lists them.
        List<Equation> shortened = dynamicModel.ConvertAll(auxiliaries.ShortenLeadsAndLags);
        List<Equation> madeStatic = staticModel.ConvertAll(auxiliaries.MakeStatic);
        Auxiliary[] added = [.. auxiliaries.All];
        IEnumerable<Symbol> declared = symbols.Variables.Select(variable => variable.Symbol);
        return new ModelEquations(symbols, expressions.Locals)
        {
            Graph = graph,
            Position = position,
            Written = entries.ConvertAll(entry => (ModelEntries.NameOf(entry), entry.Text)),
            Variables = [.. declared, .. added.Select(auxiliary => auxiliary.Symbol)],
            Auxiliaries = added,
            Dynamic = [.. shortened, .. added.Select(auxiliary => auxiliary.Equation)],
            Static = [.. madeStatic, .. added.Select(auxiliaries.StaticEquationOf)],
        };
    }

    private void Read(BlockEntry entry)
    {
        if (entry is { IsLocal: true, Left: NameSyntax name, Right: Syntax value })
        {
            ReadLocal(name, value);
            return;
        }

        CheckConstraintTags(entry);
        Equation equation = ReadEquation(entry);
        if (entry.Tags.Has("static"))
        {
            staticModel.Add(equation);
            taggedStatic++;
        }
        else if (entry.Tags.Has("dynamic"))
        {
            dynamicModel.Add(equation);
            taggedDynamic++;
        }
        else
        {
            dynamicModel.Add(equation);
            staticModel.Add(equation);
        }
    }

    private void ReadLocal(NameSyntax name, Syntax value)
    {
        Equation unnumbered = new(ExpressionGraph.Zero, Name: null, name.Position, Number: 0);
        auxiliaries.Serving = unnumbered with { LocalVariable = name.Name };
        expressions.DefineLocal(name, value);
    }

    private void CheckConstraintTags(BlockEntry entry)
    {
        if (entry.Tags.Find(tag => tag.Name is "mcp" or "bind" or "relax") is not { } constraint)
        {
            return;
        }

        if (constraint.Name != "mcp")
        {
            const string Refusal = "Occasionally binding constraints are not supported.";
            throw new InputException(Refusal, constraint.Position);
        }

        const string Warning = "The tag mcp is ignored: a first-order solution has no constraints.";
        warnings.Add(new InputWarning(Warning, constraint.Position));
    }

    /// <summary>The equation <c>left - right = 0</c>, with its trends taken out.</summary>
    private Equation ReadEquation(BlockEntry entry)
    {
        int number = dynamicModel.Count + taggedStatic + 1;
        string? name = ModelEntries.NameOf(entry);

        // Auxiliary equations need its name and place before it has a residual.
        Equation heading = new(ExpressionGraph.Zero, name, entry.Position, number);
        auxiliaries.Serving = heading;

        Expr left = expressions.Build(entry.Left);
        Expr right = entry.Right is null ? ExpressionGraph.Zero : expressions.Build(entry.Right);
        Equation trending = heading with { Residual = graph.Subtract(left, right) };
        return BalancedGrowth.RemoveTrends(graph, trending);
    }

    private void CheckCounts(SourcePosition position)
    {
        IEnumerable<Equation> added = auxiliaries.All.Select(auxiliary => auxiliary.Equation);
        SymbolUsage usage = new(graph, symbols, dynamicModel.Concat(added));
        usage.CheckVariables(dynamicModel.Count, position);
        if (taggedDynamic != taggedStatic)
        {
            string message =
                $"The model has {taggedDynamic} equation(s) tagged [dynamic] "
                + $"but {taggedStatic} tagged [static].";
            throw new InputException(message, position);
        }

        usage.WarnOfUnusedShocks(warnings);
    }
}
