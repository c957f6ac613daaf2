namespace DsgeFast.Language;

/// <summary>The names that an expression holds.</summary>
internal static class SyntaxNames
{
    /// <summary>Those of functions too, and each as often as it stands there.</summary>
    public static IEnumerable<string> Names(this Syntax? syntax) =>
        syntax switch
        {
            NameSyntax name => [name.Name],
            UnarySyntax unary => unary.Operand.Names(),
            ChainSyntax chain => chain.Operands.SelectMany(Names),
            CallSyntax call => call.Arguments.Prepend(call.Target).SelectMany(Names),
            ArraySyntax array => array.Rows.SelectMany(row => row).SelectMany(Names),
            _ => [],
        };
}
