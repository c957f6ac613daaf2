using System.Security.Cryptography;
using System.Text;
using DsgeFast.Language;
using DsgeFast.Language.Files;
using DsgeFast.Numerics;

namespace DsgeFast.Estimation.Storage;

/// <summary>
/// The folder of a stored run. Every file but the draws is replaced atomically, and draws reach the
/// disk before the checkpoint that counts them, so a crash at any moment leaves a run that can go
/// on. Chains count from 0 here, and from 1 in the names of their files.
/// </summary>
internal sealed class RunFolder(string folder) : IDisposable
{
    private FileStream? claim;

    public bool HoldsRun => File.Exists(ManifestPath);

    private string ManifestPath => PathOf("run.json");

    private string ModelPath => PathOf("run-model.txt");

    private string DataPath => PathOf("run-data.csv");

    public RunManifest ReadManifest()
    {
        if (!HoldsRun)
        {
            throw new InputException($"'{folder}' holds no stored run: it has no run.json.");
        }

        // What a model file has written or deleted has no bearing on a stored run.
        byte[] text = FileSnapshot.None.During(() => TextFile.ReadBytes(ManifestPath, default));
        return ManifestFormat.Parse(text, ManifestPath);
    }

    /// <summary>The sample as CSV; null where that file is gone.</summary>
    public string? ReadData() => ReadIfThere(DataPath);

    /// <summary>The model as it was understood; null where that file is gone.</summary>
    public string? ReadModel() => ReadIfThere(ModelPath);

    /// <summary>Keeps other processes out until this is disposed, or the process ends.</summary>
    public void Claim()
    {
        if (folder.Length == 0 || folder.Contains('\0'))
        {
            throw new InputException("The folder to store the run in needs a valid name.");
        }

        Directory.CreateDirectory(folder);
        string path = PathOf("run.lock");
        try
        {
            claim = File.Open(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException) when (File.Exists(path))
        {
            throw new InputException($"Another process is writing to '{folder}'.");
        }
    }

    /// <summary>
    /// Replaces any earlier run. The manifest goes first and comes last, so that it never describes
    /// another run's files.
    /// </summary>
    public void Begin(RunManifest manifest, RunIdentity identity)
    {
        int chainsToClear = HoldsRun ? RunManifest.MostChains : manifest.Chains;
        File.Delete(ManifestPath);
        for (int chain = 0; chain < chainsToClear; chain++)
        {
            File.Delete(CheckpointPath(chain));
            File.Delete(ChainPath(chain));
        }

        Replace(ModelPath, Encoding.UTF8.GetBytes(identity.Model));
        Replace(DataPath, Encoding.UTF8.GetBytes(identity.Data));
        Write(manifest);
    }

    public void Write(RunManifest manifest) =>
        Replace(ManifestPath, ManifestFormat.ToBytes(manifest));

    /// <summary>
    /// Opens a chain to append to it, and drops any draws past those that its checkpoint counts.
    /// </summary>
    public DrawFile Continue(int chain, int columns, long rows)
    {
        string path = ChainPath(chain);
        FileStream stream = Unbuffered(
            path,
            FileMode.OpenOrCreate,
            FileAccess.ReadWrite,
            FileShare.Read
        );
        return DrawFile.Continue(stream, columns, rows, path);
    }

    /// <summary>Opens a chain to read it, even while another process appends to it.</summary>
    public DrawFile Open(int chain, int columns)
    {
        string path = ChainPath(chain);
        if (!File.Exists(path))
        {
            throw new InputException("The run has no draws here yet.", new SourcePosition(path));
        }

        FileStream stream = Unbuffered(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        return DrawFile.Open(stream, columns, path);
    }

    /// <summary>
    /// A checkpoint is the SHA-256 of a sampler's state, and then that state: its bare numbers, in
    /// the order in which the sampler visits them.
    /// </summary>
    public void Save(int chain, Action<SavedState> visit)
    {
        byte[] state = SavedState.Save(visit);
        Replace(CheckpointPath(chain), [.. SHA256.HashData(state), .. state]);
    }

    /// <summary>Does nothing where the chain has no checkpoint yet.</summary>
    public void Restore(int chain, Action<SavedState> visit)
    {
        string path = CheckpointPath(chain);
        if (!File.Exists(path))
        {
            return;
        }

        byte[] checkpoint = File.ReadAllBytes(path);
        bool isWhole = IsWhole(checkpoint, stateBytes: SavedState.Save(visit).Length);
        if (!isWhole || !SavedState.TryRestore(checkpoint[SHA256.HashSizeInBytes..], visit))
        {
            throw new InputException(
                "This checkpoint is damaged. Delete it to run its chain again from the start.",
                new SourcePosition(path)
            );
        }
    }

    public void Dispose() => claim?.Dispose();

    private static string? ReadIfThere(string path) =>
        File.Exists(path) ? FileSnapshot.None.During(() => TextFile.Read(path, default)) : null;

    private static bool IsWhole(ReadOnlySpan<byte> checkpoint, int stateBytes)
    {
        if (checkpoint.Length != SHA256.HashSizeInBytes + stateBytes)
        {
            return false;
        }

        ReadOnlySpan<byte> state = checkpoint[SHA256.HashSizeInBytes..];
        return checkpoint.StartsWith(SHA256.HashData(state));
    }

    /// <summary>The new file is whole and on the disk before it takes the old one's name.</summary>
    private static void Replace(string path, byte[] bytes)
    {
        string draft = path + ".new";
        WriteToDisk(draft, bytes);
        File.Move(draft, path, overwrite: true);
    }

    private static void WriteToDisk(string path, byte[] bytes)
    {
        using FileStream file = Unbuffered(path, FileMode.Create, FileAccess.Write, FileShare.Read);
        file.Write(bytes);
        file.Flush(flushToDisk: true);
    }

    /// <summary>Without a buffer, a full disk fails the write and not the closing.</summary>
    private static FileStream Unbuffered(
        string path,
        FileMode mode,
        FileAccess access,
        FileShare share
    ) => new(path, mode, access, share, bufferSize: 0);

    private string ChainPath(int chain) => PathOf($"chain-{chain + 1}.npy");

    private string CheckpointPath(int chain) => PathOf($"checkpoint-{chain + 1}.bin");

    private string PathOf(string name) => Path.Combine(folder, name);
}
