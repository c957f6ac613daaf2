using DsgeFast.Modeling.Options;

namespace DsgeFast.Tests.Modeling;

/// <summary>Every row of the table of Dynare's options does what its use says.</summary>
public sealed class OptionTableTests
{
    private const string Head = """
        var y; varexo e; parameters rho; rho = 0.5;
        model(linear); y = rho*y(-1) + e; end; shocks; var e = 1; end;
        varobs y; estimated_params; rho, beta_pdf, 0.5, 0.2; end;

        """;

    private static readonly Authority LanguageDocs = Authority.Docs("language");

    private static readonly DataSet Data = new(new Dictionary<string, double[]> { ["y"] = [0, 1] });

    [Fact]
    public void AHarmlessOptionLeavesTheLikelihoodAlone()
    {
        // y(1) = 0 has variance 1 / (1 - rho^2), and y(2) = 1 is a surprise of one unit.
        double expected = -Math.Log(2 * Math.PI) + 0.5 * Math.Log(0.75) - 0.5;
        foreach (string name in Named(OptionUse.Harmless))
        {
            Evaluation result = With(name).CreatePosterior(Data).Evaluate([0.5]);

            string what = $"the log likelihood under {name}";
            Authority.ClosedForm.Near(what, expected, result.LogLikelihood);
        }
    }

    [Fact]
    public void AnOptionThatChangesTheSolutionRefusesTheFile() =>
        AllRefuse(OptionUse.Refused, name => With(name));

    [Fact]
    public void AnOptionThatChangesTheLikelihoodRefusesIt() =>
        AllRefuse(OptionUse.RefusedForLikelihood, name => With(name).CreatePosterior(Data));

    [Fact]
    public void AnOptionThatChangesThePriorRefusesAnEstimate() =>
        AllRefuse(OptionUse.RefusedForPrior, name => With(name).CreatePosterior(Data).Estimate());

    [Fact]
    public void AnOptionStaysInForceForLaterCommands()
    {
        // The root, 0.5, lies beyond this cutoff.
        Model model = Model.Parse(Head + "check(qz_criterium=0.4); stoch_simul;");

        SolveStatus status = model.Solve().Status;
        Authority.DynareManual.Equal("the status", SolveStatus.NoStableSolution, status);
    }

    private static void AllRefuse(OptionUse use, Action<string> attempt)
    {
        foreach (string name in Named(use))
        {
            InputException refusal = Assert.Throws<InputException>(() => attempt(name));

            LanguageDocs.Mentions("the refusal", $"{name} is not supported", refusal.Message);
        }
    }

    private static string[] Named(OptionUse use)
    {
        // An estimation takes only those that stay in force.
        IEnumerable<DynareOption> rows = OptionTable.All.Where(row => row.StaysInForce);
        string[] names = [.. rows.Where(row => row.Use == use).Select(row => row.Name)];
        Assert.NotEmpty(names);
        return names;
    }

    private static Model With(string option) => Model.Parse(Head + $"estimation({option}=1);");
}
