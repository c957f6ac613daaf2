using System.Globalization;
using DsgeFast.Data.Dates;
using DsgeFast.Data.Workbooks;
using DsgeFast.Foundation;
using DsgeFast.Language;

namespace DsgeFast.Data.Readers;

/// <summary>
/// Reads one worksheet of an .xlsx or .xls file: the first unless one is named, and all of it
/// unless a range is.
/// </summary>
internal static class Workbook
{
    public static Sheet ReadSheet(
        string path,
        string? sheet,
        string? range,
        SourcePosition referrer
    )
    {
        byte[] bytes = TextFile.ReadBytes(path, referrer);
        return Open(path, bytes, sheet, RangeOf(range, referrer)).Sheet;
    }

    public static SeriesTable ReadSeries(
        string path,
        string? sheet,
        string? range,
        SourcePosition referrer
    )
    {
        byte[] bytes = TextFile.ReadBytes(path, referrer);
        Opened opened = Open(path, bytes, sheet, RangeOf(range, referrer));
        try
        {
            return TableOf(path, opened) with { Elsewhere = Elsewhere };
        }
        catch (InputException error) when (sheet is null && opened.Sheet.Names.Count > 1)
        {
            IReadOnlyList<string> names = opened.Sheet.Names;
            string others = Spelling.List(names.Skip(1));
            string hint = $"That is the first sheet, '{names[0]}'; xls_sheet can choose {others}.";
            throw new InputException($"{error.Message} {hint}", error.Position);
        }

        string Elsewhere(string series)
        {
            string? other = opened.Sheet.Names.FirstOrDefault(name => Has(name, series));
            string option = other is null ? "" : $"xls_sheet='{other}'";
            string where = range is null ? option : $"{option} and no xls_range";
            return other is null ? "" : $" The sheet '{other}' has it: choose that with {where}.";
        }

        bool Has(string name, string series)
        {
            try
            {
                return TableOf(path, Open(path, bytes, name, CellRange.WholeSheet)).Has(series);
            }
            catch (InputException)
            {
                // A sheet of notes or charts has no series.
                return false;
            }
        }
    }

    private static CellRange RangeOf(string? range, SourcePosition referrer) =>
        range is null ? CellRange.WholeSheet : CellRange.Parse(range, referrer);

    private static Opened Open(string path, byte[] bytes, string? sheet, CellRange range)
    {
        SourcePosition file = new(path);
        try
        {
            bool isArchive = bytes.AsSpan().StartsWith("PK"u8);
            using IWorkbookFile book = isArchive ? new XlsxFile(bytes, file) : new XlsFile(bytes);
            int index = IndexOfSheet(
                [.. book.Names],
                sheet ?? book.Names.ElementAtOrDefault(0) ?? "1",
                file
            );
            return new Opened(Sheet.Of(book, index, range, file), range.Top, book.SerialOrigin);
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // The libraries report a damaged file by many kinds of exception.
            string cause = error.Message.TrimEnd('.');
            string message = $"'{path}' cannot be read as an Excel workbook: {cause}.";
            throw new InputException(message, file);
        }
    }

    /// <summary>By its name in any letter case, or else by its number from 1.</summary>
    private static int IndexOfSheet(List<string> names, string sheet, SourcePosition file)
    {
        int index = names.FindIndex(name => name.Equals(sheet, StringComparison.OrdinalIgnoreCase));
        if (index >= 0)
        {
            return index;
        }

        bool isNumber = int.TryParse(sheet, CultureInfo.InvariantCulture, out int number);
        if (!isNumber || number < 1 || number > names.Count)
        {
            string known = names.Count == 0 ? "none" : Spelling.List(names);
            string message = $"The workbook has no sheet '{sheet}'. Its sheets are {known}.";
            throw new InputException(message, file);
        }

        return number - 1;
    }

    private static SeriesTable TableOf(string path, Opened opened)
    {
        List<CellRow> rows = [.. opened.Sheet.Rows.Select(RowOf)];
        return CellTable.Read(path, rows, new DateReader(opened.SerialOrigin));

        CellRow RowOf(object?[] values, int index) =>
            new(opened.Top + index, Array.ConvertAll(values, TextOf));
    }

    private static string TextOf(object? value) =>
        value switch
        {
            SheetDate date => date.Day,
            SheetFault { IsUncomputed: true } formula => formula.Text,
            SheetFault error => Cell.IsMissing(error.Text) ? error.Text : "#ERROR!",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    /// <summary>A sheet, with the number of its first row and its day 0.</summary>
    private sealed record Opened(Sheet Sheet, int Top, int SerialOrigin);
}
