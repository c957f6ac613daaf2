using System.Text;

namespace DsgeFast.Language.Macros;

/// <summary>
/// Sorts the lines of a file into the conditions and loops that enclose them. No expression is
/// read yet, so a branch that is never taken may hold anything.
/// </summary>
internal static class MacroOutline
{
    private const string DirectiveMark = "@#";
    private const string ContinuationMark = @"\\";

    // lines     = { condition | loop | any other line }
    // condition = ( @#if | @#ifdef | @#ifndef ) lines { @#elseif lines } [ @#else lines ] @#endif
    // loop      = @#for lines @#endfor
    // Open blocks are kept on a stack, and not by recursion, since their depth has no limit yet.
    public static List<MacroLine> Read(string text, string path)
    {
        List<MacroLine> outermost = [];
        Stack<MacroBlock> open = [];
        foreach (MacroLine line in ReadLines(text, path))
        {
            List<MacroLine> body = open.Count == 0 ? outermost : open.Peek().Branches[^1].Body;
            switch (line.Directive)
            {
                case "if" or "ifdef" or "ifndef" or "for":
                    MacroBlock block = new(line);
                    body.Add(block);
                    open.Push(block);
                    break;
                case "elseif" or "else":
                    RequireMatch(open, line);
                    open.Peek().Branches.Add(new MacroBranch(line, Body: []));
                    break;
                case "endif" or "endfor":
                    RequireMatch(open, line);
                    open.Pop();
                    break;
                default:
                    body.Add(line);
                    break;
            }
        }

        RequireClosed(open);
        return outermost;
    }

    private static void RequireMatch(Stack<MacroBlock> open, MacroLine line)
    {
        if (open.Count == 0 || !MayContinue(open.Peek(), line))
        {
            string opener = line.Directive == "endfor" ? "for" : "if";
            string message = $"This @#{line.Directive} has no matching @#{opener}.";
            throw new InputException(message, line.Position);
        }
    }

    private static bool MayContinue(MacroBlock block, MacroLine line) =>
        line.Directive switch
        {
            "endfor" => block.IsLoop,
            "endif" => !block.IsLoop,
            _ => !block.IsLoop && block.Branches[^1].Head.Directive != "else",
        };

    private static void RequireClosed(Stack<MacroBlock> open)
    {
        if (open.TryPeek(out MacroBlock? block))
        {
            string closer = block.IsLoop ? "endfor" : "endif";
            throw new InputException(
                $"This @#{block.Directive} has no @#{closer}.",
                block.Position
            );
        }
    }

    // line = "@#" directive | plain text
    private static IEnumerable<MacroLine> ReadLines(string text, string path)
    {
        string[] lines = text.Split('\n');
        for (int i = 0; i < lines.Length; i++)
        {
            SourcePosition position = new(path, i + 1);
            if (lines[i].AsSpan().TrimStart().StartsWith(DirectiveMark))
            {
                yield return ReadDirective(JoinContinued(lines, ref i), position);
            }
            else
            {
                yield return new MacroLine(position, Directive: null, lines[i]);
            }
        }
    }

    // directive = { letter } text
    private static MacroLine ReadDirective(string text, SourcePosition position)
    {
        int letters = text.TakeWhile(char.IsAsciiLetter).Count();
        return new MacroLine(position, text[..letters].ToLowerInvariant(), text[letters..]);
    }

    /// <summary>
    /// What follows <c>@#</c> on line i, and on further lines for as long as each ends in two
    /// backslashes. It leaves i at the last of them.
    /// </summary>
    private static string JoinContinued(string[] lines, ref int i)
    {
        StringBuilder joined = new();
        ReadOnlySpan<char> piece = lines[i].AsSpan().TrimStart()[DirectiveMark.Length..].Trim();
        while (PlaceOfMark(piece) is { } mark && i + 1 < lines.Length)
        {
            joined.Append(piece[..mark]).Append(' ');
            i++;
            piece = lines[i].AsSpan().TrimEnd();
        }

        return joined.Append(piece).ToString();
    }

    /// <summary>Only a comment may follow the backslashes.</summary>
    private static int? PlaceOfMark(ReadOnlySpan<char> line)
    {
        int mark = line.LastIndexOf(ContinuationMark);
        if (mark < 0)
        {
            return null;
        }

        ReadOnlySpan<char> rest = line[(mark + ContinuationMark.Length)..].TrimStart();
        return rest is [] or ['/', '/', ..] ? mark : null;
    }
}
