using DsgeFast.Data.Dates;
using DsgeFast.Foundation;

namespace DsgeFast.Data;

/// <summary>
/// One named column of a data file. It is converted when asked for, so that a fault in a column
/// that is not used does no harm.
/// </summary>
internal sealed record Series(string Name, Func<double[]> Values)
{
    /// <summary>What its user should know.</summary>
    public Func<IEnumerable<InputWarning>> Warnings { get; init; } = () => [];
}

/// <summary>The series of a data file, oldest value first.</summary>
/// <param name="File">The file, or null for series from memory.</param>
/// <param name="Columns">In the file's order. Names may repeat.</param>
internal sealed record SeriesTable(string? File, List<Series> Columns)
{
    /// <summary>With dates that run on without a gap, in Dynare's spelling, or with none.</summary>
    public SeriesTable(string? file, List<Series> columns, string[]? dates)
        : this(file, columns) => Timeline = Timeline.OfConsecutive(dates);

    /// <summary>The periods, if there are dates.</summary>
    public Timeline? Timeline { get; init; }

    public IReadOnlyList<InputWarning> Warnings { get; init; } = [];

    /// <summary>What matters only where an option counts rows.</summary>
    public IReadOnlyList<InputWarning> CountingWarnings { get; init; } = [];

    /// <summary>
    /// The lines of the empty rows between the header and the first values. They may be periods or
    /// mere spacing, and are not in the series.
    /// </summary>
    public IReadOnlyList<int> BlankRowsOnTop { get; init; } = [];

    /// <summary>
    /// Where a cell and not a column names the series, makes a table of those that are asked for.
    /// The others then have no say in its periods.
    /// </summary>
    public Func<string[], SeriesTable>? Gather { get; init; }

    /// <summary>Where else a series is that this table lacks: a sentence, or nothing.</summary>
    public Func<string, string> Elsewhere { get; init; } = _ => "";

    public static InputWarning AboutBlankRow(SourcePosition position, bool isCounted)
    {
        string message = isCounted
            ? "This empty row counts as a period with no data. Remove it if it is only spacing."
            : "This empty row is passed over. Write NaN in it if it is a period with no data.";
        return new InputWarning(message, position);
    }

    /// <summary>A table in which those of the names that it has share their periods.</summary>
    public SeriesTable For(string[] names) => Gather is null ? this : Gather(names);

    /// <summary>
    /// The column of that name or, failing that, of that name in another letter case. Where
    /// several match, they must be equal.
    /// </summary>
    public double[]? Find(string name)
    {
        List<Series> found = For([name]).Named(name);
        if (found.Count == 0)
        {
            return null;
        }

        double[] values = found[0].Values();
        if (found.Skip(1).Any(other => !other.Values().SequenceEqual(values)))
        {
            throw Error(
                $"The data have {found.Count} different columns named '{name}'. "
                    + "Remove or rename all but one."
            );
        }

        return values;
    }

    public bool Has(string name) => For([name]).Named(name).Count > 0;

    /// <summary>The table's own, and those of the series that are used.</summary>
    public IEnumerable<InputWarning> WarningsFor(string[] names) =>
        Warnings
            .Concat(names.SelectMany(Named).SelectMany(series => series.Warnings()))
            .Concat(names.SelectMany(AboutCase))
            .Distinct();

    /// <param name="name">The series that is not there.</param>
    /// <param name="asker">Such as ", which varobs lists".</param>
    public InputException Lacks(string name, string asker = "")
    {
        string known = Columns is [] ? "none" : Spelling.List(Columns.Select(one => one.Name));
        return Error(
            $"The data have no series '{name}'{asker}. They have {known}.{Elsewhere(name)}"
        );
    }

    /// <summary>A fault of the file as a whole.</summary>
    public InputException Error(string message) => new(message, new SourcePosition(File));

    /// <summary>In MATLAB code, Y is as a rule the level and y its log.</summary>
    private IEnumerable<InputWarning> AboutCase(string name)
    {
        bool isMatlab = Path.GetExtension(File)?.ToLowerInvariant() is ".m" or ".mat";
        if (isMatlab && Named(name) is [Series found, ..] && found.Name != name)
        {
            string message = $"The data have no '{name}', so '{found.Name}' is taken for it.";
            yield return new InputWarning(message, new SourcePosition(File));
        }
    }

    private List<Series> Named(string name)
    {
        List<Series> exact = Columns.FindAll(column => column.Name == name);
        return exact.Count > 0
            ? exact
            : Columns.FindAll(column =>
                column.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
            );
    }
}
