using DsgeFast.Analysis;
using DsgeFast.Analysis.Catalog;
using DsgeFast.Filtering.Smoothers;
using DsgeFast.Numerics.Kernels;

namespace DsgeFast;

/// <summary>
/// What the data say about unobserved variables and shocks, for a solution from
/// <see cref="Posterior.Solve(ReadOnlySpan{double})"/>. Tables cover the presample too.
/// </summary>
public static class Smoothing
{
    private static readonly Setting<bool> DrawsPath = new(
        "sample",
        Placeholder: null,
        "Draws one path from their distribution given the data."
    );

    internal static readonly Question Question = new(
        "smooth",
        "Prints the smoothed, updated and filtered variables, and the smoothed shocks.",
        DataUse.Always,
        [DrawsPath],
        Answer
    );

    /// <summary>
    /// The tables <c>variables</c>, <c>shocks</c> and, where there are any,
    /// <c>measurement_errors</c>, given all data; <c>updated</c>, given the data up to each period;
    /// and <c>filtered</c>, given those before it. Each has 90% bands. Variables include their
    /// steady state, their trend, and the mean that <c>prefilter</c> took out of their data.
    /// </summary>
    public static IReadOnlyList<Table> Smooth(
        this Solution solution,
        IEnumerable<string>? variables = null
    ) => SmoothChosen(solution, solution.Choose(variables));

    /// <summary>
    /// One draw of the variables, shocks and measurement errors from their joint distribution given
    /// the data, by the simulation smoother of Durbin and Koopman (2002).
    /// </summary>
    public static IReadOnlyList<Table> DrawSmoothed(
        this Solution solution,
        long seed = 0,
        IEnumerable<string>? variables = null
    )
    {
        using SmoothedSample sample = new(solution, solution.Choose(variables));
        Arena arena = sample.Model.Arena;
        MatrixView data = sample.Data;
        int states = sample.Space.States;

        // Simulate a path x+ from the model. Its observations y+ stand after the states.
        MatrixView path = sample.Space.Simulate(data.Rows, solution.Random(seed));
        MatrixView gap = arena.Tabulate(data.Rows, data.Columns, (t, i) =>
            data[t, i] - path[t, states + i]
        );

        // x = x+ + E[x | y - y+]
        MatrixView correction = sample.Smoother.Means(gap, arena.Zeros(1, states)).Smoothed;
        Dense.Add(path, path, 1, correction);
        return Tables(solution, sample, "A draw of the", path, deviations: MatrixView.None);
    }

    /// <summary>
    /// For each variable, its smoothed deviation from the steady state (<c>total</c>) split among
    /// the shocks and the <c>initial</c> condition.
    /// </summary>
    /// <param name="solution">The solution.</param>
    /// <param name="variables">The observed variables by default.</param>
    /// <param name="groups">
    /// The name of a <c>shock_groups</c> block; by default the file's first, and "" for single
    /// shocks.
    /// </param>
    public static IReadOnlyList<Table> Decompose(
        this Solution solution,
        IEnumerable<string>? variables = null,
        string? groups = null
    ) => HistoricalDecomposition.Of(solution, variables, groups);

    /// <summary>
    /// As <see cref="Smooth"/>, for variables by their numbers, which may be none.
    /// </summary>
    internal static Table[] SmoothChosen(Solution solution, int[] variables)
    {
        using SmoothedSample sample = new(solution, variables);
        return TablesOf(solution, sample, stepsAhead: []);
    }

    /// <summary>Those of <see cref="Smooth"/>, and forecasts within the sample.</summary>
    internal static Table[] TablesOf(Solution solution, SmoothedSample sample, int[] stepsAhead)
    {
        const string Updated = "Variables, given the data up to each period";
        const string Filtered = "Variables, given the data before each period";
        string[] names = solution.NamesOf(sample.Variables);
        Smoother smoother = sample.Smoother;
        return
        [
            .. Tables(solution, sample, "Smoothed", sample.Smoothed, smoother.SmoothedDeviations()),
            sample.VariableTable("updated", Updated, sample.Updated, smoother.UpdatedDeviations),
            sample.VariableTable(
                "filtered",
                Filtered,
                sample.Filtered,
                smoother.FilteredDeviations
            ),
            .. stepsAhead.Select(steps => StepsAhead.Of(sample, names, steps)),
        ];
    }

    private static IReadOnlyList<Table> Answer(Request request) =>
        request.Get(DrawsPath)
            ? request.Study.Ask(solution => solution.DrawSmoothed(request.Seed, request.Variables))
            : request.Study.Ask(solution => solution.Smooth(request.Variables));

    private static List<Table> Tables(
        Solution solution,
        SmoothedSample sample,
        string kind,
        MatrixView means,
        MatrixView deviations
    )
    {
        List<Table> tables =
        [
            sample.VariableTable("variables", $"{kind} variables", means, deviations),
            Part("shocks", $"{kind} shocks", solution.ShockNames, sample.Space.FirstShock),
        ];
        if (solution.System.ErrorCovariance.Any(value => value != 0))
        {
            string title = $"{kind} measurement errors";
            string[] series = solution.NamesOf(solution.Definition.Observed);
            tables.Add(Part("measurement_errors", title, series, sample.Space.FirstError));
        }

        return tables;

        Table Part(string name, string title, string[] columns, int first) =>
            sample.Part(name, title, columns, first, means, deviations);
    }
}
