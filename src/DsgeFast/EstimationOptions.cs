namespace DsgeFast;

/// <summary>The ways to draw from a posterior.</summary>
public enum Sampler
{
    /// <summary>No draws: only the mode.</summary>
    None,

    /// <summary>Random-walk Metropolis.</summary>
    RandomWalk,
}

/// <summary>How far an estimation has come.</summary>
/// <param name="Stage">What it is doing, in a word or two.</param>
/// <param name="Share">The part of that stage that is done, from 0 to 1.</param>
public readonly record struct EstimationProgress(string Stage, double Share);

/// <summary>How to estimate. What is left null follows the model file, and else a default.</summary>
public sealed record EstimationOptions
{
    /// <summary>The sampler. Maximum likelihood has none.</summary>
    public Sampler? Sampler { get; init; }

    /// <summary>The draws kept from each chain, after warm-up.</summary>
    public int? Draws { get; init; }

    /// <summary>The number of chains.</summary>
    public int? Chains { get; init; }

    /// <summary>The number of threads; one for each core by default. Results do not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>Chooses the random numbers.</summary>
    public long Seed { get; init; }

    /// <summary>The folder to store the run in. Without one nothing is written.</summary>
    public string? OutputFolder { get; init; }

    /// <summary>Whether a run that is already in that folder may be replaced.</summary>
    public bool Overwrite { get; init; }

    /// <summary>Is told of progress, from any thread.</summary>
    public Action<EstimationProgress>? Progress { get; init; }
}
