using DsgeFast.Data;
using DsgeFast.Filtering.Smoothers;

namespace DsgeFast.Analysis.History;

/// <summary>What a decomposition in real time is asked for.</summary>
/// <param name="Presample">The periods before the first vintage.</param>
/// <param name="Ahead">How far each vintage's decomposition is forecast.</param>
/// <param name="Smoothed">
/// If any, the only vintages that are smoothed. Each stands in for those before it.
/// </param>
/// <param name="Kept">The vintages whose whole decomposition is wanted.</param>
internal sealed record RealTimePlan(int Presample, int Ahead, int[] Smoothed, int[] Kept);

/// <summary>
/// Decompositions as each <i>vintage</i> of the data would have given them. Vintage T has the
/// first T periods. As in Dynare, each is conditional on the first period's state.
/// </summary>
internal sealed class RealTime
{
    private readonly RealTimePlan plan;
    private readonly int[][] groups;

    // By vintage: the first in whole, and of each its last period and its forecast.
    private readonly Split first;
    private readonly Dictionary<int, Split> ends = [];

    // By vintage: its last period, split among that period's shocks alone.
    private readonly Dictionary<int, Split> news = [];

    private readonly Dictionary<int, Split> whole = [];
    private readonly Dictionary<int, Split> sinceKept = [];

    public RealTime(Solution solution, int[] variables, int[][] groups, RealTimePlan plan)
    {
        this.plan = plan;
        this.groups = groups;
        Sample = SmoothedSample.ProblemOf(solution).Sample;
        Solution.RequireHorizon(plan.Ahead, (long)Periods * variables.Length * (groups.Length + 2));
        if (plan.Presample >= Periods)
        {
            throw new InputException("The sample has no period after the presample.");
        }

        IEnumerable<int> vintages = Enumerable.Range(FirstVintage, Periods - plan.Presample);
        foreach (IGrouping<int, int> served in vintages.GroupBy(SmoothedFor))
        {
            using SmoothedSample sample = new(solution, variables, vintage: served.Key);
            foreach (int vintage in served)
            {
                Add(sample, vintage);
            }
        }

        first = whole[FirstVintage];
    }

    public Sample Sample { get; }

    private int Periods => Sample.Periods;

    private int FirstVintage => plan.Presample + 1;

    public bool Has(int vintage) => ends.ContainsKey(vintage);

    /// <summary>Each period as its own vintage saw it, and then the last one's forecast.</summary>
    public Split Pool() => first.With(Periods + plan.Ahead, (t, i, k) =>
        {
            int vintage = Math.Min(t + 1, Periods);
            return vintage < FirstVintage ? first[t, i, k] : ends[vintage][t + 1 - vintage, i, k];
        });

    /// <summary>Each period, split among its own shocks. Zero before the first vintage.</summary>
    public Split PoolOfNews() =>
        first.With(Periods, (t, i, k) => t < plan.Presample ? 0 : news[t + 1][0, i, k]);

    /// <summary>Each period as the vintage before it forecast it. Zero where none did.</summary>
    public Split PoolOfForecasts() =>
        first.With(Periods + 1, (t, i, k) => t < FirstVintage ? 0 : ends[t][1, i, k]);

    /// <summary>All periods of a kept vintage, with its forecast.</summary>
    public Split Whole(int vintage) => whole[vintage];

    /// <summary>A vintage's last period and its forecast.</summary>
    public Split Forecast(int vintage) => ends[vintage];

    /// <summary>
    /// The periods that a kept vintage forecast, as the vintage at their end splits them among
    /// their own shocks. Null where they run past the data.
    /// </summary>
    public Split? Since(int vintage) => sinceKept.GetValueOrDefault(vintage);

    /// <summary>
    /// What each cause added to a vintage's forecast by the time that each period came. The
    /// forecast itself joins the rest, so that the parts add up to the outcome.
    /// </summary>
    public Split Revision(int vintage)
    {
        Split forecast = ends[vintage];
        return first.With(Math.Min(plan.Ahead, Periods - vintage) + 1, Value);

        double Value(int h, int i, int k)
        {
            double outcome = ends[vintage + h][0, i, k];
            if (k == forecast.Total)
            {
                return outcome;
            }

            double expected = k == forecast.Rest ? forecast[h, i, forecast.Total] : 0;
            return outcome - forecast[h, i, k] + expected;
        }
    }

    private int SmoothedFor(int vintage) =>
        plan.Smoothed.Length == 0
            ? vintage
            : plan.Smoothed.Where(later => later >= vintage).Append(Periods).Min();

    private void Add(SmoothedSample sample, int vintage)
    {
        int last = vintage - 1;
        Split history = Of(new Window(First: 0, FirstShock: 1, vintage, plan.Ahead));
        ends[vintage] = history.Slice(last, plan.Ahead + 1);
        news[vintage] = Of(new Window(last, FirstShock: last, vintage));
        if (vintage == FirstVintage || plan.Kept.Contains(vintage))
        {
            whole[vintage] = history;
        }

        int origin = vintage - plan.Ahead;
        if (plan.Ahead > 0 && plan.Kept.Contains(origin))
        {
            sinceKept[origin] = Of(new Window(origin - 1, FirstShock: origin, vintage));
        }

        Split Of(Window window) => Contributions.OfShocks(sample, groups, window);
    }
}
