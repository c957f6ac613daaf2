namespace DsgeFast.Tests.Priors;

/// <summary>A value of <c>--set</c> in a file that varies it.</summary>
public sealed class HeldValueTests : IDisposable
{
    private const string Solve = "\nstoch_simul(order=1, irf=0);\n";

    private readonly ArFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("rho", "for r = [0.1 0.25]\nset_param_value('rho', r);" + Solve + "end", true)]
    [InlineData("rho", "for r = [0.1 0.2]\nM_.params(1) = r;" + Solve + "end", true)]
    [InlineData("rho", Solve + "rho = 0.9;" + Solve, true)]
    [InlineData("SE_e", Solve + "shocks; var e = 0; end;" + Solve, true)]
    [InlineData("rho", "for m = [1 2]\nM_.params(2) = m;" + Solve + "end", false)]
    [InlineData("rho", "rho = 0.9; steady; rho = 0.9;" + Solve + Solve, false)]
    [InlineData("SE_e", "steady; shocks; var e = 1; end;" + Solve, false)]
    public void AChangeBetweenCommandsIsNamed(string name, string tail, bool isNamed)
    {
        LoadOptions set = new() { Parameters = new Dictionary<string, double> { [name] = 0.25 } };

        string said = ArFiles.Said(files.Run(ArFiles.Head + tail, set).Warnings);

        string warning = $"The file changes '{name}' between commands, but --set holds it.";
        Authority.Docs("cli").Equal("the warnings", isNamed ? warning : "", said);
    }

    [Fact]
    public void AShocksBlockAfterTheFirstCommandIsNoChange()
    {
        LoadOptions set = new() { Parameters = new Dictionary<string, double> { ["SE_e"] = 2 } };
        string text = ArFiles.Head.Replace("shocks;", "steady; shocks;") + Solve;

        string said = ArFiles.Said(files.Run(text, set).Warnings);

        Authority.Docs("cli").Equal("the warnings", "", said);
    }
}
