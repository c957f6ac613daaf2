namespace DsgeFast.Tests.Released;

/// <summary>Runs of files that a release read otherwise than they are read today.</summary>
public sealed class ReleasedPriorTests : IDisposable
{
    private const string Unread = "did not read model_prior_restrictions.m";

    private readonly Release release = new("c926f6c");

    public void Dispose() => release.Dispose();

    [Fact]
    public void DrawsThatIgnoredARestrictionServeWithAWarning()
    {
        StoredRun run = StoredRun.Open(release["rwmh"]);

        (ParameterDraws draws, string[] notes) = run.ReuseDraws(Restricted(), most: 10);

        release.Authority.Equal("the number of draws", 10, draws.Vectors.Count);
        release.Authority.Mentions("the warning", Unread, notes[0]);
    }

    [Fact]
    public void ChainsThatIgnoredARestrictionGoOnWithoutIt()
    {
        using Release plain = new("c926f6c");
        EstimationOptions options = new()
        {
            Resume = true,
            Draws = 350,
            Threads = 1,
            CountsLostMass = false,
        };
        Posterior free = Model.Load(plain["model.mod"]).CreatePosterior();
        Estimate expected = free.Estimate(options with { OutputFolder = plain["rwmh"] });

        Estimate resumed = Restricted().Estimate(options with { OutputFolder = release["rwmh"] });

        double mean = resumed.Parameters["rho"].Mean;
        release.Authority.Equal("the mean", expected.Parameters["rho"].Mean, mean);
        release.Authority.Mentions("the last note", Unread, resumed.Notes[^1]);
    }

    [Fact]
    public void AValueMayDifferInItsLastBitsAndNoMore()
    {
        StoredRun run = StoredRun.Open(release["rwmh"]);

        ParameterDraws draws = run.ReadDraws(WithPhi(Math.BitIncrement(1.5)), most: 10);

        release.Authority.Equal("the number of draws", 10, draws.Vectors.Count);
        Assert.Throws<InputException>(() => run.ReadDraws(WithPhi(1.5 + 1e-10)));
    }

    private Posterior WithPhi(double phi)
    {
        LoadOptions set = new() { Parameters = new Dictionary<string, double> { ["phi"] = phi } };
        return Model.Load(release["model.mod"], set).CreatePosterior();
    }

    private Posterior Restricted()
    {
        const string Code = """
            function r = model_prior_restrictions(M_, oo_, options_, dataset_, dataset_info)
            r = -50*(M_.params(1) - 0.2)^2;
            """;
        File.WriteAllText(release["model_prior_restrictions.m"], Code);
        return Model.Load(release["model.mod"]).CreatePosterior();
    }
}
