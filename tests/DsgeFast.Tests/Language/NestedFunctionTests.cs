namespace DsgeFast.Tests.Language;

/// <summary>Functions inside functions, which share the variables around them.</summary>
public sealed class NestedFunctionTests : IDisposable
{
    private static readonly Authority Octave = new("Octave 7.3");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("pi = 0.5; r = fzero(@g, 1);\nfunction y = g(x)\ny = x - pi;\nend", "0.5")]
    [InlineData("e = 3; r = fzero(@(z) g(z), 1);\nfunction y = g(x)\ny = x - e;\nend", "3")]
    [InlineData("r = 1;\nfunction g\nend\nr = 2;", "2")]
    [InlineData("k = 1; g; g; r = k;\nfunction g\nk = 2*k;\nend", "4")]
    [InlineData("g; r = k(2);\nfunction g\nk(2) = a;\nend", "7")]
    [InlineData("x = 1; y = 2; g(5); r = x + y;\nfunction y = g(x)\nx = 0; y = 0;\nend", "3")]
    [InlineData("r = g;\nfunction y = g\nt = 1; h; y = t;\nend\nfunction h\nt = 2;\nend", "1")]
    [InlineData("r = 1; g;\nfunction g\nh;\nfunction h\nr = r + a;\nend\nend", "8")]
    [InlineData("global w; w = 4; r = g;\nfunction y = g\ny = w;\nend", "4")]
    public void VariablesAreShared(string body, string expected)
    {
        scratch.Write("outer.m", $"function r = outer(a)\n{body}\nend\n");

        Octave.Equal(
            body,
            expected,
            MatlabSession.Run("fprintf('%g', outer(7))", scratch[""]).Printed
        );
    }

    [Theory]
    [InlineData("")]
    [InlineData("end")]
    public void FunctionsOneAfterAnotherShareNothing(string end)
    {
        scratch.Write(
            "outer.m",
            $"function r = outer\nr = 1; g;\n{end}\nfunction g\nr = 2;\n{end}"
        );

        Octave.Equal(end, "1", MatlabSession.Run("fprintf('%g', outer)", scratch[""]).Printed);
    }
}
