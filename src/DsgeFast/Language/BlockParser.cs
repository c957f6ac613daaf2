namespace DsgeFast.Language;

/// <summary>Dynare's blocks: the statements that hold entries, up to an <c>end;</c>.</summary>
internal sealed class BlockParser(
    Lexer lexer,
    ExpressionParser expressions,
    OptionParser options,
    InlineDeclarations inline
)
{
    // block = keyword options ";" entries
    // The keyword decides what an entry is.
    public Statement Parse(string keyword)
    {
        SourcePosition position = lexer.ExpectName().Position;
        List<Option> given = options.ParseOptions();
        lexer.Expect(";");

        // These entries may read += or *=, and only perfect foresight has a use for them.
        bool isLearntLater = keyword == "endval" && given.Exists(Keywords.IsLearntLater);
        if (Keywords.EntryBlocks.Contains(keyword) && !isLearntLater)
        {
            List<BlockEntry> entries = ParseEntries(keyword, position, () => ParseEntry(keyword));
            return new Block(position, keyword, given, entries);
        }

        if (Keywords.EstimatedBlocks.Contains(keyword) || keyword == "homotopy_setup")
        {
            List<EstimatedEntry> estimated = ParseEntries(keyword, position, ParseEstimated);
            return new EstimatedBlock(position, keyword, given, estimated);
        }

        if (Keywords.PathBlocks.Contains(keyword))
        {
            Func<object> parseEntry = keyword == "shocks" ? ParseShock : ParsePath;
            List<object> entries = ParseEntries(keyword, position, parseEntry);
            List<ShockEntry> sizes = [.. entries.OfType<ShockEntry>()];
            List<PathEntry> paths = [.. entries.OfType<PathEntry>()];
            return new ShocksBlock(position, keyword, given, sizes, paths);
        }

        List<string> words = ParseEntries(keyword, position, ParseWords);
        return new Command(position, keyword, given, words);
    }

    // entries = { entry | ";" } "end" ";"
    private List<T> ParseEntries<T>(string keyword, SourcePosition start, Func<T> parseEntry)
    {
        List<T> entries = [];
        while (!AtEndOfBlock())
        {
            if (lexer.Current.Kind == TokenKind.End)
            {
                string message = $"Syntax error: this {keyword} block has no 'end;'.";
                throw new InputException(message, start);
            }

            if (!lexer.Accept(";"))
            {
                entries.Add(parseEntry());
            }
        }

        lexer.Next();
        lexer.Expect(";");
        return entries;
    }

    /// <summary>A variable may be named <c>end</c>.</summary>
    private bool AtEndOfBlock() => lexer.Current.IsWord("end") && !lexer.Peek().Is("=");

    // entry = tags ( "#" name "=" expression | expression [ "=" expression ] [ complement ] ) ";"
    // Only equations have tags. Only they and observation trends may have one side.
    private BlockEntry ParseEntry(string keyword)
    {
        bool isEquation = keyword is "model" or "model_replace";
        List<Option> tags = isEquation ? options.ParseTags() : [];
        DeclareTaggedVariables(tags);

        SourcePosition position = lexer.Position;
        int start = lexer.Current.Start;
        bool isLocal = lexer.Accept("#");
        Syntax left = isLocal ? lexer.ExpectName() : expressions.Parse();

        bool mayHaveOneSide = !isLocal && (isEquation || keyword == "observation_trends");
        Syntax? right = null;
        if (!mayHaveOneSide || lexer.Current.Is("="))
        {
            lexer.Expect("=");
            right = expressions.Parse();
        }

        if (isEquation && AtComplement())
        {
            tags.Add(new Option(lexer.Position, "mcp", Value: null));
            lexer.Next();
            lexer.TakeStatement();
        }
        else
        {
            lexer.Expect(";");
        }

        return new BlockEntry(position, left, right, tags, isLocal, lexer.TextSince(start));
    }

    // complement = ( "⟂" | "_|_" ) { token }
    // It is the newer spelling of the tag mcp. The scanner's complaint quotes the character.
    private bool AtComplement() =>
        (lexer.Current.Kind == TokenKind.Invalid && lexer.Current.Text.Contains('⟂'))
        || (lexer.Current.IsWord("_") && lexer.Peek().Is("|"));

    private void DeclareTaggedVariables(List<Option> tags)
    {
        foreach (Option tag in tags)
        {
            if (tag.Name == "endogenous" && tag.Value is not null)
            {
                inline.Add("var", tag.Value, tag.Position);
            }
        }
    }

    // shock = "corr" name "," name "=" expression ";"
    //       | "var" name [ "," name ] "=" expression ";"
    //       | "var" name ";" ( "stderr" expression ";" | schedule )
    private object ParseShock()
    {
        bool isCorrelation = lexer.AcceptWord("corr");
        if (!isCorrelation && !lexer.AcceptWord("var"))
        {
            throw lexer.Unexpected("'var', 'corr' or 'end'");
        }

        NameSyntax first = lexer.ExpectName();
        NameSyntax? second = null;
        if (isCorrelation || lexer.Current.Is(","))
        {
            second = ParseSecondName();
        }
        else if (lexer.Accept(";"))
        {
            return ParseSize(first);
        }

        lexer.Expect("=");
        ShockForm form = isCorrelation ? ShockForm.Correlation : ShockForm.Variance;
        return new ShockEntry(form, first, second, expressions.ParseTerminated());
    }

    private object ParseSize(NameSyntax shock)
    {
        if (lexer.AcceptWord("stderr"))
        {
            Syntax deviation = expressions.ParseTerminated();
            return new ShockEntry(ShockForm.Deviation, shock, Second: null, deviation);
        }

        return ParseSchedule(shock, wanted: "'stderr' or 'periods'");
    }

    // path = "var" name ";" schedule
    private PathEntry ParsePath()
    {
        if (!lexer.AcceptWord("var"))
        {
            throw lexer.Unexpected("'var' or 'end'");
        }

        NameSyntax name = lexer.ExpectName();
        lexer.Expect(";");
        return ParseSchedule(name, wanted: "'periods'");
    }

    // schedule = "periods" { token } ";" ( "values" | "add" | "multiply" ) { token } ";"
    private PathEntry ParseSchedule(NameSyntax name, string wanted)
    {
        if (!lexer.AcceptWord("periods"))
        {
            throw lexer.Unexpected(wanted);
        }

        List<Token> periods = lexer.TakeStatement();
        string verb = lexer.Current.Text.ToLowerInvariant();
        if (verb is not ("values" or "add" or "multiply"))
        {
            throw lexer.Unexpected("'values'");
        }

        lexer.Next();
        return new PathEntry(name, periods, verb, lexer.TakeStatement());
    }

    // estimated = ( name | "stderr" name | "corr" name "," name ) { "," [ expression ] } ";"
    private EstimatedEntry ParseEstimated()
    {
        ShockForm? form = TryParseShockForm();
        NameSyntax first = lexer.ExpectName();
        NameSyntax? second = form == ShockForm.Correlation ? ParseSecondName() : null;

        List<Syntax?> fields = [];
        while (lexer.Accept(","))
        {
            bool isEmpty = lexer.Current.Is(",") || lexer.Current.Is(";");
            fields.Add(isEmpty ? null : expressions.Parse());
        }

        lexer.Expect(";");
        return new EstimatedEntry(form, first, second, fields);
    }

    // "stderr" | "corr", where a name follows. Otherwise the word is a parameter's name.
    private ShockForm? TryParseShockForm()
    {
        if (!lexer.Peek().IsName)
        {
            return null;
        }

        if (lexer.AcceptWord("stderr"))
        {
            return ShockForm.Deviation;
        }

        return lexer.AcceptWord("corr") ? ShockForm.Correlation : null;
    }

    // "," name
    private NameSyntax ParseSecondName()
    {
        lexer.Expect(",");
        return lexer.ExpectName();
    }

    // words = { token } ";"
    // They are kept as one text, with a token on each line.
    private string ParseWords()
    {
        List<Token> tokens = lexer.TakeStatement();
        return string.Join('\n', tokens.Select(token => token.Text.Replace('\n', ' ')));
    }
}
