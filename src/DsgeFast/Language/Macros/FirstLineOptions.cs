using System.Text.RegularExpressions;

namespace DsgeFast.Language.Macros;

/// <summary>
/// The options of Dynare's command line that a file may give in its first line, as in
/// <c>// --+ options: -DN=4 nograph +--</c>.
/// </summary>
internal sealed class FirstLineOptions
{
    /// <summary>They choose what the preprocessor writes, checks and says, or how it is run.</summary>
    private const string Harmless = """
        noclearall onlyclearglobals debug notmpterms savemacro onlymacro linemacro nolinemacro
        noemptylinemacro onlymodel nolog output language params_derivs_order nowarn notime
        transform_unary_ops json jsonstdout onlyjson jsonderivsimple warn_uninit console nograph
        nointeractive nopathchange nopreprocessoroutput mexext matlabroot parallel conffile
        parallel_follower_open_mode parallel_slave_open_mode parallel_test parallel_use_psexec
        nostrict fast minimal_workspace compute_xrefs stochastic use_dll nocommutativity cygwin
        msvc mingw
        """;

    private const string Opening = "--+";
    private const string Line = @"^\s*//\s*--\+\s*options:(.*?)\+--";

    /// <summary>Blanks and commas part options, except within quotes and brackets.</summary>
    private const string Word = @"(?:""[^""]*""|\[[^\]]*\]|[^\s,])+";

    public FirstLineOptions(string text, string path)
    {
        ReadOnlySpan<char> start = text.AsSpan().TrimStart();
        int end = start.IndexOf('\n');
        ReadOnlySpan<char> line = end < 0 ? start : start[..end];
        if (line.Contains(Opening, StringComparison.Ordinal))
        {
            int number = text.AsSpan(0, text.Length - start.Length).Count('\n') + 1;
            Read(line.ToString(), new SourcePosition(path, number));
        }
    }

    /// <summary>The macro variables of <c>-D</c>, each with its expression.</summary>
    public List<KeyValuePair<string, string>> Definitions { get; } = [];

    /// <summary>The folders of <c>-I</c>.</summary>
    public List<string> IncludeFolders { get; } = [];

    private void Read(string line, SourcePosition position)
    {
        string list = Regex.Match(line, Line, RegexOptions.NonBacktracking).Groups[1].Value;
        foreach (Match word in Regex.Matches(list, Word, RegexOptions.NonBacktracking))
        {
            string[] parts = word.Value.Split('=', 2);
            if (parts[0] is ['-', 'D', _, ..])
            {
                Definitions.Add(new(parts[0][2..], parts.Length == 2 ? parts[1] : "true"));
            }
            else if (word.Value is ['-', 'I', _, ..])
            {
                IncludeFolders.Add(word.Value[2..].Trim('"'));
            }
            else if (!Keywords.Words(Harmless).Contains(parts[0]))
            {
                string message = $"The option '{parts[0]}' of the first line is not supported.";
                throw new InputException(message, position);
            }
        }
    }
}
