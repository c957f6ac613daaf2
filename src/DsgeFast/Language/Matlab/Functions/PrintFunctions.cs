using System.Text;
using DsgeFast.Language.Matlab.Execution;
using DsgeFast.Language.Matlab.Printing;

namespace DsgeFast.Language.Matlab.Functions;

/// <summary>Functions that print. Writing to a file is up to <see cref="FileFunctions"/>.</summary>
internal sealed class PrintFunctions(Machine machine)
{
    public static readonly HashSet<string> Names = Keywords.Words(
        "disp display fdisp fprintf printf dprintf puts fputs skipline warning dyntable"
    );

    private readonly Formatter formatter = new(machine.Math);
    private bool showsWarnings = true;

    public Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("stdout", []) => [Matrix.Of(1)],
            ("stderr", []) when call.Outputs > 0 => [Matrix.Of(2)],
            ("disp", [var value]) when call.Outputs > 0 => [Matrix.Of(Display.Of(value))],
            ("disp" or "display", [var value]) => Print(Display.Of(value)),
            ("fdisp", [var id, var value]) when IsScreen(id) => Print(Display.Of(value)),
            ("fprintf", [var id, _, ..] all) when IsScreen(id) => Printf(all[1..], call),
            ("fprintf" or "printf", [Matrix { IsText: true }, ..] all) => Printf(all, call),
            ("dprintf", [_, ..] all) => Print(formatter.Format(all) + "\n"),
            ("puts", [var text]) => Print(text.AsText()),
            ("fputs", [var id, var text]) when IsScreen(id) => Print(text.AsText()),
            ("skipline", []) => Print("\n"),
            ("skipline", [var count]) => SkipLines(machine.Math.Integer(count.AsScalar())),
            ("warning", var all) => Warn(all, call),
            ("dyntable", [Struct, .. var table]) when table.Length >= 7 => PrintTable(table),
            ("dyntable", { Length: >= 7 } table) => PrintTable(table),
            _ => null,
        };

    private static bool IsScreen(Value id) =>
        id is Matrix { IsText: false, Items: [{ Number: 1 or 2 }] };

    private Value[] Print(string text)
    {
        machine.Printer.Print(text);
        return [];
    }

    private Value[] SkipLines(int count) =>
        Print(new string('\n', Math.Clamp(count, 0, FormatReader.Widest)));

    private Value[] Printf(Value[] arguments, FunctionCall call)
    {
        string text = formatter.Format(arguments);
        Print(text);
        return call.Outputs > 0 ? [Matrix.Of(Encoding.UTF8.GetByteCount(text))] : [];
    }

    /// <summary>
    /// Of the switches, only those for all warnings count. A saved state is empty.
    /// </summary>
    private Value[] Warn(Value[] arguments, FunctionCall call)
    {
        string first = arguments is [Matrix text, ..] ? text.AsText() : "on";
        if (first == "error" && arguments.Length > 1)
        {
            throw new MatlabException("a warning cannot be turned into an error");
        }

        if (first is not ("on" or "off" or "query"))
        {
            string message = ErrorFunctions.Compose(arguments, formatter).Message;
            return Print(showsWarnings ? $"Warning: {message.TrimEnd('\n')}\n" : "");
        }

        bool isForAll = arguments is [_] || (arguments is [_, var id] && id.AsText() == "all");
        if (isForAll && first != "query")
        {
            showsWarnings = first != "off";
        }

        return call.Outputs > 0 ? [new Struct([])] : [];
    }

    /// <summary>Dynare's (title, headers, labels, values, label width, width, decimals).</summary>
    private Value[] PrintTable(Value[] arguments)
    {
        const int Gap = 2;
        string[] headers = arguments[1].AsTexts();
        string[] labels = arguments[2].AsTexts();
        Matrix values = arguments[3].AsMatrix();
        if (labels.Length != values.Rows)
        {
            throw new MatlabException("the table needs a label for each row");
        }

        int decimals = Math.Clamp(machine.Math.Integer(arguments[6].AsScalar()), 0, 20);
        List<string[]> rows = [headers, .. labels.Select(Row)];
        int[] widths = [.. Enumerable.Range(0, rows.Max(row => row.Length)).Select(Width)];
        Print($"\n{arguments[0].AsText()}\n");
        foreach (string[] row in rows.Where(row => row is not []))
        {
            IEnumerable<string> cells = row.Select((cell, j) => cell.PadLeft(widths[j] + Gap));
            Print(row[0].PadRight(widths[0]) + string.Concat(cells.Skip(1)) + "\n");
        }

        return [];

        string[] Row(string label, int i) =>
            [
                label,
                .. Enumerable
                    .Range(0, values.Columns)
                    .Select(j => NumberText.Fixed(values[i, j].Number, decimals)),
            ];

        int Width(int j) => rows.Max(row => row.ElementAtOrDefault(j)?.Length ?? 0);
    }
}
