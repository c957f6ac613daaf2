using System.Text;
using DsgeFast.Language;
using DsgeFast.Language.Matlab;

namespace DsgeFast.Modeling.Building.Values;

/// <summary>Evaluates a path such as <c>var y; periods 1:2 3; values 0.5 (2*a);</c>.</summary>
internal sealed class PathReader(PathEntry path, NumberEvaluator evaluator)
{
    private const int LastPeriod = 100_000;

    private string Statement => $"var {path.Name.Name}; periods ...";

    /// <summary>Each period that the path names, with its value. Of two, the later holds.</summary>
    /// <param name="firstPeriod">The earliest that it may name.</param>
    /// <exception cref="InputException">The path is malformed, or a value is unknown.</exception>
    public Dictionary<int, double> Read(int firstPeriod)
    {
        List<Syntax> ranges = ItemsOf(path.Periods);
        List<Syntax> values = ItemsOf(path.Values);
        if (ranges.Count != values.Count || ranges.Count == 0 || path.Verb != "values")
        {
            throw Error(
                "A path is written as: var name; periods 1:2 3; values 0.5 0.7; "
                    + "with one value for each range."
            );
        }

        Dictionary<int, double> byPeriod = [];
        foreach ((Syntax range, Syntax value) in ranges.Zip(values))
        {
            (int first, int last) = EndsOf(range, firstPeriod);
            double[] numbers = NumbersOf(value, count: last - first + 1);
            for (int period = first; period <= last; period++)
            {
                byPeriod[period] = numbers.Length == 1 ? numbers[0] : numbers[period - first];
            }
        }

        return byPeriod;
    }

    /// <summary>From period 1 to the last that has a value, with NaN where one has none.</summary>
    public static double[] ToArray(IReadOnlyDictionary<int, double> byPeriod)
    {
        IEnumerable<int> periods = Enumerable.Range(1, byPeriod.Keys.DefaultIfEmpty().Max());
        return [.. periods.Select(period => byPeriod.GetValueOrDefault(period, double.NaN))];
    }

    /// <summary>A range is <c>first:last</c>, or a single period.</summary>
    private (int First, int Last) EndsOf(Syntax range, int firstPeriod)
    {
        List<Syntax> ends = range is ChainSyntax { Operators: [":"] } span
            ? span.Operands
            : [range];
        double first = evaluator.Evaluate(ends[0], Statement).NumberOrRefuse("The path");
        double last = evaluator.Evaluate(ends[^1], Statement).NumberOrRefuse("The path");
        bool isWithinLimits = first >= firstPeriod && last <= LastPeriod;
        if (!isWithinLimits)
        {
            throw Error($"Periods run from {firstPeriod} to {LastPeriod:N0}.");
        }

        bool isRange = double.IsInteger(first) && double.IsInteger(last) && first <= last;
        if (!isRange)
        {
            throw Error("Periods are whole numbers, and a range of them runs upwards.");
        }

        return ((int)first, (int)last);
    }

    /// <summary>One number for a whole range, or one for each of its periods.</summary>
    private double[] NumbersOf(Syntax syntax, int count)
    {
        Value value = evaluator.EvaluateVector(syntax, Statement);
        if (value is Unknown cause)
        {
            throw cause.Refusal($"The path of '{path.Name.Name}'");
        }

        double[] numbers = Array.ConvertAll(value.AsMatrix().Items, item => item.Number);
        if (numbers.Length != 1 && numbers.Length != count)
        {
            throw Error($"This path has {numbers.Length} values for {count} period(s).");
        }

        return numbers;
    }

    /// <summary>The tokens are put between brackets, where MATLAB's own rules part them.</summary>
    private List<Syntax> ItemsOf(List<Token> tokens)
    {
        string items = TextOf(tokens);
        List<Statement> parsed = FileParser.ParseMatlab($"x = [{items}]", path.Name.Position);
        return parsed is [MatlabAction { Value: ArraySyntax { Rows: [var row] } }] ? row : [];
    }

    /// <summary>
    /// Outside parentheses, a sign belongs to the item after it and a colon joins those on its two
    /// sides. Inside them the spacing is as written, since it parts the items of a vector.
    /// </summary>
    private static string TextOf(List<Token> tokens)
    {
        StringBuilder text = new();
        int depth = 0;
        bool joinsNext = false;
        foreach (Token token in tokens)
        {
            bool isApart = depth > 0 ? token.FollowsSpace : !joinsNext && !token.Is(":");
            text.Append(isApart ? " " : "");
            text.Append(token.Kind == TokenKind.Text ? $"'{token.Text}'" : token.Text);
            depth += token.Is("(") || token.Is("[") ? 1 : 0;
            depth -= token.Is(")") || token.Is("]") ? 1 : 0;
            joinsNext = token.Is("-") || token.Is("+") || token.Is(":");
        }

        return text.ToString();
    }

    private InputException Error(string message) => new(message, path.Name.Position);
}
