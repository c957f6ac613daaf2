namespace DsgeFast.Tests.Estimation;

/// <summary>Posteriors of any shape, from models that cost next to nothing.</summary>
internal static class Shapes
{
    /// <summary>Its neck is too narrow for the step that suits its mouth.</summary>
    public static Posterior Funnel => Of("a, normal_pdf, 0, 3; b, normal_pdf, 0, 1;", ["b*exp(a)"]);

    /// <summary>The likelihood is the standard normal density of each residual.</summary>
    /// <param name="priors">The lines of <c>estimated_params</c>.</param>
    /// <param name="residuals">Expressions in the parameters.</param>
    /// <param name="options">Those of <c>estimation</c>, in their brackets.</param>
    public static Posterior Of(string priors, string[] residuals, string options = "")
    {
        string[] lines = priors.Split(';', StringSplitOptions.RemoveEmptyEntries);
        string[] observed = [.. residuals.Select((_, k) => $"y{k}")];
        string text = $"""
            var {Each(k => $"y{k}")}; varexo {Each(k => $"e{k}")};
            parameters {string.Join(' ', lines.Select(line => line.Split(',')[0]))};
            model; {Each(k => $"y{k} = {residuals[k]} + e{k};")} end;
            steady_state_model; {Each(k => $"y{k} = {residuals[k]};")} end;
            shocks; {Each(k => $"var e{k} = 1;")} end;
            varobs {Each(k => $"y{k}")};
            estimated_params; {priors} end;
            estimation{options};
            """;
        DataSet zeros = new(observed.ToDictionary(name => name, _ => new double[1]));
        return Model.Parse(text).CreatePosterior(zeros);

        string Each(Func<int, string> part) =>
            string.Join(' ', Enumerable.Range(0, residuals.Length).Select(part));
    }

    /// <summary>A run that is short, but long enough to converge in a few dimensions.</summary>
    public static Estimate Briefly(this Posterior posterior, Sampler sampler)
    {
        EstimationOptions options = new()
        {
            Sampler = sampler,
            Threads = 1,
            CountsLostMass = false,
        };
        return posterior.Estimate(
            sampler switch
            {
                Sampler.RandomWalk => options with { Draws = 5000, WarmUp = 1000 },
                Sampler.Smc => options with { Draws = 800 },
                _ => options with { Draws = 1500, WarmUp = 300, Chains = 2 },
            }
        );
    }

    public static string AllNotes(this Estimate estimate) => string.Join('\n', estimate.Notes);
}
