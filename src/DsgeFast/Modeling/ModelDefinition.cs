using DsgeFast.Language.Files;
using DsgeFast.Modeling.Options;
using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Modeling;

/// <summary>
/// A model as it stands at one command of its file. Immutable: nothing writes to its arrays or its
/// graph.
/// </summary>
internal sealed record ModelDefinition
{
    /// <summary>The model file; its line is that of the model block.</summary>
    public required SourcePosition Position { get; init; }

    /// <summary>Holds every expression below.</summary>
    public required ExpressionGraph Graph { get; init; }

    /// <summary>The declared variables in their order, then the auxiliary ones.</summary>
    public required Symbol[] Variables { get; init; }

    /// <summary>How many of the variables the file declares.</summary>
    public required int DeclaredVariables { get; init; }

    /// <summary>The random ones, then those of <c>varexo_det</c>, which have no variance.</summary>
    public required Symbol[] Shocks { get; init; }

    /// <summary>How many of the shocks are random.</summary>
    public required int RandomShocks { get; init; }

    public required Symbol[] Parameters { get; init; }

    /// <summary>NaN for a parameter that has no value; no equation needs such a one.</summary>
    public required double[] ParameterValues { get; init; }

    /// <summary>
    /// One for each variable, with leads and lags of at most one period, and shocks only in the
    /// current one.
    /// </summary>
    public required Equation[] Equations { get; init; }

    /// <summary>
    /// The equations of the steady state: no leads, lags or steady-state symbols.
    /// </summary>
    public required Equation[] StaticEquations { get; init; }

    /// <summary>Whether the file says <c>model(linear)</c>.</summary>
    public required bool IsLinear { get; init; }

    /// <summary>
    /// Where the search for the steady state starts: one finite value for each variable.
    /// </summary>
    public required double[] InitialGuess { get; init; }

    /// <summary>The steps of a homotopy that leads from that guess to a better one.</summary>
    public required IReadOnlyList<Waypoint> Waypoints { get; init; }

    /// <summary>The shocks' values in the steady state.</summary>
    public required double[] ShockLevels { get; init; }

    /// <summary>Null where the file gives no closed form.</summary>
    public required SteadyStateFormulas? SteadyState { get; init; }

    public required Covariance ShockCovariance { get; init; }

    /// <summary>The variable behind each name of <c>varobs</c>.</summary>
    public required int[] Observed { get; init; }

    /// <summary>Of the measurement errors, one for each observable.</summary>
    public required Covariance ErrorCovariance { get; init; }

    /// <summary>The growth a period of each observable, in terms of parameters.</summary>
    public required Expr[] ObservedTrends { get; init; }

    /// <summary>
    /// In the order of <c>estimated_params</c>, which is that of every parameter vector.
    /// </summary>
    public required EstimatedParameter[] Estimated { get; init; }

    /// <summary>
    /// The values of <c>histval</c>, by keys such as <c>y(0)</c> and <c>y(-1)</c>.
    /// </summary>
    public required Deferred<Dictionary<string, double>> History { get; init; }

    /// <summary>
    /// By shock, the announced path of a <c>varexo_det</c> less its steady level. Period 1, at index
    /// 1, is the first of a forecast.
    /// </summary>
    public required Deferred<Dictionary<int, double[]>> AnnouncedPaths { get; init; }

    /// <summary>By the name of each <c>shock_groups</c> block, its groups.</summary>
    public required OrderedDictionary<string, ShockGroup[]> ShockGroups { get; init; }

    public required ModelOptions Options { get; init; }

    /// <summary>What the file had written by then, such as its own data or mode file.</summary>
    public required FileSnapshot Files { get; init; }

    public required InputWarning[] Warnings { get; init; }
}
