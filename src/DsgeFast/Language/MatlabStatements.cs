namespace DsgeFast.Language;

/// <summary>
/// A MATLAB assignment, or a call where there are no targets. The text is for messages.
/// </summary>
internal sealed record MatlabAction(
    SourcePosition Position,
    List<Syntax> Targets,
    Syntax Value,
    string Text
) : Statement(Position)
{
    /// <summary>As in <c>[a, b] = f(x)</c>.</summary>
    public bool HasBracketedTargets { get; init; }

    /// <summary>Whether no semicolon follows it.</summary>
    public bool IsShown { get; init; }

    /// <summary>A warning that it was probably meant to set a parameter.</summary>
    public string? Suspicion { get; init; }
}

/// <summary>A branch of <c>if</c> or <c>switch</c>; the last may have no condition.</summary>
internal sealed record MatlabBranch(Syntax? Condition, List<Statement> Body);

/// <summary><c>if</c>, <c>try</c>, or <c>switch</c> where there is a subject.</summary>
internal sealed record MatlabChoice(
    SourcePosition Position,
    Syntax? Subject,
    List<MatlabBranch> Branches,
    string Text
) : Statement(Position)
{
    /// <summary>The first branch is then the body, and any second that of <c>catch</c>.</summary>
    public bool IsTry { get; init; }

    /// <summary>The variable that gets the error.</summary>
    public string? CaughtName { get; init; }
}

/// <summary><c>for Variable = Head</c>, or <c>while Head</c> where there is no variable.</summary>
internal sealed record MatlabLoop(
    SourcePosition Position,
    string? Variable,
    Syntax Head,
    List<Statement> Body,
    string Text
) : Statement(Position)
{
    /// <summary>Octave's <c>do ... until Head</c>.</summary>
    public bool IsTestedLast { get; init; }
}

/// <summary><c>break</c>, <c>continue</c> or <c>return</c>.</summary>
internal sealed record MatlabJump(SourcePosition Position, string Keyword) : Statement(Position);

/// <summary>The definition of a function.</summary>
internal sealed record MatlabFunction(
    SourcePosition Position,
    string Name,
    List<string> Inputs,
    List<string> Outputs,
    List<Statement> Body
) : Statement(Position)
{
    /// <summary>The functions that are defined inside it.</summary>
    public List<MatlabFunction> Nested { get; init; } = [];

    /// <summary>The names that it has, which those functions share.</summary>
    public HashSet<string> Shared { get; init; } = [];
}
