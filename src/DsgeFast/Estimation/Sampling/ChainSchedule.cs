using System.Text.Json.Serialization;

namespace DsgeFast.Estimation.Sampling;

/// <summary>
/// A fresh start for chains whose draws were not good enough. All transitions before it are
/// dropped. NUTS then halves its step, and a random walk tunes its scale and covariance.
/// </summary>
/// <param name="At">The number of transitions before it.</param>
/// <param name="WarmUp">The number after it that adapt, and are dropped too.</param>
internal readonly record struct Retuning(
    [property: JsonPropertyName("at")] long At,
    [property: JsonPropertyName("warm_up")] long WarmUp
);

/// <summary>
/// When a chain adapts. It depends on the number of a transition alone, so a chain that is run
/// again from its start makes the same draws.
/// </summary>
internal sealed record ChainSchedule(long WarmUp, Retuning[] Retunings)
{
    /// <summary>The number of transitions before the first draw that is kept.</summary>
    public long Dropped => Retunings is [.., Retuning last] ? last.At + last.WarmUp : WarmUp;

    /// <summary>How many retunings have begun by a transition.</summary>
    public int RetuningsBy(long iteration)
    {
        int count = 0;
        while (count < Retunings.Length && Retunings[count].At <= iteration)
        {
            count++;
        }

        return count;
    }

    /// <summary>The last warm-up that has begun by a transition.</summary>
    public Retuning StageOf(long iteration)
    {
        int count = RetuningsBy(iteration);
        return count == 0 ? new Retuning(At: 0, WarmUp) : Retunings[count - 1];
    }
}
