namespace DsgeFast.Language.Matlab;

/// <summary>Tells what an assignment to a whole structure really changes.</summary>
internal static class Sameness
{
    /// <summary>
    /// The fields of a structure that differ from an earlier one's. Values are immutable, so one
    /// that was only passed on is the very same object.
    /// </summary>
    public static IEnumerable<KeyValuePair<string, Value>> ChangedSince(
        this Struct now,
        Struct before
    ) => now.Fields.Where(pair => !pair.Value.IsSameAs(before.Fields.GetValueOrDefault(pair.Key)));

    /// <summary>For matrices, whether they hold the same numbers. NaN is the same as NaN.</summary>
    public static bool IsSameAs(this Value value, Value? other)
    {
        if (value is Matrix a && other is Matrix b)
        {
            bool bothEmpty = a.Items.Length == 0 && b.Items.Length == 0;
            return bothEmpty || (a.Rows == b.Rows && a.Items.SequenceEqual(b.Items));
        }

        return ReferenceEquals(value, other);
    }
}
