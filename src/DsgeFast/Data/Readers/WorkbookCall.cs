using DsgeFast.Data.Workbooks;
using DsgeFast.Language.Matlab;
using DsgeFast.Language.Matlab.Functions;
using DsgeFast.Language.Matlab.Io;

namespace DsgeFast.Data.Readers;

/// <summary>
/// Reads a sheet for MATLAB code, as a <see cref="HostWorkbook"/> asks a host to.
/// </summary>
internal static class WorkbookCall
{
    /// <summary>Null for any other call.</summary>
    public static Value[]? Answer(FunctionCall call)
    {
        if (call is not { Name: HostWorkbook.Function, Arguments: [var path, var name, var range] })
        {
            return null;
        }

        string? corners = WithCorners(Given(range));
        Sheet sheet = Workbook.ReadSheet(path.AsText(), Given(name), corners, call.Position);
        List<object?[]> rows = sheet.Rows;
        int columns = rows.Select(row => row.Length).DefaultIfEmpty().Max();
        RawTable table = RawTable.Of(rows.Count, columns, (i, j) =>
            ValueOf(rows[i].ElementAtOrDefault(j))
        );
        bool hasDates = rows.Exists(row => row.Any(cell => cell is SheetDate));
        return [table.Cells, Cells.Column(sheet.Names), Matrix.Of(hasDates)];
    }

    /// <summary>MATLAB also takes one cell, B2, and whole columns, B:D.</summary>
    private static string? WithCorners(string? range) =>
        range?.Split(':') switch
        {
            [string cell] => $"{cell}:{cell}",
            [string left, string right] when !range.Any(char.IsAsciiDigit) =>
                $"{left}1:{right}{int.MaxValue}",
            _ => range,
        };

    private static string? Given(Value text) => text.AsText() == "" ? null : text.AsText();

    private static Matrix ValueOf(object? cell) =>
        cell switch
        {
            double number => Matrix.Of(number),
            bool truth => Matrix.Of(truth),
            string text => Matrix.Of(text),
            SheetDate date => Matrix.Of(date.Serial),
            SheetFault { IsUncomputed: true } formula => throw new MatlabException(
                $"the formula {formula.Text} has no stored value; open the workbook and save it"
            ),
            SheetFault => Matrix.Of(double.NaN),
            _ => Matrix.Empty,
        };
}
