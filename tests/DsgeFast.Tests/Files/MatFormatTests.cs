using System.Globalization;
using System.Numerics;
using System.Security.Cryptography;
using DsgeFast.Language.Matlab;

namespace DsgeFast.Tests.Files;

/// <summary>The formats of <c>save</c>. The scripts in <c>Saved</c> made the files there.</summary>
public sealed class MatFormatTests
{
    private static readonly Authority Octave = new("Octave 7.3");

    /// <summary>Each variable of <c>save_all.m</c>, with its items by columns.</summary>
    private static readonly Dictionary<string, string> Saved = new()
    {
        ["y"] = "5x1[1.5 -2.25 NaN Infinity 3.141592653589793]",
        ["m"] = $"2x3[{1 / 7.0} {4 / 7.0} {2 / 7.0} {5 / 7.0} {3 / 7.0} {6 / 7.0}]",
        ["r"] = $"1x8[0 0.1 0.2 {3 * 0.1} 0.4 0.5 {6 * 0.1} 0.7]",
        ["e"] = "0x3[]",
        ["cube"] = "2x3x2[1 2 3 4 5 6 7 8 9 10 11 12]",
        ["t"] = "2x3'acb# d'",
        ["lines"] = "1x16'größe\n# name: x\n'",
        ["b"] = "2x2?[1 0 0 0]",
        ["z"] = "2x2[<1; 2> <4; 0> <3; 0> <0; 5>]",
        ["i16"] = "Int16 2x2[1 3 -2 4]",
        ["f"] = "1x1[0.5]",
        ["d"] = "2x2[1 0 0 1]",
        ["c"] = "2x2{1x1[1] 0x0[] 1x3'two' 1x1(a=1x1[3])}",
        ["s"] = "1x2{1x1(p=1x1[1] q=1x1'a') 1x1(p=1x1[2] q=1x1'b')}",
        ["sp"] = "3x2[0 0 0 5 0 6]",
        ["sb"] = "3x2?[0 0 0 0 0 1]",
        ["g"] = "unknown",
    };

    public static string Folder => Path.Combine(Paths.Tests, "Files", "Saved");

    [Theory]
    [InlineData("octave-text.mat", 17)]
    [InlineData("octave-text-gzip.mat", 16)]
    [InlineData("octave-binary.mat", 14)]
    [InlineData("octave-hdf5.mat", 10)]
    [InlineData("octave-v6.mat", 16)]
    [InlineData("octave-v7.mat", 16)]
    [InlineData("v73.mat", 10)]
    public void EveryFormatGivesWhatWasSaved(string file, int count)
    {
        Dictionary<string, Value> variables = Read(file);

        Octave.Equal("the number of variables", count, variables.Count);
        foreach ((string name, Value value) in variables)
        {
            Octave.Equal(name, Saved[name], Show(value));
        }

        Octave.Equal("a series", Math.PI, DataSet.Load(Path.Combine(Folder, file))["y"][^1]);
    }

    /// <summary>Octave 7.3 and SciPy read the saved values from the file of this hash.</summary>
    [Fact]
    public void TheWriterAlwaysGivesTheSameBytes()
    {
        byte[] bytes = MatFile.ToBytes(Read("octave-v6.mat"), omitted: []);

        Octave.Equal(
            "the hash",
            "2FD964F6D2B8C597",
            Convert.ToHexString(SHA256.HashData(bytes))[..16]
        );
    }

    [Fact]
    public void WhatIsWrittenIsReadBack()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            Value value = RandomValue(new Random(seed), depth: 3);

            byte[] bytes = MatFile.ToBytes([new("x", value)], omitted: []);

            Authority.PlainTwin.Equal(
                $"seed {seed}",
                Show(value),
                Show(MatFile.Decode("x", bytes)["x"])
            );
        }
    }

    [Fact]
    public void WhatCannotBeWrittenIsNamed()
    {
        Unknown unknown = new(default, "x = f()", "no f");
        Struct results = new(new() { ["a"] = unknown, ["b"] = Cells.Of(unknown) });
        List<string> omitted = [];

        byte[] bytes = MatFile.ToBytes([new("oo_", results)], omitted);

        Authority docs = Authority.Docs("files");
        docs.Same("what is left out", ["oo_.a", "oo_.b{1}"], omitted);
        docs.Equal("the rest", "1x1(b=1x1{0x0[]})", Show(MatFile.Decode("x", bytes)["oo_"]));
    }

    [Theory]
    [InlineData("# rows: 3\n# columns: 1\n 1\n 2\n")]
    [InlineData("# rows: 2\n# columns: 1\n 1\n 2\n 3\n")]
    [InlineData("# rows: 2\n# columns: 1\n 1\n two\n")]
    public void TextThatDoesNotFitItsSizeIsRefused(string contents)
    {
        using Scratch scratch = new();
        string path = scratch.Write("data.mat", $"# name: y\n# type: matrix\n{contents}");

        InputException refusal = Assert.Throws<InputException>(() => DataSet.Load(path));

        Authority.Docs("files").Mentions("the refusal", "damaged", refusal.Message);
    }

    [Fact]
    public void ATextMatrixMayBeLongerThanCodeCanMake()
    {
        byte[] text = "# name: y\n# type: matrix\n# rows: 4100000\n# columns: 0\n"u8.ToArray();

        Octave.Equal("y", "4100000x0[]", Show(MatFile.Decode("x", text)["y"]));
    }

    [Fact]
    public void ADseriesFileMayHoldOneMatrix()
    {
        using Scratch scratch = new();
        const string Script = "INIT__ = '1990Q4'; NAMES__ = {'x'; 'y'}; DATA__ = [1 2; 3 4];";

        DataSet data = DataSet.Load(scratch.Write("data.m", Script));

        Authority.Dynare.Same("y", [2, 4], data["y"]);
        Authority.Dynare.Same("the dates", ["1990Q4", "1991Q1"], data.Table.Timeline?.Labels ?? []);
    }

    [Fact]
    public void AShorterSeriesIsNotGivenTheFirstDate()
    {
        using Scratch scratch = new();
        const string Script = "INIT__ = '1990Q4'; level = [1; 2; 4]; y = diff(level);";

        DataSet data = DataSet.Load(scratch.Write("data.m", Script));

        Authority.Docs("files").Holds("the series have no dates", data.Table.Timeline is null);
    }

    private static Dictionary<string, Value> Read(string file) =>
        MatFile.Read(Path.Combine(Folder, file), referrer: default);

    private static Value RandomValue(Random random, int depth)
    {
        ArraySize size = new(random.Next(3), random.Next(3));
        int kind = random.Next(depth > 0 ? 7 : 5);
        Matrix codes = Matrix.Of(size.Rows, size.Columns, (_, _) => random.Next(1, 2000));
        string[] names =
        [
            .. Enumerable.Range(1, random.Next(3)).Select(k => new string('f', 31 * k)),
        ];
        return kind switch
        {
            0 => codes.Map(code => 1 / code.Number),
            1 => codes with { IsText = true },
            2 => codes.Map(code => code.Number % 2).ToLogical(),
            3 => Cube.Of(size.Rows, size.Columns, 2, (_, _, _) => random.NextDouble()),
            4 => ComplexMatrix.Of(size, [.. codes.Items.Select(x => new Complex(1, x.Number))]),
            5 => new Cells(size.Rows, size.Columns, [.. codes.Items.Select(_ => Inner())]),
            _ => StructArray.Of(size, [.. codes.Items.Select(_ => Fields())], names),
        };

        Value Inner() => RandomValue(random, depth - 1);

        Struct Fields() => new(names.ToDictionary(name => name, _ => Inner()));
    }

    private static string Show(Value value) =>
        value switch
        {
            Unknown => "unknown",
            IntegerArray integers => $"{integers.Class} {Show(integers.Numbers)}",
            _ => string.Join('x', value.Dimensions()) + Contents(value),
        };

    private static string Contents(Value value) =>
        value switch
        {
            Matrix { IsText: true } text =>
                $"'{string.Concat(text.Items.Select(x => (char)x.Number))}'",
            Matrix { IsLogical: true } truths => $"?[{Numbers(truths.Items)}]",
            Matrix matrix => $"[{Numbers(matrix.Items)}]",
            Cube cube => $"[{Numbers(cube.Items)}]",
            ComplexMatrix complex => $"[{string.Join(' ', complex.Items)}]",
            Cells cells => $"{{{string.Join(' ', cells.Items.Select(Show))}}}",
            StructArray structures => $"{{{string.Join(' ', structures.Items.Select(Show))}}}",
            _ => $"({string.Join(' ', value.AsStruct().Fields.Select(Field))})",
        };

    private static string Field(KeyValuePair<string, Value> field) =>
        $"{field.Key}={Show(field.Value)}";

    private static string Numbers(Scalar[] items) =>
        string.Join(' ', items.Select(x => x.Number.ToString(CultureInfo.InvariantCulture)));
}
