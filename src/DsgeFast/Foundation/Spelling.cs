namespace DsgeFast.Foundation;

/// <summary>Parts of messages that name things: suggestions and lists.</summary>
internal static class Spelling
{
    /// <summary>Longer names are not suggested, since the distance takes quadratic time.</summary>
    private const int LongestSuggestion = 99;

    private const int LongestList = 8;

    /// <summary>
    /// " Did you mean 'x'?" for the nearest known name, or nothing where none is near.
    /// </summary>
    public static string Suggest(string name, IEnumerable<string> known) =>
        Nearest(name, known) is { } nearest ? $" Did you mean '{nearest}'?" : "";

    /// <summary>The nearest other known name, or null where none is near.</summary>
    public static string? Nearest(string name, IEnumerable<string> known)
    {
        int allowedEdits = name.Length switch
        {
            <= 2 => 0,
            <= 5 => 1,
            _ => 2,
        };
        return known.Where(IsNear).MinBy(other => Distance(name, other));

        bool IsNear(string other) =>
            other != name
            && other.Length <= LongestSuggestion
            && Math.Abs(other.Length - name.Length) <= allowedEdits
            && Distance(name, other) <= allowedEdits;
    }

    /// <summary>Up to eight items with commas between them, and a count of the rest.</summary>
    public static string List(IEnumerable<string> items)
    {
        string[] all = [.. items];
        string shown = string.Join(", ", all.Take(LongestList));
        int rest = all.Length - LongestList;
        return rest > 0 ? $"{shown} and {rest} more" : shown;
    }

    /// <summary>
    /// Levenshtein's distance, ignoring case, by the recursion of Wagner and Fischer (1974). With
    /// d[i,j] the distance between the first i letters of a and the first j of b,
    /// <code>
    ///     d[i,j] = min(d[i-1,j-1] + (0 if the letters agree, else 1), d[i-1,j] + 1, d[i,j-1] + 1)
    /// </code>
    /// Names that differ only by one exchange of neighbours are one edit apart.
    /// </summary>
    public static int Distance(string a, string b)
    {
        int same = a.AsSpan().CommonPrefixLength(b);
        if (
            a.AsSpan(same) is [var x, var y, .. var rest]
            && b.AsSpan(same).SequenceEqual($"{y}{x}{rest}")
        )
        {
            return 1;
        }

        // Row i of d overwrites row i - 1 from the left.
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char letter in a)
        {
            int aboveLeft = row[0];
            row[0]++;
            for (int j = 1; j <= b.Length; j++)
            {
                bool agree = char.ToLowerInvariant(letter) == char.ToLowerInvariant(b[j - 1]);
                int bySubstitution = aboveLeft + (agree ? 0 : 1);
                int byInsertionOrDeletion = 1 + Math.Min(row[j], row[j - 1]);
                aboveLeft = row[j];
                row[j] = Math.Min(bySubstitution, byInsertionOrDeletion);
            }
        }

        return row[b.Length];
    }
}
