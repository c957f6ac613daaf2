using System.Text.Json.Nodes;
using DsgeFast.Language.Matlab;

namespace DsgeFast.Tests.Running;

/// <summary>
/// <c>oo_</c> and <c>M_</c>, as <c>MODEL_results.mat</c> holds them, against what Dynare leaves
/// for the same files.
/// </summary>
public sealed class DynareResultsTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("theory")]
    [InlineData("in_logs")]
    [InlineData("in_band")]
    [InlineData("called")]
    [InlineData("simulated")]
    [InlineData("simulated_hp")]
    [InlineData("simulated_one_sided")]
    [InlineData("simulated_band")]
    public void TheResultsFileIsDynares(string name)
    {
        string stem = Paths.Expected(Path.Combine("Results", name));
        FileRun.Execute(stem + ".mod", new RunOptions { OutputFolder = scratch.Folder });

        Struct saved = new(MatFile.Read(scratch[name + "_results.mat"], referrer: default));
        JsonObject expected = Assert.IsType<JsonObject>(
            JsonNode.Parse(File.ReadAllText(stem + ".json"))
        );
        Assert.NotEmpty(expected);
        foreach ((string path, JsonNode? value) in expected)
        {
            Compare(path, value, path.Split('.').Aggregate<string, Value>(saved, Part));
        }
    }

    public void Dispose() => scratch.Dispose();

    /// <summary>A field, or by its number a cell.</summary>
    private static Value Part(Value owner, string name)
    {
        if (owner is Cells cells)
        {
            return cells.Items[int.Parse(name, provider: null) - 1];
        }

        Authority.Dynare.Holds(
            $"there is a field {name}",
            owner.AsStruct().Fields.ContainsKey(name)
        );
        return owner.AsStruct().Fields[name];
    }

    private static void Compare(string path, JsonNode? expected, Value actual)
    {
        if (expected is JsonArray names)
        {
            Authority.Dynare.Same(path, names.Select(name => name?.ToString()), actual.AsTexts());
            return;
        }

        JsonArray size = Assert.IsType<JsonArray>(expected?["size"]);
        Authority.Dynare.Same($"the size of {path}", size.GetValues<int>(), actual.Dimensions());
        Matrix numbers = actual is Cube cube ? cube.Unfolded() : actual.AsMatrix();
        JsonArray values = Assert.IsType<JsonArray>(expected?["values"]);
        Authority.Dynare.Near(
            path,
            values.GetValues<double>(),
            numbers.Items.Select(item => item.Number),
            1e-7
        );
    }
}
