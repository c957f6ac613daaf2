using DsgeFast.Language.Matlab.Arrays;
using DsgeFast.Language.Matlab.Functions.Numeric;
using DsgeFast.Language.Matlab.Printing;

namespace DsgeFast.Language.Matlab.Functions;

/// <summary>Functions that join, take apart and compare values of any kind.</summary>
internal sealed class ContainerFunctions(Arithmetic math, Operators operators)
{
    private readonly Concatenation concatenation = new(math);

    public Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("deal", [var value]) => [.. Enumerable.Repeat(value, Math.Max(call.Outputs, 1))],
            ("deal", var values) when values.Length == call.Outputs => values,
            _ => One(call) is { } value ? [value] : null,
        };

    private static bool IsOfClass(Value value, string name) =>
        Display.ClassOf(value) == (name is "numeric" or "float" ? "double" : name);

    private static Cells EachInACell(Value array)
    {
        Store store = Store.Of(array);
        ArraySize size = array.Size();
        Value[] items = Cells.Fill(size.Rows, size.Columns, Item);
        return new Cells(size.Rows, size.Columns, items);

        Value Item(int i, int j) => store.Pick([j * size.Rows + i], Shape.Single);
    }

    private Value? One(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("horzcat", var parts) => concatenation.SideBySide(parts),
            ("vertcat", var parts) => concatenation.OneAboveAnother(parts),
            ("cat", [var dimension, .. var parts]) => concatenation.Along(
                math.Positive(dimension) - 1,
                parts
            ),
            ("cell2mat", [Cells cells]) => Joined(cells),
            ("num2cell", [var array]) => EachInACell(array),
            ("struct2array", [Struct a]) => concatenation.SideBySide(a.Fields.Values),

            ("isequal", [_, _, ..] all) => Matrix.Of(AreAllEqual(all, equatesNaN: false)),
            ("isequaln", [_, _, ..] all) => Matrix.Of(AreAllEqual(all, equatesNaN: true)),

            ("class", [var a]) => Matrix.Of(Display.ClassOf(a)),
            ("isa", [var a, var name]) => Matrix.Of(IsOfClass(a, name.AsText())),
            ("isstruct", [var a]) => Matrix.Of(IsOfClass(a, "struct")),
            ("is_function_handle", [var a]) => Matrix.Of(IsOfClass(a, "function_handle")),
            ("iscellstr", [var a]) => Matrix.Of(
                a is Cells c && c.Items.All(x => IsOfClass(x, "char"))
            ),
            ("func2str", [Handle a]) => Matrix.Of(
                a.Text is ['@', not '(', ..] ? a.Text[1..] : a.Text
            ),
            _ => null,
        };

    private Value Joined(Cells cells)
    {
        return concatenation.OneAboveAnother(Enumerable.Range(0, cells.Rows).Select(Row));

        Value Row(int i) =>
            concatenation.SideBySide(Enumerable.Range(0, cells.Columns).Select(j => cells[i, j]));
    }

    private bool AreAllEqual(Value[] values, bool equatesNaN) =>
        values.Skip(1).All(value => AreEqual(values[0], value, equatesNaN));

    private bool AreEqual(Value a, Value b, bool equatesNaN)
    {
        math.Descend(a);
        if (Shape.Of(a) != Shape.Of(b))
        {
            return false;
        }

        return (a, b) switch
        {
            (Cube x, Cube y) => AreEqual(x.Unfolded(), y.Unfolded(), equatesNaN),
            (Matrix x, Matrix y) when equatesNaN => x
                .Items.Select(math.Fix)
                .SequenceEqual(y.Items.Select(math.Fix)),
            (Matrix x, Matrix y) => operators.AreEqual(x, y),
            (ComplexMatrix x, ComplexMatrix y) => x
                .Items.Zip(y.Items)
                .All(pair => pair.First == pair.Second),
            (Cells x, Cells y) => ArePairwiseEqual(x.Items, y.Items),
            (StructArray x, StructArray y) => ArePairwiseEqual(x.Items, y.Items),
            (Struct x, Struct y) => x.Fields.Keys.ToHashSet().SetEquals(y.Fields.Keys)
                && ArePairwiseEqual(x.Fields.Values, x.Fields.Keys.Select(name => y.Fields[name])),
            (Handle, Handle) => throw new MatlabException("functions cannot be compared"),
            _ => false,
        };

        bool ArePairwiseEqual(IEnumerable<Value> first, IEnumerable<Value> second) =>
            first.Zip(second).All(pair => AreEqual(pair.First, pair.Second, equatesNaN));
    }
}
