namespace DsgeFast.Language;

/// <summary>
/// Expressions of both languages. Dynare's are MATLAB's scalar ones, with much the same precedence.
/// The grammar's notation is explained at <see cref="FileParser"/>.
/// </summary>
internal sealed class ExpressionParser(Lexer lexer, NestingGuard nesting, InlineDeclarations inline)
{
    /// <summary>Directly inside an array, where a space may part two elements.</summary>
    private bool inArray;

    // expression = chain
    public Syntax Parse() => ParseExpression(isElement: false);

    // terminated = expression ";"
    public Syntax ParseTerminated()
    {
        Syntax value = Parse();
        lexer.Expect(";");
        return value;
    }

    /// <summary>Whether Octave's <c>+=</c>, <c>++</c> or the like follows.</summary>
    public bool AtUpdate()
    {
        Token first = lexer.Current;
        if (
            !lexer.IsMatlab
            || first is not { Kind: TokenKind.Symbol, Text: "+" or "-" or "*" or "/" or "^" }
        )
        {
            return false;
        }

        Token second = lexer.Peek();
        bool isDoubled = first.Text is "+" or "-" && second.Is(first.Text);
        return !second.FollowsSpace
            && (second.Is("=") || (isDoubled && lexer.PeekAfter(second).IsSeparator));
    }

    private Syntax ParseExpression(bool isElement)
    {
        bool wasInArray = inArray;
        inArray = isElement;
        try
        {
            return nesting.Descend(() => ParseChain(tighterThan: Precedence.None));
        }
        finally
        {
            inArray = wasInArray;
        }
    }

    // chain = signed { operator signed }
    // By precedence climbing, with each run of operators of one precedence kept in one flat node.
    private Syntax ParseChain(Precedence tighterThan)
    {
        Syntax left = ParseSigned(isExponent: false);
        Precedence level = CurrentPrecedence();
        while (level > tighterThan)
        {
            ChainSyntax chain = new(left.Position, Operands: [left], Operators: []);
            while (CurrentPrecedence() == level)
            {
                chain.Operators.Add(lexer.Next().Text);
                chain.Operands.Add(ParseChain(tighterThan: level));
            }

            left = lexer.IsMatlab ? StringObjects.Checked(chain) : chain;
            level = CurrentPrecedence();
        }

        return left;
    }

    private Precedence CurrentPrecedence()
    {
        if (lexer.Current.Kind != TokenKind.Symbol || AtUpdate())
        {
            return Precedence.None;
        }

        return lexer.Current.Text switch
        {
            "||" when lexer.IsMatlab => Precedence.ShortCircuitOr,
            "&&" when lexer.IsMatlab => Precedence.ShortCircuitAnd,
            "|" when lexer.IsMatlab => Precedence.Or,
            "&" when lexer.IsMatlab => Precedence.And,
            "==" or "!=" or "~=" when !lexer.IsMatlab => Precedence.Equality,
            "<" or "<=" or ">" or ">=" or "==" or "!=" or "~=" => Precedence.Comparison,
            ":" when lexer.IsMatlab => Precedence.Range,
            "+" or "-" when !SignStartsElement() => Precedence.Sum,
            "*" or "/" or "\\" or ".*" or "./" or ".\\" => Precedence.Product,
            _ => Precedence.None,
        };
    }

    /// <summary><c>[a -b]</c> has two elements, and <c>[a - b]</c> one.</summary>
    private bool SignStartsElement() =>
        inArray && lexer.Current.FollowsSpace && !lexer.Peek().FollowsSpace;

    // signed   = sign signed | power | "~"
    // exponent = sign exponent | postfix
    // So a sign binds less tightly than a power, except directly in an exponent.
    private Syntax ParseSigned(bool isExponent)
    {
        if (!AtSign())
        {
            return isExponent ? ParsePostfix() : ParsePower();
        }

        SourcePosition position = lexer.Position;
        string sign = lexer.Next().Text;

        // A ~ with no operand stands for a value that is not wanted, as in [~, i] = max(x).
        bool endsItem = lexer.Current.Is(",") || lexer.Current.Is("]") || lexer.Current.Is(")");
        if (sign == "~" && endsItem)
        {
            return new NameSyntax(position, "~");
        }

        Syntax operand = nesting.Descend(() => ParseSigned(isExponent));
        return new UnarySyntax(position, sign, operand);
    }

    // sign = "-" | "+", and in MATLAB also "~" | "!"
    private bool AtSign()
    {
        Token token = lexer.Current;
        bool isNegation = token.Is("~") || token.Is("!");
        return token.Is("-") || token.Is("+") || (lexer.IsMatlab && isNegation);
    }

    // power = postfix { ( "^" | ".^" ) exponent | "'" | ".'" }
    // Powers and transpositions apply from the left, so a^b' is (a^b)'.
    private Syntax ParsePower()
    {
        Syntax value = ParsePostfix();
        for (int levels = 0; AtPower() || AtTransposition(); levels++)
        {
            if (levels > Limits.Nesting)
            {
                throw nesting.TooDeep();
            }

            value = AtPower()
                ? ParseExponents(value)
                : new UnarySyntax(value.Position, lexer.Next().Text, value);
        }

        return value;
    }

    private ChainSyntax ParseExponents(Syntax operand)
    {
        ChainSyntax chain = new(operand.Position, Operands: [operand], Operators: []);
        while (AtPower())
        {
            chain.Operators.Add(lexer.Next().Text);
            chain.Operands.Add(ParseSigned(isExponent: true));
        }

        return chain;
    }

    private bool AtPower() => (lexer.Current.Is("^") || lexer.Current.Is(".^")) && !AtUpdate();

    /// <summary>
    /// Outside an array, a space before the quote does not make it open a string.
    /// </summary>
    private bool AtTransposition()
    {
        if (lexer.IsMatlab && !inArray && lexer.FirstCharacter == '\'')
        {
            lexer.IgnoreSpace();
        }

        return lexer.Current.Is("'") || lexer.Current.Is(".'");
    }

    // postfix = primary { suffix }
    private Syntax ParsePostfix()
    {
        Syntax value = ParsePrimary();
        bool isNamed = value is NameSyntax;
        int suffixes = 0;

        // [f (x)] has two elements.
        while (isNamed && !(inArray && lexer.Current.FollowsSpace))
        {
            // Each suffix makes the tree a level deeper, for the code that later walks it.
            if (suffixes > Limits.Nesting)
            {
                throw nesting.TooDeep();
            }

            Syntax? longer = TryParseSuffix(value);
            if (longer is null)
            {
                break;
            }

            value = longer;
            suffixes++;
        }

        return value;
    }

    // suffix = "(" arguments ")" | "{" arguments "}" | "." field
    // It follows only what begins with a name.
    private Syntax? TryParseSuffix(Syntax target)
    {
        if (lexer.Accept("("))
        {
            return new CallSyntax(target.Position, target, ParseArguments(")"));
        }

        if (lexer.Accept("{"))
        {
            return new CallSyntax(target.Position, target, ParseArguments("}"), HasBraces: true);
        }

        if (lexer.Accept("."))
        {
            return new FieldSyntax(target.Position, target, ParseField());
        }

        return null;
    }

    // field = name | "(" expression ")"
    private Syntax ParseField()
    {
        if (lexer.Current.Is("("))
        {
            return ParsePrimary();
        }

        NameSyntax field = lexer.ExpectName();
        return new TextSyntax(field.Position, field.Name);
    }

    // arguments = [ argument { "," argument } ]
    private List<Syntax> ParseArguments(string close)
    {
        List<Syntax> arguments = [];
        if (lexer.Accept(close))
        {
            return arguments;
        }

        do
        {
            arguments.Add(ParseArgument());
        } while (lexer.Accept(","));

        lexer.Expect(close);
        return arguments;
    }

    // argument = ":" | expression
    private Syntax ParseArgument()
    {
        // Octave lets a list of arguments go on in the next line.
        while (lexer.Current.Kind == TokenKind.LineEnd)
        {
            lexer.Next();
        }

        if (!lexer.Current.Is(":"))
        {
            return Parse();
        }

        SourcePosition position = lexer.Position;
        return new TextSyntax(position, lexer.Next().Text);
    }

    // primary = number | string | declaring name | "(" expression ")" | "[" rows "]",
    //           and in MATLAB also "{" rows "}" | "@" handle
    private Syntax ParsePrimary()
    {
        SourcePosition position = lexer.Position;
        switch (lexer.Current.Kind)
        {
            case TokenKind.Number:
                return ParseNumber(position);
            case TokenKind.Text:
                bool isDouble = lexer.FirstCharacter == '"';
                return new TextSyntax(position, lexer.Next().Text) { HasDoubleQuotes = isDouble };
            case TokenKind.Name:
                return ParseDeclaringName();
        }

        if (lexer.Accept("("))
        {
            Syntax inner = Parse();
            lexer.Expect(")");
            return inner;
        }

        if (lexer.Accept("["))
        {
            ArraySyntax array = new(position, ParseRows("]"), HasBraces: false);
            return lexer.IsMatlab ? StringObjects.Checked(array) : array;
        }

        if (lexer.IsMatlab && lexer.Accept("{"))
        {
            return new ArraySyntax(position, ParseRows("}"), HasBraces: true);
        }

        if (lexer.IsMatlab && lexer.Current.Is("@"))
        {
            int start = lexer.Next().Start;
            return ParseHandle(position) with { Text = lexer.TextSince(start) };
        }

        throw lexer.Unexpected("a number, a name or '('");
    }

    // number, which in MATLAB a touching "i" or "j" makes imaginary
    private Syntax ParseNumber(SourcePosition position)
    {
        double number = lexer.Next().Number;
        Token unit = lexer.Current;
        if (!lexer.IsMatlab || unit is not { IsName: true, FollowsSpace: false, Text: "i" or "j" })
        {
            return new NumberSyntax(position, number);
        }

        lexer.Next();
        return new ImaginarySyntax(position, number);
    }

    // declaring name = name [ "|" ( "e" | "x" | "p" ) ], the last part only in Dynare's language
    private NameSyntax ParseDeclaringName()
    {
        NameSyntax name = lexer.ExpectName();
        if (lexer.IsMatlab || !lexer.Current.Is("|"))
        {
            return name;
        }

        string? keyword = lexer.Peek().Text switch
        {
            "e" => "var",
            "x" => "varexo",
            "p" => "parameters",
            _ => null,
        };
        if (keyword is not null)
        {
            lexer.Expect("|");
            lexer.Next();
            inline.Add(keyword, name.Name, name.Position);
        }

        return name;
    }

    // rows = row { ( ";" | line end ) row }
    // row  = { expression | "," }
    private List<List<Syntax>> ParseRows(string close)
    {
        List<Syntax> row = [];
        List<List<Syntax>> rows = [row];
        while (!lexer.Accept(close))
        {
            if (lexer.Current.Is(";") || lexer.Current.Kind == TokenKind.LineEnd)
            {
                lexer.Next();
                row = [];
                rows.Add(row);
            }
            else if (!lexer.Accept(","))
            {
                row.Add(ParseExpression(isElement: true));
            }
        }

        return rows.FindAll(elements => elements.Count > 0);
    }

    // handle = name | "(" arguments ")" expression
    private HandleSyntax ParseHandle(SourcePosition position)
    {
        if (!lexer.Accept("("))
        {
            return new HandleSyntax(position, Parameters: null, lexer.ExpectName());
        }

        List<string> parameters = ParseArguments(")").ConvertAll(NameSyntax.NameOrTilde);
        return new HandleSyntax(position, parameters, ParseExpression(inArray));
    }
}
