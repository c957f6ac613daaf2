namespace DsgeFast.Tests.History;

/// <summary>The constant of a diffuse likelihood depends on which states the start counts.</summary>
public sealed class DiffuseScaleTests
{
    /// <summary>
    /// A random walk, and its unobserved change over some periods. The states are the walk and its
    /// lags. The last moves no other, so the diffuse direction is spread over all but that one.
    /// </summary>
    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(6)]
    public void ALagThatOnlyUnobservedVariablesUseStillCounts(int lag)
    {
        string text = $"""
            var y g; varexo e; model(linear); y = y(-1) + e; g = y - y(-{lag}); end;
            shocks; var e = 1; end; varobs y; estimation(diffuse_filter);
            """;
        DataSet data = new(new Dictionary<string, double[]> { ["y"] = [4, 5, 3] });
        Posterior posterior = Model.Parse(text).CreatePosterior(data);

        double diffuseVariance = 1.0 / (lag - 1);
        double expected = -0.5 * (3 * Math.Log(2 * Math.PI) + Math.Log(diffuseVariance) + 1 + 4);
        foreach (Engine engine in Enum.GetValues<Engine>())
        {
            double actual = posterior.Evaluate([], engine).LogLikelihood;
            Authority.ClosedForm.Near($"the log likelihood on {engine}", expected, actual);
        }
    }

    [Fact]
    public void TheScaleIsDynares()
    {
        Posterior posterior = Model.Load(HistoryRun.Recorded("lag_unseen.mod")).CreatePosterior();

        double actual = posterior.Evaluate(posterior.StartingValues).LogLikelihood;

        Authority.Dynare.Near("the log likelihood", -20.5868, actual, 5e-6);
    }

    [Fact]
    public void TheEnginesAgreeWhereverLagsAreUnseen()
    {
        Random random = new(7);
        DataSet data = new(new Dictionary<string, double[]> { ["y"] = [4, 5, 3, 2, 6, 7] });
        for (int trial = 0; trial < 10; trial++)
        {
            string text = $"""
                var y w c g h; varexo e u;
                model(linear);
                y = w + c + 0.1*w(-{Lag()}); w = w(-1) + e; c = 0.5*c(-{Lag()}) + 0.2*c(+1) + u;
                g = y - y(-{Lag()}); h = {trial % 2}*0.5*h(-1) + w(-{Lag()}) + g(-{Lag()});
                end;
                shocks; var e = 1; var u = 1; end; varobs y; estimation(diffuse_filter);
                """;
            Posterior posterior = Model.Parse(text).CreatePosterior(data);

            double native = posterior.Evaluate([], Engine.Native).LogLikelihood;
            Authority.NativeEngine.Near(text, native, posterior.Evaluate([]).LogLikelihood);
        }

        int Lag() => random.Next(1, 5);
    }
}
