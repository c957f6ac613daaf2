using DsgeFast.Language;
using DsgeFast.Modeling.Building;

namespace DsgeFast.Facade;

/// <summary>Finds the commands whose results nothing can read, which spares their work.</summary>
internal static class UnreadCommands
{
    /// <summary>The commands that read results, or a file that an earlier command may write.</summary>
    private static readonly HashSet<string> Readers = Keywords.Words(
        "dynasave dynatype smoother2histval histval_file prior_function posterior_function"
    );

    /// <summary>
    /// Those with no reader before the next of some ends. One inside a condition or a loop is never
    /// among them.
    /// </summary>
    public static HashSet<Command> Of(ModelFile file, string[] ends)
    {
        HashSet<Command> unread = new(ReferenceEqualityComparer.Instance);
        if (NamesResults(file))
        {
            return unread;
        }

        bool hasLaterReader = false;
        foreach (Statement statement in Enumerable.Reverse(file.Statements))
        {
            if (statement is Command command && !hasLaterReader)
            {
                unread.Add(command);
            }

            bool isEnd = statement is Command end && ends.Contains(end.Keyword);
            hasLaterReader = !isEnd && (hasLaterReader || MayRunCode(statement));
        }

        return unread;
    }

    /// <summary>Any expression may hold these names, those of <c>shocks</c> and its like too.</summary>
    private static bool NamesResults(ModelFile file) =>
        file.ExpandedText.Contains("oo_", StringComparison.Ordinal)
        || file.ExpandedText.Contains("bayestopt_", StringComparison.Ordinal)
        || NamesResponse(file);

    /// <summary>Whether the text has a word such as <c>y_e</c>, of a variable and a shock.</summary>
    private static bool NamesResponse(ModelFile file)
    {
        string text = file.ExpandedText;
        int start = 0;
        for (int end = 0; end < text.Length; end++)
        {
            if (char.IsLetterOrDigit(text[end]) || text[end] == '_')
            {
                continue;
            }

            if (text.AsSpan(start..end).Contains('_') && IsResponse(text[start..end], file))
            {
                return true;
            }

            start = end + 1;
        }

        return false;
    }

    private static bool IsResponse(string word, ModelFile file) =>
        file.Symbols.Find(word) is null
        && file.Symbols.Shocks.Exists(shock =>
            word.EndsWith($"_{shock.Name}", StringComparison.Ordinal)
            && file.Symbols.Find(word[..^(shock.Name.Length + 1)]) is { Kind: SymbolKind.Variable }
        );

    private static bool MayRunCode(Statement statement) =>
        statement switch
        {
            Command command => Readers.Contains(command.Keyword),
            Declaration or Block or ShocksBlock or EstimatedBlock => false,

            // MATLAB code, or a parameter's value.
            _ => true,
        };
}
