using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Estimation.Priors;

/// <summary>
/// The formula that one way through a <see cref="PriorRestriction"/> leaves. It reads a point: the
/// estimated parameters, and then the steady state.
/// </summary>
internal sealed class RestrictionPath
{
    /// <param name="graph">Holds the expressions, and grows.</param>
    /// <param name="value">The restriction.</param>
    /// <param name="conditions">The code takes this way where none of these is zero.</param>
    /// <param name="estimated">The number of estimated parameters.</param>
    public RestrictionPath(ExpressionGraph graph, Expr value, Expr[] conditions, int estimated)
    {
        Expr[] roots = [value, .. conditions];
        Values = new Tape(graph, roots);
        HasConditions = conditions.Length > 0;
        ReadsSteadyState = graph.Leaves(roots).Any(leaf => leaf.Index >= estimated);

        Expr[] slopes = [.. Enumerable.Repeat(ExpressionGraph.Zero, estimated)];
        foreach ((Node symbol, Expr slope) in graph.Gradient(value, leaf => leaf.Index < estimated))
        {
            slopes[symbol.Index] = slope;
        }

        Slopes = new Tape(graph, slopes);
    }

    /// <summary>Gives the restriction, and then the conditions.</summary>
    public Tape Values { get; }

    /// <summary>Gives its derivatives, with the steady state held where it is.</summary>
    public Tape Slopes { get; }

    public bool HasConditions { get; }

    public bool ReadsSteadyState { get; }
}
