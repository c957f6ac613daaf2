using DsgeFast.Foundation;
using DsgeFast.Language;
using DsgeFast.Language.Matlab;

namespace DsgeFast.Modeling.Building.Values;

/// <summary>
/// Reads <c>initval</c> and <c>endval</c>, which set the levels of the calibration, and
/// <c>histval</c>, which sets the periods before the first.
/// </summary>
internal sealed class InitialValues(
    SymbolTable symbols,
    Calibration calibration,
    NumberEvaluator evaluator,
    List<InputWarning> warnings
)
{
    private readonly Dictionary<Dated, Value> history = [];

    /// <summary>Set by a command that gives the history, where it has not.</summary>
    private InputWarning? historyFault;

    /// <summary>Levels stay until they are set anew, but <c>histval</c> starts afresh.</summary>
    public void Read(Block block)
    {
        bool isHistory = block.Keyword == "histval";
        if (isHistory)
        {
            ReplaceHistory([]);
        }

        block.Entries.ForEach(isHistory ? ReadHistory : ReadLevel);
        if (block.Options.Has("all_values_required"))
        {
            RequireAll(block);
        }
    }

    /// <summary>Notes that the history has changed, and why we do not know to what.</summary>
    public void LoseHistory(InputWarning fault) => historyFault = fault;

    private void RequireAll(Block block)
    {
        IEnumerable<string> given = block
            .Entries.Select(entry => entry.Left is CallSyntax dated ? dated.Target : entry.Left)
            .Select(NameSyntax.NameOrTilde);
        IEnumerable<DeclaredSymbol> needed = symbols.Variables.Concat(
            symbols.Shocks.Where(shock => !shock.IsDeterministicShock)
        );
        string[] missing = [.. needed.Select(symbol => symbol.Name).Except(given)];
        if (missing.Length > 0)
        {
            string message =
                $"{block.Keyword}(all_values_required) has no value for {Spelling.List(missing)}.";
            throw new InputException(message, block.Position);
        }
    }

    /// <summary>A line <c>name = value;</c> of <c>initval</c> or <c>endval</c>.</summary>
    private void ReadLevel(BlockEntry entry)
    {
        if (entry is not { Left: NameSyntax name, Right: Syntax value })
        {
            throw new InputException("Only a name can be assigned to here.", entry.Position);
        }

        if (symbols.Find(name.Name) is not { } symbol)
        {
            string message = $"'{name.Name}' is not declared, so its starting value is ignored.";
            warnings.Add(new InputWarning(message, name.Position));
            return;
        }

        if (symbol.Kind is not (SymbolKind.Variable or SymbolKind.Shock))
        {
            string message = $"'{name.Name}' is neither a variable nor a shock.";
            throw new InputException(message, name.Position);
        }

        calibration.Set(symbol, EvaluateFinite(value, $"{name.Name} = ..."));
    }

    private Value EvaluateFinite(Syntax syntax, string statement)
    {
        Value value = evaluator.Evaluate(syntax, statement);
        return value is Unknown || double.IsFinite(value.NumberOrNaN())
            ? value
            : new Unknown(syntax.Position, statement, "its value is not a finite real number");
    }

    /// <summary>A line <c>name(period) = value;</c> of <c>histval</c>.</summary>
    private void ReadHistory(BlockEntry entry)
    {
        if (entry is not { Left: CallSyntax dated, Right: Syntax value })
        {
            throw MalformedHistory(entry);
        }

        if (dated is not { Target: NameSyntax name, Arguments: [Syntax date] })
        {
            throw MalformedHistory(entry);
        }

        double period = evaluator.Evaluate(date, entry.Text).NumberOrNaN();
        if (!double.IsInteger(period))
        {
            throw MalformedHistory(entry);
        }

        DeclaredSymbol symbol = symbols.Require(name);
        if (period > 0 || symbol.Kind is not (SymbolKind.Variable or SymbolKind.Shock))
        {
            string message =
                $"{name.Name}({period}) is ignored: "
                + "histval sets variables and shocks, in period 0 and before.";
            warnings.Add(new InputWarning(message, name.Position));
        }

        // Adding zero turns -0 into 0.
        Dated key = new(symbol, period + 0.0);
        history[key] = EvaluateFinite(value, entry.Text);
    }

    /// <summary>As a <c>histval</c> block of these lines would.</summary>
    public void ReplaceHistory(IEnumerable<(string Name, int Period, double Value)> lines)
    {
        history.Clear();
        historyFault = null;
        foreach ((string name, int period, double value) in lines)
        {
            DeclaredSymbol symbol = symbols.Require(new NameSyntax(default, name));
            history[new Dated(symbol, period)] = Matrix.Of(value);
        }
    }

    /// <summary>
    /// The values of <c>histval</c>, by keys such as <c>y(0)</c> and <c>y(-1)</c>.
    /// </summary>
    /// <exception cref="InputException">One of them is unknown.</exception>
    public Dictionary<string, double> BuildHistory()
    {
        if (historyFault is not null)
        {
            throw historyFault.AsError();
        }

        Dictionary<string, double> numbers = [];
        foreach (((DeclaredSymbol symbol, double period), Value value) in history)
        {
            string key = $"{symbol.Name}({period})";
            numbers[key] = value.NumberOrRefuse($"The value of {key} in histval");

            // Under var(log) x the state is LOG_x.
            if (symbol.IsTakenInLogs)
            {
                numbers[$"{symbol.NameOfLogarithm}({period})"] = LogOf(numbers[key], symbol);
            }
        }

        return numbers;
    }

    private static double LogOf(double level, DeclaredSymbol variable)
    {
        if (level is <= 0 or double.NaN)
        {
            string message =
                $"Under var(log), histval must give '{variable.Name}' a positive value.";
            throw new InputException(message, variable.Position);
        }

        return Math.Log(level);
    }

    private static InputException MalformedHistory(BlockEntry entry) =>
        new("A line of histval is written as: variable(period) = value;", entry.Position);

    private sealed record Dated(DeclaredSymbol Symbol, double Period);
}
