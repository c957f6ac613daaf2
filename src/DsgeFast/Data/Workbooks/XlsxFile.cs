using System.Buffers.Binary;
using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;
using DsgeFast.Language;
using DsgeFast.Language.Matlab.Io;

namespace DsgeFast.Data.Workbooks;

/// <summary>An .xlsx file: a ZIP archive of XML parts, as in ECMA-376.</summary>
/// <remarks>
/// ExcelDataReader 3.6, which reads our .xls files, shows an error, a formula with no value and an
/// empty cell alike, knows only one spelling of the 1904 system, and finds no sheet in the strict
/// form of the standard. Elements are matched without their namespace, which differs in that form.
/// </remarks>
internal sealed class XlsxFile : IWorkbookFile
{
    private const long MostUnpackedBytes = 4L * Limits.FileBytes;

    private readonly ZipArchive archive;
    private readonly List<string> sheetParts;
    private readonly XlsxValues values;

    /// <summary>Set by programs that write formulas but cannot compute them.</summary>
    private readonly bool asksToBeComputed;

    public XlsxFile(byte[] bytes, SourcePosition file)
    {
        archive = new ZipArchive(new MemoryStream(bytes));
        if (archive.Entries.Sum(entry => (double)entry.Length) > MostUnpackedBytes)
        {
            throw Limits.Exceeded("The decompressed size in bytes", MostUnpackedBytes, file);
        }

        const string Book = "xl/workbook.xml";
        if (Entry(Book) is null)
        {
            throw new InvalidDataException($"it has no part {Book}. Save it as .xlsx or .csv");
        }

        XElement[] sheets = [.. Elements(Book, "sheet")];
        XElement[] links = [.. Elements("xl/_rels/workbook.xml.rels", "Relationship")];
        Names = [.. sheets.Select(sheet => Attribute(sheet, "name") ?? "")];
        Is1904 = Elements(Book, "workbookPr").Any(element => IsSet(element, "date1904"));
        asksToBeComputed = Elements(Book, "calcPr")
            .Any(element => IsSet(element, "fullCalcOnLoad"));
        sheetParts =
        [
            .. sheets.Select(sheet =>
                Target(link => Attribute(link, "Id") == Attribute(sheet, "id")) ?? ""
            ),
        ];

        string strings = Target(link => IsOfType(link, "/sharedStrings")) ?? "xl/sharedStrings.xml";
        string styles = Target(link => IsOfType(link, "/styles")) ?? "xl/styles.xml";
        IEnumerable<XElement> formats = Elements(styles, "numFmts")
            .SelectMany(list => list.Elements());
        IEnumerable<XElement> cellStyles = Elements(styles, "cellXfs")
            .SelectMany(list => list.Elements());
        values = new XlsxValues(Elements(strings, "si"), formats, cellStyles, Is1904);

        string? Target(Func<XElement, bool> isWanted)
        {
            string? target = links
                .Where(isWanted)
                .Select(link => Attribute(link, "Target"))
                .FirstOrDefault();
            return target is null or ['/', ..] ? target?[1..] : $"xl/{target}";
        }

        static bool IsOfType(XElement link, string ending) =>
            Attribute(link, "Type")?.EndsWith(ending, StringComparison.Ordinal) == true;
    }

    public IReadOnlyList<string> Names { get; }

    public bool Is1904 { get; }

    public void Dispose() => archive.Dispose();

    public List<SheetCell> Cells(int sheet)
    {
        if (Entry(sheetParts[sheet]) is null)
        {
            throw new InvalidDataException($"it lacks the cells of the sheet '{Names[sheet]}'");
        }

        List<SheetCell> cells = [];
        List<SheetCell> formulas = [];
        bool areAllZero = true;
        int row = 0;
        foreach (XElement line in Elements(sheetParts[sheet], "row"))
        {
            row = Attribute(line, "r") is { } given
                ? int.Parse(given, CultureInfo.InvariantCulture)
                : row + 1;
            int column = 0;
            foreach (XElement cell in line.Elements().Where(child => child.Name.LocalName == "c"))
            {
                column = ColumnOf(cell, row) ?? column + 1;
                if (values.Of(cell) is not { } value)
                {
                    continue;
                }

                cells.Add(new SheetCell(row, column, value));
                if (asksToBeComputed && XlsxValues.FormulaOf(cell) is { } formula)
                {
                    formulas.Add(new SheetCell(row, column, formula));
                    areAllZero &= XlsxValues.StoredText(cell) == "0";
                }
            }
        }

        // XlsxWriter stores a zero as the value of every formula.
        return areAllZero ? [.. cells, .. formulas] : cells;
    }

    public static string? Attribute(XElement element, string name) =>
        element.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value;

    private static bool IsSet(XElement element, string name) =>
        Attribute(element, name)?.Trim() is "1" or "true";

    /// <summary>Null for a cell that just follows the one before.</summary>
    private static int? ColumnOf(XElement cell, int row)
    {
        string? reference = Attribute(cell, "r");
        CellAddress? address = reference is null ? null : CellAddress.TryParse(reference);
        if (row < 1 || (reference is not null && address?.Row + 1 != row))
        {
            throw new InvalidDataException($"its row {row} holds a cell '{reference}'");
        }

        return address?.Column + 1;
    }

    private ZipArchiveEntry? Entry(string part) =>
        archive.Entries.FirstOrDefault(entry =>
            entry.FullName.Replace('\\', '/').Equals(part, StringComparison.OrdinalIgnoreCase)
        );

    /// <summary>One at a time, since a part may be large. None if there is no such part.</summary>
    private IEnumerable<XElement> Elements(string part, string name)
    {
        if (Entry(part) is not { } entry)
        {
            yield break;
        }

        using Stream stream = Unpack(entry);
        using XmlReader reader = XmlReader.Create(stream);
        while (!reader.EOF)
        {
            if (reader.NodeType == XmlNodeType.Element && reader.LocalName == name)
            {
                yield return (XElement)XNode.ReadFrom(reader);
            }
            else
            {
                reader.Read();
            }
        }
    }

    /// <summary>
    /// The archive's reader passes over the checksum, and a damaged digit would go unseen.
    /// </summary>
    private static MemoryStream Unpack(ZipArchiveEntry entry)
    {
        // The length that the archive states bounds the copy, but may be far too large.
        using MemoryStream copy = new();
        using Stream stream = entry.Open();
        stream.CopyTo(copy);
        byte[] bytes = copy.ToArray();
        if (Crc32Of(bytes) != entry.Crc32)
        {
            throw new InvalidDataException($"its part {entry.FullName} is damaged");
        }

        return new MemoryStream(bytes);
    }

    /// <summary>A gzip stream ends with the same checksum of its contents, and their length.</summary>
    private static uint Crc32Of(byte[] bytes)
    {
        const int Trailer = 8;
        using MemoryStream packed = new();
        using (GZipStream gzip = new(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            gzip.Write(bytes);
        }

        return bytes.Length == 0
            ? 0
            : BinaryPrimitives.ReadUInt32LittleEndian(packed.ToArray().AsSpan(^Trailer));
    }
}
