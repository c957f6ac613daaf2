using DsgeFast.Language.Matlab.Arrays;
using DsgeFast.Language.Matlab.Functions;

namespace DsgeFast.Language.Matlab.Execution;

/// <summary>
/// Evaluates names with their subscripts and fields: reads of variables, and calls. A result may
/// be a draft or a list of values.
/// </summary>
internal sealed class References(Machine machine)
{
    /// <summary>What <c>end</c> stands for; null outside subscripts.</summary>
    private int? end;

    private Evaluator Evaluator => machine.Evaluator;

    /// <summary>A name that has no value calls a function without arguments.</summary>
    public Value ReadOrCall(NameSyntax name, int outputs)
    {
        if (end is { } extent && name.Name == "end")
        {
            return Matrix.Of(extent);
        }

        return machine.Workspace.Peek(name.Name) ?? Call(name, [], outputs);
    }

    /// <summary><c>a(...)</c> is a call where <c>a</c> has no value or is a handle.</summary>
    public Value IndexOrCall(CallSyntax call, int outputs)
    {
        Value? whole = null;
        if (call is { Target: NameSyntax name, HasBraces: false })
        {
            whole = machine.Workspace.Peek(name.Name);
            if (whole is null)
            {
                return SizeOfDraft(name, call.Arguments, outputs)
                    ?? Call(name, Evaluator.EvaluateAll(call.Arguments), outputs);
            }
        }

        whole ??= Evaluator.Peek(call.Target);
        if (whole is Handle handle && !call.HasBraces)
        {
            return Wanted(handle.Call(Evaluator.EvaluateAll(call.Arguments), outputs), outputs);
        }

        Value part = machine.Indexing.Read(whole, Subscripts(call, whole));
        return call.HasBraces ? Contents(part) : part;
    }

    /// <summary>A field of several structures is a list of values.</summary>
    public Value ReadField(FieldSyntax field)
    {
        Value owner = Evaluator.Peek(field.Target);
        string name = FieldName(field);
        Value? value = (owner is ArrayDraft array ? array.Snapshot() : owner) switch
        {
            StructDraft draft => draft.Fields.GetValueOrDefault(name),
            StructArray several when !several.Names.Contains(name) => null,
            StructArray several => FieldOfEach(several, name),
            var single => single.AsStruct().Fields.GetValueOrDefault(name),
        };
        if (value is not null)
        {
            return value;
        }

        // Dynare's own structures have more fields than ours.
        string reason = $"the field '{name}' is not known";
        bool isDynares = field.RootName() is [.., '_'] or "dr";
        throw isDynares ? new MatlabException(reason) : MatlabException.Raised(reason);
    }

    public string FieldName(FieldSyntax field) =>
        field.Field is TextSyntax name ? name.Text : Evaluator.Evaluate(field.Field).AsText();

    /// <summary>The subscripts of a value. Within each, <c>end</c> is the extent there.</summary>
    public Value[] Subscripts(CallSyntax call, Value? indexed)
    {
        Shape shape = indexed is null ? Shape.Nothing : Shape.Of(indexed);
        int count = call.Arguments.Count;
        List<Value> subscripts = new(count);
        int? outerEnd = end;
        try
        {
            for (int i = 0; i < count; i++)
            {
                // A list of values before this one has made for more subscripts.
                end = shape.Extent(subscripts.Count, subscripts.Count + count - i);
                Evaluator.AddValues(call.Arguments[i], subscripts);
            }

            return [.. subscripts];
        }
        finally
        {
            end = outerEnd;
        }
    }

    private static Value Contents(Value part)
    {
        if (part is not Cells cells)
        {
            throw new MatlabException("braces need a cell array");
        }

        return ValueList.Of(cells.Items);
    }

    /// <summary>A function may give more values than were asked for.</summary>
    private static Value Wanted(Value[] values, int outputs)
    {
        if (values.Length < outputs)
        {
            throw new MatlabException("it gives too few values");
        }

        return outputs <= 1 && values is [var first, ..] ? first : new ValueList(values);
    }

    private Value FieldOfEach(StructArray several, string name)
    {
        machine.Math.Spend(WorkCost.Expression * several.Items.Length);
        return ValueList.Of([.. several.Items.Select(one => one.Fields[name])]);
    }

    private Value Call(NameSyntax name, Value[] arguments, int outputs)
    {
        FunctionCall call = new(name.Name, arguments, outputs, name.Position);
        return Wanted(machine.Caller.Call(call), outputs);
    }

    /// <summary>
    /// Loops often ask for the size of the array that they fill. A snapshot for that would cost a
    /// copy in each round. Null for any other call.
    /// </summary>
    private Matrix? SizeOfDraft(NameSyntax function, List<Syntax> arguments, int outputs)
    {
        bool asksForSize = function.Name is "numel" or "length" or "size" or "isempty";
        if (!asksForSize || outputs > 1 || arguments is not [NameSyntax array, ..])
        {
            return null;
        }

        if (machine.Workspace.Peek(array.Name) is not ArrayDraft { Store.Shape: var shape })
        {
            return null;
        }

        return (function.Name, arguments) switch
        {
            ("numel", [_]) => Matrix.Of(shape.Count),
            ("isempty", [_]) => Matrix.Of(shape.Count == 0),
            ("length", [_]) when shape.Count > 0 => Matrix.Of(
                Math.Max(Math.Max(shape.Rows, shape.Columns), shape.Pages)
            ),
            ("size", [_, NumberSyntax { Value: 1 }]) => Matrix.Of(shape.Rows),
            ("size", [_, NumberSyntax { Value: 2 }]) => Matrix.Of(shape.Columns),
            _ => null,
        };
    }
}
