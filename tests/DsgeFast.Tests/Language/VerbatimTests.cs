namespace DsgeFast.Tests.Language;

/// <summary>The first <c>end;</c> closes <c>verbatim</c>, and none of MATLAB's blocks.</summary>
public sealed class VerbatimTests : IDisposable
{
    private const string Head = """
        var y; varexo e; parameters a; a = 0;
        model; y = a + e; end;

        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("for i = 1:3\nverbatim;\nx = i;\nend;\na = a + x;\nend", 6)]
    [InlineData("if false\nverbatim;\nx = 1;\nend;\na = 1;\nend", 0)]
    [InlineData("verbatim;\nfor i = 1:3\nend;\na = a + i;\nverbatim;\nend\nend;", 6)]
    [InlineData("verbatim;\nfor i = 1:3\nx = i;\nend\na = 9;\nend;\na = a + x;", 3)]
    public void ParameterIsDynares(string code, double expected)
    {
        Model model = Model.Load(scratch.Write("a.mod", Head + code));

        new Authority("Dynare 5.3").Equal(code, expected, model.Parameters["a"]);
    }
}
