namespace DsgeFast.Language;

/// <summary>
/// How tightly a binary operator binds, loosest first. Signs and powers bind more tightly than all
/// of these. Dynare's language has only comparisons, sums and products.
/// </summary>
internal enum Precedence
{
    /// <summary>Not a binary operator.</summary>
    None,

    /// <summary><c>||</c></summary>
    ShortCircuitOr,

    /// <summary><c>&amp;&amp;</c></summary>
    ShortCircuitAnd,

    /// <summary><c>|</c></summary>
    Or,

    /// <summary><c>&amp;</c></summary>
    And,

    /// <summary>In Dynare's language only. In MATLAB's it is a comparison like any other.</summary>
    Equality,

    Comparison,

    /// <summary><c>:</c></summary>
    Range,

    Sum,

    Product,
}
