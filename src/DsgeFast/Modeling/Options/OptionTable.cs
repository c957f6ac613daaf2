namespace DsgeFast.Modeling.Options;

/// <summary>
/// Every option of Dynare's that we know, and what becomes of it: used, left out with a warning,
/// harmless or refused. One that is not here is refused as unknown.
/// </summary>
/// <remarks>
/// To use a further option, take its name out of its family's lists and give it a typed row. If it
/// bears on the model or its estimation, <see cref="ModelOptionsReader"/> reads that row into
/// <see cref="ModelOptions"/>; if only on a command's output, the command reads it.
/// </remarks>
internal static class OptionTable
{
    private static readonly OptionRows[] Families =
    [
        ModelRows.Rows,
        OutputRows.Rows,
        FilterRows.Rows,
        EstimationRows.Rows,
    ];

    private static readonly Dictionary<string, DynareOption> ByName = All.ToDictionary(row =>
        row.Name
    );

    public static IEnumerable<DynareOption> All => Families.SelectMany(family => family.Options);

    public static DynareOption? Find(string name) => ByName.GetValueOrDefault(name);

    /// <summary>The option that a field of <c>options_</c>, such as <c>mh_nblck</c>, holds.</summary>
    public static DynareOption? FindField(string path) =>
        All.FirstOrDefault(row => row.Field.Equals(path, StringComparison.OrdinalIgnoreCase))
        ?? Find(path.ToLowerInvariant());

    /// <summary>
    /// Whether setting a field of <c>options_</c>, such as <c>steady.maxit</c>, is harmless.
    /// </summary>
    public static bool IsHarmlessField(string path)
    {
        if (FindField(path) is { } row)
        {
            return row.Use == OptionUse.Harmless;
        }

        string[] parts = path.ToLowerInvariant().Split('.');
        return parts.Length > 1
            && Families.Any(family => family.HarmlessStructures.Contains(parts[0]));
    }
}
