using DsgeFast.Language.Files;

namespace DsgeFast.Language;

/// <summary>
/// The statements of Dynare's own language, and the test of whether a line begins one. The
/// grammar's notation is explained at <see cref="FileParser"/>.
/// </summary>
internal sealed class DynareParser
{
    private readonly Lexer lexer;
    private readonly ExpressionParser expressions;
    private readonly InlineDeclarations inline;
    private readonly OptionParser options;
    private readonly BlockParser blocks;

    /// <summary>Those declared so far. An assignment to any other name is MATLAB's.</summary>
    private readonly HashSet<string> parameters = [];

    public DynareParser(Lexer lexer, ExpressionParser expressions, InlineDeclarations inline)
    {
        this.lexer = lexer;
        this.expressions = expressions;
        this.inline = inline;
        options = new OptionParser(lexer, expressions);
        blocks = new BlockParser(lexer, expressions, options, inline);
    }

    // dynare statement = assignment | declaration | block | command
    /// <summary>Null, with nothing taken, where the line is MATLAB's.</summary>
    public Statement? TryParse()
    {
        PriorSyntax.Refuse(lexer, IsParameter);
        if (!lexer.Current.IsName)
        {
            return null;
        }

        string name = lexer.Current.Text;
        Token next = lexer.Peek();
        if (next.Is("="))
        {
            return IsParameter(name) ? ParseAssignment() : null;
        }

        // Otherwise only MATLAB has fields and cells.
        if (next.Is(".") || next.Is("{"))
        {
            return null;
        }

        string keyword = name.ToLowerInvariant();
        if (Keywords.Declarations.Contains(keyword))
        {
            return ParseDeclaration(keyword);
        }

        if (Keywords.IsBlock(keyword))
        {
            return blocks.Parse(keyword);
        }

        return StartsCommand(keyword, next)
            ? WritingCommands.Translate(ParseCommand(keyword))
            : null;
    }

    private bool IsParameter(string name) => parameters.Contains(name) || inline.HasParameter(name);

    /// <summary>People also use <c>periods</c> and <c>data</c> as MATLAB variables.</summary>
    private bool StartsCommand(string keyword, Token next) =>
        keyword switch
        {
            "periods" => next.Kind == TokenKind.Number,
            "data" => OpensNamedOption(next),
            _ => Keywords.IsCommand(keyword),
        };

    // "(" name "="
    private bool OpensNamedOption(Token open)
    {
        Token name = lexer.PeekAfter(open);
        return open.Is("(") && name.IsName && lexer.PeekAfter(name).Is("=");
    }

    // assignment = parameter "=" expression ";"
    private ParameterAssignment ParseAssignment()
    {
        NameSyntax parameter = lexer.ExpectName();
        lexer.Expect("=");
        Syntax value = expressions.ParseTerminated();
        return new ParameterAssignment(parameter.Position, parameter.Name, value);
    }

    // declaration = keyword options { declared name | "," } ";"
    private Declaration ParseDeclaration(string keyword)
    {
        SourcePosition position = lexer.ExpectName().Position;
        Declaration declaration = new(position, keyword, options.ParseOptions(), Names: []);
        while (!lexer.Accept(";"))
        {
            if (!lexer.Accept(","))
            {
                declaration.Names.Add(ParseDeclaredName());
            }
        }

        if (MakesParameters(declaration))
        {
            parameters.UnionWith(declaration.Names.Select(declared => declared.Name));
        }

        return declaration;
    }

    private static bool MakesParameters(Declaration declaration) =>
        declaration.Keyword switch
        {
            "parameters" => true,
            "change_type" => declaration.Options.Exists(option => option.Name == "parameters"),
            _ => false,
        };

    // declared name = name [ tex ] options
    private DeclaredName ParseDeclaredName()
    {
        if (!lexer.Current.IsName)
        {
            throw lexer.Unexpected("a name or ';'");
        }

        NameSyntax name = lexer.ExpectName();
        string? texName = lexer.Current.Kind == TokenKind.Tex ? lexer.Next().Text : null;

        // Its other options sort names into partitions, for reports.
        Option? longName = options.ParseOptions().FindLast(option => option.Name == "long_name");
        return new DeclaredName(name.Position, name.Name, longName?.Value, texName);
    }

    // command = keyword options { name | "," } ";" | "periods" number ";"
    private Command ParseCommand(string keyword)
    {
        SourcePosition position = lexer.ExpectName().Position;

        if (keyword == "periods")
        {
            Option count = new(lexer.Position, keyword, lexer.Next().Text);
            lexer.Expect(";");
            return new Command(position, keyword, [count], Arguments: []);
        }

        // A parenthesis after planner_objective opens its expression.
        List<Option> given = keyword == "planner_objective" ? [] : options.ParseOptions();

        bool endsWithLine = !lexer.Current.Is(";") && lexer.Position.Line != position.Line;
        if (endsWithLine && NeedsNoSemicolon(keyword))
        {
            return new Command(position, keyword, given, Arguments: []);
        }

        return new Command(position, keyword, given, ParseArguments(keyword));
    }

    /// <summary>A command that lacks its semicolon must not swallow the next statement.</summary>
    private List<string> ParseArguments(string keyword)
    {
        if (TakesOtherTokens(keyword))
        {
            lexer.TakeStatement();
            return [];
        }

        List<string> names = [];
        while (Keywords.ListsNames(keyword) && ContinuesList(lexer.Current))
        {
            Token token = lexer.Next();
            if (token.IsName)
            {
                names.Add(token.Text);
            }
        }

        lexer.Expect(";");
        return names;
    }

    /// <summary>These take an expression, files or numbers, which nothing here reads.</summary>
    private static bool TakesOtherTokens(string keyword) =>
        keyword is "planner_objective" or "model_comparison" or "dsample"
        || keyword.StartsWith("bvar_", StringComparison.Ordinal);

    /// <summary>A colon stands for all variables.</summary>
    private bool ContinuesList(Token token)
    {
        Token next = lexer.PeekAfter(token);
        bool startsStatement = next.Is("=") || next.Is("(");
        return token.IsName ? !startsStatement : token.Is(",") || token.Is(":");
    }

    /// <summary>Several of these are MATLAB functions. But <c>rplot</c> takes a list.</summary>
    private static bool NeedsNoSemicolon(string keyword) =>
        keyword == "resid" || (Keywords.Reports.Contains(keyword) && keyword != "rplot");
}
