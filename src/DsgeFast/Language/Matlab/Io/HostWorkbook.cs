using DsgeFast.Language.Matlab.Execution;
using DsgeFast.Language.Matlab.Functions;

namespace DsgeFast.Language.Matlab.Io;

/// <summary>
/// A workbook, which the host reads since its reader belongs to a later stage. The call takes the
/// path, a sheet's name and a range, with '' for the first and for all. It gives the cells of
/// a <see cref="RawTable"/>, the names of all sheets, and whether any of the cells is a date.
/// </summary>
internal sealed class HostWorkbook(Machine machine, string path, SourcePosition position)
{
    /// <summary>No MATLAB code can spell it.</summary>
    public const string Function = "read workbook";

    public static bool Fits(string name) =>
        Path.GetExtension(name).StartsWith(".xls", StringComparison.OrdinalIgnoreCase);

    public string[] SheetNames() => Ask(sheet: "", range: "A1:A1")[1].AsTexts();

    public RawTable Read(SheetChoice sheet, string range = "") =>
        new((Cells)Ask(NameOf(sheet), range)[0]);

    /// <summary>Likewise for a function whose result shifts where dates count as text.</summary>
    public RawTable ReadWarningOfDates(SheetChoice sheet, string range = "")
    {
        Value[] answer = Ask(NameOf(sheet), range);
        if (machine.Math.IsTrue(answer[2]))
        {
            string message =
                $"The dates in '{path}' are read as numbers, as Octave reads them. "
                + "MATLAB with Excel leaves them out, which shifts the columns. "
                + "A range without them is right for both.";
            machine.Host.Warn(new InputWarning(message, position));
        }

        return new RawTable((Cells)answer[0]);
    }

    private string NameOf(SheetChoice sheet)
    {
        if (sheet.Name is not null || sheet.Number == 1)
        {
            return sheet.Name ?? "";
        }

        if (SheetNames().ElementAtOrDefault(sheet.Number - 1) is not { } name)
        {
            throw MatlabException.Raised($"'{path}' has no sheet number {sheet.Number}");
        }

        return name;
    }

    private Value[] Ask(string sheet, string range)
    {
        machine.Math.Spend(WorkCost.Loading(TextFile.ReadBytes(path, position).Length));
        Value[] arguments = [Matrix.Of(path), Matrix.Of(sheet), Matrix.Of(range)];
        FunctionCall call = new(Function, arguments, Outputs: 3, position);
        if (machine.Host.Call(call) is not { } answer)
        {
            throw new MatlabException("a workbook cannot be read from here");
        }

        machine.Math.Spend(WorkCost.Joining(((Cells)answer[0]).Items.Length));
        return answer;
    }
}
