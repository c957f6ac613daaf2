using DsgeFast.Language.Matlab;

namespace DsgeFast.Modeling.Building.Values;

/// <summary>
/// <c>M_.endo_histval</c>: each variable in period 0, where the auxiliary ones hold the periods
/// before. It is empty where the file gives no history, and has 0 for what that leaves out.
/// </summary>
internal sealed class HistoryField(ValueFollower values)
{
    public const string Name = "endo_histval";

    /// <summary>Null where the history is not known.</summary>
    public Matrix? Read()
    {
        Dictionary<string, double> history;
        try
        {
            history = values.InitialValues.BuildHistory();
        }
        catch (InputException)
        {
            return null;
        }

        if (history.Count == 0)
        {
            return Matrix.Empty;
        }

        return Matrix.Column(
            Entries().Select(entry => history.GetValueOrDefault($"{entry.Name}({entry.Period})"))
        );
    }

    public void Write(Value value)
    {
        Entry[] entries = [.. Entries()];
        Value[] numbers = value is Matrix { Items: [] } ? [] : value.Split(entries.Length);
        var lines = entries
            .Zip(numbers, (entry, number) => LineOf(entry, number.AsScalar().Number))
            .Where(line => line.Period <= 0 && values.File.Symbols.Find(line.Name) is not null);
        values.InitialValues.ReplaceHistory([.. lines]);
    }

    /// <summary>Under <c>var(log) x</c>, only the lags of <c>LOG_x</c> hold those of x.</summary>
    private (string Name, int Period, double Value) LineOf(Entry entry, double number) =>
        entry.Period < 0 && values.File.Symbols.FindByLogarithm(entry.Name) is { } variable
            ? (variable.Name, entry.Period, Math.Exp(number))
            : (entry.Name, entry.Period, number);

    private IEnumerable<Entry> Entries()
    {
        IEnumerable<Entry> declared = values.File.Symbols.Variables.Select(each => new Entry(
            each.Name,
            Period: 0
        ));
        IEnumerable<Entry> auxiliary = values.Structures.Layout.Auxiliaries.Select(
            role => new Entry(role.Held, role.Shift)
        );
        return declared.Concat(auxiliary);
    }

    private sealed record Entry(string Name, int Period);
}
