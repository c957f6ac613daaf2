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
        sbvar_global_identification_check symvar tar triplot var_forecast ver
        """
    );

    private readonly HashSet<string> parameters = [];
    private readonly HashSet<string> otherNames = [];
    private int unusedNames;

    /// <summary>
    /// After a change of the path, a name may be a script that we cannot see yet.
    /// </summary>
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

    private Vocabulary Words => field ??= ReadWords(source.Text);

    /// <summary>" (did you mean 'x'?)" for a keyword near the name, or nothing.</summary>
    public static string SuggestKeyword(string name) =>
        KeywordLike(name) is { } keyword ? $" (did you mean '{keyword}'?)" : "";

    public void Note(Statement statement)
    {
        if (statement is Declaration declaration)
        {
            HashSet<string> names = declaration.Keyword == "parameters" ? parameters : otherNames;
            names.UnionWith(declaration.Names.Select(declared => declared.Name));
        }
    }

    public void NoteVariable(string name) => otherNames.Add(name);

    /// <summary>
    /// Refuses a mistyped keyword, and gives back an assignment with any suspicion of it.
    /// </summary>
    public MatlabAction Examine(MatlabAction action, bool isVerbatim)
    {
        if (action.Targets is [])
        {
            RefuseSplitKeyword(action);
            RefuseMistypedKeyword(action);
            return action;
        }

        otherNames.UnionWith(action.Targets.Select(SyntaxParts.RootName).OfType<string>());
        if (isVerbatim || action.Targets is not [NameSyntax target])
        {
            return action;
        }

        return action with
        {
            Suspicion = SuspicionOf(target.Name),
        };
    }

    /// <summary>A keyword that is a slip or two away, or that begins alike.</summary>
    private static string? KeywordLike(string name)
    {
        if (RealFunctions.Contains(name) || AllKeywords.Contains(name))
        {
            return null;
        }

        return Spelling.Nearest(name, AllKeywords)
            ?? AllKeywords.Where(BeginsAlike).MinBy(word => Spelling.Distance(name, word));

        // All of the shorter word, but for an ending, must begin the other.
        bool BeginsAlike(string word)
        {
            const int LongestEnding = 2;
            int stem = name.AsSpan().CommonPrefixLength(word);
            int shorter = Math.Min(name.Length, word.Length);
            return stem >= ShortestStem && stem >= shorter - LongestEnding;
        }
    }

    /// <summary>As in <c>stoch simul</c> or <c>stoch-simul</c>.</summary>
    private static void RefuseSplitKeyword(MatlabAction action)
    {
        string words = action.Text.Split('(')[0].TrimEnd();
        string joined = words.Replace(' ', '_').Replace('-', '_');
        if (joined != words && AllKeywords.Contains(joined))
        {
            string message = $"'{words}' is not a statement of Dynare's. Did you mean '{joined}'?";
            throw new InputException(message, action.Position);
        }
    }

    private static Vocabulary ReadWords(string text)
    {
        Vocabulary words = new(Assigned: [], Used: []);
        Scanner scanner = new(text, isMatlab: true);
        Token token = scanner.Scan(0, followsValue: false);
        while (token.Kind != TokenKind.End)
        {
            Token next = scanner.Scan(token.End, token.EndsValue);
            if (token.Kind is TokenKind.Text or TokenKind.Name)
            {
                (next.Is("=") ? words.Assigned : words.Used).Add(token.Text);
            }

            token = next;
        }

        return words;
    }

    /// <summary>"rho" of rho_a, rho1 and rhoA.</summary>
    private static string FirstWord(string name)
    {
        return string.Concat(name.TakeWhile(IsInWord)).ToLowerInvariant();

        bool IsInWord(char letter, int place) =>
            char.IsLetter(letter)
            && !(place > 0 && char.IsUpper(letter) && char.IsLower(name[place - 1]));
    }

    private static bool HasFileBeside(string name, SourcePosition position)
    {
        string folder = Path.GetDirectoryName(position.File) ?? "";
        return TextFile.Exists(TextFile.ResolveIn(folder, name + ".m"));
    }

    /// <summary>
    /// Names of one family, such as rho_a and rho_b, differ by a letter too. So one letter counts
    /// only within a long first word, or where the parameter is never given a value.
    /// </summary>
    private bool IsSlipFor(string name, string parameter)
    {
        const int ShortestWord = 5;
        string given = name.ToLowerInvariant();
        string meant = parameter.ToLowerInvariant();
        if (given.Replace("_", "") == meant.Replace("_", ""))
        {
            return true;
        }

        if (Math.Abs(given.Length - meant.Length) > 1 || Spelling.Distance(given, meant) != 1)
        {
            return false;
        }

        bool hasSameLetters = given.ToHashSet().SetEquals(meant);
        string word = FirstWord(name);
        string meantWord = FirstWord(parameter);
        bool isInLongWord =
            word != meantWord
            && given[0] == meant[0]
            && Math.Max(word.Length, meantWord.Length) >= ShortestWord
            && !given.Any(char.IsDigit);
        bool isShuffled = hasSameLetters && word != meantWord;
        return isShuffled || isInLongWord || !Words.Assigned.Contains(parameter);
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

        // A line that is not even MATLAB needs less likeness.
        bool isUnread = action.Value is UnsupportedSyntax;
        string? keyword = isUnread ? KeywordLike(name) : Spelling.Nearest(name, AllKeywords);
        bool isKeyword = AllKeywords.Contains(name.ToLowerInvariant());
        if (keyword is null || isKeyword || IsUsersCode(name, action.Position))
        {
            return;
        }

        string message =
            $"'{name}' is not a statement of Dynare's, and there is no file {name}.m. "
            + $"Did you mean '{keyword}'?";
        throw new InputException(message, action.Position);
    }

    /// <summary>The line may be in an included file, and the script beside the main one.</summary>
    private bool IsUsersCode(string name, SourcePosition position)
    {
        SourcePosition[] files =
        [
            position,
            source.PositionAt(0),
            source.PositionAt(source.Text.Length - 1),
        ];
        return Array.Exists(files, file => HasFileBeside(name, file))
            || source
                .Text.Split('\n')
                .Any(line => line.Contains("function ") && line.Contains(name));
    }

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

        if (parameters.Count == 0 || Words.Used.Contains(name) || unusedNames > MostUnusedNames)
        {
            return null;
        }

        unusedNames++;
        return parameters.FirstOrDefault(parameter => IsSlipFor(name, parameter)) is { } meant
            ? $"'{name}' is not a parameter, and the file never uses it. Did you mean '{meant}'?"
            : null;
    }

    /// <summary>The names and strings of a file: those before a "=", and the others.</summary>
    private sealed record Vocabulary(HashSet<string> Assigned, HashSet<string> Used);
}
