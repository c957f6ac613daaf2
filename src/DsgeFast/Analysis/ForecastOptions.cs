using DsgeFast.Modeling;

namespace DsgeFast;

/// <summary>What to forecast.</summary>
public sealed record ForecastOptions
{
    /// <summary>The number of periods ahead.</summary>
    public int Periods { get; init; } = 12;

    /// <summary>The declared variables by default.</summary>
    public IReadOnlyList<string>? Variables { get; init; }

    /// <summary>
    /// Values that variables must take, from the first period on, in the units of the forecast. NaN
    /// leaves a period free.
    /// </summary>
    public IReadOnlyDictionary<string, double[]> Conditions { get; init; } =
        new Dictionary<string, double[]>();

    /// <summary>
    /// As in Dynare, one shock for each conditioned variable, which alone meets its condition, as a
    /// surprise in each period. With none, the forecast is the distribution given the conditions,
    /// to which all shocks and the current state contribute.
    /// </summary>
    public IReadOnlyList<string> ControlledShocks { get; init; } = [];

    /// <summary>
    /// The model whose history, announced paths and <c>conf_sig</c> hold, where the file gives them
    /// after the command at which it was solved.
    /// </summary>
    internal ModelDefinition? Setting { get; init; }

    /// <summary>The share that the bands hold, in place of the <c>conf_sig</c> in force.</summary>
    internal double? Coverage { get; init; }

    /// <summary>
    /// Whether it starts from the history even where there are data. It then has no date, and so no
    /// observation trends.
    /// </summary>
    internal bool StartsFromHistory { get; init; }

    /// <summary>Whether the bands leave out the uncertain current state, as Dynare's do.</summary>
    internal bool KnowsState { get; init; }

    /// <summary>Whether a controlled shock is zero where it has no condition to meet.</summary>
    internal bool IdlesControlledShocks { get; init; }
}
