namespace DsgeFast.Language;

/// <summary>
/// The parsers' place in a text. It reads tokens on demand, since a model file changes between
/// Dynare's language and MATLAB's from line to line.
/// </summary>
internal sealed class Lexer
{
    private readonly SourceText source;
    private Scanner scanner;

    /// <summary>The offset after the last token taken; 0 before the first.</summary>
    private int takenUpTo;

    public Lexer(SourceText source, bool isMatlab)
    {
        this.source = source;
        Restart(0, isMatlab);
    }

    /// <summary>In MATLAB a line's end is a token, and a quote after a value transposes.</summary>
    public bool IsMatlab { get; private set; }

    /// <summary>The first token not yet taken.</summary>
    public Token Current { get; private set; }

    /// <summary>Where the user wrote the current token.</summary>
    public SourcePosition Position =>
        source.PositionAt(Math.Min(Current.Start, source.Text.Length - 1));

    /// <summary>Goes on from an offset, in one of the two languages.</summary>
    public void Restart(int offset, bool isMatlab)
    {
        IsMatlab = isMatlab;
        scanner = new Scanner(source.Text, isMatlab);
        Current = scanner.Scan(offset, followsValue: false);
    }

    /// <summary>The token after the current one. Nothing is taken.</summary>
    public Token Peek() => PeekAfter(Current);

    public Token PeekAfter(Token token) => scanner.Scan(token.End, token.EndsValue);

    /// <summary>Takes the current token.</summary>
    public Token Next()
    {
        Token taken = Current;
        takenUpTo = taken.End;
        Current = PeekAfter(taken);
        return taken;
    }

    /// <summary>The character with which the current token is written first.</summary>
    public char FirstCharacter => source.Text[Math.Min(Current.Start, source.Text.Length - 1)];

    /// <summary>Reads the current token again, as if it touched a value.</summary>
    public void IgnoreSpace() => Current = scanner.Scan(Current.Start, followsValue: true);

    /// <summary>Takes the current token if it is this symbol.</summary>
    public bool Accept(string symbol)
    {
        if (!Current.Is(symbol))
        {
            return false;
        }

        Next();
        return true;
    }

    /// <summary>Takes the current token if it is this keyword of Dynare's.</summary>
    public bool AcceptWord(string keyword)
    {
        if (!Current.IsWord(keyword))
        {
            return false;
        }

        Next();
        return true;
    }

    public void Expect(string symbol)
    {
        if (!Accept(symbol))
        {
            throw Unexpected($"'{symbol}'");
        }
    }

    public NameSyntax ExpectName()
    {
        if (!Current.IsName)
        {
            throw Unexpected("a name");
        }

        SourcePosition position = Position;
        return new NameSyntax(position, Next().Text);
    }

    /// <summary>Takes the tokens before the next semicolon, and then the semicolon.</summary>
    public List<Token> TakeStatement()
    {
        List<Token> tokens = [];
        while (!Accept(";"))
        {
            if (Current.Kind is TokenKind.End or TokenKind.Invalid)
            {
                throw Unexpected("';'");
            }

            tokens.Add(Next());
        }

        return tokens;
    }

    /// <summary>The text from an offset to the end of the last token taken.</summary>
    public string TextSince(int start) => source.Text[start..Math.Max(start, takenUpTo)];

    /// <summary>The error for a current token that is not what the grammar wants.</summary>
    public InputException Unexpected(string wanted)
    {
        if (Current.Kind == TokenKind.Invalid)
        {
            return new InputException($"Syntax error: {Current.Text}.", Position);
        }

        string found = Current.Kind switch
        {
            TokenKind.End => "the end of the file",
            TokenKind.LineEnd => "the end of the line",
            _ => Excerpt.Quoted(Current.Text),
        };

        // A semicolon missing at the end of a line is reported there, not at the start of the next.
        bool isMissingAbove = wanted == "';'" && HasPassedLineEnd();
        SourcePosition position = isMissingAbove ? source.PositionAt(takenUpTo) : Position;
        return new InputException($"Syntax error: expected {wanted} but found {found}.", position);
    }

    private bool HasPassedLineEnd()
    {
        if (takenUpTo == 0 || takenUpTo > Current.Start)
        {
            return false;
        }

        return source.Text.AsSpan(takenUpTo..Current.Start).Contains('\n');
    }
}
