namespace DsgeFast.Language;

/// <summary>An expression of Dynare's language or of MATLAB's.</summary>
internal abstract record Syntax(SourcePosition Position);

/// <summary>A number as written, so never negative: a sign is an operator.</summary>
internal sealed record NumberSyntax(SourcePosition Position, double Value) : Syntax(Position);

/// <summary>A number such as <c>2i</c>.</summary>
internal sealed record ImaginarySyntax(SourcePosition Position, double Value) : Syntax(Position);

/// <summary>The name of a variable, a parameter or a function.</summary>
internal sealed record NameSyntax(SourcePosition Position, string Name) : Syntax(Position)
{
    /// <summary>
    /// An input or output in a function's header. What is no name becomes <c>~</c>, MATLAB's mark
    /// for a value that is not used.
    /// </summary>
    public static string NameOrTilde(Syntax syntax) => syntax is NameSyntax name ? name.Name : "~";
}

/// <summary>A string, the name of a field, or a colon that stands alone as an index.</summary>
internal sealed record TextSyntax(SourcePosition Position, string Text) : Syntax(Position)
{
    /// <summary>In MATLAB that makes a string object, and in Octave characters.</summary>
    public bool HasDoubleQuotes { get; init; }
}

/// <summary>A sign, a negation or a transposition.</summary>
internal sealed record UnarySyntax(SourcePosition Position, string Operator, Syntax Operand)
    : Syntax(Position);

/// <summary>
/// Operators of one precedence, applied from the left. It is flat, so that a long sum needs no deep
/// recursion.
/// </summary>
internal sealed record ChainSyntax(
    SourcePosition Position,
    List<Syntax> Operands,
    List<string> Operators
) : Syntax(Position);

/// <summary>
/// A function call, a lead or lag, or indexing; with braces, the contents of cells.
/// </summary>
internal sealed record CallSyntax(
    SourcePosition Position,
    Syntax Target,
    List<Syntax> Arguments,
    bool HasBraces = false
) : Syntax(Position);

/// <summary><c>a.b</c>, whose field is a text, or <c>a.(expression)</c>.</summary>
internal sealed record FieldSyntax(SourcePosition Position, Syntax Target, Syntax Field)
    : Syntax(Position);

/// <summary>A matrix in brackets, or a cell array in braces.</summary>
internal sealed record ArraySyntax(SourcePosition Position, List<List<Syntax>> Rows, bool HasBraces)
    : Syntax(Position);

/// <summary>
/// <c>@(parameters) body</c>; <c>@name</c> has no parameters, and the name as its body.
/// </summary>
internal sealed record HandleSyntax(SourcePosition Position, List<string>? Parameters, Syntax Body)
    : Syntax(Position)
{
    /// <summary>As written.</summary>
    public string Text { get; init; } = "";
}

/// <summary>MATLAB that was read but has no value here.</summary>
internal sealed record UnsupportedSyntax(SourcePosition Position, string Reason) : Syntax(Position)
{
    /// <summary>What is called, where it begins like a call and assigns nothing.</summary>
    public string? FirstName { get; init; }
}
