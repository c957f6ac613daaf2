using System.Security.Cryptography;

namespace DsgeFast.Tests.Robustness;

/// <summary>
/// A stored run with one damaged file must be read and resumed, or refused. <c>DSGEFAST_FUZZ</c>
/// makes it longer.
/// </summary>
public sealed class StoredRunFuzzTests : IDisposable
{
    private const int Draws = 24;
    private const int Particles = 100;
    private const int MostReports = 200;
    private const string Manifest = "run.json";
    private const string Chain = "chain-1.npy";
    private const string Checkpoint = "checkpoint-1.bin";

    /// <summary>Its two modes, at m = 1 and m = -1, make the chains jump.</summary>
    private const string Text = """
        var y; varexo e; parameters m; m = 1;
        model; y = m^2 + e; end;
        steady_state_model; y = m^2; end;
        shocks; var e; stderr 0.3; end;
        varobs y;
        estimated_params; m, normal_pdf, 0.1, 1; stderr e, gamma_pdf, 0.3, 0.1; end;
        """;

    private static readonly int Mutations = TestSize.From("DSGEFAST_FUZZ", usual: 1500);

    private readonly Scratch scratch = new();

    private readonly Posterior posterior = Model
        .Parse(Text)
        .CreatePosterior(new DataSet(new Dictionary<string, double[]> { ["y"] = [1.2, 0.7, 1.1] }));

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(Manifest, false)]
    [InlineData(Manifest, true)]
    [InlineData(Chain, false)]
    public void Reading(string file, bool keepsJson)
    {
        byte[] original = Store(Sampler.RandomWalk, file);
        new Fuzzer(Read, isText: file == Manifest, Mutations / 10)
        {
            MostBytes = 1 << 30,
            KeepsJson = keepsJson,
        }.Run(original);

        void Read(byte[] bytes, string folder)
        {
            CopyRun(folder, file, bytes);
            StoredRun run = StoredRun.Open(folder);
            run.WriteCsv(TextWriter.Null);
            run.Diagnose(threads: 1);
            StoredRun.Compare([run, run]);
            RequireFinite(run.ReadDraws(posterior).Vectors.SelectMany(draw => draw));
        }
    }

    /// <summary>A checkpoint gets the hash of its damaged state, so that it is taken in.</summary>
    [Theory]
    [InlineData(Sampler.RandomWalk, Checkpoint)]
    [InlineData(Sampler.Nuts, Checkpoint)]
    [InlineData(Sampler.Smc, Checkpoint)]
    [InlineData(Sampler.RandomWalk, Manifest)]
    [InlineData(Sampler.Nuts, Manifest)]
    [InlineData(Sampler.Smc, Manifest)]
    [InlineData(Sampler.Nuts, Chain)]
    public void Resuming(Sampler sampler, string file)
    {
        byte[] original = Store(sampler, file);
        byte[] state = file == Checkpoint ? original[SHA256.HashSizeInBytes..] : original;
        new Fuzzer(Resume, isText: file == Manifest, Mutations / 200)
        {
            MostBytes = 1 << 30,
            KeepsJson = file == Manifest,
        }.Run(state);

        void Resume(byte[] bytes, string folder)
        {
            CopyRun(
                folder,
                file,
                file == Checkpoint ? [.. SHA256.HashData(bytes), .. bytes] : bytes
            );
            using CancellationTokenSource patience = new(Fuzzer.Patience);
            int reports = 0;
            EstimationOptions options = new()
            {
                Progress = _ => CountReport(),
                OutputFolder = folder,
                Resume = true,
                Threads = 1,
                Draws = sampler == Sampler.Smc ? null : Draws + 8,
                CountsLostMass = false,
            };
            try
            {
                Estimate estimate = posterior.Estimate(options, patience.Token);
                RequireFinite(estimate.Parameters.Values.Select(summary => summary.Mean));
            }
            catch (OperationCanceledException) when (file == Manifest && reports > MostReports)
            {
                // A manifest may ask for a warm-up of any length.
            }

            void CountReport()
            {
                reports++;
                if (reports > MostReports)
                {
                    patience.Cancel();
                }
            }
        }
    }

    private static void RequireFinite(IEnumerable<double> numbers) =>
        Authority.Docs("estimation").Holds("damage is refused", numbers.All(double.IsFinite));

    /// <summary>Makes a short run, and returns one of its files.</summary>
    private byte[] Store(Sampler sampler, string file)
    {
        bool isSmc = sampler == Sampler.Smc;
        EstimationOptions options = new()
        {
            Sampler = sampler,
            Draws = isSmc ? Particles : Draws,
            WarmUp = isSmc ? null : 60,
            Chains = isSmc ? null : 1,
            Threads = 1,
            CountsLostMass = false,
            OutputFolder = scratch.Folder,
        };
        posterior.Estimate(options);
        return File.ReadAllBytes(scratch[file]);
    }

    private void CopyRun(string folder, string damaged, byte[] bytes)
    {
        Array.ForEach(Directory.GetFiles(folder), File.Delete);
        foreach (string file in new[] { Manifest, Chain, Checkpoint })
        {
            byte[] contents = file == damaged ? bytes : File.ReadAllBytes(scratch[file]);
            File.WriteAllBytes(Path.Combine(folder, file), contents);
        }
    }
}
