using DsgeFast.Foundation;
using DsgeFast.Language;
using DsgeFast.Modeling.Building.Equations;

namespace DsgeFast.Modeling.Building;

/// <summary>
/// The declarations of a whole file. Like Dynare's, they hold wherever in the file they stand.
/// </summary>
internal sealed class SymbolTable
{
    private readonly Dictionary<string, DeclaredSymbol> byName = [];
    private readonly List<DeclaredSymbol> trends = [];

    public SymbolTable(List<Declaration> declarations, List<InputWarning> warnings)
    {
        declarations.ForEach(StatementOptions.Check);
        DeclareAll(declarations, warnings);
        foreach (NameSyntax name in NamesListedBy("predetermined_variables", declarations))
        {
            Predetermined.Add(Require(name, SymbolKind.Variable).Index);
        }

        Observed = [.. NamesListedBy("varobs", declarations).DistinctBy(name => name.Name)];
    }

    public List<DeclaredSymbol> Variables { get; } = [];

    /// <summary>The deterministic ones come last, as they do not enter <c>M_.Sigma_e</c>.</summary>
    public List<DeclaredSymbol> Shocks { get; } = [];

    public List<DeclaredSymbol> Parameters { get; } = [];

    /// <summary>The functions that <c>external_function</c> lets equations call.</summary>
    public required ExternalFunctions Functions { get; init; }

    /// <summary>The indices of the <c>predetermined_variables</c>.</summary>
    public HashSet<int> Predetermined { get; } = [];

    /// <summary>The names of <c>varobs</c>, each once.</summary>
    public List<NameSyntax> Observed { get; }

    public DeclaredSymbol? Find(string name) => byName.GetValueOrDefault(name);

    public DeclaredSymbol? FindParameter(string name) =>
        Find(name) is { Kind: SymbolKind.Parameter } parameter ? parameter : null;

    /// <summary>The x of <c>LOG_x</c>.</summary>
    public DeclaredSymbol? FindByLogarithm(string name) =>
        Variables.Find(variable => variable.NameOfLogarithm == name);

    /// <exception cref="InputException">The name is not declared.</exception>
    public DeclaredSymbol Require(NameSyntax name)
    {
        if (Find(name.Name) is not { } symbol)
        {
            throw NotDeclared(name, byName.Keys);
        }

        return symbol;
    }

    /// <exception cref="InputException">
    /// The name is not declared, or is of another kind.
    /// </exception>
    public DeclaredSymbol Require(NameSyntax name, SymbolKind kind)
    {
        DeclaredSymbol symbol = Require(name);
        if (symbol.Kind != kind)
        {
            string message =
                $"'{name.Name}' is a {Describe(symbol.Kind)}, "
                + $"but a {Describe(kind)} is needed here.";
            throw new InputException(message, name.Position);
        }

        return symbol;
    }

    private void DeclareAll(List<Declaration> declarations, List<InputWarning> warnings)
    {
        Dictionary<string, string> changedKeywords = ChangedKeywords(declarations);
        HashSet<string> removed = [.. NamesListedBy("var_remove", declarations).Select(NameOf)];
        IEnumerable<(Declaration Declaration, DeclaredName Name)> all = declarations
            .Where(declaration => KindOf(declaration.Keyword) is not null)
            .SelectMany(declaration => declaration.Names.Select(name => (declaration, name)));
        RequireDeclared(declarations, [.. all.Select(each => each.Name.Name)]);

        IEnumerable<(Declaration, DeclaredName)> deterministicShocksLast = all.Where(each =>
                !removed.Contains(each.Name.Name)
            )
            .OrderBy(each => KeywordOf(each.Declaration, each.Name) == "varexo_det");
        foreach ((Declaration declaration, DeclaredName name) in deterministicShocksLast)
        {
            Declare(name, KeywordOf(declaration, name), declaration.Options, warnings);
        }

        string KeywordOf(Declaration declaration, DeclaredName name) =>
            changedKeywords.GetValueOrDefault(name.Name, declaration.Keyword);

        static string NameOf(NameSyntax name) => name.Name;
    }

    /// <summary>For each name of a <c>change_type(keyword)</c> statement, that keyword.</summary>
    private static Dictionary<string, string> ChangedKeywords(List<Declaration> declarations)
    {
        Dictionary<string, string> keywords = [];
        foreach (Declaration change in declarations.Where(each => each.Keyword == "change_type"))
        {
            if (change.Options is not [Option keyword])
            {
                const string Message = "change_type needs one type, as in change_type(var).";
                throw new InputException(Message, change.Position);
            }

            change.Names.ForEach(name => keywords[name.Name] = keyword.Name);
        }

        return keywords;
    }

    /// <summary>A misspelt name would leave the intended one as it was.</summary>
    private static void RequireDeclared(List<Declaration> declarations, HashSet<string> declared)
    {
        IEnumerable<NameSyntax> listed = NamesListedBy("change_type", declarations)
            .Concat(NamesListedBy("var_remove", declarations));
        if (listed.FirstOrDefault(name => !declared.Contains(name.Name)) is { } stranger)
        {
            throw NotDeclared(stranger, declared);
        }
    }

    private static InputException NotDeclared(NameSyntax name, IEnumerable<string> declared) =>
        new(
            $"'{name.Name}' is not declared.{Spelling.Suggest(name.Name, declared)}",
            name.Position
        );

    private void Declare(
        DeclaredName name,
        string keyword,
        List<Option> options,
        List<InputWarning> warnings
    )
    {
        if (KindOf(keyword) is not { } kind)
        {
            string message = $"change_type cannot make '{name.Name}' a '{keyword}'.";
            throw new InputException(message, name.Position);
        }

        if (Find(name.Name) is { } earlier)
        {
            CheckSameKind(earlier, name, kind);
            CheckSameManner(earlier, name, keyword, options);
            warnings.Add(new InputWarning($"'{name.Name}' is declared twice.", name.Position));
            return;
        }

        List<DeclaredSymbol> ofItsKind = AllOf(kind);
        if (kind != SymbolKind.Parameter && ofItsKind.Count >= Limits.Variables)
        {
            string what = $"The number of {Describe(kind)}s";
            throw Limits.Exceeded(what, Limits.Variables, name.Position);
        }

        Symbol symbol = new(name.Name, name.Position, name.LongName) { TexName = name.TexName };
        DeclaredSymbol declared = new(kind, ofItsKind.Count, symbol, keyword, options);
        ofItsKind.Add(declared);
        byName[name.Name] = declared;
    }

    private static void CheckSameKind(DeclaredSymbol earlier, DeclaredName name, SymbolKind kind)
    {
        if (earlier.Kind != kind)
        {
            string message =
                $"'{name.Name}' is declared as a {Describe(kind)} here "
                + $"and as a {Describe(earlier.Kind)} on line {earlier.Position.Line}. "
                + "Is a ';' missing?";
            throw new InputException(message, name.Position);
        }
    }

    /// <summary>The first declaration holds, so the second must add nothing to it.</summary>
    private static void CheckSameManner(
        DeclaredSymbol earlier,
        DeclaredName name,
        string keyword,
        List<Option> options
    )
    {
        bool addsOptions = options.Count > 0 && options != earlier.Options;
        if (keyword != earlier.Keyword || addsOptions)
        {
            string message =
                $"'{name.Name}' is declared on line {earlier.Position.Line} already, "
                + "and in another way.";
            throw new InputException(message, name.Position);
        }
    }

    private static IEnumerable<NameSyntax> NamesListedBy(
        string keyword,
        List<Declaration> declarations
    ) =>
        declarations
            .Where(declaration => declaration.Keyword == keyword)
            .SelectMany(declaration => declaration.Names)
            .Select(name => new NameSyntax(name.Position, name.Name));

    private List<DeclaredSymbol> AllOf(SymbolKind kind) =>
        kind switch
        {
            SymbolKind.Variable => Variables,
            SymbolKind.Shock => Shocks,
            SymbolKind.Parameter => Parameters,
            _ => trends,
        };

    /// <summary>Null for a keyword that only lists names, such as <c>varobs</c>.</summary>
    private static SymbolKind? KindOf(string keyword) =>
        keyword switch
        {
            "var" => SymbolKind.Variable,
            "varexo" or "varexo_det" => SymbolKind.Shock,
            "parameters" => SymbolKind.Parameter,
            "trend_var" or "log_trend_var" => SymbolKind.Trend,
            _ => null,
        };

    private static string Describe(SymbolKind kind) =>
        kind switch
        {
            SymbolKind.Variable => "variable",
            SymbolKind.Shock => "shock",
            SymbolKind.Parameter => "parameter",
            _ => "trend variable",
        };
}
