namespace DsgeFast.Language.Matlab.Arrays;

/// <summary>Joins arrays, as brackets and <c>cat</c> do.</summary>
internal sealed class Concatenation(Arithmetic math)
{
    /// <summary><c>[a b]</c>.</summary>
    public Value SideBySide(IEnumerable<Value> parts) => Along(1, [.. parts]);

    /// <summary><c>[a; b]</c>.</summary>
    public Value OneAboveAnother(IEnumerable<Value> parts) => Along(0, [.. parts]);

    /// <summary>Dimensions count from 0. An empty part that does not fit drops out.</summary>
    public Value Along(int dimension, Value[] parts)
    {
        if (parts.Length <= 1)
        {
            return parts is [var only] ? only : Matrix.Empty;
        }

        Store[] stores = OfOneKind(parts, out ItemKind kind);
        Store[] present = Array.FindAll(stores, store => store.Shape != Shape.Nothing);
        if (!FitTogether(present, dimension))
        {
            present = Array.FindAll(present, store => store.Shape.Count > 0);
        }

        if (!FitTogether(present, dimension))
        {
            throw MatlabException.Raised("the parts in brackets differ in size");
        }

        Store joined = Join(kind, present, dimension);
        math.Spend(WorkCost.Joining(parts.Length) + WorkCost.Copying(joined.Shape.Count));
        math.Spend(joined.WorkOfFields(joined.Shape.Count));
        return joined.ToValue();
    }

    /// <summary>Beside cells, any other value but an empty one counts as one cell.</summary>
    private static Store[] OfOneKind(Value[] parts, out ItemKind kind)
    {
        if (Array.Exists(parts, part => part is Cells))
        {
            kind = ItemKind.Cell;
            IEnumerable<Value> kept = parts.Where(part => part is not Matrix { Items: [] });
            return [.. kept.Select(part => Store.Of(part as Cells ?? Cells.Of(part)))];
        }

        Store[] stores = Array.ConvertAll(parts, Store.Of);
        kind = stores.Max(store => store.Kind);
        return kind switch
        {
            ItemKind.Complex => Array.ConvertAll(parts, part => Store.Of(ComplexMatrix.From(part))),
            ItemKind.Structure => OnlyStructures(stores),
            _ => stores,
        };
    }

    private static Store[] OnlyStructures(Store[] stores)
    {
        Store[] kept = Array.FindAll(stores, store => store.Kind == ItemKind.Structure);
        if (stores.Except(kept).Any(store => store.Shape.Count > 0))
        {
            throw MatlabException.Raised("structures can only be joined with structures");
        }

        return kept;
    }

    private static bool FitTogether(Store[] stores, int dimension) =>
        Array.TrueForAll(stores, store =>
            store.Shape.With(dimension, 1) == stores[0].Shape.With(dimension, 1)
        );

    /// <summary>
    /// The parts take turns, each giving its items up to the dimension of the join.
    /// </summary>
    private static Store Join(ItemKind kind, Store[] parts, int dimension)
    {
        if (parts is [])
        {
            return Store.Blank(kind, Shape.Nothing);
        }

        long total = parts.Sum(part => (long)part.Shape[dimension]);
        Shape shape = parts[0].Shape.With(dimension, (int)Math.Min(total, int.MaxValue));
        Store joined = Store.Blank(kind, shape);
        int turns = dimension switch
        {
            0 => shape.Columns * shape.Pages,
            1 => shape.Pages,
            _ => 1,
        };
        int offset = 0;
        for (int turn = 0; turn < turns && shape.Count > 0; turn++)
        {
            foreach (Store part in parts)
            {
                int run = (int)(part.Shape.Count / turns);
                joined.PutRun(offset, part, turn * run, run);
                offset += run;
            }
        }

        return joined;
    }
}
