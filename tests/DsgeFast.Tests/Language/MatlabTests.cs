namespace DsgeFast.Tests.Language;

/// <summary>The MATLAB code in and beside a model file: what is run, and what is refused.</summary>
public sealed class MatlabTests : IDisposable
{
    /// <summary>Three lines, so the code that follows begins on line 4.</summary>
    private const string Head = """
        var y; varexo e; parameters a;
        a = 1;
        model; y = a + e; end;

        """;

    private static readonly Authority Matlab = new("working through the MATLAB code");
    private static readonly Authority LanguageDocs = Authority.Docs("matlab");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void PrintingChangesNothing() =>
        AssertSetsParameter(
            9,
            """
            close all; clc
            h = 3; fprintf('%d; it''s\n', h)
            a = h^2;
            """
        );

    [Fact]
    public void MatricesAreBuiltTransposedAndIndexed() =>
        AssertSetsParameter(
            8,
            """
            m = [1 -2; 3, 4 - 1]';
            v = m(end, :)*[1; 1] + numel(m);
            a = v + m(1, 2);
            """
        );

    [Fact]
    public void LinearSystemsAreSolvedAndVectorsReduced() =>
        AssertSetsParameter(
            3.25,
            """
            x = [2 0; 0 4] \ [2; 2];
            q = sum(x.^2) + mean(1:3);
            a = q;
            """
        );

    [Fact]
    public void ForLoopContinuesAndBreaks() =>
        AssertSetsParameter(
            9,
            """
            t = 0;
            for i = 1:10
             if mod(i, 2) == 0, continue; elseif i > 5, break; end
             t = t + i;
            end
            a = t;
            """
        );

    [Fact]
    public void SwitchChoosesAmongDynareStatements() =>
        AssertSetsParameter(
            5,
            """
            k = 1;
            while k < 5, k = 2*k; end
            switch k
            case {7, 8}
             a = 5;
            otherwise
             a = 6;
            end
            """
        );

    [Fact]
    public void StructuresAndCellsHoldValues() =>
        AssertSetsParameter(
            8,
            """
            s.b(3) = 2; c = {'a', 4};
            set_param_value(c{1}, s.b(end)*c{2})
            """
        );

    [Fact]
    public void FieldOfManyNewStructuresIsAssigned()
    {
        string field = "s" + string.Concat(Enumerable.Repeat(".f", 60));
        AssertSetsParameter(2, $"{field} = 2;\nh = {field};\na = h;");
    }

    [Fact]
    public void EvalReachesTheParametersOfTheModel() =>
        AssertSetsParameter(
            7,
            """
            i = strmatch('a', M_.param_names, 'exact');
            eval(['M_.params(' int2str(i) ') = 7;'])
            """
        );

    [Fact]
    public void TextFilesAreLoaded()
    {
        scratch.Write("numbers.txt", "1 2\n3 4\n");
        AssertSetsParameter(
            5,
            """
            w = load('numbers.txt'); load numbers.txt
            u = w(2, 1) + numbers(1, 2);
            a = u;
            """
        );
    }

    [Fact]
    public void ScriptsAndFunctionsInFilesAreRun()
    {
        scratch.Write("settings.m", "%{\nlevel = 1;\n%}\nlevel = 6;");
        scratch.Write("twice.m", "function r = twice(x)\nr = 2*x;\nend");
        AssertSetsParameter(12, "settings;\na = twice(level);");
    }

    [Fact]
    public void RootsOfAnonymousFunctionsAreFound() =>
        AssertSetsParameter(
            2,
            """
            f = @(x) x^2 - 2; r = fzero(f, 1)*fsolve(f, 3);
            a = r;
            """
        );

    [Fact]
    public void SteadyStateCanBeRead() =>
        AssertSetsParameter(
            2,
            """
            steady;
            old = oo_.steady_state(1);
            a = old + 1;
            """
        );

    [Fact]
    public void WhatCannotRunIsHarmlessIfNoResultNeedsIt()
    {
        Model model = Load(
            """
            junk = mystery(3); plot(junk, ...
             'r')
            if junk > 0, disp('x'); end
            """
        );
        LanguageDocs.Near("the parameter a", 1, model.Parameters["a"]);
    }

    [Fact]
    public void LineThatBeginsAsMatlabSetsNoParameter() =>
        LanguageDocs.Near("the parameter a", 1, Load("h = 2; a = 5;").Parameters["a"]);

    [Theory]
    [InlineData("h = 2;\nh = mystery(3);\na = h;", 5, "`h = mystery(3)`")]
    [InlineData("if mystery\n a = 2;\nend", 4, "`if mystery`")]
    [InlineData("set_param_value('a', mystery)", 4, "set_param_value")]
    [InlineData("mystery_script", 4, "`mystery_script`")]
    [InlineData("system('touch x')", 4, "`system('touch x')`")]
    [InlineData("M_.lead_lag_incidence = 0;", 4, "M_.lead_lag_incidence")]
    [InlineData("error('no case chosen')", 4, "no case chosen")]
    public void ValueThatDependsOnWhatCannotRunIsRefused(string code, int line, string cause) =>
        AssertRefused(code, line, cause);

    [Theory]
    [InlineData(
        "[ys, params, check] = a_steadystate(ys, exo, M_, options_)\nparams = M_.params;",
        "params(2) = root;"
    )]
    [InlineData("[ys, check] = a_steadystate(ys, exo)\nglobal M_", "M_.params(2) = root;")]
    public void SteadyStateFileFollowsEstimatedParameters(string header, string setter)
    {
        string steadyStateFile = $"""
            function {header}
            check = 0;
            for i = 1:M_.param_nbr
              eval([deblank(M_.param_names(i, :)) ' = M_.params(' int2str(i) ');']);
            end
            root = fzero(@(x) x^2 - a, [0 10]);
            {setter}
            ys = 2*root;
            """;
        const string ModelFile = """
            var y; varexo e; parameters a b; a = 4;
            model; y = 2*b + e; end;
            shocks; var e = 1; end;
            varobs y;
            estimated_params; a; end;
            """;
        scratch.Write("a_steadystate.m", steadyStateFile);
        Model model = Model.Load(scratch.Write("a.mod", ModelFile));
        DataSet data = new(new Dictionary<string, double[]> { ["y"] = [5] });
        Posterior posterior = model.CreatePosterior(data);

        // y ~ N(2 sqrt(a), 1), so log L + log(2 pi) / 2 = -(5 - 2 sqrt(a))^2 / 2.
        Authority.ClosedForm.Near("the exponent at a = 4", -0.5, Exponent(4));
        Authority.ClosedForm.Near("the exponent at a = 6.25", 0, Exponent(6.25));

        double Exponent(double a) =>
            posterior.Evaluate([a]).LogLikelihood + 0.5 * Math.Log(2 * Math.PI);
    }

    [Theory]
    [InlineData("~isreal(root)")]
    [InlineData("imag(root) ~= 0")]
    [InlineData("isnan((a + 1)/(2*a + 2))")]
    [InlineData("~isfinite(1/(a + 1))")]
    [InlineData("isinf(1/(a + 1))")]
    public void DrawOnAnotherBranchOfATestForNumbersHasNoSteadyState(string test)
    {
        const string ModelFile = """
            var y; varexo e; parameters a b; a = -1;
            model; y = b + e; end;
            shocks; var e = 1; end;
            varobs y;
            estimated_params; a; end;
            """;
        WriteSteadyStateFile(
            $"""
            global M_
            a = M_.params(1);
            root = sqrt(a);
            if {test}, root = 0; end
            M_.params(2) = root;
            ys = root;
            """
        );
        Model model = Model.Load(scratch.Write("a.mod", ModelFile));
        DataSet data = new(new Dictionary<string, double[]> { ["y"] = [5] });
        Posterior posterior = model.CreatePosterior(data);

        SolveStatus atStart = posterior.Evaluate([-1]).Status;
        SolveStatus elsewhere = posterior.Evaluate([4]).Status;

        LanguageDocs.Equal("the status at a = -1", SolveStatus.Determinate, atStart);
        LanguageDocs.Equal("the status at a = 4", SolveStatus.NoSteadyState, elsewhere);
    }

    [Fact]
    public void SteadyStateFileOutsideTheSubsetNamesTheWaysOut()
    {
        WriteSteadyStateFile("ys = fmincon(1);");
        AssertRefused(code: "", line: 3, "steady_state_model");
    }

    [Fact]
    public void SteadyStateFileThatSetsAnUndeclaredParameterIsRefused()
    {
        WriteSteadyStateFile("set_param_value('b', 1);\nys = 1;");
        AssertRefused(code: "", line: 3, "there is no parameter 'b'");
    }

    private Model Load(string code) => Model.Load(scratch.Write("a.mod", Head + code));

    /// <summary>The code begins on line 3.</summary>
    private void WriteSteadyStateFile(string code)
    {
        const string Header = "function [ys, check] = a_steadystate(ys, exo)\ncheck = 0;\n";
        scratch.Write("a_steadystate.m", Header + code);
    }

    private void AssertSetsParameter(double expected, string code) =>
        Matlab.Near("the parameter a", expected, Load(code).Parameters["a"]);

    private void AssertRefused(string code, int line, string cause)
    {
        InputException error = Assert.Throws<InputException>(() => Load(code));
        LanguageDocs.Mentions("the refusal", cause, error.Message);
        LanguageDocs.Equal("the line of the refusal", line, error.Position.Line);
    }
}
