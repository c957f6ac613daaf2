using System.Globalization;
using System.IO.Compression;
using System.Security;
using System.Text;

namespace DsgeFast.Language.Matlab.Io;

/// <summary>Makes an .xlsx file (ECMA-376) of values alone, always with the same bytes.</summary>
internal sealed class WorkbookWriter
{
    private const int MostSheets = 255;
    private const string Schemas = "http://schemas.openxmlformats.org";
    private const string Main = $"xmlns=\"{Schemas}/spreadsheetml/2006/main\"";
    private const string Relations = $"{Schemas}/officeDocument/2006/relationships";
    private const string Kinds = "application/vnd.openxmlformats-officedocument.spreadsheetml";

    /// <summary>The first day that a ZIP archive can hold.</summary>
    private static readonly DateTimeOffset Epoch = new(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly OrderedDictionary<string, RawTable> sheets = new(
        StringComparer.OrdinalIgnoreCase
    );

    public int CellCount => sheets.Values.Sum(sheet => sheet.Cells.Items.Length);

    public void Add(string name, RawTable sheet) => sheets[name] = sheet;

    /// <summary>Puts numbers or cells from a range's corner on, as far as the range goes.</summary>
    /// <param name="sheet">It is made if need be.</param>
    /// <param name="range">A corner or two, or "" for A1.</param>
    /// <param name="table">A matrix or a cell array.</param>
    public void Write(SheetChoice sheet, string range, Value table)
    {
        CellAddress[] corners =
            range == "" ? [default] : [.. range.Split(':').Select(CellAddress.Parse)];
        (int top, int left) = corners[0];
        RawTable given = CellsOf(table);
        if (corners is [_, CellAddress last])
        {
            given = given.Part(0, 0, last.Row - top + 1, last.Column - left + 1);
        }

        string name = NameOf(sheet);
        RawTable earlier = sheets[name];
        int rows = Math.Max(earlier.Cells.Rows, top + given.Cells.Rows);
        int columns = Math.Max(earlier.Cells.Columns, left + given.Cells.Columns);
        sheets[name] = RawTable.Of(rows, columns, Cell);

        Value Cell(int i, int j) =>
            i >= top && j >= left && i - top < given.Cells.Rows && j - left < given.Cells.Columns
                ? given.At(i - top, j - left)
                : earlier.At(i, j);
    }

    public byte[] ToBytes()
    {
        using MemoryStream bytes = new();
        using (ZipArchive archive = new(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach ((string name, string xml) in Parts())
            {
                ZipArchiveEntry entry = archive.CreateEntry(name, CompressionLevel.Fastest);
                entry.LastWriteTime = Epoch;
                using StreamWriter part = new(entry.Open());
                part.Write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" + xml);
            }
        }

        return bytes.ToArray();
    }

    private static RawTable CellsOf(Value table)
    {
        if (table is Cells cells)
        {
            return new RawTable(cells);
        }

        Matrix matrix = table.AsMatrix();
        return RawTable.Of(matrix.Rows, matrix.Columns, (i, j) =>
            new Matrix(1, 1, [matrix[i, j]], matrix.IsText)
        );
    }

    /// <summary>
    /// As in Excel, a new workbook has a sheet already, and a named one follows it.
    /// </summary>
    private string NameOf(SheetChoice sheet)
    {
        int count = sheet.Number;
        if (count is < 1 or > MostSheets || sheets.Count > MostSheets)
        {
            throw new MatlabException($"a written workbook has from 1 to {MostSheets} sheets");
        }

        for (int k = sheets.Count + 1; sheets.Count < count; k++)
        {
            sheets.TryAdd($"Sheet{k}", new RawTable(Cells.Empty));
        }

        string name = sheet.Name ?? sheets.GetAt(count - 1).Key;
        sheets.TryAdd(name, new RawTable(Cells.Empty));
        return name;
    }

    private IEnumerable<(string Name, string Xml)> Parts()
    {
        const string Package = $"{Schemas}/package/2006";
        const string Links = $"<Relationships xmlns=\"{Package}/relationships\">";
        string types =
            $"<Types xmlns=\"{Package}/content-types\"><Default Extension=\"rels\" "
            + "ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>"
            + TypeOf("workbook", "sheet.main")
            + ForEachSheet(k => TypeOf($"worksheets/sheet{k}", "worksheet"));
        string list = ForEachSheet(k =>
            $"<sheet name=\"{Escape(sheets.GetAt(k - 1).Key)}\" sheetId=\"{k}\" r:id=\"rId{k}\"/>"
        );
        string links = ForEachSheet(k => Link(k, "worksheet", $"worksheets/sheet{k}.xml"));
        string root = Link(1, "officeDocument", "xl/workbook.xml");
        string book =
            $"<workbook {Main} xmlns:r=\"{Relations}\"><sheets>{list}</sheets></workbook>";

        yield return ("[Content_Types].xml", $"{types}</Types>");
        yield return ("_rels/.rels", $"{Links}{root}</Relationships>");
        yield return ("xl/workbook.xml", book);
        yield return ("xl/_rels/workbook.xml.rels", $"{Links}{links}</Relationships>");
        for (int k = 1; k <= sheets.Count; k++)
        {
            yield return ($"xl/worksheets/sheet{k}.xml", SheetXml(sheets.GetAt(k - 1).Value.Cells));
        }
    }

    private string ForEachSheet(Func<int, string> xml) =>
        string.Concat(Enumerable.Range(1, sheets.Count).Select(xml));

    private static string TypeOf(string part, string kind) =>
        $"<Override PartName=\"/xl/{part}.xml\" ContentType=\"{Kinds}.{kind}+xml\"/>";

    private static string Link(int number, string kind, string target) =>
        $"<Relationship Id=\"rId{number}\" Type=\"{Relations}/{kind}\" Target=\"{target}\"/>";

    private static string SheetXml(Cells cells)
    {
        StringBuilder xml = new($"<worksheet {Main}><sheetData>");
        for (int i = 0; i < cells.Rows; i++)
        {
            xml.Append(CultureInfo.InvariantCulture, $"<row r=\"{i + 1}\">");
            for (int j = 0; j < cells.Columns; j++)
            {
                xml.Append(CellXml(new CellAddress(i, j), cells[i, j].AsMatrix()));
            }

            xml.Append("</row>");
            if (xml.Length > Limits.FileBytes)
            {
                throw new MatlabException($"a written file may have {Limits.FileBytes:N0} bytes");
            }
        }

        return xml.Append("</sheetData></worksheet>").ToString();
    }

    /// <summary>As in MATLAB, NaN leaves the cell empty.</summary>
    private static string CellXml(CellAddress place, Matrix cell)
    {
        if (RawTable.IsText(cell))
        {
            return $"<c r=\"{place}\" t=\"inlineStr\"><is><t>{Escape(cell.AsText())}</t></is></c>";
        }

        double number = cell.Items.Length == 0 ? double.NaN : cell.AsScalar().Number;
        if (double.IsInfinity(number))
        {
            throw new MatlabException("a workbook cannot hold an infinite number");
        }

        string digits = number.ToString("R", CultureInfo.InvariantCulture);
        return double.IsNaN(number) ? "" : $"<c r=\"{place}\"><v>{digits}</v></c>";
    }

    private static string Escape(string text) =>
        SecurityElement.Escape(string.Concat(text.Where(c => c >= ' ' || c is '\t' or '\n')));
}
