using DsgeFast.Language.Matlab;

namespace DsgeFast.Tests.Language.Functions;

/// <summary>Each argument of a function is used as MATLAB uses it, or the call fails.</summary>
public sealed class ArgumentTests
{
    private static readonly Authority Octave = new("Octave 7.3");
    private static readonly Authority Manual = Authority.Docs("matlab-functions");

    [Theory]
    [InlineData("bsxfun(@(a, b) a * b, [1; 2], [3 4])", "[3 4; 6 8]")]
    [InlineData("bsxfun(@(a, b) a / b, [1 2; 3 4], [1 2])", "[1 1; 3 2]")]
    [InlineData("bsxfun(@lt, [1; 3], cat(3, 2, 4))", "cat(3, [1; 0], [1; 1])")]
    [InlineData("round(1e6 * quadv(@(x) x * exp(-x / (1 + x)), 0, 1))", "341492")]
    [InlineData("trapz([1 2; 3 4], 2)", "[1.5; 3.5]")]
    [InlineData("unifrnd(1, 1)", "1")]
    [InlineData("strcat('a ', {'b '}, ' ', 'c ')", "{'ab c'}")]
    [InlineData("regexpi('aA', 'a', 'match', 'matchcase')", "{'a'}")]
    [InlineData("regexprep('aA', 'a', 'b', 'ignorecase', 'matchcase')", "'bA'")]
    [InlineData("regexp('k_ss', '(c|k)_(ss)', 'tokens', 'once')", "{'k', 'ss'}")]
    [InlineData(@"numel(regexp('a b', '\bb'))", "0")]
    [InlineData("cellfun(@(x) x, {1}, 'un', 0)", "{1}")]
    [InlineData("union({'b'}, 'stable')", "{'b', 'stable'}")]
    public void CallGivesOctavesAnswer(string call, string expected)
    {
        Value agrees = new Workbench().Evaluate($"isequal({call}, {expected})")[0];

        Octave.Holds($"{call} is {expected}", agrees is Matrix { Items: [{ Number: 1 }] });
    }

    [Theory]
    [InlineData("cov(1:8, 'omitrows')", "'omitrows'")]
    [InlineData("cov([1 2; 3 5], 1, 'partialrows')", "'partialrows'")]
    [InlineData("corrcoef(1:4, 'rows')", "'rows'")]
    [InlineData("interp1([1 2 4], [1 1.5 2], 'linear')", "'linear'")]
    [InlineData("quantile([1 NaN 3], 0.5, 'includenan')", "'includenan'")]
    [InlineData("any([0 NaN], 'includenan')", "'includenan'")]
    [InlineData("unique([2 1], 'stable', 'rows')", "'rows'")]
    [InlineData("mvnrnd([0 0], [1 1])", "square")]
    [InlineData("cellfun('size', {1, [1 2]}, 2)", "not a supported")]
    [InlineData("structfun(@abs, struct('a', 1), 'Units', false)", "UniformOutput")]
    [InlineData("regexp('ted', 'and(y|rew)|(t)e(d)', 'tokens')", "alternatives")]
    [InlineData("warning('error', 'MATLAB:singularMatrix')", "into an error")]
    [InlineData("str2num('known')", "not defined")]
    public void UnsupportedFormFailsAndIsNoErrorToCatch(string call, string cause)
    {
        Workbench bench = new();

        bench.Run($"known = 1; try, x = {call}; catch, x = 0; end");

        Manual.Mentions(call, cause, (bench.Variables["x"] as Unknown)?.Reason ?? "no failure");
    }

    [Theory]
    [InlineData("rng")]
    [InlineData("randn")]
    [InlineData("normrnd")]
    public void AskingForAFunctionDoesNotCallIt(string name)
    {
        string code = $"rng(3); a = rand; rng(3); exist('{name}'); fprintf('%d', a == rand);";

        Octave.Equal("the repeated draw", "1", MatlabSession.Run(code).Printed);
    }

    [Theory]
    [InlineData("clear x", "2 2")]
    [InlineData("clear count", "1 2")]
    [InlineData("clear functions", "1 2")]
    [InlineData("clear global", "2 1")]
    [InlineData("clear all", "1 1")]
    public void ClearReachesWhatFunctionsKeep(string command, string expected)
    {
        const string Count = """
            function y = count()
            persistent own
            global shared
            own = [own 1]; shared = [shared 1];
            y = [numel(own) numel(shared)];
            """;
        using Scratch scratch = new();
        scratch.Write("count.m", Count);

        string code = $"x = count();\n{command}\nfprintf('%d %d', count());";

        Octave.Equal(command, expected, MatlabSession.Run(code, scratch.Folder).Printed);
    }
}
