namespace DsgeFast.Language;

/// <summary>
/// Text in double quotes is taken as characters, as in Octave. Where MATLAB's string objects would
/// give something else, the expression is unsupported.
/// </summary>
internal static class StringObjects
{
    private const string Reason = "string objects are not supported; use single quotes";

    /// <summary>MATLAB joins <c>"a" + b</c>, and compares <c>a == "b"</c> as a whole.</summary>
    public static Syntax Checked(ChainSyntax chain) =>
        chain.Operands.Exists(IsObject) ? new UnsupportedSyntax(chain.Position, Reason) : chain;

    /// <summary>In MATLAB <c>["a", "b"]</c> has two items.</summary>
    public static Syntax Checked(ArraySyntax array)
    {
        List<Syntax> items = [.. array.Rows.SelectMany(row => row)];
        bool isList = items.Count > 1 && items.TrueForAll(IsObject);
        return isList ? new UnsupportedSyntax(array.Position, Reason) : array;
    }

    private static bool IsObject(Syntax syntax) => syntax is TextSyntax { HasDoubleQuotes: true };
}
