using DsgeFast.Language.Matlab;

namespace DsgeFast.Tests.Priors;

/// <summary>A folder with data, for files on <c>y - mu = rho (y(-1) - mu) + e</c>.</summary>
internal sealed class ArFiles : IDisposable
{
    public const string Head = """
        var y; varexo e; parameters rho mu; rho = 0.5; mu = 1;
        model(linear); y - mu = rho*(y(-1) - mu) + e; end;
        shocks; var e; stderr 1; end; varobs y;

        """;

    public const string Evaluation = "estimation(datafile='y.csv', mode_compute=0, mh_replic=0);";

    private const string OneSeries = """
        y
        2.8012 2.3795 1.5536 0.4415 0.2103 -0.4655 0.1808 1.8487 1.017 0.3897 1.1237 1.4311
        1.3641 0.288 0.5435 1.4214 -0.0914 -0.1124 -1.5687 -1.8307 -2.5402 -1.3592 -1.683
        -0.3385
        """;

    private const string TwoSeries = """
        y,x
        2.508,3.640 1.347,2.168 0.334,1.157 0.411,2.105 0.393,2.222 2.206,2.687 1.975,2.552
        1.573,3.010 1.965,3.304 1.851,2.362 1.704,2.772 2.656,2.996 2.723,2.421 1.823,3.201
        2.223,3.371 0.302,2.748 1.244,2.208 2.189,3.522 1.051,2.406 0.807,2.619 1.589,3.303
        0.358,1.899 -1.580,1.410 -0.664,1.730 1.793,2.876 1.307,2.342 -1.592,1.217 -2.191,1.546
        -3.809,0.883 -2.246,1.357 -1.255,1.906 -2.736,2.048 -1.183,1.836 -0.450,2.907
        -1.051,2.270 0.049,2.035 -1.367,1.507 -1.101,2.022 0.493,3.039 -1.437,2.440
        """;

    public ArFiles()
    {
        Scratch.Write("y.csv", OneSeries.Replace(' ', '\n'));
        Scratch.Write("yx.csv", TwoSeries.Replace(' ', '\n'));
    }

    public Scratch Scratch { get; } = new();

    /// <summary>The search for the mode alone, with few starts.</summary>
    public static EstimationOptions ModeOnly { get; } =
        new()
        {
            Sampler = Sampler.None,
            Starts = 2,
            Threads = 1,
            CountsLostMass = false,
        };

    public static string Said(IEnumerable<InputWarning> warnings) =>
        string.Join('\n', warnings.Select(warning => warning.Message));

    /// <summary>Of lines of <c>estimated_params</c>, and options of the estimation.</summary>
    public Posterior Posterior(string lines, string options = "") =>
        Load($"estimated_params; {lines} end; estimation(datafile='y.csv' {options});");

    public Posterior Load(string tail, LoadOptions? options = null) =>
        Model.Load(Scratch.Write("m.mod", Head + tail), options).CreatePosterior();

    public RunResult Run(string text, LoadOptions? load = null)
    {
        RunOptions options = new()
        {
            Load = load ?? new LoadOptions(),
            Threads = 1,
            Estimator = (posterior, asked) =>
                posterior.Estimate(asked with { Starts = 1, CountsLostMass = false }),
        };
        return FileRun.Execute(Scratch.Write("m.mod", text), options);
    }

    /// <summary>What MATLAB expressions give at the end of a file.</summary>
    public double[] ValuesAfter(string text, string expressions, LoadOptions? load = null)
    {
        string report = $"values = [{expressions}]; save('values.mat', 'values');";
        RunOptions options = new()
        {
            Load = load ?? new LoadOptions(),
            Threads = 1,
            Overwrite = true,
            OutputFolder = Scratch["out"],
            Estimator = (posterior, asked) =>
                posterior.Estimate(
                    asked with
                    {
                        Starts = 1,
                        CountsLostMass = false,
                        OutputFolder = null,
                    }
                ),
        };
        RunResult run = FileRun.Execute(Scratch.Write("m.mod", $"{text}\n{report}"), options);
        Assert.True(File.Exists(Scratch["out/values.mat"]), Said(run.Warnings));
        Value saved = MatFile.Read(Scratch["out/values.mat"], referrer: default)["values"];
        return [.. saved.AsMatrix().Items.Select(item => item.Number)];
    }

    public void Dispose() => Scratch.Dispose();
}
