using DsgeFast.Foundation;

namespace DsgeFast.Language;

/// <summary>
/// A line of a model file that is not Dynare's is MATLAB's, so a slip of the pen changes its
/// language. This finds the lines that were probably meant for Dynare.
/// </summary>
internal sealed class Misspellings(SourceText source)
{
    /// <summary>A shorter common beginning says nothing.</summary>
    private const int ShortestStem = 6;

    /// <summary>Each costs a comparison with every parameter.</summary>
    private const int MostUnusedNames = 200;

    /// <summary>Functions of MATLAB's and Dynare's whose names are close to a keyword.</summary>
    private static readonly HashSet<string> RealFunctions = Keywords.Words(
        """
        bar date discretionary_policy_1 example ezplot forcst fplot gplot histvalf initvalf mhsample
        mode osr1 pareto plot ppplot qqplot resample residue resize rgbplot simult simult_ steady_
        symvar tar triplot var_forecast ver
        """
    );

    private readonly HashSet<string> parameters = [];
    private readonly HashSet<string> otherNames = [];
    private int unusedNames;

    /// <summary>After a change of the path, a name may be a script that we cannot see yet.</summary>
    private bool hasOtherFolders;

    private static IEnumerable<string> AllKeywords =>
        Keywords
            .Actions.Concat(Keywords.Declarations)
            .Concat(Keywords.EntryBlocks)
            .Concat(["shocks", "verbatim"])
            .Concat(Keywords.EstimatedBlocks)
            .Concat(Keywords.Analyses)
            .Concat(Keywords.OtherBlocks)
            .Concat(Keywords.Reports);

    /// <summary>The words of the file, less the names where they are assigned to.</summary>
    private HashSet<string> UsedNames => field ??= FindUsedNames(source.Text);

    /// <summary>"did you mean 'x'?" for a keyword that is near or begins alike, or nothing.</summary>
    public static string SuggestKeyword(string name)
    {
        if (RealFunctions.Contains(name))
        {
            return "";
        }

        string? keyword = Spelling.Nearest(name, AllKeywords) ?? AllKeywords.MaxBy(StemLength);
        bool isAlike = Spelling.Nearest(name, [keyword ?? ""]) is not null || HasLongStem();
        return isAlike && keyword != name ? $"did you mean '{keyword}'?" : "";

        // The whole of the name, but for an ending, must begin the keyword, or the reverse.
        bool HasLongStem()
        {
            const int LongestEnding = 2;
            int stem = StemLength(keyword ?? "");
            int shorter = Math.Min(name.Length, keyword?.Length ?? 0);
            return stem >= ShortestStem && stem >= shorter - LongestEnding;
        }

        int StemLength(string word) => name.AsSpan().CommonPrefixLength(word);
    }

    public void Note(Statement statement)
    {
        if (statement is Declaration declaration)
        {
            HashSet<string> names = declaration.Keyword == "parameters" ? parameters : otherNames;
            names.UnionWith(declaration.Names.Select(declared => declared.Name));
        }
    }

    /// <summary>
    /// Refuses a mistyped keyword, and gives back an assignment with any suspicion of it.
    /// </summary>
    public MatlabAction Examine(MatlabAction action, bool isVerbatim)
    {
        if (action.Targets is [])
        {
            RefuseMistypedKeyword(action);
            return action;
        }

        otherNames.UnionWith(action.Targets.OfType<NameSyntax>().Select(name => name.Name));
        if (isVerbatim || action.Targets is not [NameSyntax target])
        {
            return action;
        }

        return action with
        {
            Suspicion = SuspicionOf(target.Name),
        };
    }

    private static HashSet<string> FindUsedNames(string text)
    {
        HashSet<string> used = [];
        Scanner scanner = new(text, isMatlab: true);
        Token token = scanner.Scan(0, followsValue: false);
        while (token.Kind != TokenKind.End)
        {
            Token next = scanner.Scan(token.End, token.EndsValue);
            if (token.Kind == TokenKind.Text || (token.IsName && !next.Is("=")))
            {
                used.Add(token.Text);
            }

            token = next;
        }

        return used;
    }

    private static bool HasFileBeside(string name, SourcePosition position)
    {
        string folder = Path.GetDirectoryName(position.File) ?? "";
        return TextFile.Exists(TextFile.ResolveIn(folder, name + ".m"));
    }

    /// <summary>Names of one family, such as rho_a and rho_b, are no slips for each other.</summary>
    private static bool IsSlipFor(string name, string parameter)
    {
        const int ShortestName = 4;
        string lower = name.ToLowerInvariant().Replace("_", "");
        string other = parameter.ToLowerInvariant().Replace("_", "");
        if (lower == other)
        {
            return true;
        }

        bool isLongEnough = Math.Max(lower.Length, other.Length) >= ShortestName;
        bool hasSameLetters = lower.Order().Distinct().SequenceEqual(other.Order().Distinct());
        bool hasSameEnd = lower is [.., var last] && other.EndsWith(last);
        bool hasSameDigits = lower.Where(char.IsDigit).SequenceEqual(other.Where(char.IsDigit));
        bool isAlike = hasSameLetters || (hasSameEnd && lower.Length > ShortestName);
        return hasSameDigits
            && (isLongEnough || hasSameLetters)
            && isAlike
            && Spelling.Distance(lower, other) == 1;
    }

    private void RefuseMistypedKeyword(MatlabAction action)
    {
        string name = action.Value switch
        {
            // Without a semicolon, a lone name may be a variable that is to be shown.
            NameSyntax alone when !action.IsShown => alone.Name,
            CallSyntax { Target: NameSyntax called } when !action.IsShown => called.Name,
            UnsupportedSyntax { FirstName: { } first } => first,
            _ => "",
        };
        hasOtherFolders |= action.Text.StartsWith("addpath", StringComparison.Ordinal);
        hasOtherFolders |= name == "cd";
        bool isKnown =
            RealFunctions.Contains(name) || parameters.Contains(name) || otherNames.Contains(name);
        if (isKnown || (hasOtherFolders && action.Value is not UnsupportedSyntax))
        {
            return;
        }

        bool isKeyword = AllKeywords.Contains(name.ToLowerInvariant());
        string? keyword = isKeyword ? null : Spelling.Nearest(name, AllKeywords);
        if (keyword is null || HasFileBeside(name, action.Position) || DefinesFunction(name))
        {
            return;
        }

        string message =
            $"'{name}' is not a statement of Dynare's, and there is no file {name}.m. "
            + $"Did you mean '{keyword}'?";
        throw new InputException(message, action.Position);
    }

    private bool DefinesFunction(string name) =>
        source.Text.Split('\n').Any(line => line.Contains("function ") && line.Contains(name));

    private string? SuspicionOf(string name)
    {
        if (parameters.Contains(name))
        {
            bool isPassedOn = source.Text.Contains($"set_param_value('{name}'");
            return isPassedOn
                ? null
                : $"This line begins as MATLAB, so it sets a variable '{name}' and, as in Dynare, "
                    + "not the parameter. Give the assignment a line of its own.";
        }

        if (parameters.Count == 0 || UsedNames.Contains(name) || unusedNames > MostUnusedNames)
        {
            return null;
        }

        unusedNames++;
        return parameters.FirstOrDefault(parameter => IsSlipFor(name, parameter)) is { } meant
            ? $"'{name}' is not a parameter, and the file never uses it. Did you mean '{meant}'?"
            : null;
    }
}
