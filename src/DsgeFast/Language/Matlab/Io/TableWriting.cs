using DsgeFast.Language.Matlab.Execution;
using DsgeFast.Language.Matlab.Functions;

namespace DsgeFast.Language.Matlab.Io;

/// <summary>The functions that write a table to a text file or a workbook.</summary>
internal sealed class TableWriting(Machine machine, FunctionCall call)
{
    /// <summary>As in Octave. MATLAB keeps only five digits.</summary>
    private const string DelimitedFormat = "%.16g";
    private const string LongFormat = "%.15g";

    private readonly FileWriter writer = new(machine, call.Position);

    public Value[]? Run() =>
        (call.Name, call.Arguments) switch
        {
            ("csvwrite", [var file, var table, .. var at]) => WriteDelimited(
                file.AsText(),
                table,
                [Matrix.Of(","), .. at]
            ),
            ("dlmwrite", [var file, var table, .. var rest]) => WriteDelimited(
                file.AsText(),
                table,
                rest
            ),
            ("writematrix", [var table, var file, .. var pairs]) => WriteMatrix(
                file.AsText(),
                table,
                pairs
            ),
            ("xlswrite", [var file, var table, .. var place]) when place.Length <= 2 => WriteSheet(
                file.AsText(),
                table,
                place
            ),
            _ => null,
        };

    private static bool IsWord(Value value, string word) =>
        value is Matrix { IsText: true, Rows: 1 } && value.AsText() == word;

    private int Count(Value? given) =>
        given is null ? 0 : Math.Clamp(machine.Math.Integer(given.AsScalar()), 0, short.MaxValue);

    /// <summary>After the matrix come a delimiter and two offsets, or else named options.</summary>
    private Value[] WriteDelimited(string name, Value table, Value[] arguments)
    {
        string[] positional = ["delimiter", "roffset", "coffset"];
        Value[] rest = [.. arguments.Where(argument => !IsWord(argument, "-append"))];
        int count = rest.TakeWhile(item => item.Size().Columns <= 2).Take(3).Count();
        IEnumerable<Value> named = positional
            .Zip(rest[..count], Value[] (option, value) => [Matrix.Of(option), value])
            .SelectMany(pair => pair);
        NamedOptions options = new(
            [.. named, .. rest[count..]],
            [.. positional, "precision", "newline"]
        );

        string delimiter = NamedOptions.Delimiter(options["delimiter"]) ?? ",";
        string format = options["precision"] switch
        {
            null when table is Matrix { IsText: true } => "%c",
            null => DelimitedFormat,
            Matrix { IsText: true } given => given.AsText(),
            Value digits => $"%.{Count(digits)}g",
        };
        bool joins = options["delimiter"] is Matrix { Items: [] };
        string[] lines = writer.Rows(table, format, joins ? "" : delimiter).Split('\n')[..^1];

        // Offsets leave empty fields above and to the left.
        int left = Count(options["coffset"]);
        string blank = Repeated(delimiter, left + table.Size().Columns - 1) + "\n";
        machine.Math.Spend((long)left * (lines.Length + Count(options["roffset"])));
        string text =
            Repeated(blank, Count(options["roffset"]))
            + string.Concat(lines.Select(line => Repeated(delimiter, left) + line + "\n"));
        writer.WriteText(name, text, appends: rest.Length < arguments.Length);
        return [];
    }

    private static string Repeated(string text, int count)
    {
        if ((long)text.Length * count > Limits.FileBytes)
        {
            throw new MatlabException($"a written file may have {Limits.FileBytes:N0} bytes");
        }

        return string.Concat(Enumerable.Repeat(text, Math.Max(count, 0)));
    }

    private Value[] WriteMatrix(string name, Value table, Value[] pairs)
    {
        if (HostWorkbook.Fits(name))
        {
            NamedOptions place = new(pairs, "Sheet", "Range");
            return WriteSheet(
                name,
                table,
                [place["Sheet"] ?? Matrix.Empty, place["Range"] ?? Matrix.Empty]
            );
        }

        NamedOptions options = new(pairs, "Delimiter", "WriteMode");
        string delimiter = NamedOptions.Delimiter(options["Delimiter"]) ?? ",";
        if (table is Matrix { IsText: true })
        {
            throw new MatlabException("writematrix is supported only for numbers");
        }

        string file = Path.HasExtension(name) ? name : name + ".txt";
        bool appends = options["WriteMode"]?.AsText() == "append";
        writer.WriteText(file, writer.Rows(table, LongFormat, delimiter), appends);
        return [];
    }

    /// <summary>The place is a sheet, a range or both. The workbook's other cells stay.</summary>
    private Value[] WriteSheet(string name, Value table, Value[] place)
    {
        FileWriter.RequirePlain(table is Cells cells ? cells.Items : [table]);
        bool isRangeAlone = place is [Matrix { IsText: true } only] && only.AsText().Contains(':');
        Value? given = isRangeAlone ? null : place.ElementAtOrDefault(0);
        Value? corners = isRangeAlone ? place[0] : place.ElementAtOrDefault(1);
        SheetChoice sheet = SheetChoice.Of(given, machine.Math);
        string range = corners is null or Matrix { Items: [] } ? "" : corners.AsText();

        string file = Path.HasExtension(name) ? name : name + ".xls";
        WorkbookWriter workbook = new();
        if (machine.Files.FindHere(file) is { } path)
        {
            HostWorkbook earlier = new(machine, path, call.Position);
            foreach (string title in earlier.SheetNames())
            {
                workbook.Add(title, earlier.Read(new SheetChoice(title)));
            }
        }

        workbook.Write(sheet, range, table);
        machine.Math.Spend(WorkCost.Joining(workbook.CellCount));
        writer.WriteBytes(file, workbook.ToBytes());
        return call.Outputs == 0 ? [] : [Matrix.Of(true), Matrix.Of("")];
    }
}
