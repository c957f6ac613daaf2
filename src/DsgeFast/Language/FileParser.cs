namespace DsgeFast.Language;

/// <summary>A model file or a MATLAB file as a list of statements.</summary>
/// <remarks>
/// As in Dynare, a line that does not begin as one of its statements is MATLAB to its end, and
/// MATLAB's loops and conditions may enclose Dynare's statements.
/// <para>
/// All the parsers work by recursive descent, and above each method stands the grammar that it
/// reads, in the notation of Wirth (1977): "x" is that very text, [ x ] is an optional x, { x } is
/// any number of them, and x | y is one or the other.
/// </para>
/// </remarks>
internal sealed class FileParser
{
    private readonly bool isModel;
    private readonly Lexer lexer;
    private readonly NestingGuard nesting;
    private readonly InlineDeclarations inline = new();
    private readonly DynareParser dynare;
    private readonly MatlabActionParser actions;
    private readonly Misspellings misspellings;
    private readonly NestedFunctions functions = new();

    /// <summary>Elsewhere <c>until</c> is an ordinary name.</summary>
    private int openDoLoops;

    /// <summary>In a <c>verbatim</c> block every line is MATLAB.</summary>
    private bool inVerbatim;

    private FileParser(SourceText source, bool isModel)
    {
        this.isModel = isModel;
        lexer = new Lexer(source, isMatlab: !isModel);
        nesting = new NestingGuard(lexer);
        ExpressionParser expressions = new(lexer, nesting, inline);
        dynare = new DynareParser(lexer, expressions, inline);
        actions = new MatlabActionParser(lexer, expressions);
        misspellings = new Misspellings(source);
    }

    public static List<Statement> ParseModel(SourceText source) =>
        new FileParser(source, isModel: true).ParseFile();

    public static List<Statement> ParseMatlab(string text, SourcePosition start)
    {
        SourceText source = SourceText.Plain(WithoutCommentLines(text), start);
        return new FileParser(source, isModel: false).ParseFile();
    }

    /// <summary>Empties Octave's comment lines, which a model file cannot have.</summary>
    private static string WithoutCommentLines(string text) =>
        string.Join(
            '\n',
            text.Split('\n').Select(line => line.TrimStart() is ['#', ..] ? "" : line)
        );

    // file = body { "end" body }
    // A spare "end" closes a verbatim block or a function around others, or changes nothing.
    private List<Statement> ParseFile()
    {
        List<Statement> statements = ParseBody();
        while (lexer.Current.Kind != TokenKind.End)
        {
            if (lexer.Current.Text is not ("end" or "endfunction"))
            {
                throw lexer.Unexpected("a statement");
            }

            lexer.Next();
            inVerbatim = false;
            functions.Close(statements);
            statements.AddRange(ParseBody());
        }

        statements.AddRange(inline.All);
        return statements;
    }

    // body = { separator | dynare statement | "verbatim" | matlab statement }
    // It stops at the end of the file, or before a word that closes a MATLAB block.
    private List<Statement> ParseBody(bool stopsAtFunction = false)
    {
        List<Statement> body = [];
        bool hasOpenedVerbatim = false;
        while (true)
        {
            bool startsLine = SkipSeparators();
            if (inVerbatim && (startsLine || hasOpenedVerbatim) && TryCloseVerbatim())
            {
                continue;
            }

            if (TryParseDynare() is { } statement)
            {
                misspellings.Note(statement);
                body.Add(statement);
                continue;
            }

            lexer.Restart(lexer.Current.Start, isMatlab: true);
            if (EndsBody(lexer.Current, stopsAtFunction))
            {
                return body;
            }

            if (isModel && lexer.AcceptWord("verbatim"))
            {
                inVerbatim = true;
                hasOpenedVerbatim = true;
            }
            else
            {
                body.Add(nesting.Descend(ParseMatlabStatement));
            }
        }
    }

    // separator = ";" | "," | line end
    // In a model file, a new line may be Dynare's again. True if one has begun.
    private bool SkipSeparators()
    {
        bool startsLine = false;
        while (lexer.Current.IsSeparator)
        {
            Token separator = lexer.Next();
            startsLine |= separator.Kind == TokenKind.LineEnd;
            if (separator.Kind == TokenKind.LineEnd && isModel && !inVerbatim)
            {
                lexer.Restart(separator.End, isMatlab: false);
            }
        }

        return startsLine;
    }

    // end of verbatim = "end" ";"
    // As in Dynare, it closes none of MATLAB's blocks, which may reach into or out of verbatim.
    private bool TryCloseVerbatim()
    {
        if (!lexer.Current.IsWord("end") || !lexer.Peek().Is(";"))
        {
            return false;
        }

        inVerbatim = false;
        lexer.Restart(lexer.Peek().End, isMatlab: false);
        return true;
    }

    private Statement? TryParseDynare()
    {
        if (lexer.IsMatlab)
        {
            return null;
        }

        if (lexer.Current.Kind == TokenKind.Invalid)
        {
            throw lexer.Unexpected("a statement");
        }

        return dynare.TryParse();
    }

    private bool EndsBody(Token token, bool stopsAtFunction)
    {
        bool startsFunction = token.IsName && token.Text == "function";
        return token.Kind == TokenKind.End
            || MatlabWords.ClosesBlock(token)
            || (openDoLoops > 0 && token is { IsName: true, Text: "until" })
            || (stopsAtFunction && startsFunction);
    }

    // matlab statement = choice | try | for loop | while loop | do loop | function | jump | action
    private Statement ParseMatlabStatement()
    {
        string word = lexer.Current.IsName ? lexer.Current.Text : "";
        return word switch
        {
            "if" or "switch" => ParseChoice(),
            "try" => ParseTry(),
            "do" when lexer.Peek() is { IsSeparator: true } or { IsName: true } => ParseDo(),
            "for" or "parfor" => ParseFor(),
            "while" => ParseWhile(),
            "function" => ParseFunction(),
            "break" or "continue" or "return" => ParseJump(),
            _ when isModel => misspellings.Examine(actions.ParseAction(), inVerbatim),
            _ => actions.ParseAction(),
        };
    }

    // choice = ( "if" value | "switch" value ) body { branch } end
    private MatlabChoice ParseChoice()
    {
        int start = lexer.Current.Start;
        NameSyntax opener = lexer.ExpectName();
        Syntax head = actions.ParseValue();
        string header = lexer.TextSince(start);

        // What stands between "switch" and its first case is never run.
        bool isSwitch = opener.Name == "switch";
        List<Statement> body = ParseBody();
        List<MatlabBranch> branches = isSwitch ? [] : [new MatlabBranch(head, body)];
        while (lexer.Current.Text is "elseif" or "case" or "else" or "otherwise")
        {
            branches.Add(ParseBranch());
        }

        ExpectEnd(opener);
        Syntax? subject = isSwitch ? head : null;
        return new MatlabChoice(opener.Position, subject, branches, header);
    }

    // branch = ( "elseif" value | "case" value | "else" | "otherwise" ) body
    private MatlabBranch ParseBranch()
    {
        bool hasCondition = lexer.Next().Text is "elseif" or "case";
        Syntax? condition = hasCondition ? actions.ParseValue() : null;
        return new MatlabBranch(condition, ParseBody());
    }

    // try = "try" body [ "catch" [ name ] body ] end
    // The name stands alone on the line of "catch".
    private MatlabChoice ParseTry()
    {
        NameSyntax opener = lexer.ExpectName();
        List<MatlabBranch> branches = [new MatlabBranch(Condition: null, ParseBody())];
        string? caught = null;
        if (lexer.Current.Text == "catch")
        {
            lexer.Next();
            bool isNamed = lexer.Current.IsName && !MatlabWords.ClosesBlock(lexer.Current);
            bool isJump = lexer.Current.Text is "break" or "continue" or "return";
            caught = isNamed && !isJump && lexer.Peek().IsSeparator ? lexer.Next().Text : null;
            branches.Add(new MatlabBranch(Condition: null, ParseBody()));
        }

        ExpectEnd(opener);
        return new MatlabChoice(opener.Position, Subject: null, branches, opener.Name)
        {
            IsTry = true,
            CaughtName = caught,
        };
    }

    // do loop = "do" body "until" value
    private MatlabLoop ParseDo()
    {
        NameSyntax opener = lexer.ExpectName();
        openDoLoops++;
        List<Statement> body = ParseBody();
        openDoLoops--;
        Token closer = lexer.Next();
        if (closer.Text != "until")
        {
            throw new InputException("Syntax error: this 'do' has no 'until'.", opener.Position);
        }

        Syntax condition = actions.ParseValue();
        string footer = lexer.TextSince(closer.Start);
        return new MatlabLoop(opener.Position, Variable: null, condition, body, footer)
        {
            IsTestedLast = true,
        };
    }

    // for loop = ( "for" | "parfor" ) [ "(" ] name [ "=" ] value [ ")" ] body end
    private MatlabLoop ParseFor()
    {
        int start = lexer.Current.Start;
        NameSyntax opener = lexer.ExpectName();
        bool hasParentheses = lexer.Accept("(");
        string variable = lexer.ExpectName().Name;
        misspellings.NoteVariable(variable);
        lexer.Accept("=");
        Syntax range = actions.ParseValue();
        if (hasParentheses)
        {
            lexer.Accept(")");
        }

        string header = lexer.TextSince(start);
        List<Statement> body = ParseBody();
        ExpectEnd(opener);
        return new MatlabLoop(opener.Position, variable, range, body, header);
    }

    // while loop = "while" value body end
    private MatlabLoop ParseWhile()
    {
        int start = lexer.Current.Start;
        NameSyntax opener = lexer.ExpectName();
        Syntax condition = actions.ParseValue();
        string header = lexer.TextSince(start);
        List<Statement> body = ParseBody();
        ExpectEnd(opener);
        return new MatlabLoop(opener.Position, Variable: null, condition, body, header);
    }

    // end = "end", or one of Octave's longer forms such as "endif"
    private void ExpectEnd(NameSyntax opener)
    {
        Token closer = lexer.Next();
        if (!closer.Text.StartsWith("end", StringComparison.Ordinal))
        {
            string message = $"Syntax error: this '{opener.Name}' has no 'end'.";
            throw new InputException(message, opener.Position);
        }
    }

    // function = "function" action body [ "end" | "endfunction" ]
    // The header, [a, b] = f(x, y), has the form of an action.
    private MatlabFunction ParseFunction()
    {
        SourcePosition position = lexer.ExpectName().Position;
        MatlabAction header = actions.ParseAction();
        CallSyntax? call = header.Value as CallSyntax;
        string name = NameSyntax.NameOrTilde(call?.Target ?? header.Value);
        List<string> inputs = call?.Arguments.ConvertAll(NameSyntax.NameOrTilde) ?? [];
        List<string> outputs = header.Targets.ConvertAll(NameSyntax.NameOrTilde);

        List<Statement> body = ParseBody(stopsAtFunction: true);
        MatlabFunction function = new(position, name, inputs, outputs, body);
        if (lexer.Current.Text is "end" or "endfunction")
        {
            lexer.Next();
        }
        else
        {
            functions.NoteUnclosed(function);
        }

        return function;
    }

    // jump = "break" | "continue" | "return"
    private MatlabJump ParseJump()
    {
        NameSyntax word = lexer.ExpectName();
        return new MatlabJump(word.Position, word.Name);
    }
}
