using System.IO.Compression;
using System.Text;

namespace DsgeFast.Tests.Data;

/// <summary>Makes .xlsx files from the XML of their parts, and takes them apart.</summary>
internal static class XlsxParts
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";

    /// <summary>Style 1 shows a date, and style 2 a number with a word after it.</summary>
    private const string Styles = $"""
        <styleSheet xmlns="{Main}">
        <numFmts><numFmt numFmtId="164" formatCode="mmm\-yy"/>
        <numFmt numFmtId="165" formatCode="[Red]0.0&quot; days&quot;"/></numFmts>
        <cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs>
        </styleSheet>
        """;

    /// <param name="settings">Elements of the workbook, such as <c>workbookPr</c>.</param>
    /// <param name="sheets">Each one's rows; bars separate the cells.</param>
    public static Dictionary<string, byte[]> Of(string settings, params string[][] sheets)
    {
        int[] numbers = [.. Enumerable.Range(1, sheets.Length)];
        string list = string.Concat(numbers.Select(n => $"<sheet name='S{n}' r:id='r{n}'/>"));
        string links = string.Concat(
            numbers.Select(n => $"<Relationship Id='r{n}' Target='/xl/s{n}.xml'/>")
        );
        Dictionary<string, string> parts = new()
        {
            ["xl/workbook.xml"] =
                $"<workbook xmlns='{Main}' xmlns:r='r'>{settings}<sheets>{list}</sheets></workbook>",
            ["xl/_rels/workbook.xml.rels"] = $"<Relationships>{links}</Relationships>",
            ["xl/styles.xml"] = Styles,
        };
        foreach ((int n, string[] rows) in numbers.Zip(sheets))
        {
            string data = string.Concat(rows.Select(RowOf));
            parts[$"xl/s{n}.xml"] =
                $"<worksheet xmlns='{Main}'><sheetData>{data}</sheetData></worksheet>";
        }

        return parts.ToDictionary(part => part.Key, part => Encoding.UTF8.GetBytes(part.Value));
    }

    public static byte[] Pack(Dictionary<string, byte[]> parts)
    {
        using MemoryStream bytes = new();
        using (ZipArchive archive = new(bytes, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] content) in parts)
            {
                using Stream stream = archive
                    .CreateEntry(name, CompressionLevel.NoCompression)
                    .Open();
                stream.Write(content);
            }
        }

        return bytes.ToArray();
    }

    public static Dictionary<string, byte[]> Unpack(string path)
    {
        using ZipArchive archive = ZipFile.OpenRead(path);
        return archive.Entries.ToDictionary(entry => entry.FullName, Read);

        static byte[] Read(ZipArchiveEntry entry)
        {
            byte[] bytes = new byte[entry.Length];
            using Stream stream = entry.Open();
            stream.ReadExactly(bytes);
            return bytes;
        }
    }

    /// <summary>Excel leaves an empty row out.</summary>
    private static string RowOf(string row, int index) =>
        row == ""
            ? ""
            : $"<row r='{index + 1}'>{string.Concat(row.Split('|').Select(CellOf))}</row>";

    /// <summary>A cell is its XML, or an error, or @ and a date's serial, or a number or a name.</summary>
    private static string CellOf(string cell) =>
        cell switch
        {
            ['<', ..] => cell,
            ['#', ..] => $"<c t='e'><f>NA()</f><v>{cell}</v></c>",
            ['@', .. string serial] => $"<c s='1'><v>{serial}</v></c>",
            [>= '0' and <= '9', ..] => $"<c s='2'><v>{cell}</v></c>",
            _ => $"<c t='inlineStr'><is><t>{cell}</t></is></c>",
        };
}
