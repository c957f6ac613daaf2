using System.Numerics;

namespace DsgeFast.Language.Matlab.Arrays;

/// <summary>
/// The items of an array of any kind, in column-major order, so that indexing and joining are
/// written once. Unlike a value it can be changed. It copies items that a value holds too before
/// it first changes them.
/// </summary>
internal abstract class Store(ItemKind kind, Shape shape)
{
    public ItemKind Kind { get; } = kind;

    public Shape Shape { get; protected set; } = shape;

    /// <summary>The work that its values have taken to make. The next change pays for it.</summary>
    public long Debt { get; set; }

    /// <summary>The fields, where the items are structures.</summary>
    public string[] Names { get; set; } = [];

    public static Store Of(Value value) =>
        value switch
        {
            Matrix matrix => Sharing(KindOf(matrix), value, matrix.Items),
            ArrayDraft draft => draft.Store,
            Cube { IsLogical: true } cube => Sharing(ItemKind.Logical, value, cube.Items),
            Cube cube => Sharing(ItemKind.Number, value, cube.Items),
            ComplexMatrix matrix => Sharing(ItemKind.Complex, value, matrix.Items),
            Cells cells => Sharing(ItemKind.Cell, value, cells.Items),
            StructArray array => OfStructures(value, array.Items, array.Names),
            Struct single => OfStructures(value, [single], [.. single.Fields.Keys]),
            StructDraft draft => Of(draft.Snapshot()),
            _ => throw value.Mismatch("an array"),
        };

    /// <summary>Zeros, empty cells or empty structures.</summary>
    public static Store Blank(ItemKind kind, Shape shape)
    {
        Store store = kind switch
        {
            ItemKind.Complex => new Store<Complex>(kind, Shape.Nothing, []),
            ItemKind.Structure => new Store<Struct>(kind, Shape.Nothing, []),
            ItemKind.Cell => new Store<Value>(kind, Shape.Nothing, []),
            _ => new Store<Scalar>(kind, Shape.Nothing, []),
        };
        store.Resize(shape);
        return store;
    }

    /// <summary>A new array of structures has the fields of each item checked.</summary>
    public long WorkOfFields(long items) =>
        Kind == ItemKind.Structure ? items * WorkCost.Listing(Names.Length) : 0;

    /// <summary>The array of the items at these offsets.</summary>
    public abstract Value Pick(ReadOnlySpan<int> offsets, Shape shape);

    /// <summary>Sets the items at these offsets. A part of one item goes into them all.</summary>
    public abstract void Put(ReadOnlySpan<int> offsets, Store part);

    /// <summary>Sets a run of items to those of another store.</summary>
    public abstract void PutRun(int offset, Store part, int partOffset, int count);

    /// <summary>Makes ready for a change, at a size no smaller. Gives the items copied.</summary>
    public abstract int Resize(Shape shape);

    public abstract Value ToValue();

    private static ItemKind KindOf(Matrix matrix) =>
        matrix switch
        {
            { IsText: true } => ItemKind.Text,
            { IsLogical: true } => ItemKind.Logical,
            _ => ItemKind.Number,
        };

    private static Store<T> Sharing<T>(ItemKind kind, Value value, T[] items) =>
        new(kind, Shape.Of(value), items);

    private static Store<Struct> OfStructures(Value value, Struct[] items, string[] names) =>
        new(ItemKind.Structure, Shape.Of(value), items) { Names = names };
}

/// <summary>A store of items of one type. It may have room to spare at its end.</summary>
internal sealed class Store<T>(ItemKind kind, Shape shape, T[] items) : Store(kind, shape)
{
    private T[] items = items;
    private bool isShared = true;

    public T this[int offset] => items[offset];

    public override Value Pick(ReadOnlySpan<int> offsets, Shape shape)
    {
        T[] picked = new T[offsets.Length];
        for (int k = 0; k < picked.Length; k++)
        {
            picked[k] = items[offsets[k]];
        }

        return ValueOf(picked, shape);
    }

    public override void Put(ReadOnlySpan<int> offsets, Store part)
    {
        T[] source = Admit(part);
        bool isSingle = part.Shape.Count == 1;
        for (int k = 0; k < offsets.Length; k++)
        {
            items[offsets[k]] = source[isSingle ? 0 : k];
        }
    }

    public override void PutRun(int offset, Store part, int partOffset, int count) =>
        Array.Copy(Admit(part), partOffset, items, offset, count);

    public override int Resize(Shape shape)
    {
        if (shape == Shape && !isShared)
        {
            return 0;
        }

        int count = shape.CheckedCount();
        if (shape.Pages != 1 && Kind is not (ItemKind.Number or ItemKind.Logical))
        {
            throw Cube.NotOfNumbers();
        }

        bool growsAtEnd = !isShared && KeepsOffsets(shape);
        if (growsAtEnd && count <= items.Length)
        {
            Shape = shape;
            return 0;
        }

        // Doubling the room makes growth item by item take linear time.
        int room = growsAtEnd ? Math.Min(2 * count, Limits.ArrayElements) : count;
        items = Rearranged(shape, room);
        isShared = false;
        Shape = shape;
        return room;
    }

    public override Value ToValue()
    {
        Debt += WorkOfFields(Shape.Count);
        if (items.Length > Shape.Count)
        {
            Debt += WorkCost.Unsharing(Shape.Count);
            return ValueOf(items[..(int)Shape.Count], Shape);
        }

        isShared = true;
        return ValueOf(items, Shape);
    }

    private T[] Admit(Store part)
    {
        if (Kind == ItemKind.Structure && !Names.AsSpan().SequenceEqual(part.Names))
        {
            Names = [.. Names.Union(part.Names)];
        }

        return ((Store<T>)part).items;
    }

    private bool KeepsOffsets(Shape larger)
    {
        bool keepsColumns = larger.Rows == Shape.Rows || Shape is { Columns: 1, Pages: 1 };
        bool keepsPages = larger.Page == Shape.Page || Shape.Pages == 1;
        return keepsColumns && keepsPages;
    }

    private T[] Rearranged(Shape larger, int room)
    {
        T[] moved = new T[room];
        if (moved is Value[] values)
        {
            Value blank = Kind == ItemKind.Cell ? Matrix.Empty : new Struct([]);
            Array.Fill(values, blank);
        }

        if (Shape.Count == 0 || KeepsOffsets(larger))
        {
            Array.Copy(items, moved, Shape.Count);
            return moved;
        }

        for (int page = 0; page < Shape.Pages; page++)
        {
            for (int column = 0; column < Shape.Columns; column++)
            {
                int from = (page * Shape.Columns + column) * Shape.Rows;
                int to = (page * larger.Columns + column) * larger.Rows;
                Array.Copy(items, from, moved, to, Shape.Rows);
            }
        }

        return moved;
    }

    private Value ValueOf(T[] content, Shape shape) =>
        content switch
        {
            Scalar[] numbers when Kind != ItemKind.Text => OfNumbers(numbers, shape),
            _ when shape.Pages != 1 => throw Cube.NotOfNumbers(),
            Scalar[] codes => new Matrix(shape.Rows, shape.Columns, codes, IsText: true),
            Complex[] numbers => ComplexMatrix.Of(shape.Page, numbers),
            Struct[] all when Kind == ItemKind.Structure => StructArray.Of(shape.Page, all, Names),
            _ => new Cells(shape.Rows, shape.Columns, (Value[])(object)content),
        };

    private Value OfNumbers(Scalar[] numbers, Shape shape) =>
        Cube.Of(shape.Page, shape.Pages, numbers, Kind == ItemKind.Logical);
}
