using DsgeFast.Data;

namespace DsgeFast.Modeling.Options;

/// <summary>The families of <c>posterior_sampling_method</c>.</summary>
internal enum SamplingMethod
{
    RandomWalk,
    SequentialMonteCarlo,

    /// <summary>
    /// One that we lack, such as <c>slice</c>. The posterior does not depend on it.
    /// </summary>
    Other,
}

/// <summary>
/// The options in force at a command that bear on the model, its likelihood and its estimation.
/// Null means that the file is silent.
/// </summary>
internal sealed record ModelOptions
{
    /// <summary>Where the command stands, or the end of the file where there is none.</summary>
    public required SourcePosition Position { get; init; }

    /// <summary>Whether the command is <c>estimation</c>.</summary>
    public required bool IsEstimation { get; init; }

    /// <summary>
    /// The order of approximation that the file asks for. Only <c>run</c> minds it.
    /// </summary>
    public required int? Order { get; init; }

    public required bool LogLinear { get; init; }

    /// <summary>Whether a closed-form steady state is taken without checking it.</summary>
    public required bool TrustsSteadyState { get; init; }

    /// <summary>Roots of smaller modulus count as stable.</summary>
    public required double? QzCriterium { get; init; }

    /// <summary>The length of impulse responses.</summary>
    public required int? ResponsePeriods { get; init; }

    /// <summary>Resolved against the model file's folder.</summary>
    public required string? DataFile { get; init; }

    public required string? Sheet { get; init; }

    public required string? CellRange { get; init; }

    public required SampleOptions Sample { get; init; }

    public required FilterStart Start { get; init; }

    /// <inheritdoc cref="FilterProblem.RejectsSingularity"/>
    public required bool RejectsSingularity { get; init; }

    /// <summary>The number of one of Dynare's optimisers; 0 for no search.</summary>
    public required int? ModeCompute { get; init; }

    /// <summary>Resolved against the model file's folder.</summary>
    public required string? ModeFile { get; init; }

    public required SamplingMethod? SamplingMethod { get; init; }

    /// <summary>The length of each Metropolis chain, with what is dropped.</summary>
    public required int? MhReplic { get; init; }

    /// <summary>The number of chains.</summary>
    public required int? MhBlocks { get; init; }

    /// <summary>The share of each chain that is dropped.</summary>
    public required double? MhDrop { get; init; }

    /// <summary>
    /// The scale of the proposal; null also where the file asks for it to be tuned.
    /// </summary>
    public required double? MhJumpScale { get; init; }

    /// <summary>
    /// Every option in force. Those that shape a command's output are read from here.
    /// </summary>
    public required OptionValues InForce { get; init; }

    /// <summary>
    /// Something that the file asks for, that we lack, and that would change the likelihood.
    /// </summary>
    public InputWarning? LikelihoodObstacle { get; init; }

    /// <summary>Likewise, where it would change only the prior.</summary>
    public InputWarning? PriorObstacle { get; init; }
}
