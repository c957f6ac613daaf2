namespace DsgeFast.Tests.Priors;

public sealed class EstimatedBlockTests : IDisposable
{
    private const string First =
        "estimated_params; rho, beta_pdf, 0.5, 0.2; mu, normal_pdf, 1, 1; end;";

    private static readonly Authority Docs = Authority.Docs("priors");

    private readonly ArFiles files = new();

    [Theory]
    [InlineData("estimated_params; stderr e, gamma_pdf, 2, 1; end;", new[] { 0.5, 1, 2 }, true)]
    [InlineData("estimated_params; rho, beta_pdf, 0.7, 0.1; end;", new[] { 0.7, 1 }, true)]
    [InlineData("estimated_params(overwrite); mu, normal_pdf, 3, 1; end;", new[] { 3.0 }, false)]
    [InlineData("estimated_params_remove; rho; end;", new[] { 1.0 }, false)]
    [InlineData(
        "estimated_params; mu, normal_pdf, 2, 1; rho, beta_pdf, 0.7, 0.1; end;",
        new[] { 0.7, 2 },
        false
    )]
    public void ALaterBlockAddsOrReplaces(string second, double[] means, bool differsInDynare5)
    {
        Posterior posterior = files.Load(First + second + ArFiles.Evaluation);

        Authority.DynareManual.Same("the prior means", means, posterior.PriorMeans ?? []);
        bool warns = ArFiles.Said(posterior.Warnings).Contains("estimated_params(overwrite)");
        Docs.Equal("whether it warns", differsInDynare5, warns);
    }

    [Theory]
    [InlineData("estimated_params_init; mu, 2; end;", "'mu' is in no estimated_params")]
    [InlineData("estimated_params_bounds; stderr e, 0, 2; end;", "'SE_e' is in no")]
    [InlineData("estimated_params_remove; mu; end;", "'mu' is in no")]
    [InlineData("twice = 2*rho;\nmu = twice;", "'mu' is computed from the estimated 'rho'")]
    [InlineData("shocks; var e; stderr rho; end;", "'SE_e' is computed from the estimated 'rho'")]
    public void WhatTheEstimationPassesOverIsNamed(string statement, string expected)
    {
        const string Block = "estimated_params; rho, beta_pdf, 0.5, 0.2; end;";

        Posterior posterior = files.Load($"{Block}\n{statement}\n{ArFiles.Evaluation}");

        Docs.Mentions("the warnings", expected, ArFiles.Said(posterior.Warnings));
    }

    [Theory]
    [InlineData("estimated_params(overwite); rho, 0.5; end;", "'overwite'")]
    [InlineData("estimated_params; rho, 0.5; rho, 0.6; end;", "listed twice")]
    [InlineData("x = nowhere(1);\nmu = x; estimated_params; mu; end;", "nowhere")]
    [InlineData(First + "options_.prior_trunc = 0.5;", "prior_trunc")]
    public void WhatCannotBeObeyedIsRefused(string blocks, string expected)
    {
        var error = Assert.Throws<InputException>(() =>
            files.Load($"{blocks}\n{ArFiles.Evaluation}")
        );

        Docs.Mentions("the refusal", expected, error.Message);
    }

    public void Dispose() => files.Dispose();
}
