using System.Text;
using System.Text.RegularExpressions;
using DsgeFast.Language.Matlab.Printing;

namespace DsgeFast.Language.Matlab.Functions;

/// <summary><c>regexp</c> and <c>regexprep</c>.</summary>
internal sealed class PatternFunctions(Arithmetic math)
{
    /// <summary>Making a pattern is about as much work as copying so many characters.</summary>
    private const int PatternCost = 500;

    private static readonly string[] UsualOutputs =
    [
        "start",
        "end",
        "tokenextents",
        "match",
        "tokens",
        "names",
        "split",
    ];

    public Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("regexp" or "regexpi", [var texts, Matrix pattern, ..]) => Search(
                texts,
                pattern,
                call
            ),
            ("regexprep", [var texts, var patterns, var replacements, .. var options]) =>
            [
                Replace(texts, Texts.ListOf(patterns), Texts.ListOf(replacements), Words(options)),
            ],
            _ => null,
        };

    private static string[] Words(Value[] options) =>
        Array.ConvertAll(options, option => option.AsText().ToLowerInvariant());

    private static void RequireKnown(IEnumerable<string> options)
    {
        if (options.Except(["once", "ignorecase", "matchcase"]).FirstOrDefault() is { } other)
        {
            throw new MatlabException($"the option '{other}' is not supported");
        }
    }

    /// <summary>The last of the options that speak of it decides.</summary>
    private static bool IgnoresCase(string[] options, string usual = "matchcase") =>
        options.LastOrDefault(option => option is "ignorecase" or "matchcase", usual)
        == "ignorecase";

    private static string[] TokensOf(Match match, Pattern pattern)
    {
        if (pattern.HasNestedTokens)
        {
            throw new MatlabException("tokens within tokens are not supported");
        }

        if (pattern.HasAlternatives && match.Groups.Values.Any(group => !group.Success))
        {
            throw new MatlabException("tokens within alternatives are not supported");
        }

        return match.Groups.Count == 1
            ? [match.Value]
            : [.. match.Groups.Values.Skip(1).Select(group => group.Value)];
    }

    private static Value OutputOf(string kind, string text, Pattern pattern, bool isOnce)
    {
        Match[] matches = [.. pattern.Matches(text).Take(isOnce ? 1 : int.MaxValue)];
        return (kind, isOnce, matches) switch
        {
            ("split", _, _) => Texts.Row(Between(matches, text)),
            ("start" or "end", _, []) => Matrix.Empty,
            ("start", _, _) => Matrix.Of(1, matches.Length, (_, j) => matches[j].Index + 1),
            ("end", _, _) => Matrix.Of(1, matches.Length, (_, j) => EndOf(matches[j])),
            ("match", true, _) => Matrix.Of(matches is [var only] ? only.Value : ""),
            ("match" or "tokens", _, []) => Cells.Empty,
            ("match", _, _) => Texts.Row(matches.Select(match => match.Value)),
            ("tokens", true, _) => Tokens(matches[0]),
            ("tokens", _, _) => Texts.Row(matches.Select(Tokens)),
            ("names", _, _) => StructArray.Row([.. matches.Select(Named)]),
            _ => throw new MatlabException($"the output '{kind}' is not supported"),
        };

        Value Tokens(Match match) => Texts.Row(TokensOf(match, pattern));

        Struct Named(Match match)
        {
            Dictionary<string, Value> fields = [];
            foreach (
                (string name, string token) in pattern.TokenNames.Zip(TokensOf(match, pattern))
            )
            {
                fields[name] = Matrix.Of(token);
            }

            fields.Remove("");
            return new Struct(fields);
        }
    }

    private static int EndOf(Match match) => match.Index + match.Length;

    private static IEnumerable<string> Between(Match[] matches, string text)
    {
        IEnumerable<int> starts = matches.Select(EndOf).Prepend(0);
        IEnumerable<int> ends = matches.Select(match => match.Index).Append(text.Length);
        return starts.Zip(ends, (start, end) => text[start..end]);
    }

    /// <summary>
    /// The replacement, with escapes and the tokens <c>$0</c> to <c>$9</c> put in.
    /// </summary>
    private static string Expanded(string replacement, Match match, Pattern pattern)
    {
        return Regex.Replace(replacement, @"\\.|\$[\d{<]", piece => Meaning(piece.Value));

        string Meaning(string piece) =>
            piece switch
            {
                "$0" => match.Value,
                ['$', '{' or '<'] => throw new MatlabException($"'{piece}' is not supported"),
                ['$', var digit] => TokensOf(match, pattern).ElementAtOrDefault(digit - '1') ?? "",
                _ => FormatReader.Unescaped(piece),
            };
    }

    private Value[] Search(Value texts, Matrix written, FunctionCall call)
    {
        string[] options = Words(call.Arguments[2..]);
        RequireKnown(options.Except(UsualOutputs));
        string usual = call.Name == "regexpi" ? "ignorecase" : "matchcase";
        Pattern pattern = new(written.AsText(), IgnoresCase(options, usual));
        IEnumerable<string> kinds = options.Intersect(UsualOutputs).Union(UsualOutputs);
        return [.. kinds.Take(Math.Max(call.Outputs, 1)).Select(Output)];

        Value Output(string kind) =>
            Texts.ForEach(texts, text =>
                OutputOf(kind, Counted(text), pattern, options.Contains("once"))
            );
    }

    private Value Replace(Value texts, string[] patterns, string[] replacements, string[] options)
    {
        RequireKnown(options);
        if (replacements.Length != 1 && replacements.Length != patterns.Length)
        {
            throw MatlabException.Raised("regexprep needs a replacement for each pattern");
        }

        foreach ((int k, string written) in patterns.Index())
        {
            Pattern pattern = new(written, IgnoresCase(options));
            string replacement = replacements[k % replacements.Length];
            bool isOnce = options.Contains("once");
            texts = Texts.ForEach(texts, text => Replaced(text, pattern, replacement, isOnce));
        }

        return texts;
    }

    private Matrix Replaced(string text, Pattern pattern, string replacement, bool isOnce)
    {
        Match[] matches = [.. pattern.Matches(Counted(text)).Take(isOnce ? 1 : int.MaxValue)];
        StringBuilder result = new();
        foreach ((int k, string kept) in Between(matches, text).Index())
        {
            result.Append(kept);
            result.Append(
                k < matches.Length ? Counted(Expanded(replacement, matches[k], pattern)) : ""
            );
        }

        return Matrix.Of(result.ToString());
    }

    private string Counted(string text)
    {
        math.Spend(WorkCost.Text(text.Length + PatternCost));
        return text;
    }
}
