using DsgeFast.Tests.Priors;

namespace DsgeFast.Tests.Running;

/// <summary>Less usual ways to read results, on <c>y = rho y(-1) + e</c> and <c>x = y(-1) + u</c>.</summary>
public sealed class ResultReaderTests : IDisposable
{
    private const string Head = """
        var y x; varexo e u; parameters rho mu; rho = 0.5; mu = 0;
        model(linear); y = rho*y(-1) + e; x = mu + y(-1) + u; end;
        shocks; var e = 1; var u = 1; end; varobs x y;

        """;

    private const string Prior = "estimated_params; mu, normal_pdf, 2, 0.5; end;\n";

    private readonly ArFiles files = new();

    [Fact]
    public void ABlockReadsTheLatestResponse()
    {
        RunResult result = files.Run(
            Head
                + "stoch_simul; rho = 0.9; stoch_simul; shocks; var u; stderr y_e(2); end; stoch_simul;"
        );

        Authority.ClosedForm.Near("the impact", 0.9, result.Last("stoch_simul")["irfs/u"][0, 1]);
    }

    [Theory]
    [InlineData("isfield(oo_, 'gamma_y')")]
    [InlineData("numel(fieldnames(oo_)) > 5")]
    public void NoFieldIsDeniedAfterACommandThatWasNotCarriedOut(string question)
    {
        string path = files.Scratch.Write(
            "m.mod",
            $"{Head}stoch_simul(hp_filter=-1);\nmu = 1 + ({question});\n{Prior.Replace("mu", "rho")}"
                + "estimation(datafile=yx);"
        );

        foreach (Model model in new[] { Model.Load(path), FileRun.Load(path) })
        {
            InputException refusal = Assert.Throws<InputException>(() => model.CreatePosterior());
            Authority.Docs("running").Mentions("the refusal", "stoch_simul", refusal.Message);
        }
    }

    [Fact]
    public void MomentsThatAreNotTakenLeaveNoEarlierOnes()
    {
        const string Lines = """
            stoch_simul(contemporaneous_correlation); stoch_simul(periods=9);
            mu = oo_.contemporaneous_correlation(1, 2); steady;
            """;

        InputException refusal = Assert.Throws<InputException>(() => files.Run(Head + Lines));

        Authority.Docs("running").Mentions("the refusal", "drop=100", refusal.Message);
    }

    [Fact]
    public void CodeCanBuildTheMeasurementEquation()
    {
        const string Lines = """
            stoch_simul(irf=0);
            [C, D] = kalman_transition_matrix(oo_.dr, oo_.dr.inv_order_var(options_.varobs_id), 1);
            fprintf('%g ', options_.varobs_id, C, abs(D));
            """;

        RunResult result = files.Run(Head + Lines);

        Authority.ClosedForm.Equal("what is printed", "2 1 1 0.5 0 0 0 1 1 0 ", result.Printed);
    }

    [Fact]
    public void ANegativeCountOfReplicationsIsNamed()
    {
        const string Lines = """
            stoch_simul(periods=3, nomoments);
            other = options_; other.simul_replic = -1;
            mu = numel(get_simul_replications(M_, other));
            steady;
            """;

        InputException refusal = Assert.Throws<InputException>(() => files.Run(Head + Lines));

        Authority.Docs("running").Mentions("the refusal", "simul_replic", refusal.Message);
    }

    [Fact]
    public void FilesAreSavedInTheFolderThatTheModelNames()
    {
        const string Lines = """
            M_.dname = 'kept';
            stoch_simul(periods=3, simul_replic=2, nomoments);
            fprintf('%d', numel(fread(fopen('kept/Output/m_simul', 'r'), Inf, 'float64')));
            """;

        Authority.DynareManual.Equal("the numbers", "12", files.Run(Head + Lines).Printed);
    }

    [Fact]
    public void ASecondSampleThatDynareWouldCutIsWarnedOf()
    {
        const string Lines = """
            estimation(datafile=yx, first_obs=11, mode_compute=0, mh_replic=0);
            estimation(first_obs=1);
            """;

        RunResult result = files.Run(Head + Prior + Lines);

        Authority.Docs("priors").Mentions("the warnings", "nobs=30", ArFiles.Said(result.Warnings));
    }

    [Fact]
    public void AnEarlierCommandGetsTheCallersData()
    {
        const string Lines = """
            calib_smoother(datafile=absent);
            mu = numel(oo_.SmoothedVariables.y);
            stoch_simul;
            """;
        string path = files.Scratch.Write("m.mod", Head + Lines);

        Model model = FileRun.LoadUnder(
            path,
            new RunOptions { DataFile = files.Scratch["yx.csv"] }
        );

        Authority.Docs("running").Equal("the periods", 40.0, model.Parameters["mu"]);
    }

    /// <summary>No moment depends on mu.</summary>
    [Fact]
    public void DrawsGiveFilteredMomentsAsStochSimulDoesAndAreNewEachTime()
    {
        const string Lines = """
            stoch_simul(hp_filter=1600, ar=1, irf=0, conditional_variance_decomposition=[1 2]);
            estimation(datafile=yx, mh_replic=100, mh_nblocks=1, sub_draws=2, moments_varendo);
            d = oo_.PosteriorTheoreticalMoments.dsge;
            for k = 1:2
              prior_function(function='same', sampling_draws=1);
              posterior_function(function='same', sampling_draws=1);
              drawn(k, :) = [oo_.prior_function_results{1}, oo_.posterior_function_results{1}];
            end
            """;
        const string Read = """
            d.correlation.Mean.y.x - oo_.autocorr{1}(1, 2), ...
            size(d.ConditionalVarianceDecomposition.Steps), drawn(1, :) ~= drawn(2, :)
            """;
        files.Scratch.Write("same.m", "function c = same(x, varargin)\nc = {x};\n");

        double[] values = files.ValuesAfter(Head + Prior + Lines, Read);

        Authority.Dynare.Near("the gap, the size and what is new", [0, 2, 1, 1, 1], values, 1e-9);
    }

    public void Dispose() => files.Dispose();
}
