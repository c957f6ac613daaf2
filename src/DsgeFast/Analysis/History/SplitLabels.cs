namespace DsgeFast.Analysis.History;

/// <summary>What makes tables of a <see cref="Split"/>: one for each variable.</summary>
/// <param name="Name">The tables' name, before the slash and the variable.</param>
/// <param name="Title">Likewise their title.</param>
/// <param name="Parts">The name of each part.</param>
/// <param name="Rest">The name of what the parts leave unexplained.</param>
internal sealed record SplitLabels(string Name, string Title, string[] Parts, string Rest)
{
    private const string Total = "total";

    public Table[] TablesOf(Split split, string[] variables, string[] periods)
    {
        string[] columns = [.. Parts.Select(ColumnOf), Rest, Total];
        return [.. variables.Select(TableOf)];

        Table TableOf(string name, int i) =>
            new($"{Name}/{name}", $"{Title} of {name}", periods, columns, (t, k) => split[t, i, k])
            {
                IsSeries = true,
                AddsUp = true,
            };
    }

    /// <summary>No declared name has brackets, so this one is like no other.</summary>
    private string ColumnOf(string part) => part == Rest || part == Total ? $"[{part}]" : part;
}
