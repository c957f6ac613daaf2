namespace DsgeFast.Tests.Files;

/// <summary>What MATLAB code reads from files: tables, sheets, raw doubles and integers.</summary>
public sealed class ReadingTests : IDisposable
{
    private static readonly Authority Matlab = new("MATLAB's manual");
    private static readonly Authority Octave = new("Octave 7.3");
    private static readonly Authority Docs = Authority.Docs("files");

    private readonly Scratch scratch = new();

    public ReadingTests()
    {
        double[] numbers = [1, 2, 3, 4];
        scratch.Write("raw.bin", [.. numbers.SelectMany(BitConverter.GetBytes)]);
        scratch.Write("whole.mat", "# name: n\n# type: int32 matrix\n# ndims: 2\n 2 1\n 7\n 8\n");
    }

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("1,,3\n4,5\n", "m = csvread('t.csv'); k = m(1, 2) + m(2, 3) + m(1, 3)", 3)]
    [InlineData("d,x\nQ1,2\nQ2,3\n", "k = sum(csvread('t.csv', 1, 1))", 5)]
    [InlineData("1 2\n3 4\n5 6\n", "k = sum(dlmread('t.csv', '', [1 1 2 1]))", 10)]
    [InlineData("1\t2\n3\t4\n", "k = sum(dlmread('t.csv', '\\t', 'A2..B2'))", 7)]
    [InlineData("x,y\nNA,2\n3,4\n", "m = readmatrix('t.csv'); k = isnan(m(1)) + m(2)", 4)]
    [InlineData(
        "x,y\n1,2\n3,4\n",
        "s = importdata('t.csv'); k = s.data(2, strcmp(s.colheaders, 'y'))",
        4
    )]
    [InlineData(
        "d,y\nQ1,2\nQ2,4\n",
        "s = importdata('t.csv'); k = s.data(2) + numel(s.textdata)",
        10
    )]
    [InlineData("d,y\nQ1,\nQ2,4\n", "m = readmatrix('t.csv'); k = m(2, 2)", 4)]
    [InlineData("% c\n1 -Inf\n1D1 NaN\n", "load t.csv; k = t(2) + isinf(t(3))", 11)]
    [InlineData("title\n\nx,y\n1,2\n3,4\n", "k = sum(readmatrix('t.csv', 'Range', 'A4:A9'))", 4)]
    [InlineData("a\tb\n1\t2\n\t\n3\t4\n", "m = readmatrix('t.csv'); k = m(3, 1)", 3)]
    [InlineData("a\tb\n1\t2\n\t\n3\t4\n", "s = importdata('t.csv'); k = s.data(3, 1)", 3)]
    [InlineData("one, two\nthree, four\n1 2\n3 4\n", "s = importdata('t.csv'); k = s.data(4)", 4)]
    [InlineData(" 1  2\n 3  4\n", "m = readmatrix('t.csv', 'Delimiter', ' '); k = m(1, 2)", 2)]
    public void TablesAreRead(string table, string code, double expected)
    {
        scratch.Write("t.csv", table);

        Matlab.Near(code, expected, ValueOfK(code));
    }

    [Theory]
    [InlineData("x,y\n1 (p),2\n3,4\n", "k = readmatrix('t.csv')", "'1 (p)'")]
    [InlineData("d;x;y\nQ1;1,5;2\nQ2;2,5;4\n", "k = importdata('t.csv')", "'1,5'")]
    [InlineData("x,y\n1,2\n", "k = csvread('t.csv')", "'x'")]
    [InlineData("1 2\n3 4\n", "k = numel(readmatrix('t.csv', 'Delimiter', ','))", "'1 2'")]
    [InlineData(
        "x\n1\n2\n",
        "k = readmatrix('t.csv', 'NumHeaderLines', 1, 'Range', 'A2')",
        "Range"
    )]
    public void WhatIsInDoubtIsRefused(string table, string code, string named)
    {
        scratch.Write("t.csv", table);

        InputException refusal = Assert.Throws<InputException>(() => ValueOfK(code));

        Docs.Mentions("the refusal", named, refusal.Message);
    }

    [Theory]
    [InlineData("1\t\t3\n4\t5\t6\n", "m = dlmread('t.csv'); k = m(1, 2)", 3)]
    [InlineData("1\t\t3\n4\t5\t6\n", "m = dlmread('t.csv', '\\t'); k = m(1, 3)", 3)]
    [InlineData("1  3\n4 5 6\n", "m = dlmread('t.csv', ' '); k = m(1, 3)", 3)]
    [InlineData("1\t2\n\t\n3\t4\n", "m = dlmread('t.csv', '\\t'); k = m(3, 1)", 3)]
    public void BlanksRunTogetherOnlyWithoutADelimiter(string table, string code, double expected)
    {
        scratch.Write("t.csv", table);

        Octave.Near(code, expected, ValueOfK(code));
    }

    [Theory]
    [InlineData("2", 10)]
    [InlineData("'2'", 20)]
    public void ANumberIsThePlaceOfASheetAndTextItsName(string sheet, double expected)
    {
        const string Writing = "xlswrite('f', 10, '2020'); xlswrite('f', 20, '2');";

        Matlab.Near(sheet, expected, ValueOfK($"{Writing} k = xlsread('f', {sheet})"));
    }

    [Fact]
    public void EachReadGoesOnFromTheLast()
    {
        const string Code =
            "f = fopen('raw.bin'); fread(f, 1, 'double'); k = fread(f, [1 2], 'double') * [1; 10]";

        Octave.Near("the second and the third", 32, ValueOfK(Code));
    }

    [Theory]
    [InlineData("f = fopen('raw.bin'); fseek(f, 8, 'bof');", "known place")]
    [InlineData("f = fopen('raw.bin'); x = fread(f, 8);", "known place")]
    [InlineData("f = fopen('raw.bin'); if u, x = fread(f, 1, 'double'); end;", "known place")]
    [InlineData("f = fopen('raw.bin', 'r', 'ieee-be');", "ieee-be")]
    public void AReadFromAnUnknownPlaceOrOrderIsRefused(string code, string cause)
    {
        InputException refusal = Assert.Throws<InputException>(() =>
            ValueOfK($"{code} k = fread(f, 1, 'double')")
        );

        Docs.Mentions("the refusal", cause, refusal.Message);
    }

    /// <summary>In MATLAB each of them rounds, or makes something else round later.</summary>
    [Theory]
    [InlineData("k = sum(n / 2)")]
    [InlineData("k = n(1) / 2")]
    [InlineData("k = max(n) / 2")]
    [InlineData("m = [0.4; n]; k = m(1)")]
    [InlineData("m = cell2mat({n}); k = m(1) / 2")]
    [InlineData("save again n; clear n; load again; k = sum(n / 2)")]
    public void ArithmeticOnIntegersIsRefused(string code)
    {
        InputException refusal = Assert.Throws<InputException>(() =>
            ValueOfK($"load whole; {code}")
        );

        Docs.Mentions("the refusal", "int32", refusal.Message);
    }

    [Fact]
    public void IntegersServeAsDataAndOnceConverted()
    {
        const string Code = "s = load('whole')\nk = sum(double(s.n) / 2) + numel(s.n)";
        string script = scratch.Write("data.m", "load whole");

        Octave.Near("after double", 9.5, ValueOfK(Code));
        Octave.Same("as data", [7, 8], DataSet.Load(scratch["whole.mat"])["n"]);
        Octave.Same("through a script", [7, 8], DataSet.Load(script)["n"]);
    }

    private double ValueOfK(string code)
    {
        string text = $"var y; varexo e; parameters a;\n{code};\na = k;\nmodel; y = a + e; end;";
        return Model.Load(scratch.Write("model.mod", text)).Parameters["a"];
    }
}
