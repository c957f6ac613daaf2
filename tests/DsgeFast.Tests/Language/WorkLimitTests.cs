using DsgeFast.Language;
using DsgeFast.Language.Matlab;
using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Tests.Language;

/// <summary>What counts against the limit on work, here a 100,000th of the real one.</summary>
public sealed class WorkLimitTests
{
    private const long Limit = WorkCost.Limit / 100_000;

    private static readonly Authority Docs = Authority.Docs("matlab");

    [Theory]
    [InlineData("x = zeros(300); for i = 1:60, y = x'; end")]
    [InlineData("x = zeros(1e5, 1); for i = 1:60, y = x(:, []); end")]
    [InlineData("x = zeros(1e5, 1); x(1) = 1; for i = 1:60, x(end+1) = 1; y = x; end")]
    [InlineData("s(1000).a = 1; for i = 1:60, s(1).a = i; t = s; end")]
    [InlineData("a = zeros(300, 0); b = a'; for i = 1:60, y = a*b; end")]
    [InlineData("s(1000).a = 1; for i = 1:60, t = [s s]; end")]
    [InlineData("s(1000).a = 1; for i = 1:60, t = {s.a}; end")]
    public void CopiesOfArraysCount(string code)
    {
        InputException error = Assert.Throws<InputException>(() =>
            MatlabSession.Run(code, limit: Limit)
        );

        Docs.Mentions("the error", "steps", error.Message);
    }

    [Theory]
    [InlineData("while true, fprintf('.'); end", true)]
    [InlineData("while 1, for k = 1:2, fprintf('.'); continue; end, end", true)]
    [InlineData("for i = 1:1e9, fprintf('.'); end", true)]
    [InlineData("for i = 1:1e9, fprintf('.'); if i < 0, break; end, end", false)]
    [InlineData("i = 1; while i > 0, fprintf('.'); end", true)]
    [InlineData("i = 1; n = 2; do x = n*zeros(9); until i >= n", true)]
    [InlineData("i = 1; v = 1:3; while i <= length(v), x = v(i); end", true)]
    [InlineData("p.tol = 0; gap = 1; while abs(gap) > p.tol, x = gap/2; end", true)]
    [InlineData("i = 1; while i > 0, i = i + 1; end", false)]
    [InlineData("while rand < 2, fprintf('.'); end", false)]
    public void ALoopThatCannotEndInTimeIsRefusedEarly(string code, bool isEarly)
    {
        Arithmetic math = new() { Limit = 100 * Limit };
        Interpreter interpreter = new(new MatlabSession(), math, "code.m");
        List<Statement> loop = FileParser.ParseMatlab(code, new SourcePosition("code.m", Line: 1));

        InputException error = Assert.Throws<InputException>(() => interpreter.Run(loop));

        Docs.Mentions("the error", "steps", error.Message);
        Docs.Equal("whether most of the limit is left", isEarly, math.Work < math.Limit / 10);
    }

    [Theory]
    [InlineData("for i = 1:1e9, if i == 2000, break; end, end")]
    [InlineData("for i = 1:2000, if i == 1, x = zeros(1000); end, end")]
    [InlineData("for i = 1:2000, if i < 4, x = zeros(1200); end, end")]
    [InlineData("k = 0; for i = 1:2000, while k < 200*min(i, 3), k = k + 1; end, end")]
    [InlineData("f = @(i) zeros(1200*(i < 4)); for i = 1:2000, x = f(i); end")]
    [InlineData("global go; i = 0; go = 1; f = {@stops}; while go, i = i + 1; y = f{1}(i); end")]
    [InlineData("i = 0; x = 1:2000; try, while true, y = x(i + 1); i = i + 1; end, end")]
    [InlineData("i = 0; go = 1; while go, i = i + 1; if i == 2000, go = 0; end, end")]
    [InlineData("i = 0; go = 1; while go, i = i + 1; if i == 2000, eval('go = 0;'); end, end")]
    [InlineData("i = 0; go = 1; while go, i = i + 1; for go = 2000 - i, end, end")]
    [InlineData("i = 0; ans = 1; while ans, i = i + 1; 2000 - i; end")]
    [InlineData("global go; i = 0; go = 1; while go, i = i + 1; stops(i); end")]
    [InlineData("global go; i = 0; go = 1; while go, i = i + 1; if stops(i), end, end")]
    public void ALoopThatEndsInTimeRuns(string code)
    {
        const string Stops = "function y = stops(i)\nglobal go\ngo = i < 2000; y = 1;\nend";
        string file = $"{code}, fprintf('%d', i)\n{Stops}";

        MatlabSession session = MatlabSession.Run(file, limit: 100 * Limit);

        Authority.ClosedForm.Equal("the last round", "2000", session.Printed);
    }

    /// <summary>
    /// Octave 7.3 takes about 5 ms for the rounds given, so 10 seconds stay within the limit.
    /// </summary>
    [Theory]
    [InlineData("P = rand(500); d = P(:, 1);", 165, "e = P'*d;")]
    [InlineData("x = rand(1e4, 1);", 230, "c = x(2:end)'*x(1:end-1)/(x'*x);")]
    [InlineData("x = rand(1e4, 1);", 480, "ok = all(isfinite(x));")]
    [InlineData("A = [1 2; 2 1];", 146, "try, R = chol(A); catch, end")]
    [InlineData("Y = zeros(3e5, 1); f = @(Y, t) Y(t) + 1;", 728, "Y(i + 1) = f(Y, i);")]
    [InlineData("X = rand(500, 10);", 85, "b = X \\ randn(500, 1);")]
    [InlineData("X = rand(200, 5);", 225, "b = pinv(X)*randn(200, 1);")]
    [InlineData("U = rand(200); v = U(1, :);", 97, "w = max(bsxfun(@plus, U, v), [], 2);")]
    public void LoopsOnArraysRunAsLongAsInOctave(string start, int rounds, string body)
    {
        string code = $"{start} for i = 1:{rounds}, {body} end, fprintf('%d', i)";

        MatlabSession session = MatlabSession.Run(code, limit: WorkCost.Limit / 2000);

        Authority.ClosedForm.Equal("the last round", $"{rounds}", session.Printed);
    }

    [Fact]
    public void FormulaThatIsComputedAgainCountsLittle()
    {
        ExpressionGraph graph = new();
        MatlabSession session = new();
        Interpreter interpreter = new(
            session,
            new Arithmetic(graph) { Limit = 10 * Limit },
            "code.m"
        );
        interpreter.Variables["p"] = Matrix.Of(new Scalar(3, graph.Parameter(0)));
        const string Code = "for i = 1:500, y = p*p + p; end, fprintf('%d', y)";

        interpreter.Run(FileParser.ParseMatlab(Code, new SourcePosition("code.m", Line: 1)));

        Authority.ClosedForm.Equal("p^2 + p", "12", session.Printed);
    }
}
