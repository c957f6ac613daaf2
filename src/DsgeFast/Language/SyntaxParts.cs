namespace DsgeFast.Language;

/// <summary>Ways through expressions and statements.</summary>
internal static class SyntaxParts
{
    /// <summary>Those of functions too, but not of fields or of a handle's own inputs.</summary>
    public static IEnumerable<string> Names(this Syntax? syntax) =>
        syntax switch
        {
            NameSyntax name => [name.Name],
            UnarySyntax unary => unary.Operand.Names(),
            ChainSyntax chain => chain.Operands.SelectMany(Names),
            CallSyntax call => call.Arguments.Prepend(call.Target).SelectMany(Names),
            FieldSyntax field => field.Target.Names().Concat(field.Field.Names()),
            ArraySyntax array => array.Rows.SelectMany(row => row).SelectMany(Names),
            HandleSyntax handle => handle.Body.Names().Except(handle.Parameters ?? []),
            _ => [],
        };

    /// <summary>The words of a call such as <c>global a b</c>; none for any other action.</summary>
    public static IEnumerable<string> WordsAfter(this MatlabAction action, string command) =>
        action.Value is CallSyntax { Target: NameSyntax name } call && name.Name == command
            ? call.Arguments.OfType<TextSyntax>().Select(word => word.Text)
            : [];

    /// <summary><c>a</c> for <c>a.b(2)</c>; null where it does not begin with a name.</summary>
    public static string? RootName(this Syntax syntax) =>
        syntax switch
        {
            NameSyntax name => name.Name,
            UnsupportedSyntax unread => unread.FirstName,
            _ => syntax.Owner()?.RootName(),
        };

    /// <summary><c>a.b</c> for <c>a.b(2)</c>; null where it is not part of anything.</summary>
    public static Syntax? Owner(this Syntax syntax) =>
        syntax switch
        {
            CallSyntax call => call.Target,
            FieldSyntax field => field.Target,
            _ => null,
        };

    /// <summary>Those of a function at any depth, and of the functions that it defines.</summary>
    public static IEnumerable<Statement> AllStatements(this MatlabFunction function) =>
        function
            .Body.Concat(function.Nested)
            .SelectMany(WithInner)
            .SelectMany(one => one is MatlabFunction inner ? inner.AllStatements() : [one]);

    /// <summary>A statement, and those in its conditions and loops, in the order of the text.</summary>
    public static IEnumerable<Statement> WithInner(this Statement statement) =>
        Inner(statement).SelectMany(WithInner).Prepend(statement);

    /// <summary>The conditions, the subject or the range that a block evaluates itself.</summary>
    public static IEnumerable<Syntax> Heads(this Statement statement) =>
        statement switch
        {
            MatlabChoice choice => choice
                .Branches.Select(one => one.Condition)
                .Prepend(choice.Subject)
                .OfType<Syntax>(),
            MatlabLoop loop => [loop.Head],
            _ => [],
        };

    private static IEnumerable<Statement> Inner(Statement statement) =>
        statement switch
        {
            MatlabChoice choice => choice.Branches.SelectMany(one => one.Body),
            MatlabLoop loop => loop.Body,
            _ => [],
        };
}
