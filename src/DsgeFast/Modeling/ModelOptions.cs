using DsgeFast.Language;

namespace DsgeFast.Modeling;

/// <summary>The distribution of the first period's variables; the values are those of <c>lik_init</c>.</summary>
internal enum FilterStart
{
    Stationary = 1,

    /// <summary>Covariance 10 I on the first period's states and observed variables.</summary>
    Wide = 2,

    /// <summary>Infinite variance along the unit roots, and stationary otherwise.</summary>
    Diffuse = 3,
}

/// <summary>The options in force at a <c>stoch_simul</c> or <c>estimation</c> command. Null means that the file is silent.</summary>
internal sealed record ModelOptions
{
    /// <summary>Where the command stands, or the end of the file where there is none.</summary>
    public SourcePosition Position { get; init; }

    /// <summary>Whether the command is <c>estimation</c>.</summary>
    public bool IsEstimation { get; init; }

    /// <summary>The order of approximation that the file asks for. Only <c>run</c> minds it.</summary>
    public int? Order { get; init; }

    public bool LogLinear { get; init; }

    /// <summary>Whether a closed-form steady state is taken without being put into the equations.</summary>
    public bool TrustsSteadyState { get; init; }

    public double? QzCriterium { get; init; }

    public int? ResponsePeriods { get; init; }

    /// <summary>Resolved against the model file's folder.</summary>
    public string? DataFile { get; init; }

    public string? Sheet { get; init; }

    public string? CellRange { get; init; }

    /// <summary>A row from 1, or a date.</summary>
    public string? FirstObservation { get; init; }

    /// <summary>A row from 1, or a date.</summary>
    public string? LastObservation { get; init; }

    /// <summary>Whether the data are demeaned.</summary>
    public bool Prefilter { get; init; }

    /// <summary>Whether the data are in logs already, so that <c>loglinear</c> does not take them.</summary>
    public bool LogData { get; init; }

    public int? Observations { get; init; }

    public int Presample { get; init; }

    public FilterStart Start { get; init; } = FilterStart.Stationary;

    public int? ModeCompute { get; init; }

    /// <summary>Resolved against the model file's folder.</summary>
    public string? ModeFile { get; init; }

    public int? MhReplic { get; init; }

    public int? MhBlocks { get; init; }

    public double? MhDrop { get; init; }

    public double? MhJumpScale { get; init; }

    /// <summary>Every option in force, by name.</summary>
    public IReadOnlyDictionary<string, Option> All { get; init; } = new Dictionary<string, Option>();

    /// <summary>Something that the file asks for, that we lack, and that would change the likelihood.</summary>
    public InputWarning? LikelihoodObstacle { get; init; }

    /// <summary>Likewise, where it would change only the prior.</summary>
    public InputWarning? PriorObstacle { get; init; }
}
