using System.Text.Json;

namespace DsgeFast.Estimation.Storage;

/// <summary>The folder of a stored run: a manifest, and one file of draws for each chain.</summary>
internal sealed class RunFolder
{
    private const int FormatVersion = 1;

    private readonly string folder;

    public RunFolder(string folder, bool overwrite)
    {
        this.folder = folder;
        if (File.Exists(Manifest) && !overwrite)
        {
            throw new InputException($"'{folder}' already holds a run. Choose another folder, or overwrite it with --force.");
        }

        Directory.CreateDirectory(folder);
    }

    private string Manifest => Path.Combine(folder, "run.json");

    public DrawFile CreateChain(int chain, int columns) => new(File.Create(Path.Combine(folder, $"chain-{chain + 1}.npy")), columns, 0);

    public void WriteManifest(IEnumerable<string> columns, int chains, long seed)
    {
        using FileStream file = File.Create(Manifest);
        using Utf8JsonWriter json = new(file, new() { Indented = true });
        json.WriteStartObject();
        json.WriteNumber("format_version", FormatVersion);
        json.WriteNumber("chains", chains);
        json.WriteNumber("seed", seed);
        json.WriteStartArray("columns");
        columns.ToList().ForEach(json.WriteStringValue);
        json.WriteEndArray();
        json.WriteEndObject();
    }
}
