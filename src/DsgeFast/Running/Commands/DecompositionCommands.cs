using DsgeFast.Analysis;
using DsgeFast.Analysis.History;
using DsgeFast.Filtering.Smoothers;
using DsgeFast.Modeling;
using DsgeFast.Modeling.Building.Values;
using DsgeFast.Modeling.Options;
using DsgeFast.Running.History;

namespace DsgeFast.Running.Commands;

/// <summary>
/// The commands that split history among its causes. Their tables follow the listed variables and
/// the groups of shocks, while <c>oo_</c> has every variable and single shocks.
/// </summary>
internal static class DecompositionCommands
{
    /// <summary><c>shock_decomposition</c>.</summary>
    public static CommandResult ByShock(FileCommand command, RunState run)
    {
        return Carry(command, run, Tables, Fill);

        Table[] Tables(Solution solution) =>
            HistoricalDecomposition.Of(solution, command.Variables, GroupsName(command), split =>
                AsShown(command, split)
            );

        void Fill(Solution solution, DynareResults results)
        {
            using SmoothedSample sample = new(solution, [.. command.Layout.Variables]);
            Split split = HistoricalDecomposition.SplitOf(solution, sample, SingleShocks(command));
            results.Set("shock_decomposition", ResultArrays.Of(command, split));
        }
    }

    /// <summary><c>initial_condition_decomposition</c>.</summary>
    public static CommandResult ByInitialCondition(FileCommand command, RunState run)
    {
        return Carry(command, run, Tables, Fill);

        Table[] Tables(Solution solution)
        {
            // In the first period a variable is its own cause. After it, only states are.
            int[] chosen = solution.Choose(command.Variables);
            int[] causes = [.. chosen.Union(solution.Rule.Pattern.States).Order()];
            using SmoothedSample sample = new(solution, chosen);
            Split split = AsShown(command, Contributions.OfFirstPeriod(sample, causes));
            SplitLabels labels = new(
                "initial_decomposition",
                "Initial conditions in the history",
                solution.NamesOf(causes),
                Rest: "shocks"
            );
            string[] periods = sample.Sample.Labels(0, split.Periods);
            return labels.TablesOf(split, solution.NamesOf(chosen), periods);
        }

        void Fill(Solution solution, DynareResults results)
        {
            using SmoothedSample sample = new(solution, [.. command.Layout.Variables]);
            Split split = Contributions.OfFirstPeriod(sample, sample.Variables);
            results.Set("initval_decomposition", ResultArrays.Of(command, split));
        }
    }

    /// <summary><c>realtime_shock_decomposition</c>.</summary>
    public static CommandResult InRealTime(FileCommand command, RunState run)
    {
        OptionValues given = command.AllOptions;

        // Without a presample of its own, the first vintage ends with the likelihood's.
        int? presample = given.Get(FilterRows.RealTimePresample)
            ?? given.Get(FilterRows.Presample) - 1;
        RealTimePlan plan = new(
            Presample: Math.Max(1, presample ?? 1),
            Ahead: given.Get(FilterRows.RealTimeForecast) ?? 0,
            Smoothed: HistoryRequest.WholeNumbers(given, FilterRows.FastRealTime),
            Kept: HistoryRequest.WholeNumbers(given, FilterRows.SaveRealTime)
        );
        return Carry(command, run, Tables, Fill);

        Table[] Tables(Solution solution)
        {
            int[] chosen = solution.Choose(command.Variables);
            ShockGroup[] groups = HistoricalDecomposition.GroupsOf(solution, GroupsName(command));
            RealTime history = new(
                solution,
                chosen,
                HistoricalDecomposition.MembersOf(groups),
                plan
            );
            SplitLabels labels = HistoricalDecomposition.LabelsOf(
                "realtime_decomposition",
                "Real-time decomposition",
                groups
            );
            Split pool = AsShown(command, history.Pool());
            string[] periods = history.Sample.Labels(0, pool.Periods);
            return labels.TablesOf(pool, solution.NamesOf(chosen), periods);
        }

        void Fill(Solution solution, DynareResults results)
        {
            int[] all = [.. command.Layout.Variables];
            RealTime history = new(solution, all, SingleShocks(command), plan);
            foreach ((string path, Split split) in RealTimeFields(history, plan))
            {
                results.Set(path, ResultArrays.Of(command, split));
            }
        }
    }

    private static CommandResult Carry(
        FileCommand command,
        RunState run,
        Func<Solution, Table[]> tables,
        Action<Solution, DynareResults> fill
    )
    {
        Solution solution = ChosenSet.For(command, run).Solution;
        return CommandResult.OfAnalyses(command, solution, () =>
        {
            Table[] shown = tables(solution);
            command.Leave(results => fill(solution, results));
            return shown;
        });
    }

    private static Dictionary<string, Split> RealTimeFields(RealTime history, RealTimePlan plan)
    {
        // Dynare's manual has the pool of news under one name, and its code under another.
        Split news = history.PoolOfNews();
        Dictionary<string, Split> fields = new()
        {
            ["realtime_shock_decomposition.pool"] = history.Pool(),
            ["conditional_shock_decomposition.pool"] = news,
            ["realtime_conditional_shock_decomposition.pool"] = news,
        };
        if (plan.Ahead > 0)
        {
            fields["realtime_forecast_shock_decomposition.pool"] = history.PoolOfForecasts();
        }

        foreach (int vintage in plan.Kept.Where(history.Has))
        {
            string time = $"shock_decomposition.time_{vintage}";
            fields[$"realtime_{time}"] = history.Whole(vintage);
            if (plan.Ahead > 0)
            {
                fields[$"realtime_forecast_{time}"] = history.Forecast(vintage);
                fields[$"realtime_conditional_{time}"] = history.Revision(vintage);
            }

            if (history.Since(vintage) is { } since)
            {
                fields[$"conditional_{time}"] = since;
            }
        }

        return fields;
    }

    /// <summary>The empty name stands for single shocks.</summary>
    private static string GroupsName(FileCommand command) =>
        command.OwnOptions.Get(FilterRows.UseShockGroups) ?? "";

    private static int[][] SingleShocks(FileCommand command) =>
        [.. Enumerable.Range(0, command.Layout.RandomShocks).Select(shock => new[] { shock })];

    private static Split AsShown(FileCommand command, Split split)
    {
        Split shown = command.OwnOptions.Get(FilterRows.Diff) ? split.Differenced() : split;
        return command.OwnOptions.Get(FilterRows.Flip) ? shown.Flipped() : shown;
    }
}
