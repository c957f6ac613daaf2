namespace DsgeFast.Tests.Priors;

public sealed class ModeFileTests : IDisposable
{
    private const string Block =
        "estimated_params; rho, 0.5, normal_pdf, 0.5, 0.5; stderr e, inv_gamma_pdf, 1, 2; end;\n";

    private static readonly Authority Docs = Authority.Docs("priors");

    private readonly ArFiles files = new();

    [Theory]
    [InlineData("xparam1 = [0.6; 2]; parameter_names = {'rho'; 'e'};", 0, "")]
    [InlineData("xparam1 = [2; 0.6];", 0, "does not name its values")]
    [InlineData("xparam1 = [2; 9; 0.6]; parameter_names = {'e'; 'k'; 'rho'};", 0, "holds 'k'")]
    [InlineData("xparam1 = [2; 0.6]; hh = eye(3);", 0, "3 by 3 Hessian")]
    [InlineData("xparam1 = [2; 0.6]; fval = 1;", 0, "records a log posterior of -1")]
    [InlineData("xparam1 = 0.6; parameter_names = {'rho'};", 4, "no value for 'SE_e'")]
    [InlineData("xparam1 = [-2; 0.6];", 4, "'SE_e', -2, lies outside its prior")]
    public void AMisfitIsRemarkedOn(string content, int modeCompute, string expected)
    {
        RunResult run = files.Run(WithModeFile(content, modeCompute));

        Docs.Mentions("the warnings", expected, ArFiles.Said(run.Warnings));
        if (modeCompute == 0)
        {
            IEnumerable<double> mode = run.Last("estimation").Estimate?.Mode?.Parameters.Values
                ?? [];
            Authority.DynareManual.Same("the mode", [0.6, 2], mode);
        }
    }

    [Theory]
    [InlineData("xparam1 = 0.6; parameter_names = {'rho'};", 0, "no value for 'SE_e'")]
    [InlineData("xparam1 = [-2; 0.6];", 0, "the prior is zero there")]
    [InlineData("xparam1 = 1; parameter_names = {'k'};", 4, "names none")]
    [InlineData("xparam1 = [1; 2; 3];", 4, "3 values for 2")]
    [InlineData("xparam1 = [NaN; 2];", 4, "not finite")]
    public void WhatDynareRefusesIsRefused(string content, int modeCompute, string expected)
    {
        var error = Assert.Throws<InputException>(() =>
            files.Run(WithModeFile(content, modeCompute))
        );

        Docs.Mentions("the refusal", expected, error.Message);
    }

    /// <summary>Dynare writes minus the log posterior after a search, and plus it after draws.</summary>
    [Theory]
    [InlineData(-1, 0, false)]
    [InlineData(1, 0, false)]
    [InlineData(-1, 1, true)]
    public void ARecordedHeightMayHaveEitherSign(int sign, double change, bool isRemarkedOn)
    {
        double height = files.Load(Block + ArFiles.Evaluation).Evaluate([0.6, 2]).LogPosterior;
        string fval = FormattableString.Invariant($"fval = {sign * height + change};");

        RunResult run = files.Run(WithModeFile($"xparam1 = [2; 0.6]; {fval}", 0));

        bool hasRemark = ArFiles.Said(run.Warnings).Contains("records", StringComparison.Ordinal);
        Docs.Equal("whether it is remarked on", isRemarkedOn, hasRemark);
    }

    [Fact]
    public void TheStartingValuesNeedNoSolution()
    {
        string text = WithModeFile("xparam1 = [2; 0.6];", 0).Replace("rho, 0.5,", "rho, 1.5,");

        RunResult run = files.Run(text + "stoch_simul(order=1, irf=0);");

        double deviation = run.Last("stoch_simul").Solution?.StandardDeviations["y"] ?? double.NaN;
        Authority.ClosedForm.Near("the deviation of y", 2 / Math.Sqrt(1 - 0.36), deviation);
    }

    [Theory]
    [InlineData("m_mode")]
    [InlineData("'m/Output/m_mode'")]
    public void AnEstimationLeavesItsModeForTheNext(string name)
    {
        string second = $"estimation(mode_file={name}, mode_compute=0);";

        RunResult run = files.Run(
            $"{ArFiles.Head}{Block}estimation(datafile=y, mh_replic=0);{second}"
        );

        double[] peaks =
        [
            .. run.Commands.Select(command => command.Estimate?.Mode?.LogPosterior ?? 0),
        ];
        Authority.DynareManual.Equal("the second log posterior", peaks[0], peaks[1]);
        Docs.Equal("the warnings", "", ArFiles.Said(run.Warnings));
    }

    public void Dispose() => files.Dispose();

    private static string WithModeFile(string content, int modeCompute) =>
        $"{content}\nsave('old.mat');\n{ArFiles.Head}{Block}"
        + $"estimation(datafile=y, mode_file=old, mode_compute={modeCompute}, mh_replic=0);";
}
