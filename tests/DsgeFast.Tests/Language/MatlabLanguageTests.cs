using DsgeFast.Language;
using DsgeFast.Language.Matlab;

namespace DsgeFast.Tests.Language;

/// <summary>MATLAB's expressions, statements and printing, with no model around them.</summary>
public sealed class MatlabLanguageTests : IDisposable
{
    private static readonly Authority Octave = new("Octave 7.3");
    private static readonly Authority Matlab = new("MATLAB's rules, worked through");
    private static readonly Authority Docs = Authority.Docs("matlab");

    private static readonly string Recorded = Path.Combine(
        Paths.Tests,
        "Expected",
        "MatlabLanguage"
    );

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>Where Octave has an error, we must have an error or no value.</summary>
    [Fact]
    public void RecordedCodeGivesOctavesValues()
    {
        foreach (string line in File.ReadLines(Path.Combine(Recorded, "octave.tsv")))
        {
            string[] parts = line.Split('\t');
            string code = $"given; try\n{parts[0]}\ndisp(describe(x)); catch, disp('error'); end";
            MatlabSession session = MatlabSession.Run(code, Recorded);
            bool isRefused = session.Warnings is not [] || session.Obstacles is not [];
            Octave.Equal(parts[0], parts[1], isRefused ? "error" : session.Printed.TrimEnd('\n'));
        }
    }

    [Theory]
    [InlineData("x = [1 2; 3 4]; x([1; 2]) = []; disp(mat2str(x))", "[2 4]")]
    [InlineData("x = [true false]; x(2) = 5; disp(mat2str(x))", "[true true]")]
    [InlineData("x = []; x(1) = true; x(2) = 5; disp(mat2str(x))", "[1 5]")]
    [InlineData("x = 'ab'; x(2) = 99; disp(x)", "ac")]
    [InlineData("switch 97, case 'a', disp('text'); otherwise, disp('number'); end", "number")]
    [InlineData("fprintf('%d %s', 1.5, pi)", "1.500000e+00 3.141593e+00")]
    [InlineData("try, error('50%d'); catch e, disp(e.message); end", "50%d")]
    [InlineData("disp(num2str([0.5 1.25]))", "0.5        1.25")]
    public void WhereOctaveDiffersMatlabIsFollowed(string code, string expected) =>
        Matlab.Equal(code, expected, MatlabSession.Run(code).Printed.TrimEnd('\n'));

    [Theory]
    [InlineData("x = pi, y = 2;", "x = 3.1416\n")]
    [InlineData("x = [1 -20]", "x =\n     1   -20\n")]
    [InlineData("disp([0.5; 2])", "    0.5000\n    2.0000\n")]
    [InlineData("s.a = 'u'; s.b = [1 2]; disp(s)", "    a: 'u'\n    b: [1 2]\n")]
    [InlineData("1 + 1\nfprintf(1, '%d,', 1:2); skipline", "ans = 2\n1,2,\n")]
    [InlineData("warning('a:b', 'is %d', 1); warning off; warning('c')", "Warning: is 1\n")]
    [InlineData("%{\n%{\ndisp a\n%}\ndisp b\n%}\ndisp ...\n 'c d'", "c d\n")]
    public void ValuesArePrinted(string code, string expected) =>
        Docs.Equal(code, expected, MatlabSession.Run(code).Printed);

    [Fact]
    public void PrintOfAnUnknownValueSaysWhyAndGoesOn()
    {
        MatlabSession session = MatlabSession.Run("x = mystery(1);\nfprintf('%d', x);\ndisp('on')");

        Docs.Mentions("the text", "line 2 prints is left out", session.Printed);
        Docs.Mentions("the text", "`x = mystery(1)`", session.Printed);
        Docs.Holds("the code goes on", session.Printed.EndsWith("on\n", StringComparison.Ordinal));
        Docs.Same("the lines warned of", [1], session.Warnings.Select(one => one.Position.Line));
        Docs.Equal("the obstacles", 0, session.Obstacles.Count);
    }

    [Fact]
    public void PrintedTextHasALimit()
    {
        string printed = MatlabSession.Run("t = blanks(5e5); for k = 1:9, puts(t); end").Printed;

        Docs.Mentions("the text", "exceeds the limit", printed[Limits.PrintedCharacters..]);
        Docs.Holds("it ends there", printed.Length < Limits.PrintedCharacters + 100);
    }

    [Theory]
    [InlineData("error('no %s', 'case')", "no case")]
    [InlineData("assert(1 > 2, 'is %d', 1)", "is 1")]
    [InlineData("assert(false)", "Assertion failed")]
    [InlineData("while true, end", "limit of")]
    [InlineData("while true, try, error('again'); catch, end, end", "limit of")]
    public void ErrorsAndEndlessLoopsStopTheRun(string code, string message)
    {
        const long Limit = WorkCost.Limit / 500;
        InputException error = Assert.Throws<InputException>(() =>
            MatlabSession.Run("\n" + code, limit: Limit)
        );

        Docs.Mentions("the error", message, error.Message);
        Docs.Equal("its line", 2, error.Position.Line);
    }

    [Theory]
    [InlineData("x = 1; try, y = mystery; catch, x = 2; end")]
    [InlineData("x = 1; try, y = mystery; x = 2; end")]
    [InlineData("x = 1; while mystery, x = 2; end")]
    [InlineData("x = 0; for k = 1:3, if mystery, break; end, x = k; end")]
    [InlineData("x = early(1);")]
    [InlineData("s.a = 1; s.b = mystery; x = s.b + s.a;")]
    [InlineData("x = 1; if mystery, clear x; end, x = exist('x');")]
    [InlineData("x = double(sqrt(-1) + 1); x = zeros(x);")]
    [InlineData("x = \"a\" + \"b\";")]
    public void WhatMayHaveBeenSetIsUnknown(string code)
    {
        scratch.Write("early.m", "function y = early(x)\ny = 1;\nif mystery, return; end\ny = 2;");
        MatlabSession session = MatlabSession.Run(code + "\ndisp(x);", FolderOfScratch());

        Docs.Mentions("the text", "prints is left out", session.Printed);
        Docs.Equal("the obstacles", 0, session.Obstacles.Count);
    }

    [Theory]
    [InlineData("x = changes(mystery);", 1)]
    [InlineData("x = asks(mystery);", 1)]
    [InlineData("if mystery, x = feval('changes'); end", 1)]
    [InlineData("a = b = 2;", 1)]
    [InlineData("if mystery, return; end", 1)]
    [InlineData("draws(mystery);", 0)]
    [InlineData("max(mystery)", 0)]
    [InlineData("plot(x, LineWidth=2); h = gca; h.FontSize = 9;", 0)]
    public void OnlyWhatMayChangeAnythingIsAnObstacle(string code, int obstacles)
    {
        scratch.Write("changes.m", "function y = changes(x)\nglobal g\ng = x;\ny = x;");
        scratch.Write("asks.m", "function y = asks(x)\ny = 0;\nif changes(x), y = 1; end");
        scratch.Write("draws.m", "function draws(x)\ny = 2*x;\nplot(y);");

        Docs.Equal(code, obstacles, MatlabSession.Run(code, FolderOfScratch()).Obstacles.Count);
    }

    [Fact]
    public void FilesOfTheUsersHideFunctionsAndKeepTheirOwnVariables()
    {
        scratch.Write("mean.m", "function y = mean(x)\noptions_.a = 7;\ny = options_.a;");
        scratch.Write("view.m", "assignin('base', 'seen', evalin('base', 'x') + 1);");

        string printed = MatlabSession.Run("x = mean(1); view; seen", FolderOfScratch()).Printed;

        Matlab.Equal("the text", "seen = 8\n", printed);
    }

    /// <summary>The pseudo-inverse of a column v is v' / (v' v).</summary>
    [Theory]
    [InlineData("p = 21*pinv([1e-162 1; 3e-162 2; 2e-162 4]); fprintf('%.6f ', p(2, :))")]
    [InlineData("fprintf('%.6f ', 21e-160*pinv(1e-160*[1; 2; 4]))")]
    [InlineData("fprintf('%.6f ', 21e160*pinv(1e160*[1 2 4]))")]
    public void APseudoInverseHoldsAtAnyScale(string code) =>
        Authority.ClosedForm.Equal(
            code,
            "1.000000 2.000000 4.000000 ",
            MatlabSession.Run(code).Printed
        );

    [Fact]
    public void ATransposedVectorIsAValueOfItsOwn()
    {
        const string Code =
            "a = zeros(1, 2); a(1) = 1; b = a'; a(2) = 2; b(1) = 3; fprintf('%d', a, b)";

        Matlab.Equal("the items", "1230", MatlabSession.Run(Code).Printed);
    }

    /// <summary>
    /// Octave 7.3 takes about 0.02 seconds for each, so 10 seconds stay within the limit.
    /// </summary>
    [Theory]
    [InlineData("s = 0; for i = 1:40000, s = s + 2*i; end")]
    [InlineData("for i = 1:10000, x(i) = i; end")]
    [InlineData("x = []; while numel(x) < 4000, x(end+1, 1) = 1; end")]
    [InlineData("s.x = zeros(100); for i = 1:100, for j = 1:100, s.x(i, j) = j; end, end")]
    [InlineData("y = zeros(3, 4000); for t = 2:4000, y(:, t) = y(:, t-1) + 1; end")]
    public void LoopsTakeWorkInProportionToTheirRounds(string code) =>
        Docs.Equal(code, "", MatlabSession.Run(code, limit: WorkCost.Limit / 500).Printed);

    private string FolderOfScratch() => Path.GetDirectoryName(scratch.Write("code.m", "")) ?? "";
}
