using DsgeFast.Language.Matlab.Execution;
using DsgeFast.Language.Matlab.Functions;

namespace DsgeFast.Language.Matlab.Io;

/// <summary>The functions that read a table from a text file or a workbook.</summary>
internal sealed class TableReading(Machine machine, FunctionCall call)
{
    public Value[]? Run()
    {
        if (call.Arguments is not [Value file, .. Value[] rest])
        {
            return null;
        }

        string name = file.AsText();
        return (call.Name, rest) switch
        {
            ("fileread", []) => [Matrix.Of(ReadText(machine.Files.Require(name)))],
            ("csvread", _) => [ReadNumbers(name, ",", rest)],
            ("dlmread", []) => [ReadNumbers(name, delimiter: null, [])],
            ("dlmread", [var mark, .. var at]) => [ReadNumbers(name, Delimiter(mark), at)],
            ("readmatrix", _) => [ReadMatrix(machine.Files.Require(name), rest)],
            ("importdata", [] or [_] or [_, _]) => [Import(machine.Files.Require(name), rest)],
            ("xlsread", [var range]) when IsRange(range) => ReadSheet(name, sheet: null, range),
            ("xlsread", { Length: <= 3 }) => ReadSheet(
                name,
                rest.ElementAtOrDefault(0),
                rest.ElementAtOrDefault(1)
            ),
            _ => null,
        };
    }

    private static string? Delimiter(Value? given) => NamedOptions.Delimiter(given);

    /// <summary>For readmatrix and importdata, several spaces count as one.</summary>
    private static string DelimiterOf(IEnumerable<string> lines, Value? given) =>
        Delimiter(given) switch
        {
            null => DelimitedText.Guess(lines),
            " " => DelimitedText.Blanks,
            string other => other,
        };

    private static RawTable Parse(IEnumerable<string> lines, Value? delimiter) =>
        DelimitedText.Parse(lines, DelimiterOf(lines, delimiter));

    private static bool IsRange(Value part) =>
        part is Matrix { IsText: true } && part.AsText().Contains(':');

    private static bool HasValue(Value cell) =>
        RawTable.IsNumber(cell) && !double.IsNaN(cell.AsScalar().Number);

    private SheetChoice Sheet(Value? given) => SheetChoice.Of(given, machine.Math);

    private int Count(Value given) => Math.Max(machine.Math.Integer(given.AsScalar()), 0);

    private string ReadText(string path)
    {
        string text = TextFile.Read(path, call.Position);
        machine.Math.Spend(WorkCost.Loading(text.Length));
        return text;
    }

    private string[] Lines(string path) => ReadText(path).Split('\n');

    /// <summary>
    /// From a row and a column on, or within <c>[top left bottom right]</c>, all counted from 0.
    /// An empty field is 0. Several blanks count as one only where no delimiter is given.
    /// </summary>
    private Matrix ReadNumbers(string name, string? delimiter, Value[] place)
    {
        int[] edges = place switch
        {
            [] => [0, 0],
            [Matrix { Items: [_] } row] => [Count(row), 0],
            [Matrix { Items: [_] } row, var column] => [Count(row), Count(column)],
            [_] or [_, _, _] => EdgesOf(place[^1].AsMatrix()),
            _ => throw new MatlabException($"these arguments of {call.Name} are not supported"),
        };
        string path = machine.Files.Require(name);
        IEnumerable<string> lines = Lines(path).Skip(edges[0]);
        delimiter ??= DelimitedText.Guess(lines).Replace("\t", DelimitedText.Blanks);
        RawTable table = DelimitedText.Parse(lines, delimiter).From(0, edges[1]);
        if (table.Cells.Items.Length == 0)
        {
            throw new MatlabException($"'{path}' has no field from that row and column on");
        }

        if (edges is [int top, int left, int bottom, int right])
        {
            int rows = Math.Min(bottom - top + 1, table.Cells.Rows);
            table = table.Part(0, 0, rows, Math.Min(right - left + 1, table.Cells.Columns));
        }

        // MATLAB fails on text and Octave takes it as 0, so no number is right for it.
        if (table.Cells.Items.FirstOrDefault(RawTable.IsText) is { } text)
        {
            throw new MatlabException(
                $"'{text.AsText()}' in '{path}' is not a number; "
                    + $"give {call.Name} the row and the column where the numbers begin"
            );
        }

        return table.Numbers(otherwise: 0);
    }

    private int[] EdgesOf(Matrix range)
    {
        if (range.IsText)
        {
            string[] corners = range.AsText().Replace("..", ":").Split(':');
            CellAddress first = CellAddress.Parse(corners[0]);
            CellAddress last = CellAddress.Parse(corners[^1]);
            return [first.Row, first.Column, last.Row, last.Column];
        }

        if (range.Items.Length != 4)
        {
            throw MatlabException.Raised("a range has four numbers");
        }

        return [.. range.Items.Select(edge => Count(Matrix.Of(edge)))];
    }

    /// <summary>Rows of names are passed over, and a column of labels is NaN.</summary>
    private Matrix ReadMatrix(string path, Value[] pairs)
    {
        NamedOptions options = new(pairs, "Sheet", "Range", "NumHeaderLines", "Delimiter");
        int? headers = options["NumHeaderLines"] is { } given ? Count(given) : null;
        if (options["Range"] is { } range)
        {
            return ReadRange(path, range.AsText(), options).NumbersOrMissing();
        }

        RawTable table = HostWorkbook.Fits(path)
            ? Workbook(path).Read(Sheet(options["Sheet"])).From(headers ?? 0, 0).Used()
            : Parse(Lines(path).Skip(headers ?? 0), options["Delimiter"]);
        return table.From(headers is null ? table.HeaderRows() : 0, 0).NumbersOrMissing();
    }

    /// <summary>
    /// Between two corners, or from one to the end. The rows of a text are its lines, blank or not.
    /// </summary>
    private RawTable ReadRange(string path, string range, NamedOptions options)
    {
        if (options["NumHeaderLines"] is not null)
        {
            throw new MatlabException("readmatrix takes either Range or NumHeaderLines");
        }

        CellAddress[] corners = Array.ConvertAll(range.Split(':'), CellAddress.Parse);
        (int top, int left) = corners[0];
        int? rows = corners.Length > 1 ? corners[^1].Row - top + 1 : null;
        int? columns = corners.Length > 1 ? corners[^1].Column - left + 1 : null;
        if (HostWorkbook.Fits(path))
        {
            RawTable sheet = Workbook(path).Read(Sheet(options["Sheet"])).From(top, left);
            return sheet.Part(0, 0, rows ?? sheet.Cells.Rows, columns ?? sheet.Cells.Columns);
        }

        IEnumerable<string> lines = Lines(path).Skip(top).Take(rows ?? int.MaxValue);
        RawTable text = Parse(lines, options["Delimiter"]).From(0, left);
        return text.Part(0, 0, text.Cells.Rows, columns ?? text.Cells.Columns);
    }

    private HostWorkbook Workbook(string path) => new(machine, path, call.Position);

    /// <summary>
    /// The numbers, the texts and all cells. The first two lose their empty edges.
    /// </summary>
    private Value[] ReadSheet(string name, Value? sheet, Value? range)
    {
        string corners = range is null or Matrix { Items: [] } ? "" : range.AsText();
        string path = machine.Files.Require(name, name + ".xls", name + ".xlsx");
        RawTable table = Workbook(path).ReadWarningOfDates(Sheet(sheet), corners);
        RawTable used = corners == "" ? table.Used() : table;
        return
        [
            table.Around(HasValue).Numbers(otherwise: double.NaN),
            table.Around(RawTable.IsText).Texts(),
            used.Map(cell => RawTable.IsEmpty(cell) ? Matrix.Of(double.NaN) : cell),
        ];
    }

    private Value Import(string path, Value[] rest)
    {
        if (HostWorkbook.Fits(path))
        {
            return ImportedData.OfWorkbook(Workbook(path));
        }

        if (LoadFunction.ReadVariables(machine, path, call.Position) is { } variables)
        {
            return variables.Count == 1 ? variables.Values.First() : new Struct(variables);
        }

        string[] lines = Lines(path);
        int? headers = rest is [_, var given] ? Count(given) : null;
        string delimiter = DelimiterOf(lines.Skip(headers ?? 0), rest.FirstOrDefault());
        return ImportedData.OfText(lines, delimiter, headers);
    }
}
