namespace DsgeFast.Tests.Running;

/// <summary>
/// What a failure or a call leaves behind, on <c>phi p = p(+1) + e + u</c>. It has one stable
/// solution where phi is above 1, with the variance <c>2/phi^2</c>.
/// </summary>
public sealed class StaleResultTests : IDisposable
{
    private const string Forward = """
        var p q; varexo e u; parameters phi mu; phi = 2; mu = 0;
        model; phi*p = p(+1) + e + u; q^2 = 1 + mu; end; initval; q = 1; end;
        shocks; var e = 1; var u = 1; end;

        """;

    private const string Estimation = """

        phi = 2; varobs p; estimated_params; phi; end; estimation(datafile='sample.csv');
        """;

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("phi = 0.5;", "stoch_simul(order=1);", "catch")]
    [InlineData("phi = 0.5;", "for k = 1:2\nstoch_simul(order=1);\nend", "catch")]
    [InlineData("phi = 0.5;", "stoch_simul(order=1, noprint);", "try")]
    [InlineData("phi = 0.5;", "check;", "try")]
    [InlineData("phi = 0.5;", "steady;", "try")]
    [InlineData("mu = -2;", "steady;", "catch")]
    [InlineData("", "stoch_simul(order=1);", "try")]
    public void CatchTakesACommandThatDynareStopsAt(string change, string command, string branch)
    {
        string lines = $"{change}\ntry\n{command}\ndisp('try')\ncatch\ndisp('catch')\nend";

        RunResult result = FileRun.Execute(Write(lines));

        Authority.DynareManual.Equal("the branch", $"{branch}\n", result.Printed);
    }

    [Theory]
    [InlineData("phi = 0.5;", "order=1", 3)]
    [InlineData("phi = 0.5;", "order=2", 3)]
    [InlineData("phi = 1.5;", "order=2", 8)]
    public void CatchTakesACommandThatIsPassedOver(string change, string order, double mu)
    {
        string path = Write(
            $"{change}\ntry\nstoch_simul({order});\nmu = 8;\ncatch\nmu = 3;\nend{Estimation}"
        );

        foreach (Model model in new[] { Model.Load(path), FileRun.Load(path) })
        {
            Authority.ClosedForm.Equal("mu", mu, model.CreatePosterior().Model.Parameters["mu"]);
        }
    }

    [Theory]
    [InlineData("stoch_simul(order=1);\nphi = 0.5;\nstoch_simul;\nmu = oo_.var(1, 1);")]
    [InlineData("stoch_simul(order=2);\nif isfield(oo_, 'var')\nmu = oo_.var(1, 1);\nend")]
    public void ALikelihoodDoesNotRestOnResultsThatWereNotComputed(string lines)
    {
        Model model = FileRun.Load(Write(lines + Estimation));

        InputException refusal = Assert.Throws<InputException>(() => model.CreatePosterior());

        Authority.Docs("running").Mentions("the refusal", "stoch_simul", refusal.Message);
    }

    [Fact]
    public void ACallLeavesTheFilesOptionsAndVariablesAsTheyWere()
    {
        const string Lines = """
            stoch_simul(order=1, irf=0, noprint);
            copy = M_; copy.params(1) = 0.5;
            options = options_; options.irf_shocks = {'u'};
            other = stoch_simul(copy, options, oo_, {'q'});
            fprintf('%d %d %d ', other(1), info(1), numel(var_list_));
            stoch_simul(irf=1) p;
            fprintf('%g %g', oo_.irfs.p_e, oo_.irfs.p_u);
            """;

        RunResult result = FileRun.Execute(Write(Lines));

        Authority.ClosedForm.Equal("what is printed", "4 0 0 0.5 0.5", result.Printed);
    }

    [Fact]
    public void OptionsThatAreRestoredForgetWhatWasGivenSince()
    {
        const string Lines = """
            options_.order = 1; saved = options_;
            stoch_simul(irf=0, irf_shocks=(u), bandpass_filter=[6 32]);
            options_ = saved;
            stoch_simul p;
            fprintf('%g %g', oo_.var, oo_.irfs.p_e(1));
            """;

        RunResult result = FileRun.Execute(Write(Lines));

        Authority.ClosedForm.Equal("what is printed", "0.5 0.5", result.Printed);
    }

    [Fact]
    public void SetParamValueSetsTheVariableOfThatNameToo()
    {
        RunResult result = FileRun.Execute(
            Write("set_param_value('phi', 4);\nfprintf('%g', phi);")
        );

        Authority.DynareManual.Equal("what is printed", "4", result.Printed);
    }

    [Fact]
    public void AFileGoesOnFromTheResultsFileOfAnEarlierRun()
    {
        string first = Write("varobs p; phi = 4; stoch_simul(order=1, irf_shocks=(u));");
        FileRun.Execute(first, new RunOptions { OutputFolder = $"{first}.out" });
        const string Lines = """
            varobs p;
            load('model.mod.out/model_results.mat');
            stoch_simul p;
            fprintf('%s %g', options_.varobs{1}, oo_.var);
            """;

        RunResult result = FileRun.Execute(Write(Lines));

        Authority.ClosedForm.Equal("what is printed", "p 0.125", result.Printed);
    }

    public void Dispose() => scratch.Dispose();

    private string Write(string lines)
    {
        scratch.Write("sample.csv", "p\n1\n-1\n0.5\n");
        return scratch.Write("model.mod", Forward + lines);
    }
}
