namespace DsgeFast.Language.Matlab.Arrays;

/// <summary>Carries out <c>whole(subscripts) = part</c>. The array grows as needed.</summary>
internal sealed class PartWriter(Arithmetic math)
{
    /// <summary>A draft is changed in place. A whole that is null does not exist yet.</summary>
    public ArrayDraft Write(Value? whole, Value[] subscripts, Value part)
    {
        Store source = Store.Of(part);
        Store store = whole is null ? Store.Blank(source.Kind, Shape.Nothing) : Store.Of(whole);
        if (source.Kind != store.Kind)
        {
            store = Widened(store, source.Kind);
            source = Converted(part, store.Kind);
        }

        math.Spend(store.Debt);
        store.Debt = 0;
        int offset = Selection.SingleOffset(store.Shape, subscripts);
        if (offset >= 0 && source.Shape.Count == 1)
        {
            math.Spend(WorkCost.Unsharing(store.Resize(store.Shape)));
            store.Put([offset], source);
        }
        else
        {
            WriteSelection(store, subscripts, source);
        }

        if (whole is not ArrayDraft draft || draft.Store != store)
        {
            return new ArrayDraft(store);
        }

        draft.NoteChange();
        return draft;
    }

    /// <summary>
    /// As in MATLAB an array keeps its kind, unless it is empty or must become complex.
    /// </summary>
    private static Store Widened(Store store, ItemKind part) =>
        (store.Kind, part) switch
        {
            (ItemKind.Number, ItemKind.Complex) => Store.Of(ComplexMatrix.From(store.ToValue())),
            (<= ItemKind.Text, >= ItemKind.Structure) when store.Shape.Count == 0 => Store.Blank(
                part,
                store.Shape
            ),
            (<= ItemKind.Complex, <= ItemKind.Text) => store,
            _ => throw new MatlabException("the two sides are of different kinds"),
        };

    /// <summary>In an array of no size, each colon takes its length from the part.</summary>
    private static Shape ShapeForColons(Value[] subscripts, Shape part)
    {
        int[] several = [.. Enumerable.Range(0, subscripts.Length).Where(PicksSeveral)];
        int dimensions = part.Pages == 1 ? 2 : Shape.Dimensions;
        int[] lengths = several.Length >= dimensions ? [.. Lengths(part)] : LongSides(part);
        Shape shape = Shape.Single;
        for (int k = 0; k < Math.Min(several.Length, lengths.Length); k++)
        {
            shape = shape.With(several[k], lengths[k]);
        }

        return shape;

        bool PicksSeveral(int k) =>
            Selection.IsColon(subscripts[k]) || Shape.Of(subscripts[k]).Count != 1;
    }

    private static int[] Lengths(Shape shape) => [shape.Rows, shape.Columns, shape.Pages];

    private static int[] LongSides(Shape shape) =>
        Array.FindAll(Lengths(shape), length => length != 1);

    /// <summary>Under a single subscript only a vector can grow.</summary>
    private static Shape ShapeToHold(Shape whole, Selection selection, int subscripts)
    {
        Shape reach = selection.Reach;
        return (subscripts, whole) switch
        {
            _ when selection.IsWithin(whole) => whole,
            (1, { Rows: <= 1, Pages: 1 }) => new Shape(1, reach.Rows),
            (1, { Direction: { } direction }) => whole.With(direction, reach.Rows),
            (1, _) or (2, { Pages: not 1 }) => throw Indexing.OutOfRange(whole),
            (_, (0, 0, 1)) => reach,
            _ => new Shape(
                Math.Max(whole.Rows, reach.Rows),
                Math.Max(whole.Columns, reach.Columns),
                Math.Max(whole.Pages, reach.Pages)
            ),
        };
    }

    private Store Converted(Value part, ItemKind kind) =>
        (kind, part) switch
        {
            (ItemKind.Complex, _) => Store.Of(ComplexMatrix.From(part)),
            (ItemKind.Logical, _) => Store.Of(Truths(part.AsMatrix())),
            _ => Store.Of(part),
        };

    private Matrix Truths(Matrix numbers)
    {
        Arithmetic.RequireTruthValues(numbers.Items);
        return numbers.Map(math.NonZero);
    }

    private void WriteSelection(Store store, Value[] subscripts, Store source)
    {
        if (subscripts is [])
        {
            throw MatlabException.Raised("an assignment to a part needs a subscript");
        }

        Shape part = source.Shape;
        bool isUnshaped = store.Shape == Shape.Nothing && subscripts.Length > 1;
        Shape seen = isUnshaped ? ShapeForColons(subscripts, part) : store.Shape;
        Selection selection = new(math, seen, subscripts);
        bool fits =
            subscripts.Length == 1
                ? part.Count == selection.Shape.Count
                : LongSides(part).AsSpan().SequenceEqual(LongSides(selection.Shape));
        if (!fits && part.Count == 0 && selection.Shape.Count == 0)
        {
            return;
        }

        if (!fits && part.Count != 1)
        {
            string sizes = $"{selection.Shape} and {part}";
            throw MatlabException.Raised($"the two sides differ in size, {sizes}");
        }

        Shape shape = ShapeToHold(store.Shape, selection, subscripts.Length);
        math.Spend(WorkCost.Selecting(selection.Shape.CheckedCount()));
        math.Spend(WorkCost.Unsharing(store.Resize(shape)));
        store.Put(selection.Offsets(shape), source);
    }
}
