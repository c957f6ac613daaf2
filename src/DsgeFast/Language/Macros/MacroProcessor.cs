using System.Text;

namespace DsgeFast.Language.Macros;

/// <summary>
/// Dynare's macro language. It works on lines, and like Dynare's knows nothing of comments.
/// </summary>
/// <remarks>
/// The expanded text is hashed to identify stored runs. So what a given file expands to must stay
/// the same byte for byte, blanks and empty lines too, or runs stored earlier no longer match it.
/// </remarks>
internal sealed class MacroProcessor
{
    private const string SubstitutionMark = "@{";

    private readonly string modelFile;
    private readonly List<InputWarning> messages;
    private readonly MacroBudget budget = new();
    private readonly MacroEvaluator evaluator;
    private readonly SourceText.Builder output = new();

    /// <summary>Relative to the model file, whose own folder comes first.</summary>
    private readonly List<string> includeFolders = [""];

    private int includeDepth;
    private int nesting;

    private MacroProcessor(string modelFile, List<InputWarning> messages)
    {
        this.modelFile = modelFile;
        this.messages = messages;
        evaluator = new MacroEvaluator(budget);
    }

    /// <param name="text">The model file's text.</param>
    /// <param name="path">Its path, which includes are relative to.</param>
    /// <param name="definitions">
    /// Macro variables that are set beforehand, each as an expression; a bare word is a string.
    /// </param>
    /// <param name="messages">Takes what <c>@#echo</c> says.</param>
    public static SourceText Expand(
        string text,
        string path,
        IEnumerable<KeyValuePair<string, string>> definitions,
        List<InputWarning> messages
    )
    {
        MacroProcessor processor = new(path, messages);
        FirstLineOptions own = new(text, path);
        processor.includeFolders.AddRange(own.IncludeFolders);

        // The caller's definitions come last, and so overrule the file's.
        foreach ((string name, string value) in own.Definitions.Concat(definitions))
        {
            processor.Predefine(name, value);
        }

        processor.RunFile(text, path);

        // An error at the end of the file is placed on the last line that holds anything.
        int lastLine = text.AsSpan().TrimEnd().Count('\n') + 1;
        processor.output.AddLine("", new SourcePosition(path, lastLine));
        return processor.output.Build();
    }

    private void Predefine(string name, string value)
    {
        try
        {
            evaluator.Variables[name] = evaluator.Evaluate(value);
        }
        catch (MacroException error)
        {
            bool isBareWord = value.All(c => char.IsLetterOrDigit(c) || c is '_' or '.');
            if (!isBareWord)
            {
                throw new InputException($"-D {name}={value}: {error.Message}.");
            }

            evaluator.Variables[name] = value;
        }
    }

    private void RunFile(string text, string path) =>
        RunLines(MacroOutline.Read(text, path), new SourcePosition(path, Line: 1));

    private void RunBranch(MacroBranch branch) => RunLines(branch.Body, branch.Head.Position);

    /// <summary>Each recursion passes through here, so here its depth is limited.</summary>
    private void RunLines(List<MacroLine> lines, SourcePosition start)
    {
        if (nesting >= Limits.Nesting)
        {
            throw Limits.Exceeded("The nesting of macro directives", Limits.Nesting, start);
        }

        nesting++;
        foreach (MacroLine line in lines)
        {
            try
            {
                RunLine(line);
                WarnOfMixedComparison(line.Position);
            }
            catch (MacroException error)
            {
                throw error.At(line.Position);
            }
        }

        nesting--;
    }

    private void RunLine(MacroLine line)
    {
        if (line.Directive is null)
        {
            budget.SpendStep();
            output.AddLine(Substitute(line.Text), line.Position);
            return;
        }

        budget.SpendOnParsing(line.Text.Length);
        switch (line)
        {
            case MacroBlock { IsLoop: true } loop:
                RunLoop(loop.Branches[0]);
                break;
            case MacroBlock condition:
                RunCondition(condition.Branches);
                break;
            default:
                RunDirective(line);
                break;
        }
    }

    // @#for iteration
    private void RunLoop(MacroBranch loop)
    {
        MacroScanner scanner = new(loop.Head.Text);
        MacroIteration iteration = new MacroParser(scanner).ParseIteration();
        scanner.ExpectEnd();
        foreach (object item in evaluator.ItemsOf(iteration))
        {
            evaluator.Bind(iteration.Names, iteration.Unpack(item));
            RunBranch(loop);
        }
    }

    private void RunCondition(List<MacroBranch> branches)
    {
        MacroBranch? taken = branches.Find(branch => Holds(branch.Head));
        if (taken is not null)
        {
            RunBranch(taken);
        }
    }

    // ( @#ifdef | @#ifndef ) name | ( @#if | @#elseif ) expression | @#else
    private bool Holds(MacroLine head)
    {
        try
        {
            return head.Directive switch
            {
                "ifdef" => evaluator.IsDefined(OnlyName(head.Text)),
                "ifndef" => !evaluator.IsDefined(OnlyName(head.Text)),
                "else" => ElseHolds(head.Text),
                _ => MacroValue.IsTrue(Evaluate(head)),
            };
        }
        catch (MacroException error)
        {
            // On the branch's own line, which need not be the first of the block.
            throw error.At(head.Position);
        }
    }

    private object Evaluate(MacroLine condition)
    {
        object value = evaluator.Evaluate(condition.Text);
        WarnOfMixedComparison(condition.Position);
        return value;
    }

    private void WarnOfMixedComparison(SourcePosition position)
    {
        if (evaluator.HasComparedTruthWithNumber)
        {
            Say("As in Dynare, true and false equal no number, not even 1 and 0.", position);
            evaluator.HasComparedTruthWithNumber = false;
        }
    }

    private static string OnlyName(string text)
    {
        MacroScanner scanner = new(text);
        string name = scanner.ExpectName();
        scanner.ExpectEnd();
        return name;
    }

    /// <summary>Always. But the condition of <c>@#else if</c> must not be lost.</summary>
    private static bool ElseHolds(string text)
    {
        new MacroScanner(text).ExpectEnd();
        return true;
    }

    // @#define definition | ( @#include | @#includepath | @#echo | @#error ) expression
    // | @#echomacrovars | @#line anything
    private void RunDirective(MacroLine line)
    {
        switch (line.Directive)
        {
            case "define":
                Define(line.Text);
                break;
            case "include":
                Include(TextOf(line.Text), line.Position);
                break;
            case "includepath":
                includeFolders.Add(TextOf(line.Text));
                break;
            case "echo":
                Say(TextOf(line.Text), line.Position);
                break;
            case "echomacrovars":
                Say(ListVariables(), line.Position);
                break;
            case "error":
                throw new InputException(TextOf(line.Text), line.Position);
            case "line":
                break;
            default:
                throw new MacroException($"there is no directive '@#{line.Directive}'");
        }
    }

    // definition = name | name "=" expression | name "(" names "=" expression
    // A name alone is set to 1.
    private void Define(string text)
    {
        MacroScanner scanner = new(text);
        MacroParser parser = new(scanner);
        string name = scanner.ExpectName();
        if (scanner.Accept("("))
        {
            List<string> parameters = parser.ParseNames();
            scanner.Expect("=");
            evaluator.Functions[name] = new MacroFunction(parameters, parser.ParseToEnd());
        }
        else if (scanner.AtEnd)
        {
            evaluator.Variables[name] = true;
        }
        else
        {
            scanner.Expect("=");
            evaluator.Variables[name] = evaluator.Evaluate(parser.ParseToEnd());
        }
    }

    private void Include(string name, SourcePosition position)
    {
        if (includeDepth >= Limits.CallDepth)
        {
            string message =
                $"Includes nest deeper than the limit of {Limits.CallDepth}. "
                + $"Does '{name}' include itself?";
            throw new InputException(message, position);
        }

        string path = FindInclude(name, position.File);
        string text = TextFile.Read(path, position);
        budget.SpendOnInclude(text);

        includeDepth++;
        RunFile(text, path);
        includeDepth--;
    }

    /// <summary>Looks in the include folders, then beside the file that includes it.</summary>
    private string FindInclude(string name, string? includer)
    {
        List<string> candidates = [];
        foreach (string folder in includeFolders)
        {
            candidates.Add(TextFile.Resolve(modelFile, Path.Combine(folder, name)));
        }

        candidates.Add(TextFile.Resolve(includer, name));
        return candidates.Find(TextFile.Exists) ?? candidates[0];
    }

    private void Say(string message, SourcePosition position)
    {
        budget.SpendOnMessage(message);
        messages.Add(new InputWarning(message, position));
    }

    private string ListVariables()
    {
        List<string> definitions = [];
        foreach ((string name, object value) in evaluator.Variables)
        {
            definitions.Add($"{name} = {MacroValue.Format(value)}");
        }

        return string.Join(", ", definitions);
    }

    // plain text = { character | "@{" expression "}" }
    private string Substitute(string text)
    {
        int open = text.IndexOf(SubstitutionMark, StringComparison.Ordinal);
        if (open < 0)
        {
            return text;
        }

        StringBuilder result = new();
        int done = 0;
        while (open >= 0)
        {
            int start = open + SubstitutionMark.Length;
            int close = FindClosingBrace(text, start);
            string value = TextOf(text[start..close]);
            budget.SpendOnParsing(close - open + value.Length);
            result.Append(text.AsSpan(done..open)).Append(value);

            done = close + 1;
            open = text.IndexOf(SubstitutionMark, done, StringComparison.Ordinal);
        }

        return result.Append(text.AsSpan(done)).ToString();
    }

    /// <summary>The first that is not inside a string.</summary>
    private static int FindClosingBrace(string text, int start)
    {
        bool inString = false;
        for (int i = start; i < text.Length; i++)
        {
            if (text[i] == '"')
            {
                inString = !inString;
            }
            else if (text[i] == '}' && !inString)
            {
                return i;
            }
        }

        throw new MacroException("this @{ is never closed");
    }

    private string TextOf(string expression) => MacroValue.Format(evaluator.Evaluate(expression));
}
