using DsgeFast.Language.Macros;

namespace DsgeFast.Tests.Language;

/// <summary>The macro language: what it expands to, and where it places its errors.</summary>
public sealed class MacroTests : IDisposable
{
    private static readonly Authority LanguageDocs = Authority.Docs("language");
    private static readonly Authority FirstRelease = new("release 0.1.0");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("1 + 2*3^2/6", "4")]
    [InlineData("-2^2", "-4")]
    [InlineData("mod(7, 3)", "1")]
    [InlineData("max(1, 2)", "2")]
    [InlineData("7/2", "3.5")]
    [InlineData("1e-7", "1e-07")]
    [InlineData("[1, 2, 3] - [2]", "[1, 3]")]
    [InlineData("[1, 2] | [2, 3]", "[1, 2, 3]")]
    [InlineData("[1, 2] & [2, 3]", "[2]")]
    [InlineData("2 in 1:3", "true")]
    [InlineData("sum(1:2:5)", "9")]
    [InlineData("[i^2 for i in 1:5 when mod(i, 2) == 1]", "[1, 9, 25]")]
    [InlineData("[i in 1:4 when i > 2]", "[3, 4]")]
    [InlineData("[(i, j) in [1, 2]*[1, 2] when i < j]", "[(1, 2)]")]
    [InlineData("(string) 3 + \"a\"", "3a")]
    [InlineData("(real) \"2\" + 1", "3")]
    [InlineData("isempty([])", "true")]
    public void ExpressionsEvaluate(string expression, string expected) =>
        LanguageDocs.Equal(expression, expected, ExpandToOneLine("@{" + expression + "}"));

    [Theory]
    [InlineData(
        "@#define s = \"ab\" + \"cd\" // comment\n@{s[2:3]} @{length(s)} @{s == \"abcd\"}",
        "bc 4 true"
    )]
    [InlineData("@#for (a, b) in [1, 2]*[\"x\", \"y\"] when a == 2\n@{b}@{a}\n@#endfor", "x2 y2")]
    [InlineData("@#define f(x, y) = x + \\\\\n y*k\n@#define k = 10\n@{f(1, 2)}", "21")]
    [InlineData("@#define k = 1 + \\\\ // comment\n 2\n@{k}", "3")]
    [InlineData("@#if 0\na\n@# elseif !defined(z) && 1\nb\n@#else\nc\n@#endif", "b")]
    [InlineData("@#define z\n@#if z == true\na\n@#endif", "a")]
    [InlineData("// --+ options: -Dz +--\n@#if z == true\na\n@#endif", "// --+ options: -Dz +-- a")]
    [InlineData("@#define z\n@#ifdef z\na\n@#endif\n@#ifndef z\nb\n@#endif", "a")]
    [InlineData("@#ifdef z // comment\na\n@#else % comment\nb\n@#endif", "b")]
    public void DirectivesExpand(string text, string expected) =>
        LanguageDocs.Equal("the expansion", expected, ExpandToOneLine(text));

    [Theory]
    [InlineData("@#define g(a) = f(1) + a\n@{g(2)} @{a}", "6 3")]
    [InlineData("@{[f(1) for a in [20]]} @{a}", "[21] 20")]
    [InlineData("@#for a in [30]\n@{f(1)}\n@#endfor\n@{a}", "31 30")]
    public void AFunctionSeesTheFilesVariablesAndNotItsCallers(string text, string expected)
    {
        const string Definitions = "@#define a = 3\n@#define f(x) = x + a\n";

        new Authority("Dynare 5.3").Equal(text, expected, ExpandToOneLine(Definitions + text));
    }

    /// <summary>Work that doubled with each level would take hours.</summary>
    [Fact]
    public async Task DeeplyNestedFiltersEndAtOnce()
    {
        string expression = "1:30";
        for (int dropped = 1; dropped <= 28; dropped++)
        {
            expression = $"[i in {expression} when i != {dropped}]";
        }

        Task<string> expansion = Task.Run(() => ExpandToOneLine("@{" + expression + "}"));
        string left = await expansion.WaitAsync(TimeSpan.FromMinutes(1));

        Authority.ClosedForm.Equal("1 to 30 without 1 to 28", "[29, 30]", left);
    }

    [Fact]
    public void DefinitionsFromOutsideAreExpressionsOrBareWords()
    {
        Dictionary<string, string> definitions = new() { ["N"] = "4", ["word"] = "abc" };

        string expanded = ExpandToOneLine("@{N + 1} @{word}", definitions);

        LanguageDocs.Equal("the expansion", "5 abc", expanded);
    }

    /// <summary>Stored runs are identified by a hash of this text.</summary>
    [Fact]
    public void TheExpansionKeepsItsBlanksAndEmptyLines()
    {
        string text = "@#for i in 1:2\n  x@{i} = @{i/3}; \n\n@#endfor\n% end\n";
        string expected = "  x1 = 0.333333333333333; \n\n  x2 = 0.666666666666667; \n\n% end\n\n\n";

        FirstRelease.Equal("the expansion", expected, Expand(text, definitions: []));
    }

    [Theory]
    [InlineData("\n@#error \"stop \" + \"here\"", 2, "stop here")]
    [InlineData("\n\n@{missing}", 3, "'missing' is not defined")]
    [InlineData("@#if 0\n@#elseif missing\n@#endif", 2, "'missing' is not defined")]
    [InlineData("@#for i in 1:2\n@#if i\n@#endfor", 3, "no matching @#for")]
    [InlineData("@#if 0\n@#else if 0\n@#endif", 2, "found 'if 0'")]
    [InlineData("@#ifdef a && b\n@#endif", 1, "found '&& b'")]
    [InlineData("\n@#if 1", 2, "has no @#endif")]
    [InlineData("@#define f(x) = f(x)\n@{f(1)}", 2, "limit")]
    [InlineData("@{[2*i in 1:3 when i > 1]}", 1, "before 'when'")]
    [InlineData("@{[i when i > 1]}", 1, "before 'when'")]
    [InlineData("@{1:1e12}", 1, "limit")]
    [InlineData("@#for i in 1:3\n\nvar x@{i} +;\n@#endfor", 3, "Syntax error")]
    public void ErrorsPointAtTheLineThatWasWritten(string text, int line, string cause)
    {
        InputException error = Assert.Throws<InputException>(() => Model.Parse(text));

        LanguageDocs.Mentions("the message", cause, error.Message);
        LanguageDocs.Equal("the line", line, error.Position.Line);
    }

    [Fact]
    public void AnIncludeIsFoundOnThePathAndEchoesFromItsOwnLine()
    {
        string part = WritePart();

        Model model = LoadIncludingPart(slip: "0");

        InputWarning echo = new("in part", new SourcePosition(part, Line: 1));
        LanguageDocs.Same("the warnings", [echo], model.Warnings);
    }

    [Fact]
    public void AnErrorInAnIncludeIsPlacedThere()
    {
        string part = WritePart();

        InputException error = Assert.Throws<InputException>(() => LoadIncludingPart(slip: "q"));

        SourcePosition undeclaredName = new(part, Line: 3, Column: 16);
        LanguageDocs.Equal("the place", undeclaredName, error.Position);
    }

    [Fact]
    public void AFileThatIncludesItselfIsRefused()
    {
        string path = scratch.Write("loop.mod", "@#include \"loop.mod\"");

        InputException error = Assert.Throws<InputException>(() => Model.Load(path));

        LanguageDocs.Mentions("the message", "include itself", error.Message);
    }

    private static string Expand(string text, Dictionary<string, string> definitions) =>
        MacroProcessor.Expand(text, "a.mod", definitions, messages: []).Text;

    private static string ExpandToOneLine(
        string text,
        Dictionary<string, string>? definitions = null
    )
    {
        string expanded = Expand(text, definitions ?? []);
        return string.Join(' ', expanded.Split('\n', StringSplitOptions.RemoveEmptyEntries));
    }

    private string WritePart()
    {
        string text = """
            @#echo "in part"
            var y; varexo e;
            model; y = e + @{slip}; end;
            """;
        return scratch.Write("parts/part.inc", text);
    }

    private Model LoadIncludingPart(string slip)
    {
        string main = scratch.Write("main.mod", "@#includepath \"parts\"\n@#include \"part.inc\"");
        Dictionary<string, string> macros = new() { ["slip"] = slip };
        return Model.Load(main, new LoadOptions { Macros = macros });
    }
}
