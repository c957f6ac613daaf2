using System.Globalization;
using System.IO.Compression;
using System.Text;
using DsgeFast.Foundation;
using DsgeFast.Language;
using ExcelDataReader;

namespace DsgeFast.Data.Readers;

/// <summary>Reads the cells of one worksheet of an .xlsx or .xls file.</summary>
internal static class Workbook
{
    private const long MostUnpackedBytes = 4L * Limits.FileBytes;
    private const long MostCells = 4L * Limits.ArrayElements;

    public static SeriesTable ReadSeries(
        string path,
        string? sheet,
        string? range,
        SourcePosition referrer
    ) => CellTable.Read(path, Read(path, sheet, range, referrer));

    /// <summary>The first sheet unless one is named, and all of it unless a range is.</summary>
    public static List<CellRow> Read(
        string path,
        string? sheet,
        string? range,
        SourcePosition referrer
    )
    {
        byte[] bytes = TextFile.ReadBytes(path, referrer);
        CellRange cells = range is null ? CellRange.WholeSheet : CellRange.Parse(range, referrer);
        SourcePosition file = new(path);

        // The library needs the legacy code pages.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            RefuseOversizedArchive(bytes, file);
            using MemoryStream stream = new(bytes);
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(stream);
            MoveToSheet(reader, sheet, file);
            return ReadRows(reader, cells, file);
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // The library reports a damaged file by many kinds of exception.
            string cause = error.Message.TrimEnd('.');
            string message = $"'{path}' cannot be read as an Excel workbook: {cause}.";
            throw new InputException(message, file);
        }
    }

    /// <summary>An .xlsx file is a ZIP archive, and a small one may unpack to any size.</summary>
    private static void RefuseOversizedArchive(byte[] bytes, SourcePosition file)
    {
        bool isArchive = bytes.AsSpan().StartsWith("PK"u8);
        if (!isArchive)
        {
            return;
        }

        using ZipArchive archive = new(new MemoryStream(bytes));
        double unpacked = archive.Entries.Sum(entry => (double)entry.Length);
        if (unpacked > MostUnpackedBytes)
        {
            throw Limits.Exceeded("The decompressed size in bytes", MostUnpackedBytes, file);
        }
    }

    private static void MoveToSheet(IExcelDataReader reader, string? sheet, SourcePosition file)
    {
        List<string> names = [];
        do
        {
            names.Add(reader.Name);
        } while (reader.NextResult());

        int index = sheet is null ? 0 : IndexOfSheet(names, sheet, file);
        reader.Reset();
        for (int skipped = 0; skipped < index; skipped++)
        {
            reader.NextResult();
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
            string known = Spelling.List(names);
            string message = $"The workbook has no sheet '{sheet}'. Its sheets are {known}.";
            throw new InputException(message, file);
        }

        return number - 1;
    }

    private static List<CellRow> ReadRows(
        IExcelDataReader reader,
        CellRange range,
        SourcePosition file
    )
    {
        List<CellRow> rows = [];
        long cellsRead = 0;
        for (long row = 1; row <= range.Bottom && reader.Read(); row++)
        {
            if (row < range.Top)
            {
                continue;
            }

            int right = Math.Min(reader.FieldCount, range.Right);
            int width = Math.Max(0, right - range.Left + 1);

            // A row counts as a cell itself, so that empty ones cannot go on for ever.
            cellsRead += width + 1;
            if (cellsRead > MostCells)
            {
                throw Limits.Exceeded("The number of cells", MostCells, file);
            }

            IEnumerable<int> columns = Enumerable.Range(range.Left - 1, width);
            string[] cells = [.. columns.Select(column => TextOf(reader.GetValue(column)))];
            rows.Add(new CellRow((int)row, cells));
        }

        return rows;
    }

    /// <summary>An empty cell has no value, and nor has one that shows an error.</summary>
    private static string TextOf(object? value) =>
        value switch
        {
            null => "",
            DateTime date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}
