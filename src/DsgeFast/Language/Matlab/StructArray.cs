namespace DsgeFast.Language.Matlab;

/// <summary>
/// None, or several, structures with the same fields. A single one is always a
/// <see cref="Struct"/>.
/// </summary>
internal sealed record StructArray : Grid<Struct>
{
    private StructArray(ArraySize size, Struct[] items, string[] names)
        : base(size.Rows, size.Columns, items)
    {
        Names = names;
    }

    /// <summary>The fields, in order. An empty array has them too.</summary>
    public string[] Names { get; }

    /// <summary>A row of structures, as <c>s(1), s(2), ...</c> would make it.</summary>
    public static Value Row(IReadOnlyList<Struct> items) =>
        Of(new ArraySize(Math.Min(items.Count, 1), items.Count), [.. items]);

    /// <summary>
    /// From items in column-major order. A field that only some have is empty in the others.
    /// </summary>
    public static Value Of(ArraySize size, Struct[] items, IEnumerable<string>? names = null)
    {
        IEnumerable<string> present = items.SelectMany(item => item.Fields.Keys);
        string[] all = [.. (names ?? []).Union(present)];
        Struct[] complete = Array.ConvertAll(items, item => WithAll(item, all));
        return complete is [var only] ? only : new StructArray(size, complete, all);
    }

    private static Struct WithAll(Struct item, string[] names)
    {
        if (item.Fields.Keys.SequenceEqual(names))
        {
            return item;
        }

        return new Struct(names.ToDictionary(name => name, FieldOrEmpty));

        Value FieldOrEmpty(string name) => item.Fields.GetValueOrDefault(name, Matrix.Empty);
    }
}
