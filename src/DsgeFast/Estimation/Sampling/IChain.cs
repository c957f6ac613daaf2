using DsgeFast.Numerics;

namespace DsgeFast.Estimation.Sampling;

/// <summary>All that drives a Markov chain needs of it.</summary>
internal interface IChain
{
    /// <summary>The number of transitions made, warm-up included.</summary>
    long Iteration { get; }

    /// <summary>A new one may differ only in the transitions that are still to come.</summary>
    ChainSchedule Schedule { get; set; }

    /// <summary>The current draw, laid out as <see cref="DrawRow"/> says.</summary>
    double[] Row { get; }

    /// <summary>Draws the first position. A chain that is restored needs none.</summary>
    void Start();

    void Step();

    /// <summary>
    /// All that the next transitions depend on. This order and these types are the format of stored
    /// checkpoints.
    /// </summary>
    void Visit(SavedState state);
}
