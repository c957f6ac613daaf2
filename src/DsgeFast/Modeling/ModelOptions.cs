namespace DsgeFast.Modeling;

/// <summary>The distribution of the first period's variables; the values are those of <c>lik_init</c>.</summary>
internal enum FilterStart
{
    Stationary = 1,

    /// <summary>Covariance 10 I on the first period's states and observed variables.</summary>
    Wide = 2,
}

/// <summary>The options in force at a <c>stoch_simul</c> or <c>estimation</c> command. Null means that the file is silent.</summary>
internal sealed record ModelOptions
{
    /// <summary>Where the command stands, or the end of the file where there is none.</summary>
    public SourcePosition Position { get; init; }

    /// <summary>Whether the command is <c>estimation</c>.</summary>
    public bool IsEstimation { get; init; }

    public bool LogLinear { get; init; }

    public double? QzCriterium { get; init; }

    public int? ResponsePeriods { get; init; }

    /// <summary>Resolved against the model file's folder.</summary>
    public string? DataFile { get; init; }

    /// <summary>Counts from 1.</summary>
    public int FirstObservation { get; init; } = 1;

    public int? Observations { get; init; }

    public int Presample { get; init; }

    public FilterStart Start { get; init; } = FilterStart.Stationary;

    public int? ModeCompute { get; init; }

    public int? MhReplic { get; init; }

    public int? MhBlocks { get; init; }

    public double? MhDrop { get; init; }

    public double? MhJumpScale { get; init; }
}
