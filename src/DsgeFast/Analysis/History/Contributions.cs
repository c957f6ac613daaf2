using DsgeFast.Filtering.Smoothers;
using DsgeFast.Numerics.Kernels;
using DsgeFast.Solving.Linear.Covariances;

namespace DsgeFast.Analysis.History;

/// <summary>The periods of a decomposition, counted from 0.</summary>
/// <param name="First">The first that is shown.</param>
/// <param name="FirstShock">The first whose shocks count. The earlier ones are the rest.</param>
/// <param name="Known">The number whose smoothed values are used.</param>
/// <param name="Ahead">The number after those, which are forecast.</param>
internal readonly record struct Window(int First, int FirstShock, int Known, int Ahead = 0);

/// <summary>
/// Runs the rule from zero on one cause at a time. The model is linear, so the paths add up.
/// </summary>
/// <remarks>
/// Each cause has a row of the states s and the variables x, as in <see cref="Dynamics"/>:
/// <code>
/// x(t) = s(t-1) P + e(t) Impact_x        s(t) = s(t-1) A + e(t) Impact_s
/// </code>
/// </remarks>
internal static class Contributions
{
    /// <summary>A part for each group of smoothed shocks. The rest is the initial state.</summary>
    public static Split OfShocks(SmoothedSample sample, int[][] groups, Window window)
    {
        Dynamics model = sample.Model;
        Arena arena = model.Arena;
        ArenaPosition temporaries = arena.Position;
        int[] allShocks = [.. Enumerable.Range(0, sample.Space.Shocks)];
        MatrixView onVariables = model.OwnImpact(model.Variables, allShocks);
        MatrixView onStates = model.OwnImpact(model.StateVariables, allShocks);

        MatrixView states = arena.Zeros(groups.Length, model.StateVariables.Length);
        List<MatrixView> parts = [];
        for (int t = window.First; t < window.Known + window.Ahead; t++)
        {
            bool hasShocks = t >= window.FirstShock && t < window.Known;
            MatrixView e = hasShocks
                ? ShocksByGroup(sample, groups, t)
                : arena.Zeros(groups.Length, allShocks.Length);
            parts.Add(arena.Product(arena.Product(e, onVariables), 1, states, model.P));
            states = arena.Product(arena.Product(e, onStates), 1, states, model.A);
        }

        Split split = WithTotals(sample, parts, window);
        arena.Position = temporaries;
        return split;
    }

    /// <summary>
    /// A part for each of some variables' smoothed values in the first period. The rest is the
    /// later shocks.
    /// </summary>
    public static Split OfFirstPeriod(SmoothedSample sample, int[] causes)
    {
        Dynamics model = sample.Model;
        int periods = sample.Data.Rows;
        MatrixView states = InFirstPeriod(model.StateVariables, firstColumn: 0);
        MatrixView own = InFirstPeriod(model.Variables, sample.Space.Core);
        List<MatrixView> parts = [own, .. WithoutShocks(model, states, periods - 1)];
        return WithTotals(sample, parts, new Window(First: 0, FirstShock: 1, periods));

        MatrixView InFirstPeriod(int[] variables, int firstColumn) =>
            model.Arena.Tabulate(causes.Length, variables.Length, (k, j) =>
                causes[k] == variables[j] ? sample.Smoothed[0, firstColumn + j] : 0
            );
    }

    private static Split WithTotals(SmoothedSample sample, List<MatrixView> parts, Window window)
    {
        MatrixView last = sample.Smoothed.Block(window.Known - 1, 1, 0, sample.Space.States);
        List<MatrixView> forecast = WithoutShocks(sample.Model, last, window.Ahead);
        return Split.Of(parts.Count, sample.Variables.Length, parts[0].Rows, Part, Total);

        double Part(int place, int i, int cause) => parts[place][cause, i];

        double Total(int place, int i)
        {
            int t = window.First + place;
            return t < window.Known
                ? sample.Smoothed[t, sample.Space.Core + i]
                : forecast[t - window.Known][0, i];
        }
    }

    /// <summary>The variables in the periods after that of some states.</summary>
    private static List<MatrixView> WithoutShocks(Dynamics model, MatrixView states, int periods)
    {
        List<MatrixView> path = [];
        for (int t = 0; t < periods; t++)
        {
            path.Add(model.Arena.Product(states, model.P));
            states = model.Arena.Product(states, model.A);
        }

        return path;
    }

    private static MatrixView ShocksByGroup(SmoothedSample sample, int[][] groups, int t)
    {
        MatrixView shocks = sample.Model.Arena.Zeros(groups.Length, sample.Space.Shocks);
        foreach ((int group, int[] members) in groups.Index())
        {
            foreach (int shock in members)
            {
                shocks[group, shock] = sample.Smoothed[t, sample.Space.FirstShock + shock];
            }
        }

        return shocks;
    }
}
