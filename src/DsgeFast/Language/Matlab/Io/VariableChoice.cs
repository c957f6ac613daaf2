using System.IO.Enumeration;
using System.Text.RegularExpressions;
using DsgeFast.Language.Files;

namespace DsgeFast.Language.Matlab.Io;

/// <summary>The words after <c>save</c> or <c>load</c>: a file, switches and variables.</summary>
internal sealed class VariableChoice
{
    /// <summary>The file that both use where none is named.</summary>
    private const string UsualFile = "matlab.mat";

    private readonly List<string> expressions = [];

    public VariableChoice(IEnumerable<string> words)
    {
        List<string> plain = [];
        string previous = "";
        foreach (string word in words)
        {
            if (word.StartsWith('-'))
            {
                Switches.Add(word.ToLowerInvariant());
            }
            else if (previous == "-struct")
            {
                Structure = word;
            }
            else
            {
                bool isExpression = plain.Count > 0 && Switches.Contains("-regexp");
                (isExpression ? expressions : plain).Add(word);
            }

            previous = word;
        }

        File = plain.FirstOrDefault(UsualFile);
        Names = [.. plain.Skip(1)];
    }

    public string File { get; }

    /// <summary>In lower case, with their dashes.</summary>
    public HashSet<string> Switches { get; } = [];

    /// <summary>The variable after <c>-struct</c>, whose fields are saved.</summary>
    public string? Structure { get; }

    /// <summary>As written, so perhaps with wildcards.</summary>
    public string[] Names { get; }

    /// <summary>Whether each chosen variable is named in full.</summary>
    public bool IsExplicit =>
        Names.Length > 0 && expressions.Count == 0 && !Names.Any(FilePattern.HasWildcard);

    public void RequireSwitchesAmong(IEnumerable<string> known)
    {
        if (Switches.Except(known).FirstOrDefault() is { } other)
        {
            throw new MatlabException($"the option {other} is not supported");
        }
    }

    /// <summary>
    /// The chosen names, in the order asked for and else sorted. One that is named in full is
    /// among them even if it is not available.
    /// </summary>
    public List<string> Among(IEnumerable<string> available)
    {
        List<string> sorted = [.. available.Distinct().Order(StringComparer.Ordinal)];
        if (Names.Length == 0 && expressions.Count == 0)
        {
            return sorted;
        }

        IEnumerable<string> byName = Names.SelectMany(name => Matching(name, sorted));
        return [.. byName.Union(sorted.Where(MatchesAnExpression))];
    }

    private static IEnumerable<string> Matching(string pattern, List<string> names) =>
        FilePattern.HasWildcard(pattern)
            ? names.Where(name => FileSystemName.MatchesSimpleExpression(pattern, name, false))
            : [pattern];

    private bool MatchesAnExpression(string name) =>
        expressions.Exists(expression => IsMatch(name, expression));

    /// <summary>Without backtracking, so that no expression takes exponential time.</summary>
    private static bool IsMatch(string name, string expression)
    {
        try
        {
            return Regex.IsMatch(name, expression, RegexOptions.NonBacktracking);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new MatlabException($"the expression '{expression}' is not supported");
        }
    }
}
