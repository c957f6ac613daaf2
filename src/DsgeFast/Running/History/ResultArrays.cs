using DsgeFast.Analysis.History;
using DsgeFast.Language;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling.Building.Values;

namespace DsgeFast.Running.History;

/// <summary>
/// Arrays for <c>oo_</c>. One that cannot be given is unknown, so only reading it is an error.
/// </summary>
internal static class ResultArrays
{
    public static Value Of(
        FileCommand command,
        int rows,
        int columns,
        int pages,
        Func<int, int, int, double> item
    )
    {
        if ((long)rows * columns * pages > Limits.ArrayElements)
        {
            string reason = $"its result exceeds the limit of {Limits.ArrayElements:N0} elements";
            return new Unknown(command.Position, command.Name, reason);
        }

        return Cube.Of(rows, columns, pages, (i, j, k) => item(i, j, k));
    }

    /// <summary>By variable, part and period.</summary>
    public static Value Of(FileCommand command, Split split) =>
        Of(command, split.Variables, split.Columns, split.Periods, (i, k, t) => split[t, i, k]);

    public static void LeaveOut(FileCommand command, DynareResults results, string path) =>
        results.Set(
            path,
            new Unknown(command.Position, $"oo_.{path}", $"{command.Name} leaves this field out")
        );
}
