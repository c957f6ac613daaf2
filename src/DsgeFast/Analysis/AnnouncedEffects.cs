using DsgeFast.Modeling;
using DsgeFast.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace DsgeFast.Analysis;

/// <summary>
/// What the announced paths d of <c>varexo_det</c> add to a forecast. Everybody knows them in period
/// 1, so they act before they happen. The model and its solution, with T on the lagged states, are
/// <code>
/// A- y(t-1) + A0 y(t) + A+ y(t+1) + B d(t) = 0
/// y(t) = T y(t-1) + z(t)
/// </code>
/// Putting the second into the first gives z backwards from the last announced period:
/// <code>
/// (A0 + A+ T) z(t) = -B d(t) - A+ z(t+1)
/// </code>
/// </summary>
internal sealed class AnnouncedEffects
{
    private readonly Solution solution;
    private readonly Dictionary<int, double[]> paths;
    private readonly PatternEntry[] entries;

    /// <summary>Those of each equation divided by its largest, for the sake of the pivots.</summary>
    private readonly double[] coefficients;
    private readonly int[] states;
    private readonly int size;

    private AnnouncedEffects(Solution solution, Dictionary<int, double[]> paths)
    {
        this.solution = solution;
        this.paths = paths;
        SystemPattern pattern = solution.System.Pattern;
        entries = pattern.Entries;
        states = pattern.States;
        size = pattern.Variables;
        coefficients = Balanced(solution.System.Coefficients);
    }

    /// <summary>For each period from the first, the effect on every variable; null for none.</summary>
    /// <param name="solution">The solution.</param>
    /// <param name="paths">As in <see cref="ModelDefinition.AnnouncedPaths"/>.</param>
    /// <param name="periods">The horizon. What is announced for later still acts within it.</param>
    public static double[][]? Of(Solution solution, Dictionary<int, double[]> paths, int periods)
    {
        if (paths.Count == 0)
        {
            return null;
        }

        Solution.RequireHorizon(periods, solution.System.Pattern.Variables);
        AnnouncedEffects effects = new(solution, paths);
        double[][] y = effects.Anticipations(periods);
        effects.Propagate(y);
        return y;
    }

    private double[] Balanced(double[] written)
    {
        double[] largest = new double[size];
        foreach ((PatternEntry entry, double value) in entries.Zip(written))
        {
            if (entry.Timing != Timing.Shock)
            {
                largest[entry.Equation] = Math.Max(largest[entry.Equation], Math.Abs(value));
            }
        }

        return [.. entries.Zip(written, (entry, value) => value / largest[entry.Equation])];
    }

    /// <summary>z(t), for t from 1 to the horizon.</summary>
    private double[][] Anticipations(int periods)
    {
        double[][] z = [.. Enumerable.Range(0, periods).Select(_ => new double[size])];
        LU<double> factors = CurrentAndExpected().LU();
        Vector<double> next = Vector<double>.Build.Dense(size);
        for (int t = paths.Values.Max(path => path.Length) - 1; t >= 1; t--)
        {
            next = factors.Solve(RightSide(t, next));
            if (t <= periods)
            {
                z[t - 1] = next.ToArray();
            }
        }

        return z;
    }

    /// <summary><c>A0 + A+ T</c>.</summary>
    private Matrix<double> CurrentAndExpected()
    {
        Matrix<double> m = Matrix<double>.Build.Dense(size, size);
        foreach (((int row, Timing timing, int column), double value) in entries.Zip(coefficients))
        {
            if (timing == Timing.Current)
            {
                m[row, column] += value;
            }

            for (int k = 0; timing == Timing.Lead && k < states.Length; k++)
            {
                m[row, states[k]] += value * solution.Rule.OnStates(column)[k];
            }
        }

        return m;
    }

    /// <summary><c>-B d(t) - A+ z(t+1)</c>.</summary>
    private Vector<double> RightSide(int t, Vector<double> next)
    {
        Vector<double> right = Vector<double>.Build.Dense(size);
        foreach (((int row, Timing timing, int column), double value) in entries.Zip(coefficients))
        {
            right[row] -= timing switch
            {
                Timing.Shock => value * Announced(column, t),
                Timing.Lead => value * next[column],
                _ => 0,
            };
        }

        return right;
    }

    /// <summary>Turns z into <c>y(t) = T y(t-1) + z(t)</c>.</summary>
    private void Propagate(double[][] path)
    {
        double[] lagged = Array.ConvertAll(states, InPeriodZero);
        foreach (double[] y in path)
        {
            for (int variable = 0; variable < size; variable++)
            {
                y[variable] += Vectors.Dot(solution.Rule.OnStates(variable), lagged);
            }

            lagged = Array.ConvertAll(states, state => y[state]);
        }
    }

    /// <summary>The state that holds a lagged shock has that shock's name.</summary>
    private double InPeriodZero(int state)
    {
        string name = solution.Definition.Variables[state].Name;
        return Announced(Array.IndexOf(solution.ShockNames, name), t: 0);
    }

    private double Announced(int shock, int t) =>
        paths.TryGetValue(shock, out double[]? path) && t < path.Length ? path[t] : 0;
}
