using System.Diagnostics;

namespace DsgeFast.Language.Macros;

/// <summary>Evaluates macro expressions, with the variables and functions defined so far.</summary>
internal sealed class MacroEvaluator(MacroBudget budget)
{
    /// <summary>How many functions and comprehensions are being evaluated.</summary>
    private int depth;

    /// <summary>Those of the innermost function. It sees the file's too, but not its caller's.</summary>
    private Dictionary<string, object>? locals;

    /// <summary>As in Dynare, <c>true == 1</c> is false, which is seldom what was meant.</summary>
    public bool HasComparedTruthWithNumber { get; set; }

    public Dictionary<string, object> Variables { get; } = [];

    public Dictionary<string, MacroFunction> Functions { get; } = [];

    public bool IsDefined(string name) =>
        locals?.ContainsKey(name) == true
        || Variables.ContainsKey(name)
        || Functions.ContainsKey(name);

    /// <summary>The value of a text that is one expression.</summary>
    public object Evaluate(string text)
    {
        MacroParser parser = new(new MacroScanner(text));
        return Evaluate(parser.ParseToEnd());
    }

    public object Evaluate(MacroSyntax syntax) =>
        syntax switch
        {
            MacroLiteral literal => literal.Value,
            MacroName variable => ValueOf(variable.Name),
            MacroPrefix prefix => EvaluatePrefix(prefix),
            MacroChain chain => EvaluateChain(chain),
            MacroRange range => EvaluateRange(range),
            MacroIndexing indexing => EvaluateIndexing(indexing),
            MacroCall call => EvaluateCall(call),
            MacroDefined test => test.Names.TrueForAll(IsDefined),
            MacroTuple tuple => ListOf(tuple.Items, isTuple: true),
            MacroArray array => budget.PaidFor(ListOf(array.Items, isTuple: false)),
            MacroComprehension comprehension => EvaluateComprehension(comprehension),
            _ => throw new UnreachableException(),
        };

    /// <summary>The items of a loop's source that pass its filter.</summary>
    public List<object> ItemsOf(MacroIteration loop)
    {
        List<object> items = MacroValue.Items(Evaluate(loop.Source));
        if (loop.Filter is not { } filter)
        {
            return items;
        }

        return items.FindAll(item => MacroValue.IsTrue(EvaluateFor(item, loop, filter)));
    }

    /// <summary>As in Dynare, they keep their values after a loop or a comprehension.</summary>
    public void Bind(List<string> names, IReadOnlyList<object> values)
    {
        budget.SpendStep();
        if (names.Count != values.Count)
        {
            throw new MacroException($"{names.Count} names cannot take {values.Count} values");
        }

        for (int i = 0; i < names.Count; i++)
        {
            (locals ?? Variables)[names[i]] = values[i];
        }
    }

    private object ValueOf(string name)
    {
        object? value = locals?.GetValueOrDefault(name)
            ?? Variables.GetValueOrDefault(name)
            ?? MacroBuiltins.Constant(name);
        if (value is null)
        {
            string advice = $"define it with @#define, or with -D {name}=VALUE";
            throw new MacroException($"'{name}' is not defined ({advice})");
        }

        return value;
    }

    private object EvaluatePrefix(MacroPrefix prefix)
    {
        object operand = Evaluate(prefix.Operand);
        return prefix.Operator switch
        {
            "!" => !MacroValue.IsTrue(operand),

            // As 0 - x, so that minus zero prints as 0.
            "-" or "+" => MacroOperators.Apply(prefix.Operator, 0.0, operand),

            _ => MacroValue.Cast(prefix.Operator.Trim('(', ')'), operand),
        };
    }

    private object EvaluateChain(MacroChain chain)
    {
        // These two stop at the first operand that decides them.
        switch (chain.Operators[0])
        {
            case "||":
                return chain.Operands.Exists(Holds);
            case "&&":
                return chain.Operands.TrueForAll(Holds);
        }

        object value = Evaluate(chain.Operands[0]);
        for (int i = 0; i < chain.Operators.Count; i++)
        {
            object right = Evaluate(chain.Operands[i + 1]);
            bool isMixed = (value, right) is (bool, double) or (double, bool);
            HasComparedTruthWithNumber |= isMixed && chain.Operators[i] is "==" or "!=";
            value = budget.PaidFor(MacroOperators.Apply(chain.Operators[i], value, right));
        }

        return value;
    }

    private object EvaluateRange(MacroRange range)
    {
        double first = NumberOf(range.First);
        double step = range.Step is null ? 1 : NumberOf(range.Step);
        double last = NumberOf(range.Last);
        return budget.PaidFor(MacroOperators.Range(first, step, last));
    }

    private object EvaluateIndexing(MacroIndexing indexing)
    {
        object value = Evaluate(indexing.Target);
        foreach (List<MacroSyntax> indices in indexing.Brackets)
        {
            // a[i, j] is a[[i, j]].
            bool isSingle = indices.Count == 1;
            object index = isSingle ? Evaluate(indices[0]) : ListOf(indices, isTuple: false);
            value = budget.PaidFor(MacroOperators.Index(value, index));
        }

        return value;
    }

    /// <summary>A function that the file defines hides a built-in one of that name.</summary>
    private object EvaluateCall(MacroCall call)
    {
        object[] arguments = [.. call.Arguments.Select(Evaluate)];
        if (Functions.TryGetValue(call.Name, out MacroFunction? function))
        {
            Dictionary<string, object>? ofCaller = locals;
            locals = [];
            object result = EvaluateWith(function.Parameters, arguments, function.Body);
            locals = ofCaller;
            return result;
        }

        return MacroBuiltins.Call(call.Name, arguments);
    }

    private MacroList EvaluateComprehension(MacroComprehension comprehension)
    {
        MacroIteration loop = comprehension.Iteration;
        List<object> items = ItemsOf(loop);
        if (comprehension.Value is not { } value)
        {
            return new MacroList(items);
        }

        return new MacroList(items.Select(item => EvaluateFor(item, loop, value)));
    }

    private object EvaluateFor(object item, MacroIteration loop, MacroSyntax body) =>
        EvaluateWith(loop.Names, loop.Unpack(item), body);

    private object EvaluateWith(List<string> names, IReadOnlyList<object> values, MacroSyntax body)
    {
        if (depth >= Limits.CallDepth)
        {
            throw new MacroException(
                $"functions and comprehensions nest deeper than the limit of {Limits.CallDepth}"
            );
        }

        depth++;
        Bind(names, values);
        object result = Evaluate(body);
        depth--;
        return result;
    }

    private MacroList ListOf(List<MacroSyntax> items, bool isTuple) =>
        new(items.Select(Evaluate), isTuple);

    private bool Holds(MacroSyntax condition) => MacroValue.IsTrue(Evaluate(condition));

    private double NumberOf(MacroSyntax syntax) => MacroValue.Number(Evaluate(syntax));
}
