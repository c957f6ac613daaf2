using System.Text;

namespace DsgeFast.Tests.Data;

/// <summary>One small table in each form that people save it in, and the forms refused.</summary>
public sealed class DataFileTests : IDisposable
{
    private const string PlainTable =
        "date,y,z\n1959Q1,1.5,1\n1959Q2,,2\n1959Q3,-2,3\n1959Q4,4,4\n";

    private static readonly double[] Y = [1.5, double.NaN, -2, 4];
    private static readonly double[] Z = [1, 2, 3, 4];
    private static readonly Authority DataDocs = Authority.Docs("data");

    private readonly Scratch scratch = new();

    /// <summary>Each by its name, and whether the file starts with a byte-order mark.</summary>
    public static TheoryData<string, bool> Encodings =>
        new()
        {
            { "utf-8", true },
            { "utf-16LE", true },
            { "utf-16LE", false },
            { "utf-16BE", true },
            { "iso-8859-1", false },
        };

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("a.csv", PlainTable)]
    // Commas, where even the header has more numbers than names.
    [InlineData("a.csv", "series,60.2,60.1,59.4,59.3\ny,4,-2,NA,1.5\nz,4,3,2,1\n")]
    // Semicolons and decimal commas, from Windows.
    [InlineData(
        "a.csv",
        "date;y;z\r\n1959-Q1;1,5;1\r\n1959-Q2;NA;2\r\n1959-Q3;-2;3\r\n1959-Q4;4,0;4\r\n"
    )]
    // Tabs and capitals, from an old Macintosh.
    [InlineData("a.tsv", "date\tY\tZ\r1959:1\t1.5\t1\r1959:2\t.\t2\r1959:3\t-2\t3\r1959:4\t4\t4")]
    // Quotes, with spaces beside them.
    [InlineData(
        "a.csv",
        """
            "date", "y", "z"
            "1959M9", "1.5", 1
            1959M10, NaN , 2
            1959M11, -2, 3
            1959M12, 4e0, 4

            """
    )]
    // A declared separator.
    [InlineData("a.csv", "sep=;\ny;z\n1.5;1\n;2\n-2;3\n4;4\n")]
    // A period of empty cells.
    [InlineData("a.csv", "y,z\n1.5,1\n,\n-2,3\n4,4\n")]
    // Names that start with a point, as R's posterior writes them, or with a digit.
    [InlineData("a.csv", ".chain,.draw,y\n1,1,1.5\n1,2,NA\n2,3,-2\n2,4,4\n")]
    [InlineData("a.csv", "x,y,z,10y\n1,1.5,1,1\n1,NA,2,2\n1,-2,3,3\n1,4,4,4\n")]
    // One column with a decimal comma.
    [InlineData("a.csv", "y\n1,5\nNaN\n-2\n4\n")]
    // Columns lined up by spaces.
    [InlineData("a.txt", "  y    z\n 1.5   1\n NaN   2\n  -2   3\n   4   4\n")]
    // R's row names.
    [InlineData("a.txt", "\"y\" \"z\"\n\"1\" 1.5 1\n\"2\" NA 2\n\"3\" -2 3\n\"4\" 4 4\n")]
    // A script.
    [InlineData(
        "a.m",
        "% comment\ndata = [0 9\n1.5 1\nNaN 2\n-2 3 % note\n4 4];\ny = data(2:end, 1);\nplot(y)\n"
    )]
    public void TextFormsGiveTheSameSeries(string name, string text)
    {
        DataSet data = DataSet.Load(scratch.Write(name, text));

        DataDocs.Same("y", Y, data["y"]);
    }

    [Fact]
    public void TitlesUnitsEmptyRowsAndNotesArePassedOver()
    {
        string text = """
            Quarterly data, seasonally adjusted

            ,y,z
            ,percent,percent
            1959-01-01,1.5,1

            1959-04-01,#N/A,2
            ,,
            1959-07-01,-2,3
            1959-10-01,4,4

            Source: made up

            """;

        DataSet data = DataSet.Load(scratch.Write("a.csv", text));

        DataDocs.Same("y", Y, data["y"]);
    }

    [Theory]
    [MemberData(nameof(Encodings))]
    public void EncodingsAreRecognisedInData(string encoding, bool hasMark)
    {
        byte[] bytes = Encode("Données révisées\n" + PlainTable, encoding, hasMark);

        DataSet data = DataSet.Load(scratch.Write("a.csv", bytes));

        DataDocs.Same("y", Y, data["y"]);
    }

    [Theory]
    [MemberData(nameof(Encodings))]
    public void EncodingsAreRecognisedInModels(string encoding, bool hasMark)
    {
        string text = "// Modèle\r\nvar y; varexo e; model; y = e; end;";

        Model model = Model.Load(scratch.Write("a.mod", Encode(text, encoding, hasMark)));

        Authority.Docs("language").Same("the variables", ["y"], model.Variables);
    }

    [Theory]
    [InlineData("v4.mat", null, null)]
    [InlineData("v6.mat", null, null)]
    [InlineData("v7", null, null)]
    [InlineData("book.xls", "data", null)]
    [InlineData("book.xlsx", "data", null)]
    [InlineData("book.xlsx", "2", "B3:C7")]
    public void BinaryFormsGiveTheSameSeries(string name, string? sheet, string? range)
    {
        DataSet data = DataSet.Load(Fixture(name), sheet, range);

        DataDocs.Same("y", Y, data["y"]);
        DataDocs.Same("z", Z, data["z"]);
    }

    [SharedFact]
    public void MatlabFileOfUsDataEqualsItsCsv()
    {
        Model model = Model.Load(Paths.Shared("cases/sw07.mod"));
        Posterior fromText = model.CreatePosterior();
        Posterior fromBinary = model.CreatePosterior(Paths.Shared("data/us_sw07.mat"));

        Evaluation expected = fromText.Evaluate(fromText.StartingValues);
        Evaluation actual = fromBinary.Evaluate(fromBinary.StartingValues);

        new Authority("the same data as CSV").Equal("the evaluation", expected, actual);
    }

    [Theory]
    [InlineData("y;z\n1,234;1\n2,345;2\n", 2, "decimals or thousands")]
    [InlineData("y;z\n1.234;1\n2,5;2\n", 2, "both commas and points")]
    [InlineData("y\n1\n\n2\n3\n", 3, "could be a missing value")]
    [InlineData("y,z\n1,1\n2%,2\n", 3, "not a plain number")]
    [InlineData("y,z\n1,1\n2,5,2\n", 3, "3 cells")]
    [InlineData("z,y\n1,1\n2,2\n3", 4, "cut short")]
    [InlineData("date,y\n1959Q1,1\n1959Q1,2\n", 3, "1959Q1 comes twice")]
    [InlineData(PlainTable + "Total,3.5,10\n", 6, "Remove totals")]
    [InlineData("1,2\n3,4\n", 1, "no header")]
    [InlineData("y,y\n1,2\n3,4\n", 0, "2 different columns")]
    public void AmbiguousFormsAreRefusedWithTheirCause(string text, int line, string cause)
    {
        string path = scratch.Write("a.csv", text);

        InputException error = Assert.Throws<InputException>(() => DataSet.Load(path)["y"]);

        DataDocs.Mentions("the message", cause, error.Message);
        DataDocs.Equal("the line", line, error.Position.Line);
    }

    [Theory]
    [InlineData("v6.mat")]
    [InlineData("v7.mat")]
    [InlineData("book.xlsx")]
    [InlineData("book.xls")]
    public void BinaryFilesCutShortAreRefused(string name)
    {
        const int BytesKept = 150;
        byte[] whole = File.ReadAllBytes(Fixture(name));
        string path = scratch.Write(name, whole[..BytesKept]);

        Assert.Throws<InputException>(() => DataSet.Load(path)["y"]);
    }

    private static byte[] Encode(string text, string name, bool hasMark)
    {
        Encoding encoding = Encoding.GetEncoding(name);
        byte[] mark = hasMark ? encoding.GetPreamble() : [];
        return [.. mark, .. encoding.GetBytes(text)];
    }

    private static string Fixture(string name) => Path.Combine(Paths.Tests, "Data", "Files", name);
}
