using System.Text.Json.Nodes;

namespace DsgeFast.Tests.Estimation;

/// <summary>A short <c>mh_replic</c> is extended only so far. A step here is 1e5 of work.</summary>
public sealed class WorkLimitTests : IDisposable
{
    private static readonly Authority Docs = Authority.Docs("estimation");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>Each of two chains has 50 + 50 steps of the file's, and 500 more.</summary>
    [Fact]
    public void ChainsStopAtTheLimitAndSaySo()
    {
        Estimate estimate = Run("(mh_replic=100)", extraSteps: 1001);

        Docs.Equal("the draws", 550, Draws());
        Docs.Mentions("the verdict", "stopped at 550 draws each", estimate.Notes[^1]);
        Docs.Mentions("the verdict", "on a model of this size", estimate.Notes[^1]);
    }

    /// <summary>At best, 2 chains of 30 draws are worth 18.</summary>
    [Fact]
    public void ChainsThatCannotConvergeWithinTheLimitEndAtTheFilesLength()
    {
        Estimate estimate = Run("(mh_replic=20)", extraSteps: 0);

        Docs.Equal("the draws", 10, Draws());
        Docs.Holds("they have not converged", !estimate.HasConverged);
        Docs.Mentions("the verdict", "would not converge in 30", estimate.Notes[^1]);
    }

    [Fact]
    public void ChainsThatHardlyMoveGiveUpWhereNoRetuningFits()
    {
        Estimate estimate = Run("(mh_replic=200, mh_jscale=0.001)", extraSteps: 5000);

        Docs.Equal("the draws", 1000, Draws());
        Docs.Mentions("the verdict", "gave up at 1000 draws", estimate.Notes[^1]);
    }

    private Estimate Run(string ofFile, int extraSteps)
    {
        EstimationOptions options = new()
        {
            OutputFolder = scratch["run"],
            Threads = 1,
            CountsLostMass = false,
            ExtraWork = 1e5 * extraSteps,
        };
        return Shapes.Of("a, normal_pdf, 0, 1;", ["a-1"], ofFile).Estimate(options);
    }

    private int? Draws() =>
        (int?)JsonNode.Parse(File.ReadAllText(scratch["run/run.json"]))?["draws"];
}
