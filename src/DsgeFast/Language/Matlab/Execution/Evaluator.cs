using System.Numerics;
using System.Runtime.CompilerServices;
using DsgeFast.Language.Matlab.Arrays;

namespace DsgeFast.Language.Matlab.Execution;

/// <summary>From an expression to its value.</summary>
internal sealed class Evaluator(Machine machine)
{
    private readonly Concatenation concatenation = new(machine.Math);

    /// <summary>One value. If it is unknown, the statement that needs it fails too.</summary>
    public Value Evaluate(Syntax syntax) => Draft.Settled(Peek(syntax));

    /// <summary>Likewise, but a draft stays one.</summary>
    public Value Peek(Syntax syntax) =>
        Single(Dispatch(syntax, outputs: 1)) switch
        {
            Unknown unknown => throw unknown.Mismatch("a value"),
            var value => value,
        };

    /// <summary>One value, which may be unknown.</summary>
    public Value EvaluateOrUnknown(Syntax syntax) =>
        Draft.Settled(Single(Dispatch(syntax, outputs: 1)));

    /// <summary>At least as many values as are asked for.</summary>
    public Value[] EvaluateMany(Syntax syntax, int outputs)
    {
        Value result = Dispatch(syntax, outputs);
        Value[] values = result is ValueList list ? list.Values : [Draft.Settled(result)];
        if (values.Length < outputs)
        {
            throw new MatlabException("it gives too few values");
        }

        if (outputs == 1 && values is [Unknown unknown, ..])
        {
            throw unknown.Mismatch("a value");
        }

        return values;
    }

    /// <summary>Adds the value of an argument, or each of those that it stands for.</summary>
    public void AddValues(Syntax syntax, List<Value> values)
    {
        Value result = Dispatch(syntax, outputs: 1);
        foreach (Value value in result is ValueList list ? list.Values.AsSpan() : [result])
        {
            if (value is Unknown)
            {
                throw value.Mismatch("a value");
            }

            values.Add(Draft.Settled(value));
        }
    }

    public Value[] EvaluateAll(List<Syntax> expressions)
    {
        List<Value> values = new(expressions.Count);
        foreach (Syntax expression in expressions)
        {
            AddValues(expression, values);
        }

        return [.. values];
    }

    private static Value Single(Value value)
    {
        if (value is ValueList list)
        {
            throw new MatlabException($"it gives {list.Values.Length} values where one is needed");
        }

        return value;
    }

    private static MatlabException NotRead(UnsupportedSyntax syntax) =>
        new(
            syntax.Reason + (syntax.FirstName is { } name ? Misspellings.SuggestKeyword(name) : "")
        );

    /// <summary>Each kind of expression has a line here.</summary>
    private Value Dispatch(Syntax syntax, int outputs)
    {
        // The parser bounds the nesting of text, but handles can call each other without end.
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw Limits.Exceeded("The nesting", Limits.Nesting, syntax.Position);
        }

        machine.Math.Spend(WorkCost.Expression);
        return syntax switch
        {
            NameSyntax name => machine.References.ReadOrCall(name, outputs),
            NumberSyntax number => Matrix.Of(number.Value),
            ChainSyntax chain => machine.Chains.Apply(chain),
            CallSyntax call => machine.References.IndexOrCall(call, outputs),
            FieldSyntax field => machine.References.ReadField(field),
            TextSyntax text => Matrix.Of(text.Text),
            UnarySyntax unary => machine.Operators.Unary(unary.Operator, Evaluate(unary.Operand)),
            ArraySyntax array => BuildArray(array),
            HandleSyntax handle => Closure.Capture(machine, handle),
            ImaginarySyntax number => ComplexMatrix.Of(new(1, 1), [new Complex(0, number.Value)]),
            _ => throw NotRead((UnsupportedSyntax)syntax),
        };
    }

    /// <summary><c>[a b; c d]</c>, or the same in braces.</summary>
    private Value BuildArray(ArraySyntax array)
    {
        if (array is { HasBraces: true, Rows: [] })
        {
            return Cells.Empty;
        }

        return concatenation.OneAboveAnother(array.Rows.Select(BuildRow));

        Value BuildRow(List<Syntax> row)
        {
            Value[] items = EvaluateAll(row);
            return array.HasBraces
                ? new Cells(1, items.Length, items)
                : concatenation.SideBySide(items);
        }
    }
}
