using System.Globalization;
using System.Xml;
using System.Xml.Linq;

namespace DsgeFast.Data.Workbooks;

/// <summary>Gives the cells of an .xlsx file their values, by its shared texts and styles.</summary>
internal sealed class XlsxValues
{
    private readonly List<string> sharedTexts;
    private readonly List<bool> showsDate;
    private readonly bool is1904;

    /// <param name="texts">The elements <c>si</c>.</param>
    /// <param name="formats">The elements <c>numFmt</c>.</param>
    /// <param name="styles">The elements <c>xf</c> that cells refer to.</param>
    /// <param name="is1904">Whether day 0 is 1 January 1904.</param>
    public XlsxValues(
        IEnumerable<XElement> texts,
        IEnumerable<XElement> formats,
        IEnumerable<XElement> styles,
        bool is1904
    )
    {
        this.is1904 = is1904;
        sharedTexts = [.. texts.Select(TextOf)];
        Dictionary<string, string> codes = [];
        foreach (XElement format in formats)
        {
            codes[IdOf(format)] = XlsxFile.Attribute(format, "formatCode") ?? "";
        }

        showsDate =
        [
            .. styles
                .Select(IdOf)
                .Select(id =>
                    codes.TryGetValue(id, out string? code) ? IsDateCode(code) : IsBuiltInDate(id)
                ),
        ];

        static string IdOf(XElement element) => XlsxFile.Attribute(element, "numFmtId") ?? "0";
    }

    /// <summary>The cell's formula as if it had no value; null if it has no formula.</summary>
    public static SheetFault? FormulaOf(XElement cell) =>
        Child(cell, "f") is { } formula ? new($"={OwnText(formula)}", IsUncomputed: true) : null;

    public static string? StoredText(XElement cell) =>
        Child(cell, "v") is { } v ? OwnText(v) : null;

    /// <summary>Null for an empty cell.</summary>
    public object? Of(XElement cell)
    {
        string type = XlsxFile.Attribute(cell, "t") ?? "n";
        string? stored = Child(cell, "is") is { } inline ? TextOf(inline) : StoredText(cell);
        if (string.IsNullOrEmpty(stored))
        {
            // A formula may well give an empty text.
            return stored is not null && type == "str" ? null : FormulaOf(cell);
        }

        return type switch
        {
            "s" => SharedText(stored),
            "str" or "inlineStr" => stored,
            "b" => stored is "1" or "true",
            "e" => new SheetFault(stored),
            "d" => DateOf(stored),
            _ => NumberOf(stored, XlsxFile.Attribute(cell, "s")),
        };
    }

    /// <summary>The strict form stores times and durations so too. They stay text.</summary>
    private static object DateOf(string stored) =>
        stored is [_, _, _, _, '-', ..]
            ? SheetDate.Of(DateTimeOffset.Parse(stored, CultureInfo.InvariantCulture).DateTime)
            : stored;

    private static XElement? Child(XElement parent, string name) =>
        parent.Elements().FirstOrDefault(child => child.Name.LocalName == name);

    private static string OwnText(XElement element) =>
        string.Concat(element.Nodes().OfType<XText>().Select(text => text.Value));

    /// <summary>A text may come in runs of different fonts, and with escapes such as _x000D_.</summary>
    private static string TextOf(XElement item)
    {
        IEnumerable<XElement> runs = item.Elements().Where(child => child.Name.LocalName == "r");
        IEnumerable<XElement?> pieces = runs.Prepend(item).Select(run => Child(run, "t"));
        return XmlConvert.DecodeName(string.Concat(pieces.OfType<XElement>().Select(OwnText)));
    }

    /// <summary>ECMA-376, part 1, 18.8.30. Those from 27 on are East Asian.</summary>
    private static bool IsBuiltInDate(string id) =>
        int.TryParse(id, CultureInfo.InvariantCulture, out int number)
        && number is (>= 14 and <= 17) or 22 or (>= 27 and <= 31) or 36 or (>= 50 and <= 58);

    /// <summary>Whether it shows a year, a month or a day, outside its literal parts.</summary>
    private static bool IsDateCode(string code)
    {
        string letters = "";
        for (int i = 0; i < code.Length; i++)
        {
            int end = code[i] switch
            {
                '"' => code.IndexOf('"', i + 1),
                '[' => code.IndexOf(']', i + 1),
                '\\' or '_' or '*' => i + 1,
                _ => i,
            };
            letters += end == i ? char.ToLowerInvariant(code[i]) : "";
            i = end < 0 ? code.Length : end;
        }

        // Beside hours or seconds, m is for minutes.
        bool showsMonth = letters.Contains('m') && !letters.AsSpan().ContainsAny(':', 'h', 's');
        return !letters.Contains('#') && (letters.AsSpan().ContainsAny('y', 'd') || showsMonth);
    }

    private string SharedText(string index)
    {
        bool isIndex = int.TryParse(index, CultureInfo.InvariantCulture, out int i);
        if (!isIndex || i < 0 || i >= sharedTexts.Count)
        {
            throw new InvalidDataException($"it lacks its text number {index}");
        }

        return sharedTexts[i];
    }

    private object NumberOf(string stored, string? style)
    {
        CultureInfo culture = CultureInfo.InvariantCulture;
        if (!double.TryParse(stored, NumberStyles.Float, culture, out double number))
        {
            return stored;
        }

        // Excel counts a 29 February 1900, and so starts a day later than its other dates imply.
        const double FalseLeapDay = 60;
        const double DaysTo1904 = 1462;
        const double FirstSerial = -657_000;
        const double LastSerial = 2_958_465;
        bool isDate = int.TryParse(style, culture, out int i) && showsDate.ElementAtOrDefault(i);
        double serial = is1904 ? number + DaysTo1904 : number;
        serial += !is1904 && number is >= 0 and < FalseLeapDay ? 1 : 0;
        return isDate && serial is > FirstSerial and < LastSerial
            ? SheetDate.Of(DateTime.FromOADate(serial))
            : number;
    }
}
