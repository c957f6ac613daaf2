using System.Text;
using System.Text.RegularExpressions;

namespace DsgeFast.Language.Matlab.Functions;

/// <summary>A regular expression of MATLAB's, run by .NET's engine.</summary>
internal sealed class Pattern
{
    /// <summary>Some patterns take exponential time.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly Regex regex;

    public Pattern(string pattern, bool ignoresCase)
    {
        RegexOptions options = RegexOptions.Singleline | RegexOptions.CultureInvariant;
        options |= ignoresCase ? RegexOptions.IgnoreCase : RegexOptions.None;
        try
        {
            regex = new Regex(Translated(pattern), options, Patience);
        }
        catch (ArgumentException)
        {
            throw new MatlabException($"the pattern {Excerpt.Quoted(pattern)} is not supported");
        }
    }

    /// <summary>The name of each token in order; empty where it has none.</summary>
    public List<string> TokenNames { get; } = [];

    /// <summary>MATLAB then counts only the outer ones, and Octave all.</summary>
    public bool HasNestedTokens { get; private set; }

    /// <summary>
    /// Whether a <c>|</c> stands outside the tokens. MATLAB then numbers those of each side anew.
    /// </summary>
    public bool HasAlternatives { get; private set; }

    /// <summary>As in MATLAB, an empty match is none.</summary>
    public Match[] Matches(string text)
    {
        try
        {
            return [.. regex.Matches(text).Where(match => match.Length > 0)];
        }
        catch (RegexMatchTimeoutException)
        {
            throw new MatlabException("the search for a pattern takes too long");
        }
    }

    /// <summary>Tokens lose their names, since .NET would number the named ones last.</summary>
    private string Translated(string pattern)
    {
        const string Pieces = @"\\.|\[\^?\]?(\\.|[^\]])*\]|\(\?<(?<name>\w+)>|\(\??|.";
        StringBuilder translated = new();
        Stack<bool> openGroups = [];
        foreach (Match piece in Regex.Matches(pattern, Pieces, RegexOptions.Singleline, Patience))
        {
            bool isToken = piece.Value == "(" || piece.Groups["name"].Success;
            if (isToken)
            {
                HasNestedTokens |= openGroups.Contains(true);
                TokenNames.Add(piece.Groups["name"].Value);
            }

            HasAlternatives |= piece.Value == "|" && !openGroups.Contains(true);
            if (piece.Value is ['(', ..])
            {
                openGroups.Push(isToken);
            }
            else if (piece.Value == ")")
            {
                openGroups.TryPop(out _);
            }

            translated.Append(isToken ? "(" : Translated(piece));
        }

        return translated.ToString();
    }

    private static string Translated(Match piece) =>
        piece.Value switch
        {
            @"\<" => @"\b(?=\w)",
            @"\>" => @"\b(?<=\w)",
            @"\_" => "_",
            @"\b" => @"[\b]",
            ['[', '[', ':', ..] => throw new ArgumentException("Named classes are not supported."),
            var other => other,
        };
}
