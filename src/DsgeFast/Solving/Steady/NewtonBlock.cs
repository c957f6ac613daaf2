using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Solving.Steady;

/// <summary>An equation of a block, and an unknown that it holds.</summary>
internal readonly record struct JacobianEntry(int Row, int Column);

/// <summary>
/// Steady-state equations that are solved numerically together, compiled with their exact Jacobian.
/// Immutable.
/// </summary>
internal sealed class NewtonBlock
{
    /// <param name="graph">Holds the expressions, whose symbols are places in the point.</param>
    /// <param name="unknowns">The places of the unknowns.</param>
    /// <param name="residuals">As many equations.</param>
    /// <param name="magnitudes">The size of each equation's terms.</param>
    public NewtonBlock(ExpressionGraph graph, int[] unknowns, Expr[] residuals, Expr[] magnitudes)
    {
        Dictionary<int, int> columnOf = [];
        for (int column = 0; column < unknowns.Length; column++)
        {
            columnOf.Add(unknowns[column], column);
        }

        List<JacobianEntry> entries = [];
        List<Expr> derivatives = [];
        IsLinear = new bool[residuals.Length];
        for (int row = 0; row < residuals.Length; row++)
        {
            int first = derivatives.Count;
            foreach ((Node symbol, Expr derivative) in graph.Gradient(residuals[row], IsUnknown))
            {
                entries.Add(new JacobianEntry(row, columnOf[symbol.Index]));
                derivatives.Add(derivative);
            }

            IsLinear[row] = !graph.Leaves([.. derivatives[first..]]).Any(IsUnknown);
        }

        Unknowns = unknowns;
        Residuals = residuals;
        Entries = [.. entries];
        Tape = new Tape(graph, [.. residuals, .. magnitudes, .. derivatives]);
        IsFixed = graph.Leaves(residuals).All(IsUnknown);

        bool IsUnknown(Node leaf) => columnOf.ContainsKey(leaf.Index);
    }

    public int[] Unknowns { get; }

    public Expr[] Residuals { get; }

    public JacobianEntry[] Entries { get; }

    /// <summary>For each equation, whether its derivatives are free of the unknowns.</summary>
    public bool[] IsLinear { get; }

    /// <summary>It gives the residuals, their magnitudes and the Jacobian's entries.</summary>
    public Tape Tape { get; }

    /// <summary>
    /// Whether no estimated parameter touches the block, so that one solution serves every draw.
    /// </summary>
    public bool IsFixed { get; }
}
