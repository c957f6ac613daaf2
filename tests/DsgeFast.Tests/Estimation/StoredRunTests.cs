using System.Diagnostics;
using System.Text.Json.Nodes;
using DsgeFast.Tests.Robustness;

namespace DsgeFast.Tests.Estimation;

/// <summary>Runs that are stopped, resumed, extended, replaced, exported and compared.</summary>
public sealed class StoredRunTests : IDisposable
{
    private const int Success = 0;
    private const int BadInput = 2;

    private static readonly Authority Docs = Authority.Docs("estimation");
    private static readonly string Campbell = Paths.Model("campbell");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>
    /// Every other kill falls at a random time from the start, and the rest shortly after a
    /// checkpoint. The runs that are not killed need no report, and are made in this process.
    /// </summary>
    [Theory]
    [InlineData("rwmh", Sampler.RandomWalk, 50_000)]
    [InlineData("nuts", Sampler.Nuts, 5_000)]
    [InlineData("smc", Sampler.Smc, 1_500)]
    public void AKilledRunResumesToTheSameDraws(string name, Sampler sampler, int usualDraws)
    {
        const int UsualKills = 6;
        int kills = TestSize.From("DSGEFAST_KILLS", UsualKills);

        // A longer run has more kills fall before its end.
        int draws = usualDraws * Math.Max(1, kills / UsualKills);
        string[] broken = [.. Arguments(Campbell, "broken", name, draws), "--resume"];
        Random random = new(1);
        for (int kill = 0; kill < kills; kill++)
        {
            string[] more =
            [
                "--chains",
                "2",
                "--warm-up",
                "700",
                "--threads",
                $"{1 + kill / 3 % 2}",
            ];
            bool awaitsCheckpoint = kill % 2 == 1;
            int milliseconds = awaitsCheckpoint ? random.Next(60) : random.Next(150, 400);
            RunAndKill([.. broken, .. more], awaitsCheckpoint, milliseconds);
        }

        Posterior posterior = Model.Load(Campbell).CreatePosterior();
        EstimationOptions options = new()
        {
            Sampler = sampler,
            Draws = draws,
            Chains = 2,
            WarmUp = 700,
        };
        posterior.Estimate(options with { OutputFolder = scratch["broken"], Resume = true });
        posterior.Estimate(options with { OutputFolder = scratch["whole"] });
        scratch.AssertSameDraws("whole", "broken");
    }

    [Fact]
    public void AnExtendedRunEqualsALongOne()
    {
        Nuts("whole", draws: 600);
        Nuts("extended", draws: 200);

        AssertSucceeds(Nuts("extended", draws: 600, "--resume"));

        scratch.AssertSameDraws("whole", "extended");
    }

    [Fact]
    public void ACancelledRunResumes()
    {
        Posterior posterior = Model.Load(Campbell).CreatePosterior();
        EstimationOptions inMemory = new() { Sampler = Sampler.RandomWalk, Draws = 20_000 };
        EstimationOptions stored = inMemory with { OutputFolder = scratch["stopped"] };
        using CancellationTokenSource stop = new();
        EstimationOptions stopping = stored with { Progress = _ => StopOnceSampling(stop) };

        Assert.ThrowsAny<OperationCanceledException>(() =>
            posterior.Estimate(stopping, stop.Token)
        );
        Docs.Holds("a cancelled run is unfinished", !StoredRun.Open(scratch["stopped"]).IsFinished);

        Estimate whole = posterior.Estimate(inMemory);
        Estimate resumed = posterior.Estimate(stored with { Resume = true });
        Docs.Same("the resumed posterior", whole.Parameters, resumed.Parameters);
    }

    [Fact]
    public void OnlyForceReplacesARun()
    {
        byte[] before = StoreRun();

        Outcome refused = Nuts("run", draws: 200);
        Docs.Mentions("the refusal", "--force", refused.Errors);
        Docs.Same("the first chain", before, FirstChain());

        AssertSucceeds(Nuts("run", draws: 200, "--force", "--seed", "1"));
        Docs.Holds("--force replaces the draws", !before.SequenceEqual(FirstChain()));
    }

    [Fact]
    public void ARunIsNotResumedOnOtherData()
    {
        byte[] before = StoreRun();
        string data = Path.Combine(Paths.Repository, "models", "data", "us_gdp_cycle.csv");
        string[] allButLast = File.ReadAllLines(data)[..^1];
        string shorter = scratch.Write("shorter.csv", string.Join('\n', allButLast));

        Outcome refused = Nuts("run", draws: 300, "--resume", "--data", shorter);

        Docs.Mentions("the refusal", "The data are not", refused.Errors);
        Docs.Same("the first chain", before, FirstChain());
    }

    [Fact]
    public void ARunIsNeitherResumedNorAnalysedWithAnotherModel()
    {
        byte[] before = StoreRun();
        string variant = WriteVariant();

        Outcome resumed = Launcher.Run([.. Arguments(variant, "run", "nuts", 300), "--resume"]);
        Outcome analysed = Launcher.Run("irf", variant, "--run", scratch["run"]);

        Docs.Mentions("the refusal", "The model is not", resumed.Errors);
        Authority.Docs("cli").Equal("the exit status of irf", BadInput, analysed.Status);
        Docs.Same("the first chain", before, FirstChain());
    }

    [Fact]
    public void AFullDiskLeavesTheLastCheckpoint()
    {
        Nuts("whole", draws: 400);
        Nuts("full", draws: 200);
        string nextCheckpoint = scratch["full/checkpoint-1.bin.new"];

        File.CreateSymbolicLink(nextCheckpoint, "/dev/full");
        Outcome failed = Nuts("full", draws: 400, "--resume");
        Authority.Docs("cli").Equal("the exit status", BadInput, failed.Status);
        Docs.Mentions("the error", "space", failed.Errors);

        File.Delete(nextCheckpoint);
        AssertSucceeds(Nuts("full", draws: 400, "--resume"));
        scratch.AssertSameDraws("whole", "full");
    }

    [Theory]
    [InlineData("")]
    [InlineData("a\0b")]
    public void AFolderWithoutAValidNameIsBadInput(string folder)
    {
        Docs.Mentions("the refusal", "valid name", RefusalToStoreIn(folder));
    }

    [Fact]
    public void AFolderThatDeniesAccessIsBadInput()
    {
        // Not even the superuser may open a folder as a file.
        Directory.CreateDirectory(scratch["run/run.lock"]);

        Docs.Mentions("the refusal", "Cannot write the run", RefusalToStoreIn(scratch["run"]));
    }

    [Fact]
    public void ExportedDrawsAreThoseOfTheRun()
    {
        JsonNode estimate = Nuts("run", draws: 300, "--json").Json;

        string csv = scratch.Write("draws.csv", Launcher.Run("export", scratch["run"]).Output);

        Authority run = new("the stored run");
        double mean = Number(estimate["posterior"]?["phi"]?["mean"]);
        run.Near("the mean of phi", mean, DataSet.Load(csv)["phi"].Average());
        run.Near(DiagnosisOfPhi(scratch["run"]), DiagnosisOfPhi(csv), 1e-12);
    }

    [Fact]
    public void OddsFollowTheMarginalLikelihoods()
    {
        double first = HarmonicMean(Campbell, "first");
        double second = HarmonicMean(WriteVariant(), "second");
        StoredRun[] runs = [StoredRun.Open(scratch["first"]), StoredRun.Open(scratch["second"])];

        double probability = StoredRun.Compare(runs)[0].Probability;

        double odds = Math.Exp(first - second);
        Authority.ClosedForm.Near("the first model's probability", odds / (1 + odds), probability);
    }

    private static void AssertSucceeds(Outcome outcome) =>
        Docs.Equal($"the exit status (with errors \"{outcome.Errors}\")", Success, outcome.Status);

    private static string RefusalToStoreIn(string folder)
    {
        Posterior posterior = Model.Load(Campbell).CreatePosterior();
        EstimationOptions options = new() { OutputFolder = folder };
        return Assert.Throws<InputException>(() => posterior.Estimate(options)).Message;
    }

    private static JsonNode DiagnosisOfPhi(string draws)
    {
        JsonNode? phi = Launcher.Run("diagnose", draws, "--json").Json["parameters"]?["phi"];
        Assert.NotNull(phi);
        return phi;
    }

    private static double Number(JsonNode? node) => (double?)node ?? double.NaN;

    private void RunAndKill(string[] arguments, bool awaitsCheckpoint, int milliseconds)
    {
        DateTime before = LastProgress();
        using Process process = Launcher.Start(arguments);
        while (awaitsCheckpoint && LastProgress() == before && !process.HasExited)
        {
            Thread.Sleep(millisecondsTimeout: 5);
        }

        if (process.WaitForExit(milliseconds))
        {
            Docs.Equal("the exit status of a resumed run", Success, process.ExitCode);
        }

        process.Kill(entireProcessTree: true);
        process.WaitForExit();
    }

    /// <summary>When a checkpoint was last written.</summary>
    private DateTime LastProgress()
    {
        string[] files = ["checkpoint-1.bin", "checkpoint-2.bin"];
        return files.Max(file => File.GetLastWriteTimeUtc(scratch[$"broken/{file}"]));
    }

    private void StopOnceSampling(CancellationTokenSource stop)
    {
        if (File.Exists(scratch["stopped/chain-1.npy"]))
        {
            stop.Cancel();
        }
    }

    private double HarmonicMean(string model, string folder)
    {
        JsonNode estimate = Launcher.Run([.. Arguments(model, folder, "nuts", 300), "--json"]).Json;
        return Number(estimate["log_marginal_likelihood"]?["harmonic_mean"]);
    }

    /// <summary>Stores a short run in the folder <c>run</c>, and gives its first chain.</summary>
    private byte[] StoreRun()
    {
        Nuts("run", draws: 200);
        return FirstChain();
    }

    private byte[] FirstChain() => File.ReadAllBytes(scratch["run/chain-1.npy"]);

    private Outcome Nuts(string folder, int draws, params string[] more) =>
        Launcher.Run([.. Arguments(Campbell, folder, "nuts", draws), .. more]);

    private string[] Arguments(string model, string folder, string sampler, int draws) =>
        ["estimate", model, "--sampler", sampler, "--draws", $"{draws}", "--out", scratch[folder]];

    /// <summary>The same model and data under another prior.</summary>
    private string WriteVariant()
    {
        string text = File.ReadAllText(Campbell)
            .Replace("0.9, 0.05", "0.7, 0.05")
            .Replace("'data/", $"'{Paths.Repository}/models/data/");
        return scratch.Write("variant.mod", text);
    }
}
