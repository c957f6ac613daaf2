using System.Diagnostics;
using DsgeFast.Language;
using DsgeFast.Language.Matlab;

namespace DsgeFast.Modeling.Building.Steady;

/// <summary>
/// Runs a <c>steady_state_model</c> block, whose lines are <c>x = ...;</c> or <c>[x, y] = ...;</c>.
/// </summary>
internal sealed class BlockTracer(SymbolTable symbols, TracedWorkspace workspace)
{
    // The values of names that are not declared.
    private readonly Dictionary<string, Value> temporaries = [];

    public SteadyStateFormulas Trace(Block block)
    {
        block.Entries.ForEach(Run);
        if (workspace.Obstacle is { } cause)
        {
            throw cause.Refusal("The steady state");
        }

        return workspace.Formulas(block.Position);
    }

    private void Run(BlockEntry entry)
    {
        Debug.Assert(entry.Right is not null, "The parser lets only assignments into this block.");
        List<NameSyntax> targets = TargetsOf(entry);
        string statement = $"{targets[0].Name} = ...";
        Interpreter interpreter = workspace.Interpreter;
        Value[] values = interpreter.Evaluate(entry.Right, targets.Count, statement, Read);
        for (int i = 0; i < targets.Count; i++)
        {
            Assign(targets[i], values[i]);
        }
    }

    private static List<NameSyntax> TargetsOf(BlockEntry entry)
    {
        List<Syntax> targets = entry.Left is ArraySyntax { Rows: [var row] } ? row : [entry.Left];
        if (targets.Find(target => target is not NameSyntax) is { } other)
        {
            throw new InputException("Only a name can be assigned to here.", other.Position);
        }

        return [.. targets.Cast<NameSyntax>()];
    }

    private Value? Read(string name) =>
        symbols.Find(name) is { } symbol
            ? ValuesOfKind(symbol)[symbol.Index]
            : temporaries.GetValueOrDefault(name);

    private void Assign(NameSyntax target, Value value)
    {
        if (value is Unknown cause)
        {
            throw cause.Refusal("The steady state");
        }

        // A complex steady state is none, which is a verdict on the model and no fault of the file.
        if (value is ComplexMatrix)
        {
            value = Matrix.Of(double.NaN);
        }

        if (symbols.Find(target.Name) is not { } symbol)
        {
            temporaries[target.Name] = value;
            return;
        }

        Value[] values = ValuesOfKind(symbol);
        if (symbol.Kind == SymbolKind.Shock || value is not Matrix { Items: [_] })
        {
            string message =
                $"'{target.Name}' must be a variable or a parameter, and get a single number.";
            throw new InputException(message, target.Position);
        }

        values[symbol.Index] = value;
    }

    /// <summary>The array that holds the symbol's value.</summary>
    private Value[] ValuesOfKind(DeclaredSymbol symbol) =>
        symbol.Kind switch
        {
            SymbolKind.Parameter => workspace.Parameters,
            SymbolKind.Variable => workspace.Levels,
            SymbolKind.Shock => workspace.ShockLevels,
            _ => throw new InputException(
                $"The trend variable '{symbol.Name}' has no steady state.",
                symbol.Position
            ),
        };
}
