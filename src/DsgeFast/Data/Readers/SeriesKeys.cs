using DsgeFast.Data.Dates;

namespace DsgeFast.Data.Readers;

/// <summary>
/// The labels by which the rows of a wide or a long table say whose they are. A series may be named
/// by its code or by its title, so any column of labels will do, but for units and the like.
/// </summary>
internal sealed class SeriesKeys
{
    private static readonly string[] KeyHeadings = (
        "series seriesid seriescode seriesname serieskey variable variables var name key code id "
        + "indicator indicatorcode indicatorname mnemonic symbol ticker subject naitem item"
    ).Split(' ');

    private static readonly string[] RemarkHeadings = (
        "freq frequency unit units unitmeasure unitmult scale status obsstatus confstatus obsconf "
        + "flag flags obsflag flagcodes sadj adjustment decimals note notes comment source"
    ).Split(' ');

    private readonly string[] headings;
    private readonly string[][] labels;

    /// <summary>The columns that may name a series, the likeliest first.</summary>
    private readonly int[] keys;

    /// <param name="headings">Those of the columns of labels.</param>
    /// <param name="labels">For each row, one under each heading.</param>
    public SeriesKeys(string[] headings, string[][] labels)
    {
        this.headings = headings;
        this.labels = labels;
        keys =
        [
            .. Enumerable
                .Range(0, headings.Length)
                .Where(k => !IsRemarkHeading(headings[k]))
                .Where(k => IsKeyHeading(headings[k]) || LabelsIn(k).Any(Cell.IsName))
                .OrderByDescending(k => IsKeyHeading(headings[k]))
                .ThenByDescending(k => LabelsIn(k).Count(Cell.IsIdentifier))
                .ThenByDescending(k => LabelsIn(k).Count()),
        ];
    }

    /// <summary>Those in the likeliest column.</summary>
    public string[] Names => keys.Length == 0 ? [] : [.. LabelsIn(keys[0])];

    public static bool IsKeyHeading(string heading) =>
        KeyHeadings.Contains(DateHeadings.Key(heading));

    public static bool IsRemarkHeading(string heading) =>
        RemarkHeadings.Contains(DateHeadings.Key(heading));

    /// <summary>The rows with that label or, failing that, with it in another letter case.</summary>
    public int[] RowsOf(string name)
    {
        StringComparer[] comparers = [StringComparer.Ordinal, StringComparer.OrdinalIgnoreCase];
        foreach (StringComparer comparer in comparers)
        {
            foreach (int key in keys)
            {
                int[] rows =
                [
                    .. Enumerable
                        .Range(0, labels.Length)
                        .Where(i => comparer.Equals(labels[i][key], name)),
                ];
                if (rows.Length > 0 && name != "")
                {
                    return rows;
                }
            }
        }

        return [];
    }

    /// <summary>A sentence on what tells two rows apart, or nothing.</summary>
    public string Difference(int first, int second)
    {
        int k = Enumerable.Range(0, headings.Length).FirstOrDefault(Differs, -1);
        return k < 0
            ? ""
            : $" One has '{labels[first][k]}' under '{headings[k]}', and the other '{labels[second][k]}'.";

        bool Differs(int column) => labels[first][column] != labels[second][column];
    }

    private IEnumerable<string> LabelsIn(int column) =>
        labels.Select(row => row[column]).Where(label => label != "").Distinct();
}
