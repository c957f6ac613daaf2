using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;

namespace DsgeFast.Tests.Cli;

/// <summary>
/// Ranks on this machine, over shared memory. Only the first starts in the folder that has the
/// files.
/// </summary>
public sealed class ClusterTests : IDisposable
{
    private const int Success = 0;
    private const int BadInput = 2;

    /// <summary>As the first rank finds it.</summary>
    private const string ModelOfFirstRank = "small.mod";

    private const string OnThisMachine =
        "--allow-run-as-root --oversubscribe "
        + "--mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo";

    private static readonly Authority Docs = Authority.Docs("cluster");

    /// <summary>Quick, and with two modes and a prior's pole for the ranks to be told of.</summary>
    private static readonly string Small = Paths.Expected($"Samplers/{ModelOfFirstRank}");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [MpiTheory]
    [InlineData("smc")]
    [InlineData("nuts")]
    [InlineData("rwmh")]
    public void RanksChangeNoDraw(string sampler)
    {
        // So many particles do not divide evenly among the ranks.
        const int Draws = 501;
        int[] sizes = [2, 4];
        JsonNode alone = Launcher.Run(Estimate(Small, sampler, Draws, "alone")).Json;

        foreach (int ranks in sizes)
        {
            string folder = $"on-{ranks}";
            Outcome outcome = Run(ranks, Estimate(ModelOfFirstRank, sampler, Draws, folder));
            Docs.Equal($"the exit status on {ranks} ranks", Success, outcome.Status);
            scratch.AssertSameDraws("alone", folder);
            Docs.Near(alone["evaluations"], outcome.Json["evaluations"], tolerance: 0);
        }
    }

    /// <summary>Chains are given more draws than they could make before the rank dies.</summary>
    [MpiTheory]
    [InlineData("smc", 4_000)]
    [InlineData("nuts", 2_000_000)]
    public void ADeadRankEndsTheJobAndItResumes(string sampler, int draws)
    {
        Process job = Start(ranks: 3, Estimate(ModelOfFirstRank, sampler, draws, "broken"));
        WaitForFile(scratch["broken/checkpoint-1.bin"], job);

        KillLastRank(job);
        Docs.Holds(
            "a dead rank ends the job with an error",
            Launcher.Finish(job).Status != Success
        );
        Docs.Holds("its run is unfinished", !StoredRun.Open(scratch["broken"]).IsFinished);

        int enough = sampler == "smc" ? draws : ShortenChains("broken");
        string[] resumed = [.. Estimate(ModelOfFirstRank, sampler, enough, "broken"), "--resume"];
        Docs.Equal("the exit status on resuming", Success, Run(ranks: 2, resumed).Status);
        Launcher.Run(Estimate(Small, sampler, enough, "whole"));
        scratch.AssertSameDraws("whole", "broken");
    }

    [MpiTheory]
    [InlineData(4)]
    public void RowsAreSharedAndTheFirstRankAloneSpeaks(int ranks)
    {
        string rows = scratch.Write("rows.csv", "rho\n0.5\n0.9\n1.5\n");

        Outcome alone = Launcher.Run("loglik", Small, "--at", rows, "--json");
        Outcome shared = Run(ranks, "loglik", ModelOfFirstRank, "--at", rows, "--json");

        Docs.Equal("the output", alone.Output, shared.Output);
    }

    [MpiTheory]
    [InlineData(4)]
    public void BadInputIsReportedOnce(int ranks)
    {
        Outcome failed = Run(ranks, "estimate", "absent.mod", "--json");

        Authority cli = Authority.Docs("cli");
        cli.Equal("the exit status", BadInput, failed.Status);
        cli.Equal("the file at fault", "absent.mod", (string?)failed.Json["error"]?["file"]);
    }

    private static void WaitForFile(string path, Process job)
    {
        while (!File.Exists(path) && !job.HasExited)
        {
            Thread.Sleep(millisecondsTimeout: 5);
        }
    }

    private static void KillLastRank(Process job)
    {
        string children = File.ReadAllText($"/proc/{job.Id}/task/{job.Id}/children");
        int id = int.Parse(children.Trim().Split(' ')[^1], CultureInfo.InvariantCulture);
        using Process last = Process.GetProcessById(id);
        last.Kill();
    }

    /// <summary>Lets a stored run end a little beyond its longest chain, and says where.</summary>
    private int ShortenChains(string folder)
    {
        const int BytesOfRow = 5 * sizeof(double);
        FileInfo[] chains = new DirectoryInfo(scratch[folder]).GetFiles("*.npy");
        int draws = (int)(chains.Max(chain => chain.Length) / BytesOfRow) + 500;
        string path = scratch[$"{folder}/run.json"];
        JsonNode? manifest = JsonNode.Parse(File.ReadAllText(path));
        Assert.NotNull(manifest);
        manifest["draws"] = draws;
        File.WriteAllText(path, manifest.ToJsonString());
        return draws;
    }

    private string[] Estimate(string model, string sampler, int draws, string folder) =>
        [
            "estimate",
            model,
            "--sampler",
            sampler,
            "--draws",
            $"{draws}",
            "--out",
            scratch[folder],
            "--json",
        ];

    private Outcome Run(int ranks, params string[] arguments) =>
        Launcher.Finish(Start(ranks, arguments));

    private Process Start(int ranks, string[] arguments)
    {
        string[] command = [Launcher.Program, .. arguments];
        string models = Paths.Expected("Samplers");
        string[] first = ["-n", "1", "--wdir", models, .. command];
        string[] others = ["-n", $"{ranks - 1}", "--wdir", scratch.Folder, .. command];
        string[] all = [.. OnThisMachine.Split(' '), .. first, ":", .. others];
        ProcessStartInfo start = new("mpirun.openmpi", all)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        Process? job = Process.Start(start);
        Assert.NotNull(job);
        return job;
    }
}
