namespace DsgeFast.Tests.Language;

/// <summary>Lines that were meant for Dynare, and that a slip of the pen makes MATLAB's.</summary>
public sealed class MisspellingTests : IDisposable
{
    /// <summary>Four lines, so the code that follows begins on line 5.</summary>
    private const string Head = """
        var y; varexo e; parameters alpha rho_a;
        alpha = 1; rho_a = 0.5;
        model; y = alpha + rho_a*y(-1) + e; end;
        shocks; var e = 1; end;

        """;

    private static readonly Authority Docs = Authority.Docs("matlab");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("stoch_simull(order=1, irf=8);", "stoch_simul")]
    [InlineData("stoch_simul(order=1); stochsimul(order=1) y;", "stoch_simul")]
    [InlineData("stoch_simull(nograph) y;", "stoch_simul")]
    [InlineData("stoch simul(order=1);", "stoch_simul")]
    [InlineData("stoch-simul(order=1);", "stoch_simul")]
    [InlineData("stoch_simulation(order=1);", "stoch_simul")]
    [InlineData("estimated params;\nalpha, 1;\nend;", "estimated_params")]
    [InlineData("stedy;", "steady")]
    [InlineData("stedy", "steady")]
    [InlineData("chekc;", "check")]
    [InlineData("shock;\nvar e = 4;\nend;", "shocks")]
    [InlineData("intival;\ny = 1;\nend;", "initval")]
    [InlineData("varob y;", "varobs")]
    [InlineData("estimate(datafile=sample);", "estimation")]
    [InlineData("estimated_parameters;\nalpha, 1;\nend;", "estimated_params")]
    public void MistypedKeywordIsRefusedWithASuggestion(string code, string meant)
    {
        InputException error = Assert.Throws<InputException>(() => Load(code));

        Docs.Mentions("the refusal", $"you mean '{meant}'?", error.Message);
        Docs.Equal("its line", 5, error.Position.Line);
    }

    [Theory]
    [InlineData("alpah = 2;", "Did you mean 'alpha'?")]
    [InlineData("alpa = 2;", "Did you mean 'alpha'?")]
    [InlineData("Alpha = 2;", "Did you mean 'alpha'?")]
    [InlineData("rhoa = 0.9;", "Did you mean 'rho_a'?")]
    [InlineData("h = 2; alpha = h;", "not the parameter")]
    [InlineData("h = mystery(2);", "`h = mystery(2)`")]
    public void AssignmentThatSetsNoParameterIsWarnedAbout(string code, string message)
    {
        InputWarning warning = Assert.Single(Load(code).Warnings);

        Docs.Mentions("the warning", message, warning.Message);
        Docs.Equal("its line", 5, warning.Position.Line);
    }

    [Theory]
    [InlineData("shocks1;")]
    [InlineData("shock = 2;\nshock\nplot(shock);")]
    [InlineData("for shock = 1:2\nshock;\nend")]
    [InlineData("checks.a = 1; checks;")]
    [InlineData("alpah = 2;\nalpha = alpah;")]
    [InlineData("rho_b = 0.9; alpha2 = 1;")]
    [InlineData("parameters corHC;\ncorHC = 0;\ncorHA = 0;")]
    public void NamesOfTheUsersOwnAreLeftAlone(string code)
    {
        scratch.Write("shocks1.m", "h = 1;");

        Docs.Equal("the warnings", 0, Load(code).Warnings.Count);
    }

    private Model Load(string code) => Model.Load(scratch.Write("a.mod", Head + code));
}
