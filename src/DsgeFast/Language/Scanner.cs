namespace DsgeFast.Language;

/// <summary>Finds the token at an offset of a text. It keeps no place of its own.</summary>
/// <param name="text">The text. Each of its lines, the last too, ends in a line feed.</param>
/// <param name="isMatlab">Whether MATLAB's rules hold, or Dynare's.</param>
internal readonly struct Scanner(string text, bool isMatlab)
{
    private const char ByteOrderMark = '\uFEFF';
    private const char ZeroWidthSpace = '\u200B';

    private static readonly string[] TwoCharacterSymbols =
    [
        "==",
        "!=",
        "~=",
        "<=",
        ">=",
        "&&",
        "||",
        ".*",
        "./",
        ".^",
        ".\\",
        ".'",
    ];

    public static bool IsName(string word) =>
        word is [var first, ..]
        && char.IsAsciiLetter(first)
        && word.All(c => char.IsAsciiLetterOrDigit(c) || c == '_');

    /// <summary>The first token at or after an offset.</summary>
    /// <param name="offset">Where to start.</param>
    /// <param name="followsValue">Whether a value ends at that offset.</param>
    public Token Scan(int offset, bool followsValue)
    {
        int start = SkipBlanks(offset);
        if (start >= text.Length)
        {
            return new Token(TokenKind.End, "", text.Length, text.Length, FollowsSpace: true);
        }

        bool followsSpace = start > offset;
        Lexeme found = Read(start, touchesValue: followsValue && !followsSpace);
        return new Token(found.Kind, found.Text, start, found.End, followsSpace);
    }

    // blanks = { space | comment | "..." rest of the line }
    // comment = ( "%" | "//" ) up to the line's end | "/*" anything "*/"
    // MATLAB adds blocks between the lines "%{" and "%}", and Octave "#" after some code.
    private int SkipBlanks(int offset)
    {
        while (offset < text.Length)
        {
            if (IsSpace(text[offset]))
            {
                offset++;
            }
            else if (isMatlab && HasAt(offset, "%{") && LineAt(offset) is "%{")
            {
                offset = EndOfBlockComment(offset);
            }
            else if (text[offset] == '%' || HasAt(offset, "//") || IsOctaveCommentAt(offset))
            {
                offset = EndOfLine(offset);
            }
            else if (HasAt(offset, "..."))
            {
                offset = EndOfLine(offset) + 1;
            }
            else if (HasAt(offset, "/*") && TryCloseComment(offset, out int end))
            {
                offset = end;
            }
            else
            {
                break;
            }
        }

        return offset;
    }

    private bool IsOctaveCommentAt(int offset) =>
        isMatlab
        && text[offset] == '#'
        && text.AsSpan(0, offset).TrimEnd(" \t") is not ([] or [.., '\n']);

    /// <summary>Blocks may nest. One that is never closed runs to the end.</summary>
    private int EndOfBlockComment(int offset)
    {
        int depth = 0;
        while (offset < text.Length)
        {
            depth += LineAt(offset) switch
            {
                "%{" => 1,
                "%}" => -1,
                _ => 0,
            };
            if (depth == 0)
            {
                return EndOfLine(offset);
            }

            offset = EndOfLine(offset) + 1;
        }

        return offset;
    }

    /// <summary>The whole line, without the spaces around it.</summary>
    private ReadOnlySpan<char> LineAt(int offset)
    {
        int start = text.AsSpan(0, offset).LastIndexOf('\n') + 1;
        return text.AsSpan(start..EndOfLine(offset)).Trim();
    }

    private bool IsSpace(char c)
    {
        if (c == '\n')
        {
            return !isMatlab;
        }

        return char.IsWhiteSpace(c) || c is ByteOrderMark or ZeroWidthSpace;
    }

    private bool TryCloseComment(int start, out int end)
    {
        int close = text.IndexOf("*/", start + "/*".Length, StringComparison.Ordinal);
        end = close + "*/".Length;
        return close >= 0;
    }

    // token = name | number | string | tex | symbol
    private Lexeme Read(int start, bool touchesValue)
    {
        char first = text[start];
        if (char.IsAsciiLetter(first) || first == '_')
        {
            return ReadName(start);
        }

        if (IsDigitAt(start) || (first == '.' && IsDigitAt(start + 1)))
        {
            return ReadNumber(start);
        }

        bool transposes = isMatlab && first == '\'' && touchesValue;
        if (first is '\'' or '"' && !transposes)
        {
            return ReadString(start);
        }

        if (first == '$' && !isMatlab)
        {
            return ReadTex(start);
        }

        // A comment that is closed has been skipped as a blank.
        if (HasAt(start, "/*"))
        {
            return new Lexeme(TokenKind.Invalid, "this comment is never closed", text.Length);
        }

        return ReadSymbol(start);
    }

    // name = ( letter | "_" ) { letter | digit | "_" }
    private Lexeme ReadName(int start)
    {
        int end = start + 1;
        while (char.IsAsciiLetterOrDigit(At(end)) || At(end) == '_')
        {
            end++;
        }

        return new Lexeme(TokenKind.Name, text[start..end], end);
    }

    // number = { digit } [ "." { digit } ] [ ( "e" | "E" | "d" | "D" ) [ "+" | "-" ] digits ]
    private Lexeme ReadNumber(int start)
    {
        int end = EndOfDigits(start);
        if (IsDecimalPointAt(end))
        {
            end = EndOfDigits(end + 1);
        }

        if (At(end) is 'e' or 'E' or 'd' or 'D')
        {
            int exponent = At(end + 1) is '+' or '-' ? end + 2 : end + 1;
            if (IsDigitAt(exponent))
            {
                end = EndOfDigits(exponent);
            }
        }

        return new Lexeme(TokenKind.Number, text[start..end], end);
    }

    /// <summary>The point in <c>2...</c>, and in MATLAB's <c>2.*x</c>, is not the 2's.</summary>
    private bool IsDecimalPointAt(int offset)
    {
        bool startsOperator = isMatlab && At(offset + 1) is '*' or '/' or '\\' or '^' or '\'';
        return At(offset) == '.' && !startsOperator && !HasAt(offset, "...");
    }

    // string = quote { character | quote quote } quote
    // A doubled quote stands for one. Only MATLAB's strings must end on their line.
    private Lexeme ReadString(int start)
    {
        char quote = text[start];
        int offset = start + 1;
        while (offset < text.Length && !(isMatlab && text[offset] == '\n'))
        {
            if (text[offset] != quote)
            {
                offset++;
            }
            else if (At(offset + 1) == quote)
            {
                offset += 2;
            }
            else
            {
                string written = text[(start + 1)..offset];
                string meant = written.Replace($"{quote}{quote}", $"{quote}");
                return new Lexeme(TokenKind.Text, meant, offset + 1);
            }
        }

        return Unclosed(start);
    }

    // tex = "$" { character } "$"
    private Lexeme ReadTex(int start)
    {
        int close = text.IndexOf('$', start + 1);
        if (close < 0)
        {
            return Unclosed(start);
        }

        return new Lexeme(TokenKind.Tex, text[(start + 1)..close], close + 1);
    }

    private Lexeme Unclosed(int start) =>
        new(TokenKind.Invalid, $"this {text[start]} is never closed", EndOfLine(start));

    // symbol = one of the pairs above | any other visible ASCII character
    private Lexeme ReadSymbol(int start)
    {
        char first = text[start];
        foreach (string pair in TwoCharacterSymbols)
        {
            if (first == pair[0] && At(start + 1) == pair[1])
            {
                return new Lexeme(TokenKind.Symbol, pair, start + 2);
            }
        }

        return first switch
        {
            '\n' => new Lexeme(TokenKind.LineEnd, "\n", start + 1),
            > ' ' and <= '~' => new Lexeme(TokenKind.Symbol, first.ToString(), start + 1),
            _ => new Lexeme(TokenKind.Invalid, DescribeStray(first), start + 1),
        };
    }

    private static string DescribeStray(char c)
    {
        char shown = char.IsControl(c) ? '?' : c;
        return $"the character '{shown}' (U+{(int)c:X4}) cannot stand outside a comment or a label";
    }

    private int EndOfDigits(int offset)
    {
        while (IsDigitAt(offset))
        {
            offset++;
        }

        return offset;
    }

    private int EndOfLine(int offset) => text.IndexOf('\n', offset);

    private bool IsDigitAt(int offset) => char.IsAsciiDigit(At(offset));

    private bool HasAt(int offset, string piece) =>
        At(offset) == piece[0] && text.AsSpan(offset).StartsWith(piece);

    private char At(int offset) => offset < text.Length ? text[offset] : '\0';

    /// <summary>A token, less what <see cref="Scan"/> knows already.</summary>
    private readonly record struct Lexeme(TokenKind Kind, string Text, int End);
}
