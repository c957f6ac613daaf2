using DsgeFast.Language.Matlab.Execution;
using DsgeFast.Language.Matlab.Functions;

namespace DsgeFast.Language.Matlab.Io;

/// <summary>
/// A workbook, which the host reads since its reader belongs to a later stage. The call takes the
/// path, a sheet and a range, with '' for the first and for all. It gives a <see cref="RawTable"/>'s
/// cells, and the names of all sheets.
/// </summary>
internal sealed class HostWorkbook(Machine machine, string path, SourcePosition position)
{
    /// <summary>No MATLAB code can spell it.</summary>
    public const string Function = "read workbook";

    public static bool Fits(string name) =>
        Path.GetExtension(name).StartsWith(".xls", StringComparison.OrdinalIgnoreCase);

    /// <summary>A sheet's name, or its number as text.</summary>
    public static string SheetOf(Value given, Arithmetic math) =>
        given switch
        {
            Matrix { Items: [] } => "",
            Matrix { IsText: false } => $"{math.Integer(given.AsScalar())}",
            _ => given.AsText(),
        };

    public string[] SheetNames() => Ask(sheet: "", range: "A1:A1")[1].AsTexts();

    public RawTable Read(string sheet, string range = "") => new((Cells)Ask(sheet, range)[0]);

    private Value[] Ask(string sheet, string range)
    {
        machine.Math.Spend(WorkCost.Loading(TextFile.ReadBytes(path, position).Length));
        Value[] arguments = [Matrix.Of(path), Matrix.Of(sheet), Matrix.Of(range)];
        Value[] answer = machine.Host.Call(
            new FunctionCall(Function, arguments, Outputs: 2, position)
        ) ?? throw new MatlabException("a workbook cannot be read from here");
        machine.Math.Spend(WorkCost.Joining(((Cells)answer[0]).Items.Length));
        return answer;
    }
}
