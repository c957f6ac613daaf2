namespace DsgeFast.Language.Matlab.Io;

/// <summary>
/// What <c>importdata</c> returns: a matrix where there is no text, and else a structure with
/// <c>data</c>, <c>textdata</c>, and <c>colheaders</c> or <c>rowheaders</c> where they fit.
/// </summary>
internal static class ImportedData
{
    public static Value OfText(string[] allLines, string delimiter, int? headerLines)
    {
        string[] lines = [.. allLines.Where(line => DelimitedText.IsRow(line, delimiter))];
        RawTable table = DelimitedText.Parse(lines, delimiter);
        int headers = headerLines is { } count
            ? allLines.Take(count).Count(line => DelimitedText.IsRow(line, delimiter))
            : table.HeaderRows();
        RawTable body = DelimitedText.Parse(lines.Skip(headers), delimiter);
        int labels = Enumerable
            .Range(0, body.Cells.Columns)
            .TakeWhile(body.IsColumnOfLabels)
            .Count();
        int width = Math.Max(labels, headers > 0 ? body.Cells.Columns : 0);
        RawTable texts = table.Part(0, 0, labels > 0 ? lines.Length : headers, width);
        Matrix all = body.NumbersOrMissing();
        Matrix data = Matrix.Of(all.Rows, all.Columns - labels, (i, j) => all[i, labels + j]);
        return Describe(data, texts.Texts());
    }

    /// <summary>With several sheets, each field has a field for each sheet.</summary>
    public static Value OfWorkbook(HostWorkbook workbook)
    {
        string[] sheets = workbook.SheetNames();
        if (sheets is [string only])
        {
            return OfSheet(workbook.ReadWarningOfDates(new SheetChoice(only)));
        }

        Dictionary<string, Dictionary<string, Value>> kinds = [];
        foreach (string sheet in sheets)
        {
            Value found = OfSheet(workbook.ReadWarningOfDates(new SheetChoice(sheet)));
            Dictionary<string, Value> parts = (found as Struct)?.Fields
                ?? new() { ["data"] = found };
            foreach ((string kind, Value part) in parts.Where(part => part.Value.Size().Count > 0))
            {
                kinds.TryAdd(kind, []);
                kinds[kind][sheet.Replace(" ", "")] = part;
            }
        }

        Struct all = new(
            kinds.ToDictionary(kind => kind.Key, Value (kind) => new Struct(kind.Value))
        );
        return kinds.Count == 1 ? all.Fields.Values.First() : all;
    }

    private static Value OfSheet(RawTable sheet) =>
        Describe(
            sheet.Around(RawTable.IsNumber).Numbers(otherwise: double.NaN),
            sheet.Around(RawTable.IsText).Texts()
        );

    private static Value Describe(Matrix data, Cells texts)
    {
        if (texts.Items.Length == 0)
        {
            return data;
        }

        RawTable table = new(texts);
        Dictionary<string, Value> fields = new() { ["data"] = data, ["textdata"] = texts };
        if (texts.Columns == data.Columns && texts.Rows != data.Rows)
        {
            fields["colheaders"] = table.From(texts.Rows - 1, 0).Cells;
        }
        else if (texts.Rows == data.Rows)
        {
            bool isOneRow = texts.Rows == 1 && texts.Columns == data.Columns;
            fields[isOneRow ? "colheaders" : "rowheaders"] = isOneRow
                ? texts
                : table.From(0, texts.Columns - 1).Cells;
        }

        return new Struct(fields);
    }
}
