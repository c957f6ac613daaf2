using DsgeFast.Analysis.Catalog;
using DsgeFast.Analysis.History;
using DsgeFast.Filtering.Smoothers;
using DsgeFast.Modeling;
using DsgeFast.Modeling.Options;

namespace DsgeFast.Analysis;

/// <summary>
/// Which shocks made history: the rule is run from zero on each group's smoothed shocks alone. What
/// the groups leave unexplained is the effect of the initial state.
/// </summary>
internal static class HistoricalDecomposition
{
    private static readonly Setting<string?> Groups = new(
        "groups",
        "NAME",
        "The shock_groups block to use (default: the first). An empty name gives single shocks."
    );

    public static readonly Question Question = new(
        "decompose",
        "Splits the history of variables among the shocks.",
        DataUse.Always,
        [Groups],
        Answer
    );

    /// <param name="solution">The solution, with its data.</param>
    /// <param name="variables">The observed ones by default.</param>
    /// <param name="block">Names the groups, as for <see cref="GroupsOf"/>.</param>
    /// <param name="view">What to show of the decomposition, if not itself.</param>
    public static Table[] Of(
        Solution solution,
        IEnumerable<string>? variables,
        string? block,
        Func<Split, Split>? view = null
    )
    {
        int[] chosen =
            variables is null && solution.Problem is { } problem
                ? problem.Observed
                : solution.Choose(variables);
        ShockGroup[] groups = GroupsOf(solution, block);
        using SmoothedSample sample = new(solution, chosen);
        Split split = SplitOf(solution, sample, MembersOf(groups));

        SplitLabels labels = LabelsOf("decomposition", "Historical decomposition", groups);
        string[] periods = sample.Sample.Labels(0, split.Periods);
        return labels.TablesOf(view?.Invoke(split) ?? split, solution.NamesOf(chosen), periods);
    }

    public static Split SplitOf(Solution solution, SmoothedSample sample, int[][] groups)
    {
        // The shocks of the first init_state periods count as part of the initial state.
        int firstShock = solution.Definition.Options.InForce.Get(FilterRows.InitState) ?? 0;
        Window window = new(First: 0, firstShock, sample.Data.Rows);
        return Contributions.OfShocks(sample, groups, window);
    }

    public static int[][] MembersOf(ShockGroup[] groups) =>
        Array.ConvertAll(groups, group => group.Shocks);

    public static SplitLabels LabelsOf(string name, string title, ShockGroup[] groups) =>
        new(name, title, Array.ConvertAll(groups, group => group.Name), Rest: "initial");

    /// <summary>
    /// Those of a <c>shock_groups</c> block: by default the first, and for "" single shocks. Shocks
    /// that a block leaves out form a last group.
    /// </summary>
    public static ShockGroup[] GroupsOf(Solution solution, string? block)
    {
        var blocks = solution.Definition.ShockGroups;
        string name = block ?? blocks.Keys.FirstOrDefault("");
        if (name == "")
        {
            return
            [
                .. solution.MovingShocks.Select(shock => new ShockGroup(
                    solution.ShockNames[shock],
                    [shock]
                )),
            ];
        }

        if (!blocks.TryGetValue(name, out ShockGroup[]? groups))
        {
            throw new InputException($"The file has no shock_groups block named '{name}'.");
        }

        int[] others = [.. solution.MovingShocks.Except(groups.SelectMany(group => group.Shocks))];
        return others.Length == 0 ? groups : [.. groups, new ShockGroup("others", others)];
    }

    private static IReadOnlyList<Table> Answer(Request request) =>
        request.Study.Ask(solution => Of(solution, request.Variables, request.Get(Groups)));
}
