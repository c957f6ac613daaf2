namespace DsgeFast.Language;

/// <summary>The limits on input, each far above real use. docs/language.md lists them.</summary>
internal static class Limits
{
    /// <summary>The size of any one file: 64 MiB.</summary>
    public const int FileBytes = 64 << 20;

    /// <summary>The length of a text after macro expansion: 16 Mi characters.</summary>
    public const int ExpandedCharacters = 16 << 20;

    /// <summary>The depth of expressions and blocks, which bounds their use of the stack.</summary>
    public const int Nesting = 200;

    /// <summary>The depth of macro calls, includes, macro expressions and .mat arrays.</summary>
    public const int CallDepth = 32;

    /// <summary>The depth of MATLAB calls, as in Octave.</summary>
    public const int MatlabCalls = 256;

    /// <summary>The memory that MATLAB code may come to hold: 2 GiB.</summary>
    public const long MatlabBytes = 2L << 30;

    /// <summary>What MATLAB code may print: 4 Mi characters.</summary>
    public const int PrintedCharacters = 4 << 20;

    /// <summary>The length of a macro array or string.</summary>
    public const int Steps = 2_000_000;

    /// <summary>The elements of a MATLAB array.</summary>
    public const int ArrayElements = 4_000_000;

    /// <summary>A lead or a lag, in periods.</summary>
    public const int Lag = 1000;

    /// <summary>Variables, with those for long leads and lags; also shocks.</summary>
    public const int Variables = 5000;

    /// <summary>The operations in the equations.</summary>
    public const int ExpressionNodes = 4_000_000;

    public static InputException Exceeded(string what, long limit, SourcePosition position) =>
        new($"{what} exceeds the limit of {limit:N0}.", position);
}
