namespace DsgeFast.Language;

/// <summary>A statement of Dynare's or of MATLAB's. Keywords are kept in lower case.</summary>
internal abstract record Statement(SourcePosition Position);

/// <summary>An option of a statement, or a tag of an equation.</summary>
/// <param name="Position">Where it stands.</param>
/// <param name="Name">In lower case; empty for a value that stands alone.</param>
/// <param name="Value">The text after <c>=</c>, without quotes; null where there is none.</param>
/// <param name="Expression">A deflator or growth factor, or a lone name in its own case.</param>
internal sealed record Option(
    SourcePosition Position,
    string Name,
    string? Value,
    Syntax? Expression = null
);

/// <summary>One name of a declaration, with any <c>long_name</c> and TeX name.</summary>
internal sealed record DeclaredName(
    SourcePosition Position,
    string Name,
    string? LongName,
    string? TexName = null
);

/// <summary><c>var</c>, <c>parameters</c> and their like.</summary>
internal sealed record Declaration(
    SourcePosition Position,
    string Keyword,
    List<Option> Options,
    List<DeclaredName> Names
) : Statement(Position);

/// <summary>
/// <c>left = right;</c> in a block. An equation with one side has no right; a model-local variable
/// is marked.
/// </summary>
internal sealed record BlockEntry(
    SourcePosition Position,
    Syntax Left,
    Syntax? Right,
    List<Option> Tags,
    bool IsLocal,
    string Text
);

/// <summary>
/// <c>model</c>, <c>initval</c>, <c>steady_state_model</c> and the other blocks of equations or
/// assignments.
/// </summary>
internal sealed record Block(
    SourcePosition Position,
    string Keyword,
    List<Option> Options,
    List<BlockEntry> Entries
) : Statement(Position);

/// <summary>What an entry says about one shock, or about two.</summary>
internal enum ShockForm
{
    /// <summary>A standard deviation.</summary>
    Deviation,

    /// <summary>A variance, or with two names a covariance.</summary>
    Variance,

    Correlation,
}

/// <summary>An entry of <c>shocks</c> that gives a size, a covariance or a correlation.</summary>
internal sealed record ShockEntry(
    ShockForm Form,
    NameSyntax First,
    NameSyntax? Second,
    Syntax Value
);

/// <summary><c>var name; periods ...; values ...;</c>, with the tokens of the two lists.</summary>
/// <param name="Name">The shock or variable.</param>
/// <param name="Periods">Periods, and ranges of them.</param>
/// <param name="Verb"><c>values</c>, <c>add</c> or <c>multiply</c>.</param>
/// <param name="Values">One for each period or range.</param>
internal sealed record PathEntry(
    NameSyntax Name,
    List<Token> Periods,
    string Verb,
    List<Token> Values
);

/// <summary><c>shocks</c>, <c>mshocks</c> or <c>conditional_forecast_paths</c>.</summary>
internal sealed record ShocksBlock(
    SourcePosition Position,
    string Keyword,
    List<Option> Options,
    List<ShockEntry> Entries,
    List<PathEntry> Paths
) : Statement(Position);

/// <summary>
/// A line of <c>estimated_params</c>: a parameter (no form), <c>stderr</c> or <c>corr</c>, then
/// fields, null where empty. A line of <c>homotopy_setup</c> has the same form.
/// </summary>
internal sealed record EstimatedEntry(
    ShockForm? Form,
    NameSyntax First,
    NameSyntax? Second,
    List<Syntax?> Fields
);

/// <summary><c>estimated_params</c>, a block that amends it, or <c>homotopy_setup</c>.</summary>
internal sealed record EstimatedBlock(
    SourcePosition Position,
    string Keyword,
    List<Option> Options,
    List<EstimatedEntry> Entries
) : Statement(Position);

/// <summary><c>name = value;</c> outside all blocks, for a declared parameter.</summary>
internal sealed record ParameterAssignment(SourcePosition Position, string Name, Syntax Value)
    : Statement(Position);

/// <summary>Any other statement of Dynare's, or a block that is kept as words.</summary>
/// <param name="Position">Where it stands.</param>
/// <param name="Keyword">Its first word.</param>
/// <param name="Options">What stands in parentheses after that.</param>
/// <param name="Arguments">A command's names, or a block's entries with a token a line.</param>
internal sealed record Command(
    SourcePosition Position,
    string Keyword,
    List<Option> Options,
    List<string> Arguments
) : Statement(Position);
