using System.Text;

namespace DsgeFast.Language;

/// <summary>
/// MATLAB's assignments and calls. What cannot be read is kept, marked as unsupported: it is an
/// error only if a result depends on it.
/// </summary>
internal sealed class MatlabActionParser(Lexer lexer, ExpressionParser expressions)
{
    // action = word command | [ targets "=" ] value | value update
    // targets = value, which is a row in brackets where there are several
    public MatlabAction ParseAction()
    {
        if (AtWordCommand())
        {
            return ParseWordCommand();
        }

        SourcePosition position = lexer.Position;
        int start = lexer.Current.Start;
        Syntax left = ParseValue();
        List<Syntax> targets = [];
        Syntax value = left;
        if (lexer.Accept("="))
        {
            targets = left is ArraySyntax { Rows: [var several] } ? several : [left];
            value = ParseValue();
        }
        else if (expressions.AtUpdate())
        {
            targets = [left];
            value = ParseUpdate(left);
        }

        if (!AtStatementEnd() && !MatlabWords.ClosesBlock(lexer.Current))
        {
            InputException error = lexer.Unexpected("the end of the statement");
            UnsupportedSyntax unread = Unsupported(lexer.Position, error);

            // The rest may assign to more than the targets that were read.
            bool assigns = SkipStatement();
            bool isCall = targets is [] && !assigns;
            value = unread with { FirstName = isCall ? CalledName(left) : null };
            targets = assigns ? [] : targets;
        }

        return new MatlabAction(position, targets, value, lexer.TextSince(start))
        {
            HasBracketedTargets = targets is not [] && left is ArraySyntax,
            IsShown = !lexer.Current.Is(";"),
        };
    }

    // value = expression | anything up to the statement's end
    public Syntax ParseValue()
    {
        SourcePosition position = lexer.Position;
        Token first = lexer.Current;
        try
        {
            return expressions.Parse();
        }
        catch (InputException error) when (IsSyntaxError(error))
        {
            lexer.Restart(first.Start, isMatlab: true);
            bool isCall = first.IsName && lexer.Peek().Is("(");
            bool assigns = SkipStatement();
            string? name = isCall && !assigns ? first.Text : null;
            return Unsupported(position, error) with { FirstName = name };
        }
    }

    /// <summary>The other kind is a limit exceeded, which refuses the file at once.</summary>
    public static bool IsSyntaxError(InputException error) =>
        error.Message.StartsWith("Syntax", StringComparison.Ordinal);

    private static UnsupportedSyntax Unsupported(SourcePosition position, InputException error) =>
        new(position, error.Message.TrimEnd('.'));

    private static string? CalledName(Syntax value) =>
        value is CallSyntax { Target: NameSyntax called } ? called.Name : null;

    private static int ChangeOfDepth(Token token) =>
        (token.Kind, token.Text) switch
        {
            (TokenKind.Symbol, "(" or "[" or "{") => 1,
            (TokenKind.Symbol, ")" or "]" or "}") => -1,
            _ => 0,
        };

    // update = operator "=" value | "++" | "--", as Octave has them
    private ChainSyntax ParseUpdate(Syntax target)
    {
        string symbol = lexer.Next().Text;
        bool isByOne = !lexer.Next().Is("=");
        Syntax amount = isByOne ? new NumberSyntax(target.Position, 1) : ParseValue();
        return new ChainSyntax(target.Position, [target, amount], [symbol]);
    }

    /// <summary><c>close all</c> and <c>clear -all</c> are such, but not <c>a - b</c>.</summary>
    private bool AtWordCommand()
    {
        Token second = lexer.Peek();
        if (!lexer.Current.IsName || !second.FollowsSpace)
        {
            return false;
        }

        if (second.Kind is TokenKind.Name or TokenKind.Text or TokenKind.Number)
        {
            return !MatlabWords.ClosesBlock(second);
        }

        Token third = lexer.PeekAfter(second);
        bool isGlued = !third.FollowsSpace && !third.Is("=") && !(third.Is("-") && second.Is("-"));
        return second.Text is "-" or "." or "/" or "./" or "*" or "~" && isGlued;
    }

    // word command = name word { word }
    // So `close all` means close('all'). A word is the tokens between two spaces.
    private MatlabAction ParseWordCommand()
    {
        int start = lexer.Current.Start;
        NameSyntax function = lexer.ExpectName();
        SourcePosition position = function.Position;
        List<StringBuilder> words = [];
        int depth = 0;
        while (!AtLineEnd() && (depth > 0 || !AtStatementEnd()))
        {
            Token token = lexer.Next();
            if (token.FollowsSpace && depth <= 0)
            {
                words.Add(new StringBuilder());
            }

            depth += ChangeOfDepth(token);
            words[^1]
                .Append(token.Kind == TokenKind.Text ? token.Text : lexer.TextSince(token.Start));
        }

        List<Syntax> arguments = [.. words.Select(word => new TextSyntax(position, $"{word}"))];
        CallSyntax call = new(position, function, arguments);
        return new MatlabAction(position, Targets: [], call, lexer.TextSince(start))
        {
            IsShown = !lexer.Current.Is(";"),
        };
    }

    /// <summary>
    /// Stops at the line's end, or at a separator outside all brackets. Tells whether it passed an
    /// assignment.
    /// </summary>
    private bool SkipStatement()
    {
        int depth = 0;
        bool assigns = false;
        while (!AtLineEnd() && (depth > 0 || !AtStatementEnd()))
        {
            assigns |= depth <= 0 && lexer.Current.Is("=");
            depth += ChangeOfDepth(lexer.Next());
        }

        return assigns;
    }

    private bool AtLineEnd() => lexer.Current.Kind is TokenKind.End or TokenKind.LineEnd;

    private bool AtStatementEnd() => AtLineEnd() || lexer.Current.IsSeparator;
}
