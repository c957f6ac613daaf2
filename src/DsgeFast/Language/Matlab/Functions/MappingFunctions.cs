using DsgeFast.Language.Matlab.Arrays;
using DsgeFast.Language.Matlab.Execution;
using DsgeFast.Language.Matlab.Functions.Numeric;

namespace DsgeFast.Language.Matlab.Functions;

/// <summary>Functions that apply another to each cell, item or field.</summary>
internal sealed class MappingFunctions(Machine machine)
{
    private readonly Concatenation concatenation = new(machine.Math);

    public Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            // These two names, as text, take a further argument that is no array.
            ("cellfun", [var name, ..]) when name.Word() is "size" or "isclass" => null,
            ("cellfun", [_, Cells, ..]) => MapArrays(call, areCells: true),
            ("arrayfun", [_, _, ..]) => MapArrays(call, areCells: false),
            ("structfun", [_, Struct structure, .. var options]) => MapFields(
                call,
                structure,
                options
            ),
            _ => null,
        };

    private static bool IsOption(Value value) =>
        IsUniformOutput(value) || value.Word() == "errorhandler";

    /// <summary>The name may be cut short.</summary>
    private static bool IsUniformOutput(Value value) =>
        value.Word() is { Length: > 1 } word
        && "uniformoutput".StartsWith(word, StringComparison.Ordinal);

    private Value[] MapArrays(FunctionCall call, bool areCells)
    {
        Value[] arrays =
        [
            call.Arguments[1],
            .. call.Arguments.Skip(2).TakeWhile(a => !IsOption(a)),
        ];
        bool isUniform = IsUniform(call.Arguments[(1 + arrays.Length)..]);
        Shape shape = Shape.Of(arrays[0]);
        if (arrays.Any(array => Shape.Of(array) != shape || (areCells && array is not Cells)))
        {
            throw MatlabException.Raised($"the arrays of {call.Name} differ in size or kind");
        }

        List<Value[]> results = Apply(call, (int)shape.Count, ItemsAt);
        return [.. results.Select(each => isUniform ? Uniform(each, shape) : InCells(each, shape))];

        Value[] ItemsAt(int k) => Array.ConvertAll(arrays, array => ItemOf(array, k));

        Value ItemOf(Value array, int k) =>
            areCells ? ((Cells)array).Items[k] : Store.Of(array).Pick([k], Shape.Single);
    }

    private static Value InCells(Value[] items, Shape shape) =>
        new Store<Value>(ItemKind.Cell, shape, items).ToValue();

    private Value[] MapFields(FunctionCall call, Struct structure, Value[] options)
    {
        Value[] values = [.. structure.Fields.Values];
        List<Value[]> results = Apply(call, values.Length, k => [values[k]]);
        return IsUniform(options)
            ? [.. results.Select(each => Uniform(each, new Shape(each.Length, 1)))]
            :
            [
                .. results.Select(each => new Struct(
                    structure.Fields.Keys.Zip(each).ToDictionary()
                )),
            ];
    }

    private bool IsUniform(Value[] options) =>
        options switch
        {
            [] => true,
            [var name, var truth] when IsUniformOutput(name) => machine.Math.IsTrue(
                truth.AsNumbers()
            ),
            _ => throw new MatlabException("only the option UniformOutput is supported"),
        };

    /// <summary>For each output, its value in each call. The function may give none.</summary>
    private List<Value[]> Apply(FunctionCall call, int count, Func<int, Value[]> argumentsAt)
    {
        Handle function = Closure.FromArgument(machine, call.Arguments[0], call.Position);
        Value[][] results = new Value[count][];
        for (int k = 0; k < count; k++)
        {
            results[k] = function.Call(argumentsAt(k), call.Outputs);
        }

        int given = results.Select(result => result.Length).Append(int.MaxValue).Min();
        int outputs = Math.Min(given, Math.Max(call.Outputs, 1));
        return
        [
            .. Enumerable.Range(0, outputs).Select(j => Array.ConvertAll(results, one => one[j])),
        ];
    }

    private Value Uniform(Value[] items, Shape shape)
    {
        if (items.Any(item => item is Cells || Shape.Of(item) != Shape.Single))
        {
            throw MatlabException.Raised(
                "each result must be a single number, or UniformOutput false"
            );
        }

        int[] all = [.. Enumerable.Range(0, items.Length)];
        return Store.Of(concatenation.SideBySide(items)).Pick(all, shape);
    }
}
