using DsgeFast.Data;
using DsgeFast.Data.Readers;
using DsgeFast.Tests.Robustness;

namespace DsgeFast.Tests.Data;

/// <summary>
/// What a worksheet can hold that a text file cannot. <c>DSGEFAST_FUZZ</c> sets how many damaged
/// workbooks of each kind are tried.
/// </summary>
public sealed class WorkbookTests : IDisposable
{
    private const string Uncomputed = "<c><f>A2*2</f><v/></c>";
    private const string Zero = "<c><f>A2*2</f><v>0</v></c>";
    private const string ToBeComputed = "<calcPr fullCalcOnLoad='1'/>";

    private static readonly Authority DataDocs = Authority.Docs("data");
    private static readonly Authority Standard = new("ECMA-376");
    private static readonly int Mutations = TestSize.From("DSGEFAST_FUZZ", usual: 200);

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("x|y", "#N/A|#N/A", "1|1", "", "2|2", "#N/A|#REF!")]
    [InlineData("y", "", "1", "", "2", "#N/A")]
    [InlineData("y", "#N/A", "1", "<c t='str'><f>A1</f><v></v></c>", "2", "#NUM!")]
    public void RowsOfErrorsAndEmptyRowsArePeriods(params string[] rows)
    {
        Sample sample = TableText.OfFile(Write("", rows), new() { FirstObservation = "2" });

        DataDocs.Same("y", [1, double.NaN, 2, double.NaN], sample.Values);
    }

    [Theory]
    [InlineData("", "@36982", "@36892", "@36800")]
    [InlineData("<workbookPr date1904='false'/>", "36982", "36892", "36800")]
    [InlineData("<workbookPr date1904='1'/>", "@35520", "@35430", "@35338")]
    [InlineData("<workbookPr date1904='true'/>", "@35520", "@35430", "@35338")]
    [InlineData("<workbookPr date1904='true'/>", "35520", "35430", "35338")]
    [InlineData("", "<c t='d'><v>2001-04-01T00:00:00Z</v></c>", "@36892", "@36800")]
    public void BothDateSystemsGiveTheSameDays(string settings, params string[] dates)
    {
        string[] rows = ["|y", .. dates.Select((date, t) => $"{date}|{3 - t}")];

        Sample sample = TableText.OfFile(Write(settings, rows));

        Standard.Same("y", [1, 2, 3], sample.Values);
        Standard.Same("the days", ["2000-10-01", "2001-01-01", "2001-04-01"], sample.Labels(0, 3));
    }

    /// <summary>
    /// xlwt wrote it, in the 1904 system. Its sheets have dates, unformatted serials, rows of
    /// errors, and a formula.
    /// </summary>
    [Fact]
    public void AnOldWorkbookIsReadAlike()
    {
        string path = Fixture("macintosh.xls");

        foreach (string sheet in new[] { "dates", "serials" })
        {
            SeriesTable table = DataSet.Load(path, sheet).Table;
            DataDocs.Same("y", [1, 2, 3], table.Find("y") ?? []);
            DataDocs.Equal("the first day", "2000-10-01", table.Timeline?.Labels[0]);
        }

        DataDocs.Same("y", [double.NaN, 1, 2, double.NaN], DataSet.Load(path, "errors")["y"]);
        InputException error = Assert.Throws<InputException>(() =>
            DataSet.Load(path, "formula")["y"]
        );
        DataDocs.Mentions("the message", "no stored value", error.Message);
    }

    [Theory]
    [InlineData("", 2, "x|y", $"{Uncomputed}|{Uncomputed}", "1|1")]
    [InlineData("", 4, "y", "1", "2", Uncomputed)]
    [InlineData("", 3, "date|y", "@36800|1", $"{Uncomputed}|2", $"{Uncomputed}|3")]
    [InlineData(ToBeComputed, 2, "x|y", $"1|{Zero}", $"2|{Zero}")]
    public void AFormulaWithNoStoredValueIsRefused(string settings, int line, params string[] rows)
    {
        string path = Write(settings, rows);

        InputException error = Assert.Throws<InputException>(() => TableText.OfFile(path));

        DataDocs.Mentions("the message", "'=A2*2'", error.Message);
        DataDocs.Equal("the row", line, error.Position.Line);
    }

    [Theory]
    [InlineData("", "x|y", $"{Uncomputed}|{Zero}", $"{Uncomputed}|1")]
    [InlineData(ToBeComputed, "y", Zero, "<c><f>A2+1</f><v>1</v></c>")]
    [InlineData("", "x|y", "<c t='d'><v>PT0H11M0.000S</v></c>|0", "<c t='d'><v>12:00:00</v></c>|1")]
    public void StoredValuesAreRead(string settings, params string[] rows) =>
        DataDocs.Same("y", [0, 1], TableText.OfFile(Write(settings, rows)).Values);

    [Theory]
    [InlineData("xls_sheet='S3'", "x", "1")]
    [InlineData("xls_sheet can choose S2, S3", "Read me")]
    public void ALaterSheetIsSuggested(string hint, params string[] first)
    {
        string path = Write("", first, ["Notes"], ["y", "1"]);

        InputException error = Assert.Throws<InputException>(() => TableText.OfFile(path));

        DataDocs.Mentions("the message", hint, error.Message);
    }

    /// <summary>The archive has checksums, so damage never changes a number.</summary>
    [Fact]
    public void DamagedArchivesAreReadAsBeforeOrRefused()
    {
        byte[] archive = XlsxParts.Pack(XlsxParts.Of("", ["x|y", "11111|22222", "33333|44444"]));

        Fuzz(
            seed => new Mutator(seed, isText: false).Mutate(archive),
            sheet: null,
            y => DataDocs.Same("y", [22222, 44444], y)
        );
    }

    [Fact]
    public void DamagedXmlIsReadOrRefused()
    {
        string[] rows = ["date|x|y", "@36892|#N/A|2", $"@36800|{Uncomputed}|{Zero}"];
        Dictionary<string, byte[]>[] originals =
        [
            XlsxParts.Unpack(Fixture("book.xlsx")),
            XlsxParts.Of("<workbookPr date1904='1'/>", ["Notes"], rows),
        ];

        Fuzz(Mutate, sheet: "2", _ => { });

        byte[] Mutate(int seed)
        {
            Dictionary<string, byte[]> parts = new(originals[seed % 2]);
            string[] names =
            [
                .. parts.Keys.Where(key => key.StartsWith("xl/", StringComparison.Ordinal)),
            ];
            string name = names[seed / 2 % names.Length];
            parts[name] = new Mutator(seed, isText: true).Mutate(parts[name]);
            return XlsxParts.Pack(parts);
        }
    }

    [Theory]
    [InlineData("book.xls", "2")]
    [InlineData("macintosh.xls", "3")]
    public void DamagedOldWorkbooksAreReadOrRefused(string name, string sheet)
    {
        byte[] original = File.ReadAllBytes(Fixture(name));

        Fuzz(seed => new Mutator(seed, isText: false).Mutate(original), sheet, _ => { });
    }

    private static string Fixture(string name) => Path.Combine(Paths.Tests, "Data", "Files", name);

    private string Write(string settings, params string[][] sheets) =>
        scratch.Write("a.xlsx", XlsxParts.Pack(XlsxParts.Of(settings, sheets)));

    /// <summary>Nothing but a refusal may be thrown, and a small file takes little memory.</summary>
    private void Fuzz(Func<int, byte[]> mutate, string? sheet, Action<double[]> check)
    {
        const long MostBytes = 64 << 20;
        List<string> faults = [];
        for (int seed = 0; seed < Mutations; seed++)
        {
            string path = scratch.Write("damaged.xls", mutate(seed));
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception? fault = Record.Exception(() => check(Read(path)));
            long used = GC.GetAllocatedBytesForCurrentThread() - before;
            if (fault is not (null or InputException) || used > MostBytes)
            {
                faults.Add($"seed {seed}, {used} bytes: {fault}");
            }
        }

        string claim =
            $"a damaged workbook is read or refused:\n{string.Join('\n', faults.Take(5))}\n";
        DataDocs.Holds(claim, faults.Count == 0);

        double[] Read(string path) =>
            new DataSet(Workbook.ReadSeries(path, sheet, range: null, referrer: default))["y"];
    }
}
