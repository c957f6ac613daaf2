namespace DsgeFast.Language.Matlab;

/// <summary>Tells what an assignment to a whole structure really changes.</summary>
internal static class Sameness
{
    /// <summary>The fields of a structure that differ from an earlier one's.</summary>
    public static IEnumerable<KeyValuePair<string, Value>> ChangedSince(
        this Struct now,
        Struct before
    ) => now.Fields.Where(pair => !pair.Value.IsSameAs(before.Fields.GetValueOrDefault(pair.Key)));

    /// <summary>
    /// Whether they hold the same, as a value does that was saved and loaded. NaN is the same as NaN.
    /// </summary>
    public static bool IsSameAs(this Value value, Value? other) =>
        ReferenceEquals(value, other)
        || (value, other) switch
        {
            (Matrix { Items: [] }, Matrix { Items: [] }) => true,
            (Matrix a, Matrix b) => a.Rows == b.Rows && a.Items.SequenceEqual(b.Items),
            (Cells a, Cells b) => AreSame(a.Items, b.Items),
            (StructArray a, StructArray b) => AreSame(a.Items, b.Items),
            (Struct a, Struct b) => a.Fields.Count == b.Fields.Count && !a.ChangedSince(b).Any(),
            _ => false,
        };

    private static bool AreSame(Value[] some, Value[] others) =>
        some.Length == others.Length && some.Zip(others, IsSameAs).All(isSame => isSame);
}
