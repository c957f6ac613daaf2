using DsgeFast.Filtering;
using DsgeFast.Numerics;
using DsgeFast.Numerics.Native;
using DsgeFast.Solving;

namespace DsgeFast.Analysis;

/// <summary>Impulse responses and unconditional standard deviations of a decision rule.</summary>
internal static class Responses
{
    /// <summary>For each variable, its path after one orthogonalised shock: column <paramref name="shock"/> of the Cholesky factor.</summary>
    public static double[][] Impulse(DecisionRule rule, double[] shockFactor, int shock, int periods)
    {
        (int n, int shocks, int[] states) = (rule.Pattern.Variables, rule.Pattern.Shocks, rule.Pattern.States);
        double[][] paths = [.. Enumerable.Range(0, n).Select(_ => new double[periods])];
        double[] impulse = [.. Enumerable.Range(0, shocks).Select(k => shockFactor[k * shocks + shock])], lagged = new double[states.Length];
        for (int t = 0; t < periods; t++)
        {
            for (int i = 0; i < n; i++)
            {
                paths[i][t] = t == 0 ? Vectors.Dot(rule.Impact.AsSpan(i * shocks), impulse) : Vectors.Dot(rule.Transition.AsSpan(i * states.Length), lagged);
            }

            for (int j = 0; j < states.Length; j++)
            {
                lagged[j] = paths[states[j]][t];
            }
        }

        return paths;
    }

    /// <summary>NaN for a variable that a unit root moves. Without LAPACK, NaN for all where there is any unit root.</summary>
    public static double[] StandardDeviations(DecisionRule rule, double[] shockCovariance, double[] units)
    {
        int states = rule.Pattern.States.Length, n = rule.Pattern.Variables;
        using StationaryMoments moments = new([.. rule.Pattern.States, .. Enumerable.Range(0, n)], states);
        moments.Load(rule, shockCovariance, units);
        bool solved = Lapack.IsAvailable ? moments.Solve(StationaryMoments.UnitRootCutoff) == SolveStatus.Determinate : moments.TrySolveByDoubling();
        return [.. Enumerable.Range(states, n).Select(i =>
            !solved || moments.LoadsOnUnitRoot(i) ? double.NaN : units[i - states] * Math.Sqrt(Math.Abs(moments.Covariance[i * (states + n) + i])))];
    }
}
