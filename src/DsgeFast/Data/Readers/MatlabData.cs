using DsgeFast.Language;
using DsgeFast.Language.Files;
using DsgeFast.Language.Matlab;
using DsgeFast.Language.Matlab.Functions;

namespace DsgeFast.Data.Readers;

/// <summary>
/// Series as the vectors that a .mat file holds, or that a .m file assigns. A file of Dynare's
/// <c>dseries</c> also gives its first date, and may hold the series as the columns of one matrix.
/// </summary>
internal static class MatlabData
{
    private const string FirstDateName = "INIT__";
    private const string FrequencyName = "FREQ__";
    private const string ListName = "NAMES__";
    private const string MatrixName = "DATA__";

    public static SeriesTable ReadBinary(string path, SourcePosition referrer) =>
        TableOf(path, MatFile.Read(path, referrer));

    /// <summary>The script reads what is written so far. Its own writes are dropped.</summary>
    public static SeriesTable ReadScript(string path, SourcePosition referrer)
    {
        using WrittenFiles.Visit visit = (WrittenFiles.Current?.Copy() ?? new()).Enter();
        HostWithoutModel host = new();
        Interpreter interpreter = new(host, new Arithmetic(), path);
        interpreter.Run(interpreter.ReadFile(path, referrer));
        return TableOf(path, interpreter.Variables) with
        {
            Warnings = [.. host.Warnings.Distinct()],
        };
    }

    private static SeriesTable TableOf(string path, Dictionary<string, Value> all)
    {
        Dictionary<string, Value> variables = all.ToDictionary(
            variable => variable.Key,
            variable => IntegerArray.AsDoubles(variable.Value)
        );
        string[]? listed = ListedNames(variables);
        Dictionary<string, Value> columns = variables.TryGetValue(MatrixName, out Value? matrix)
            ? ColumnsOf(matrix, listed, path)
            : variables;

        List<Series> series = [];
        foreach ((string name, Value value) in columns)
        {
            series.Add(new Series(name, () => NumbersOf(name, value, path)));
        }

        return new SeriesTable(path, series, DatesOf(FirstPeriod(variables, path), columns));
    }

    private static string[]? ListedNames(Dictionary<string, Value> variables) =>
        variables.GetValueOrDefault(ListName) is Cells names
        && names.Items.All(name => name is Matrix { IsText: true, Rows: 1 })
            ? names.AsTexts()
            : null;

    private static Dictionary<string, Value> ColumnsOf(Value given, string[]? names, string path)
    {
        if (given is Unknown cause)
        {
            throw cause.Refusal(MatrixName);
        }

        if (
            given is not Matrix matrix
            || names?.Length != matrix.Columns
            || names.Distinct().Count() < names.Length
        )
        {
            string message = $"{ListName} must give each column of {MatrixName} its own name.";
            throw new InputException(message, new SourcePosition(path));
        }

        return names
            .Zip(matrix.Items.Chunk(Math.Max(matrix.Rows, 1)))
            .ToDictionary(column => column.First, Value (column) => Matrix.Column(column.Second));
    }

    private static double[] NumbersOf(string name, Value value, string path)
    {
        if (value is Unknown cause)
        {
            throw cause.Refusal($"The series '{name}'");
        }

        if (value is not Matrix { IsText: false, IsVector: true } matrix)
        {
            string message = $"'{name}' is not a vector of numbers.";
            throw new InputException(message, new SourcePosition(path));
        }

        return Array.ConvertAll(matrix.Items, item => item.Number);
    }

    /// <summary>Null where the file gives no year, quarter or month.</summary>
    private static Period? FirstPeriod(Dictionary<string, Value> variables, string path)
    {
        Value? given = variables.GetValueOrDefault(FirstDateName);
        if (given is not Matrix { IsText: true, Rows: 1 } text)
        {
            return null;
        }

        if (Period.TryParse(text.AsText()) is not { IsDay: false } first)
        {
            return null;
        }

        Value? frequency = variables.GetValueOrDefault(FrequencyName);
        if (
            frequency is Matrix { IsText: false, Items: [Scalar perYear] }
            && perYear.Number * first.Months != Period.Yearly
        )
        {
            string message =
                $"{FrequencyName} = {perYear.Number} does not fit the first date, {first}.";
            throw new InputException(message, new SourcePosition(path));
        }

        return first;
    }

    /// <summary>
    /// None where the series differ in length, since a short one may begin later.
    /// </summary>
    private static string[]? DatesOf(Period? first, Dictionary<string, Value> columns)
    {
        IEnumerable<Value> dated = ListedNames(columns) is { } names
            ? names.Where(columns.ContainsKey).Select(name => columns[name])
            : columns.Values;
        int[] lengths = [.. dated.Select(LengthOfSeries).Where(length => length > 1).Distinct()];
        if (first is not { } start || lengths is not [_])
        {
            return null;
        }

        // A vector that is not among the listed ones may be longer.
        int longest = columns.Values.Max(LengthOfSeries);
        return [.. Enumerable.Range(0, longest).Select(t => start.After(t).ToString())];
    }

    private static int LengthOfSeries(Value value) =>
        value is Matrix { IsText: false, IsVector: true } vector ? vector.Items.Length : 0;

    /// <summary>A data file's code runs on its own: it has no model to read or change.</summary>
    private sealed class HostWithoutModel : IMatlabHost
    {
        public List<InputWarning> Warnings { get; } = [];

        public Value? Read(string name) => null;

        public void Warn(InputWarning warning) => Warnings.Add(warning);

        public void Write(string path, Value value, SourcePosition position)
        {
            const string Reason = "a data file may not change the model";
            Obstruct(new Unknown(position, $"{path} = ...", Reason));
        }

        public void SetParameter(string name, Value value)
        {
            throw new InputException("A data file may not set parameters.");
        }

        public Value[]? Call(FunctionCall call) => WorkbookCall.Answer(call);

        public bool Execute(Statement statement, Unknown? doubt) => true;

        public void Obstruct(Unknown cause)
        {
            throw cause.Refusal("The data file");
        }
    }
}
