using DsgeFast.Analysis;

namespace DsgeFast;

/// <summary>Any analysis over many parameter draws.</summary>
public static class CredibleBands
{
    /// <summary>
    /// Runs an analysis at each draw that has a solution, on all threads, and gives each of its
    /// tables as medians with 90% bands. A table whose parts add up has means instead. Where a
    /// table has bands of its own, they widen the result.
    /// </summary>
    /// <exception cref="InputException">
    /// No draw has a solution, or the results would not fit in memory.
    /// </exception>
    public static IReadOnlyList<Table> OverDraws(
        this Posterior posterior,
        ParameterDraws draws,
        Func<Solution, IEnumerable<Table>> analysis,
        int? threads = null
    ) => Of(AnalysisAtDraws.Run(posterior, draws, analysis, threads), threads);

    /// <summary>
    /// The data's standard deviations and first autocorrelations among those of samples simulated
    /// from the draws, with the data's length and gaps. A share below near 0 or 1 marks something
    /// that the model does not produce.
    /// </summary>
    public static IReadOnlyList<Table> PredictiveCheck(
        this Posterior posterior,
        ParameterDraws draws,
        long seed = 0,
        int? threads = null
    ) => PredictiveChecks.Of(posterior, draws, seed, threads);

    /// <summary>Sums up the tables that an analysis gave at each draw.</summary>
    internal static IReadOnlyList<Table> Of(Table[][] byDraw, int? threads)
    {
        if (byDraw.Length == 1)
        {
            return byDraw[0];
        }

        return
        [
            .. byDraw[0].Select((_, index) => QuantileBands.Of(Versions(byDraw, index), threads)),
        ];
    }

    /// <summary>
    /// One table of an analysis, from each draw that gave it as the first draw did.
    /// </summary>
    private static Table[] Versions(Table[][] byDraw, int index)
    {
        Table first = byDraw[0][index];
        return
        [
            .. byDraw
                .Where(tables => index < tables.Length)
                .Select(tables => tables[index])
                .Where(IsAlike),
        ];

        bool IsAlike(Table table) =>
            table.Name == first.Name && table.Values.Length == first.Values.Length;
    }
}
