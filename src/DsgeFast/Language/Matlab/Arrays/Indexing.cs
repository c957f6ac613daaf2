namespace DsgeFast.Language.Matlab.Arrays;

/// <summary>Reads and deletes parts of arrays.</summary>
internal sealed class Indexing(Arithmetic math)
{
    public static Matrix Colon { get; } = Matrix.Of(":");

    public static MatlabException OutOfRange(Shape array) =>
        MatlabException.Raised($"an index is out of range, in an array of size {array}");

    /// <summary><c>whole(subscripts)</c>.</summary>
    public Value Read(Value whole, Value[] subscripts)
    {
        if (subscripts is [])
        {
            return whole;
        }

        if (whole is Matrix matrix && subscripts is [var only] && Selection.IsColon(only))
        {
            return matrix with { Rows = matrix.Items.Length, Columns = 1 };
        }

        Store store = Store.Of(whole);
        int offset = Selection.SingleOffset(store.Shape, subscripts);
        if (offset >= 0)
        {
            return store.Pick([offset], Shape.Single);
        }

        Selection selection = SelectWithin(store.Shape, subscripts);
        Shape shape = selection.Shape;
        if (subscripts is [var index] && !Selection.IsColon(index))
        {
            shape = ShapeOfLinearPart(store.Shape, index, shape.Rows);
        }

        int[] offsets = selection.Offsets(store.Shape);
        math.Spend(WorkCost.Selecting(offsets.Length) + store.WorkOfFields(offsets.Length));
        return store.Pick(offsets, shape);
    }

    /// <summary>What is left after <c>whole(subscripts) = []</c>.</summary>
    public Value Delete(Value whole, Value[] subscripts)
    {
        Shape shape = Shape.Of(whole);
        if (subscripts is [var index])
        {
            return DeleteItems(whole, shape, index);
        }

        if (shape.Pages != 1 && subscripts.Length < Shape.Dimensions)
        {
            throw new MatlabException("deleting in three dimensions needs three subscripts");
        }

        Selection selection = new(math, shape, subscripts);
        int[] given = [.. Enumerable.Range(0, subscripts.Length).Where(IsGiven)];
        int[] cutting = given.Length > 1 ? Array.FindAll(given, IsCutting) : given;
        if (cutting.Length > 1 && selection.Shape.Count == 0)
        {
            return whole;
        }

        if (cutting.Length > 1 || subscripts is [])
        {
            throw MatlabException.Raised("only whole rows, columns or pages can be deleted");
        }

        if (!selection.IsWithin(shape))
        {
            throw OutOfRange(shape);
        }

        int dimension = cutting.Concat(given).FirstOrDefault();
        Value[] kept = Array.ConvertAll(subscripts, Value (_) => Colon);
        kept[dimension] = Others(selection[dimension], shape.Extent(dimension, kept.Length));
        return Read(whole, kept);

        bool IsGiven(int k) => !Selection.IsColon(subscripts[k]);

        bool IsCutting(int k) =>
            Others(selection[k], shape.Extent(k, subscripts.Length)).Items is not [];
    }

    /// <summary>The indices up to the extent that are not among the places.</summary>
    private static Matrix Others(int[] places, int extent) =>
        Matrix.Column(Enumerable.Range(0, extent).Except(places).Select(k => k + 1.0));

    /// <summary>
    /// A vector indexed by a vector keeps its direction. Otherwise the part is shaped like the
    /// index, and a mask counts as the indices that <c>find</c> would give.
    /// </summary>
    private static Shape ShapeOfLinearPart(Shape whole, Value index, int count)
    {
        Shape shape = Shape.Of(index);
        if (index is Matrix { IsLogical: true } or Cube { IsLogical: true })
        {
            bool isTiny = shape == Shape.Single || shape == Shape.Nothing;
            shape = isTiny
                ? new Shape(count, count)
                : Shape.Single.With(shape.Direction ?? 0, count);
        }

        return whole.Direction is { } direction && shape.Direction is not null
            ? Shape.Single.With(direction, count)
            : shape;
    }

    /// <summary>A column stays one, and any other array becomes a row.</summary>
    private Value DeleteItems(Value whole, Shape shape, Value index)
    {
        Store store = Store.Of(whole);
        if (Selection.IsColon(index))
        {
            return store.Pick([], Shape.Nothing);
        }

        int[] deleted = SelectWithin(shape, [index])[0];
        if (deleted is [])
        {
            return whole;
        }

        math.Spend(WorkCost.Selecting(shape.Count));
        int[] kept = [.. Enumerable.Range(0, (int)shape.Count).Except(deleted)];
        return store.Pick(kept, Shape.Single.With(shape.Direction ?? 1, kept.Length));
    }

    private Selection SelectWithin(Shape shape, Value[] subscripts)
    {
        Selection selection = new(math, shape, subscripts);
        if (!selection.IsWithin(shape))
        {
            throw OutOfRange(shape);
        }

        return selection;
    }
}
