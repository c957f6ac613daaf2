namespace DsgeFast.Tests.History;

/// <summary>Each value of <c>parameter_set</c> is that set, or is refused.</summary>
public sealed class ParameterSetTests
{
    private const string Head = """
        var y; varexo e; parameters mu; mu = 1;
        model(linear); y = mu + e; end; shocks; var e = 1; end; varobs y;

        """;

    private const string Gamma = "estimated_params; mu, 7, gamma_pdf, 4, 2; end;";
    private const string Normal = "estimated_params; mu, 7, normal_pdf, 0, 1; end;";
    private const string Flat = "estimated_params; mu, 7; end;";

    /// <summary>Of the nine observations.</summary>
    private const double Sum = 51.69;

    private const double First = 5.31;

    [Theory]
    [InlineData(Gamma, "calibration", 1)]
    [InlineData(Gamma, "prior_mean", 4)]
    [InlineData(Gamma, "prior_mode", 3)]
    [InlineData(Flat + "estimation(datafile='data.csv');", "mle_mode", Sum / 9)]
    [InlineData(Flat + "estimation(datafile='data.csv'); mu = 2;", "calibration", 2)]
    [InlineData(
        Normal + "estimation(datafile='data.csv', mh_replic=0);",
        "posterior_mode",
        Sum / 10
    )]
    [InlineData(
        Normal
            + "estimation(datafile='data.csv', posterior_sampling_method='hssmc', "
            + "posterior_sampler_options=('particles', 100));",
        "posterior_mode",
        Sum / 10
    )]
    public void TheSetIsUsed(string before, string set, double mu)
    {
        HistoryRun run = HistoryRun.Of(Decomposing(before, set));

        Authority.ClosedForm.Near("mu", mu, MeanIn(run.Last), 1e-5);
    }

    [Fact]
    public void TheMeanAndTheMedianAreThoseOfTheDraws()
    {
        const string Before = Gamma + "estimation(datafile='data.csv', mh_replic=200);";

        HistoryRun run = HistoryRun.Of(
            Decomposing(Before + "shock_decomposition;", "posterior_median")
        );

        ParameterSummary? draws = run.Result.Commands[0].Estimate?.Parameters["mu"];
        Assert.NotNull(draws);
        Authority.DynareManual.Near("the default", draws.Mean, MeanIn(run.Result.Commands[1]));
        Authority.DynareManual.Near("the median", draws.Median, MeanIn(run.Last));
    }

    [Theory]
    [InlineData("", "prior_mean")]
    [InlineData(Gamma, "posterior_mode")]
    [InlineData(Gamma, "posterior_mod")]
    [InlineData(
        Gamma + "estimation(datafile='data.csv', mode_compute=0, mh_replic=0);",
        "posterior_mode"
    )]
    [InlineData(Gamma + "estimation(datafile='data.csv', mh_replic=0);", "posterior_mean")]
    [InlineData(Gamma + "estimation(datafile='data.csv', mh_replic=0);", "mle_mode")]
    public void NoOtherSetStandsIn(string before, string set)
    {
        InputException error = Assert.Throws<InputException>(() =>
            HistoryRun.Of(Decomposing(before, set))
        );

        Authority.Docs("history").Mentions("the cause", set, error.Message);
    }

    [Theory]
    [InlineData("calibration", 1)]
    [InlineData("prior_mode", 3)]
    public void AStudyFollowsTheSetInForce(string set, double mu)
    {
        Model model = Model.Parse(Decomposing(Gamma, set));

        Study study = new(model.CreatePosterior(HistoryRun.Recorded("data.csv")));

        Authority.ClosedForm.Near("mu", mu, study.Solution.SteadyState["y"]);
    }

    [Fact]
    public void ALaterCommandIsAtTheSetOfASmootherThatIsNotRun()
    {
        Model model = Model.Parse(
            $"{Head}{Gamma} calib_smoother(parameter_set=prior_mean); stoch_simul;"
        );

        Authority.DynareManual.Near("mu", 4, model.Solve().SteadyState["y"]);
    }

    private static string Decomposing(string before, string set) =>
        $"{Head}{before} shock_decomposition(datafile='data.csv', parameter_set={set});";

    private static double MeanIn(CommandResult result) =>
        First - result["decomposition/y"]["1", "total"];
}
