using System.Globalization;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json.Nodes;
using DsgeFast.Estimation.Storage;

namespace DsgeFast.Tests.Estimation;

/// <summary>The bytes of a stored run. Users keep theirs, so these may not change.</summary>
public sealed class RunFormatTests : IDisposable
{
    private const string EveryPrior = """
        var y z; varexo e u; parameters a b c d f g h k;
        k = 1e-7; model; y = a + b + c + d + f + g + h + k + e; z = u; end;
        shocks; var e = 0.25; var u = 4; var z; stderr 0.5; end; varobs y z;
        estimated_params;
        a, normal_pdf, -0.5, 2;
        b, beta_pdf, 0.5, 0.2, -1, 2;
        c, gamma_pdf, 1, 0.5;
        d, inv_gamma_pdf, 0.1, inf;
        f, inv_gamma2_pdf, 1, 2;
        g, uniform_pdf, , , 0, 1;
        h, weibull_pdf, 1, 0.5;
        stderr u, gamma_pdf, 1, 0.25;
        end;
        estimation(presample=1);

        """;

    private const string NoPrior = """
        var y; varexo e; parameters mu; model; y = mu + e; end;
        shocks; var e = 1; end; varobs y; estimated_params; mu, 0; end; estimation;
        """;

    private const string TwoParameters = """
        var y; varexo e; parameters mu; model; y = mu + e; end; varobs y;
        estimated_params; mu, normal_pdf, 0, 2; stderr e, gamma_pdf, 1, 0.5; end; estimation;
        """;

    private const string ValuesHeading = "// The values in force, from whatever source:";

    private static readonly Authority Release = new("release 0.1.0");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("a", "Normal, Mean = -0.5, Deviation = 2, Third = NaN, Fourth = NaN")]
    [InlineData("b", "Beta, Mean = 0.5, Deviation = 0.2, Third = -1, Fourth = 2")]
    [InlineData("c", "Gamma, Mean = 1, Deviation = 0.5, Third = NaN, Fourth = NaN")]
    [InlineData("d", "InverseGamma1, Mean = 0.1, Deviation = Infinity, Third = NaN, Fourth = NaN")]
    [InlineData("f", "InverseGamma2, Mean = 1, Deviation = 2, Third = NaN, Fourth = NaN")]
    [InlineData("g", "Uniform, Mean = NaN, Deviation = NaN, Third = 0, Fourth = 1")]
    [InlineData("h", "Weibull, Mean = 1, Deviation = 0.5, Third = NaN, Fourth = NaN")]
    public void EachPriorHasItsLine(string parameter, string fields)
    {
        string line = $"\n// {parameter} ~ PriorSpecification {{ Shape = {fields} }}\n";

        Release.Mentions("run-model.txt", line, IdentityOf(EveryPrior).Model);
    }

    [Fact]
    public void AParameterWithoutAPriorHasAnOpenLine()
    {
        string expected = $"{NoPrior}\n\n\n\n{ValuesHeading}\n// mu ~ \n// covariances: 1\n";

        Release.Equal("run-model.txt", expected, IdentityOf(NoPrior).Model);
    }

    [Fact]
    public void TheSampleIsWrittenAsCsv()
    {
        const string Expected = "y,z\n1.5,0.25\nNaN,1E-07\n-2,3\n";

        Release.Equal("run-data.csv", Expected, IdentityOf(EveryPrior).Data);
    }

    [Theory]
    [InlineData(".")]
    [InlineData(",")]
    public void TheHashesAreTheSameInEveryCulture(string decimalSeparator)
    {
        const string OfModel = "dad12db25dec7009bc28a8a22199b1af412bd717156c5e85bbd5b2393ebb4d99";
        const string OfData = "24988fbb7d2fe84cb82525374a11c61c0f758718e9b3dfcfd8767ed6fe5e60ae";
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo local = (CultureInfo)before.Clone();
        local.NumberFormat.NumberDecimalSeparator = decimalSeparator;
        CultureInfo.CurrentCulture = local;
        try
        {
            RunIdentity identity = IdentityOf(EveryPrior);
            Release.Equal("model_sha256", OfModel, identity.ModelHash);
            Release.Equal("data_sha256", OfData, identity.DataHash);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void TheManifestHasItsKeys()
    {
        string[] keys =
        [
            "format_version",
            "program_version",
            "model_sha256",
            "data_sha256",
            "parameters",
            "sampler",
            "seed",
            "chains",
            "warm_up",
            "draws",
            "extends_itself",
            "jump_scale",
            "mode",
            "mode_notes",
            "is_finished",
            "log_marginal_likelihood",
        ];
        Store(Sampler.None);

        Release.Same("the keys of run.json", keys, KeysOf(Manifest()));
    }

    [Theory]
    [InlineData(Sampler.None, "None", "laplace")]
    [InlineData(Sampler.RandomWalk, "RandomWalk", "laplace harmonic_mean")]
    [InlineData(Sampler.Nuts, "Nuts", "laplace harmonic_mean")]
    [InlineData(Sampler.Smc, "Smc", "smc harmonic_mean")]
    public void TheManifestNamesTheMethods(Sampler sampler, string name, string evidence)
    {
        Store(sampler);

        JsonNode? manifest = Manifest();
        JsonNode? byMethod = manifest?["log_marginal_likelihood"];
        Release.Equal("the sampler", name, (string?)manifest?["sampler"]);
        Release.Same("the marginal likelihoods", evidence.Split(' '), KeysOf(byMethod));
    }

    [Theory]
    [InlineData(Sampler.RandomWalk, 248 + sizeof(int))] // format 2 adds the basin
    [InlineData(Sampler.Nuts, 312)]
    [InlineData(Sampler.Smc, 9704)]
    public void ACheckpointIsAHashAndThenTheState(Sampler sampler, int length)
    {
        Store(sampler);

        byte[] checkpoint = Bytes("checkpoint-1.bin");
        byte[] hash = SHA256.HashData(State());
        Release.Equal("the checkpoint's length", length, checkpoint.Length);
        Release.Same("its first bytes", hash, checkpoint[..hash.Length]);
    }

    [Theory]
    [InlineData(Sampler.RandomWalk, 3)] // its row's position and density are in free coordinates
    [InlineData(Sampler.Nuts, 0)]
    public void AChainsStateHoldsItsLastRowAndItsCount(Sampler sampler, int ownColumns)
    {
        // In words of 8 bytes: the generator (4), the running moments (4 + 2 + 1), the covariance
        // and its factor (4 each), the row (5), and the number of transitions.
        const int RowStart = 19;
        const int RowLength = 5;
        Store(sampler);

        long[] state = Words<long>(State());
        long[] lastRow = Words<long>(Bytes("chain-1.npy"))[^RowLength..];
        long[] row = state[RowStart..(RowStart + RowLength)];
        long? transitions = (long?)Manifest()?["warm_up"] + (long?)Manifest()?["draws"];
        Release.Same("the row", lastRow[ownColumns..], row[ownColumns..]);
        Release.Equal("the transitions", transitions, state[RowStart + RowLength]);
    }

    [Fact]
    public void TheParticlesStateEndsWithTheirProgress()
    {
        Estimate estimate = Store(Sampler.Smc);

        double[] state = Words<double>(State());
        Release.Equal("the likelihood's power", 1, state[^5]);
        Release.Equal("the log evidence", estimate.LogMarginalLikelihood["smc"], state[^4]);
        Release.Equal("the admissible share", 1 - estimate.PriorMassLost, state[^1]);
    }

    private static Posterior PosteriorOf(string text)
    {
        Dictionary<string, double[]> series = new()
        {
            ["y"] = [1.5, double.NaN, -2],
            ["z"] = [0.25, 1e-7, 3],
        };
        return Model.Parse(text).CreatePosterior(new DataSet(series));
    }

    private static RunIdentity IdentityOf(string text) => RunIdentity.Of(PosteriorOf(text).Source);

    private static string[] KeysOf(JsonNode? node) =>
        node is JsonObject members ? [.. members.Select(member => member.Key)] : [];

    private static T[] Words<T>(ReadOnlySpan<byte> bytes)
        where T : unmanaged => MemoryMarshal.Cast<byte, T>(bytes).ToArray();

    private Estimate Store(Sampler sampler)
    {
        EstimationOptions options = new()
        {
            Sampler = sampler,
            Draws = 300,
            OutputFolder = scratch.Folder,
        };
        return PosteriorOf(TwoParameters).Estimate(options);
    }

    private byte[] Bytes(string file) => File.ReadAllBytes(scratch[file]);

    private byte[] State() => Bytes("checkpoint-1.bin")[SHA256.HashSizeInBytes..];

    private JsonNode? Manifest() => JsonNode.Parse(Bytes("run.json"));
}
