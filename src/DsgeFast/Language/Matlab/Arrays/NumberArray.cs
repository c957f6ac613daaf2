namespace DsgeFast.Language.Matlab.Arrays;

/// <summary>
/// A <see cref="Matrix"/> or a <see cref="Cube"/>, for code that treats them alike.
/// </summary>
internal readonly record struct NumberArray(Extents Size, Scalar[] Items)
{
    /// <summary>The work of handing one item to a formula in <see cref="Term"/>.</summary>
    private const int HandlingCost = 2;

    public static NumberArray From(Value value) =>
        new(Extents.Of(value), value is Cube cube ? cube.Items : value.AsMatrix().Items);

    public static bool IsLogical(Value value) =>
        value is Matrix { IsLogical: true } or Cube { IsLogical: true };

    /// <summary>Item by item. A dimension of length 1 stretches to match the other's.</summary>
    public static NumberArray Zip(Value first, Value second, Func<Scalar, Scalar, Scalar> function)
    {
        NumberArray a = From(first);
        NumberArray b = From(second);
        Extents size = a.Size.StretchedTo(b.Size);
        Scalar[] left = a.Stretched(size);
        Scalar[] right = b.Stretched(size);
        Scalar[] items = new Scalar[size.Count];
        for (int k = 0; k < items.Length; k++)
        {
            items[k] = function(ItemOf(left, k), ItemOf(right, k));
        }

        return new NumberArray(size, items);
    }

    /// <summary>Likewise for a formula in any number of operands.</summary>
    public static NumberArray Zip(Arithmetic math, Value[] operands, Func<Term[], Term> formula)
    {
        NumberArray[] arrays = Array.ConvertAll(operands, From);
        Extents size = arrays.Aggregate(new Extents(1, 1), (all, a) => all.StretchedTo(a.Size));
        math.Spend(HandlingCost * operands.Length * Math.Min(size.Count, Limits.ArrayElements));
        Scalar[] items = size.Allocate<Scalar>();
        Scalar[][] stretched = Array.ConvertAll(arrays, a => a.Stretched(size));
        Term[] terms = new Term[arrays.Length];
        for (int k = 0; k < items.Length; k++)
        {
            for (int n = 0; n < terms.Length; n++)
            {
                terms[n] = new Term(math, ItemOf(stretched[n], k));
            }

            items[k] = formula(terms);
        }

        return new NumberArray(size, items);
    }

    /// <summary>The same result, as a text or as truth values where the original is one.</summary>
    public Value ToValueLike(Value original) =>
        ToValue(IsLogical(original)) switch
        {
            Matrix codes when original is Matrix { IsText: true } => codes with { IsText = true },
            Cube when original is Matrix { IsText: true } => throw Cube.NotOfNumbers(),
            var numbers => numbers,
        };

    public Value ToValue(bool isLogical = false) =>
        Cube.Of(Size.Page, Size.Pages, Items, isLogical);

    public NumberArray Map(Converter<Scalar, Scalar> function) =>
        new(Size, Array.ConvertAll(Items, function));

    /// <summary>Replaces each line along a dimension by one of the given length.</summary>
    public NumberArray Along(
        Arithmetic math,
        int dimension,
        int length,
        Func<Term[], Term[]> change
    )
    {
        Extents size = Size.With(dimension, length);
        Scalar[] items = size.Allocate<Scalar>();
        math.Spend(HandlingCost * ((long)Items.Length + items.Length));
        int stride = Size.Stride(dimension);
        int lines = length == 0 ? 0 : items.Length / length;
        for (int line = 0; line < lines; line++)
        {
            (int block, int offset) = Math.DivRem(line, stride);
            Term[] terms = new Term[Size[dimension]];
            for (int k = 0; k < terms.Length; k++)
            {
                terms[k] = new Term(math, Items[(block * terms.Length + k) * stride + offset]);
            }

            Term[] changed = change(terms);
            for (int k = 0; k < length; k++)
            {
                items[(block * length + k) * stride + offset] = changed[k];
            }
        }

        return new NumberArray(size, items);
    }

    private static Scalar ItemOf(Scalar[] stretched, int k) =>
        stretched[stretched.Length == 1 ? 0 : k];

    /// <summary>A single number stays single.</summary>
    private Scalar[] Stretched(Extents size)
    {
        if (size == Size || Items.Length == 1)
        {
            return Items;
        }

        NumberArray own = this;
        return size.Fill((i, j, k) => own.Items[own.Size.Tiled(i, j, k)]);
    }
}
