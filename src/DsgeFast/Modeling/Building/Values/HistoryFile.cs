using DsgeFast.Data;
using DsgeFast.Language;
using DsgeFast.Modeling.Options;

namespace DsgeFast.Modeling.Building.Values;

/// <summary>
/// Reads <c>histval_file</c>. With L the model's longest lag, the first L rows that its options
/// leave are the periods from 1 - L to 0.
/// </summary>
internal sealed class HistoryFile(Command command, ModelFile file, DynareLayout layout)
{
    /// <summary>The last says where a perfect-foresight path ends, which is no part of history.</summary>
    private static readonly HashSet<string> Taken = Keywords.Words(
        "datafile filename first_obs last_obs nobs first_simulation_period last_simulation_period"
    );

    /// <summary>A line for each lag that the equations hold.</summary>
    public List<(string Name, int Period, double Value)> Read()
    {
        if (command.Options.Find(option => !Taken.Contains(option.Name)) is { } other)
        {
            string message = $"The option '{other.Name}' of histval_file is not supported.";
            throw new InputException(message, other.Position);
        }

        if ((Text("datafile") ?? Text("filename")) is not { } name)
        {
            throw Error("histval_file needs a datafile.");
        }

        string path = TextFile.Resolve(file.Path, name);
        SeriesTable table = DataFile.Read(path, sheet: null, range: null, command.Position);
        Dictionary<string, int> lags = LagsByName();
        if (lags.Count == 0)
        {
            return [];
        }

        int rowOfZero = RowOfPeriodZero(table, lags.Keys.First(), lags.Values.Max());
        List<(string, int, double)> lines = [];
        foreach ((string series, int longest) in lags)
        {
            for (int period = 1 - longest; period <= 0; period++)
            {
                lines.Add((series, period, ValueAt(table, series, rowOfZero + period)));
            }
        }

        return lines;
    }

    /// <summary>The longest lag of each declared variable and shock that has one.</summary>
    private Dictionary<string, int> LagsByName()
    {
        Dictionary<string, int> lags = [];
        foreach (int state in layout.States)
        {
            AuxiliaryRole? role = Array.Find(layout.Auxiliaries, each => each.Index == state);
            string name = DeclaredName(role?.Held ?? file.Symbols.Variables[state].Name);
            lags[name] = Math.Max(1 - (role?.Shift ?? 0), lags.GetValueOrDefault(name));
        }

        return lags;
    }

    private string DeclaredName(string state)
    {
        DeclaredSymbol? symbol = file.Symbols.Find(state) ?? file.Symbols.FindByLogarithm(state);
        if (symbol is null)
        {
            throw Error($"histval_file cannot give the past of the {state}.");
        }

        return symbol.Name;
    }

    private int RowOfPeriodZero(SeriesTable table, string series, int longestLag)
    {
        int? first = Row("first_obs");
        int? beforeStart = Row("first_simulation_period") - 1;
        int? last = Row("last_obs");
        int? count = new OptionValues(command.Options).Get(FilterRows.Nobs);
        int zero = beforeStart ?? (first ?? (last - count + 1) ?? 1) + longestLag - 1;
        bool isAtOdds = first + longestLag - 1 is { } byFirst && byFirst != zero;
        if (isAtOdds || zero > last || count < longestLag)
        {
            throw Error($"The options of histval_file do not fit a lag of {longestLag}.");
        }

        return zero;

        int? Row(string option) => Text(option) is { } given ? RowOf(table, series, given) : null;
    }

    /// <summary>The row, from 1, that a number or a date names.</summary>
    private int RowOf(SeriesTable table, string series, string given)
    {
        if (int.TryParse(given, out int row))
        {
            return row;
        }

        SampleOptions fromThere = new() { Position = command.Position, FirstObservation = given };
        int length = Column(table, series).Length;
        return length - SampleSelector.Select(table, [series], fromThere).Periods + 1;
    }

    private double ValueAt(SeriesTable table, string series, int row)
    {
        double[] values = Column(table, series);
        if (row < 1 || row > values.Length || !double.IsFinite(values[row - 1]))
        {
            throw Error($"histval_file needs row {row} of '{series}', which the file lacks.");
        }

        return values[row - 1];
    }

    private double[] Column(SeriesTable table, string series)
    {
        if (table.Find(series) is not { } values)
        {
            throw Error($"histval_file needs the series '{series}', which the file lacks.");
        }

        return values;
    }

    private string? Text(string name) =>
        command.Options.FindLast(option => option.Name == name) is { } given
            ? OptionReaders.Text(given)
            : null;

    private InputException Error(string message) => new(message, command.Position);
}
