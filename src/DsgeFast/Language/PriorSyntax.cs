namespace DsgeFast.Language;

/// <summary>
/// Dynare's other way to give a prior, as in <c>rho.prior(...)</c> or <c>std(e).options(...)</c>.
/// It looks like MATLAB, and would vanish as that.
/// </summary>
internal static class PriorSyntax
{
    /// <summary>More tokens than any subject of such a statement has.</summary>
    private const int LongestSubject = 200;

    // statement = subject [ "." name ] "." ( "prior" | "options" | "subsamples" ) ( "(" | "=" )
    /// <summary>Refuses the statement at the lexer if it has this form. It takes nothing.</summary>
    public static void Refuse(Lexer lexer, Func<string, bool> isParameter)
    {
        Token token = AfterSubject(lexer, isParameter);
        while (token.Is("."))
        {
            Token field = lexer.PeekAfter(token);
            token = lexer.PeekAfter(field);
            bool isKnown = field.Text is "prior" or "options" or "subsamples";
            if (field.IsName && isKnown && (token.Is("(") || token.Is("=")))
            {
                string message =
                    $"The syntax x.{field.Text}(...) is not supported. "
                    + "Give priors, starting values and bounds in estimated_params.";
                throw new InputException(message, lexer.Position);
            }
        }
    }

    // subject = parameter | ( "std" | "corr" ) "(" names ")" | "[" names "]"
    /// <summary>Where there is no subject, the first token, which is no full stop.</summary>
    private static Token AfterSubject(Lexer lexer, Func<string, bool> isParameter)
    {
        Token first = lexer.Current;
        if (first.Is("["))
        {
            return AfterNames(lexer, first, close: "]");
        }

        if ((first.IsWord("std") || first.IsWord("corr")) && lexer.Peek().Is("("))
        {
            return AfterNames(lexer, lexer.Peek(), close: ")");
        }

        return first.IsName && isParameter(first.Text) ? lexer.Peek() : first;
    }

    private static Token AfterNames(Lexer lexer, Token open, string close)
    {
        Token token = lexer.PeekAfter(open);
        for (int i = 0; i < LongestSubject && (token.IsName || token.Is(",")); i++)
        {
            token = lexer.PeekAfter(token);
        }

        return token.Is(close) ? lexer.PeekAfter(token) : open;
    }
}
