using DsgeFast.Numerics;

namespace DsgeFast.Analysis;

/// <summary>
/// Solves a model at each of many draws, and asks each solution the same question.
/// </summary>
internal static class AnalysisAtDraws
{
    /// <summary>About 3 GB.</summary>
    private const long MostValues = 400_000_000;

    /// <summary>
    /// The tables of each draw that has a unique solution, in the order of the draws.
    /// </summary>
    public static Table[][] Run(
        Posterior posterior,
        ParameterDraws draws,
        Func<Solution, IEnumerable<Table>> analysis,
        int? threads
    )
    {
        Table[]?[] results = new Table[draws.Vectors.Count][];
        Workers.Run(results.Length, Workers.Count(threads), draw => results[draw] = At(draw));
        Table[][] solved = [.. results.OfType<Table[]>()];
        if (solved.Length == 0)
        {
            throw new InputException("The model has a unique solution at none of the draws.");
        }

        return solved;

        Table[]? At(int draw)
        {
            if (posterior.SolveIfUnique(draws.Vectors[draw], draw) is not { } solution)
            {
                return null;
            }

            Table[] tables = [.. analysis(solution)];
            long values = tables.Sum(table => (long)table.Values.Length);
            if (values * results.Length > MostValues)
            {
                throw new InputException(
                    "The results for so many draws do not fit in memory. "
                        + "Choose fewer variables or fewer draws."
                );
            }

            return tables;
        }
    }
}
