using DsgeFast.Data.Dates;
using DsgeFast.Language;

namespace DsgeFast.Data.Workbooks;

/// <summary>A number that its cell shows as a date.</summary>
/// <param name="Serial">Its days since 30 December 1899, whichever system the workbook has.</param>
/// <param name="Day">As year-month-day.</param>
internal sealed record SheetDate(double Serial, string Day)
{
    public static SheetDate Of(DateTime date) =>
        new(
            (date - new DateTime(1899, 12, 30, 0, 0, 0, DateTimeKind.Unspecified)).TotalDays,
            $"{date.Year:D4}-{date.Month:D2}-{date.Day:D2}"
        );
}

/// <summary>A cell that shows an error, or whose formula has no stored value.</summary>
/// <param name="Text">Such as #N/A; or the formula, with its equals sign.</param>
/// <param name="IsUncomputed">Whether it is such a formula.</param>
internal sealed record SheetFault(string Text, bool IsUncomputed = false);

/// <summary>A cell with a value. Rows and columns count from 1.</summary>
internal readonly record struct SheetCell(int Row, int Column, object Value);

/// <summary>The values of one worksheet.</summary>
/// <param name="Rows">
/// From the top left of the range to the last row and column with a value. A value is null, a
/// double, a string, a bool, a <see cref="SheetDate"/> or a <see cref="SheetFault"/>.
/// </param>
/// <param name="Names">Those of all the workbook's sheets, in order.</param>
internal sealed record Sheet(List<object?[]> Rows, IReadOnlyList<string> Names)
{
    private const long MostCells = 4L * Limits.ArrayElements;

    public static Sheet Of(IWorkbookFile book, int index, CellRange range, SourcePosition file)
    {
        List<SheetCell> cells =
        [
            .. book.Cells(index).Where(cell => range.Holds(cell.Row, cell.Column)),
        ];
        int height = cells.Count == 0 ? 0 : cells.Max(cell => cell.Row) - range.Top + 1;
        int width = cells.Count == 0 ? 0 : cells.Max(cell => cell.Column) - range.Left + 1;

        // A row counts as a cell itself, so that empty ones cannot go on for ever.
        if ((width + 1L) * height > MostCells)
        {
            throw Limits.Exceeded("The number of cells", MostCells, file);
        }

        List<object?[]> rows = [.. Enumerable.Range(0, height).Select(_ => new object?[width])];
        foreach (SheetCell cell in cells)
        {
            rows[cell.Row - range.Top][cell.Column - range.Left] = cell.Value;
        }

        return new Sheet(rows, book.Names);
    }
}

/// <summary>An open workbook, of either format.</summary>
internal interface IWorkbookFile : IDisposable
{
    /// <summary>Those of its sheets.</summary>
    IReadOnlyList<string> Names { get; }

    /// <summary>Whether its day 0 is 1 January 1904, as on old Macintoshes.</summary>
    bool Is1904 { get; }

    /// <summary>Day 0, as a <see cref="Period.DayNumber"/>.</summary>
    int SerialOrigin => Is1904 ? new DateOnly(1904, 1, 1).DayNumber : NumericDates.SerialOrigin;

    /// <summary>Of two in one place, the later counts.</summary>
    List<SheetCell> Cells(int sheet);
}
