using DsgeFast.Estimation.Diagnostics;
using DsgeFast.Estimation.Sampling;
using DsgeFast.Estimation.Storage;

namespace DsgeFast.Estimation;

/// <summary>
/// Decides how chains go on, where the caller has not fixed their length. It looks at the draws
/// alone, so a resumed run decides as one that never stopped.
/// </summary>
/// <param name="run">The run so far.</param>
/// <param name="review">Its draws.</param>
/// <param name="drawsOfFile">Those that <c>mh_replic</c> keeps, if it applies.</param>
internal sealed class Extension(RunManifest run, DrawReview review, int? drawsOfFile)
{
    /// <summary>Chains stop at 16 times their default length.</summary>
    private const int MostGrowth = 16;

    /// <summary>A shorter chain grows to this length at once.</summary>
    private const int LeastDraws = 1000;

    private const int MostHalvings = 3;
    private const int MostRetuningsOfWalk = 2;

    /// <summary>Chains that must go on anyway halve their step if one in so many diverged.</summary>
    private const int DrawsPerTolerableDivergence = 400;

    /// <summary>Chains give up where even the longest would have fewer effective draws.</summary>
    private const double HopelessSize = 100;

    /// <summary>A random walk is judged on at least so many draws for each parameter.</summary>
    private const int TrialDrawsForEachParameter = 500;

    /// <summary>
    /// At best a random walk in n dimensions makes 0.3 / n effective draws a step (Gelman, Roberts
    /// and Gilks, 1996). One that makes fewer than this over n is tuned anew.
    /// </summary>
    private const double LeastEfficiency = 0.1;

    /// <summary>A retuning is repeated only with a warm-up so many times as long.</summary>
    private const int WarmUpGrowth = 8;

    private int MostDraws => MostGrowth * RunSettings.DefaultDraws(run.Sampler);

    private Retuning[] Retunings => run.Schedule.Retunings;

    /// <summary>The file's own length need only pass the verdict.</summary>
    private bool IsEnough =>
        review.Verdict.HasConverged
        && (review.IsPrecise || (run.Draws == drawsOfFile && Retunings is []));

    /// <summary>The run with more to do; null where it ends.</summary>
    public RunManifest? Next()
    {
        if (!run.ExtendsItself)
        {
            return null;
        }

        if (run.IsOfFirstFormat)
        {
            return review.IsPrecise ? null : Longer();
        }

        if (IsEnough)
        {
            return null;
        }

        bool diverges = review.Moves.Divergences > review.Total / DrawsPerTolerableDivergence;
        if (diverges && Retunings.Length < MostHalvings)
        {
            return Retuned(warmUp: 0);
        }

        if (IsBadlyTunedWalk())
        {
            return Retuned(warmUp: run.Draws);
        }

        return IsHopeless() ? null : Longer();
    }

    /// <summary>More draws with the same step would diverge as often.</summary>
    private bool IsHopeless()
    {
        bool hasHadItsChance = Retunings is not [] && run.Draws >= MostDraws / MostGrowth;
        double mostSize = review.LeastSize * MostDraws / run.Draws;
        bool isStuck =
            run.Sampler == Sampler.RandomWalk && hasHadItsChance && mostSize < HopelessSize;
        return review.DivergesTooOften || isStuck;
    }

    private bool IsBadlyTunedWalk()
    {
        int size = run.Parameters.Length;
        long lastWarmUp = Retunings is [.., Retuning last] ? last.WarmUp : 0;
        bool mayRetune =
            run.Sampler == Sampler.RandomWalk
            && Retunings.Length < MostRetuningsOfWalk
            && run.Draws >= Math.Max(TrialDrawsForEachParameter * size, WarmUpGrowth * lastWarmUp);
        return mayRetune && review.LeastSize / review.Total < LeastEfficiency / size;
    }

    private RunManifest Retuned(long warmUp)
    {
        Retuning next = new(At: run.Schedule.Dropped + run.Draws, warmUp);
        return run with { Retunings = [.. Retunings, next] };
    }

    private RunManifest? Longer()
    {
        if (run.Draws >= MostDraws)
        {
            return null;
        }

        return run with
        {
            Draws = Math.Clamp(2 * run.Draws, LeastDraws, MostDraws),
        };
    }
}
