using DsgeFast.Modeling;
using DsgeFast.Numerics;
using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Solving.Steady;

/// <summary>
/// Follows, block after block, the variables that are zero but for rounding. A later block must not
/// need their last digits, as <c>exp(h) = b</c> does where b is left at 1e-14.
/// </summary>
internal sealed class RoundedZeros(StaticModel model)
{
    private const double Tiny = 1e-9;

    // Relative errors: one that is only rounding, and one at which an equation plainly fails.
    private const double Rounding = 1e-12;
    private const double PlainError = 1e-3;

    private readonly HashSet<int> zeros = [];

    /// <summary>Of the variables that are solved for so far; NaN for the others.</summary>
    public double[] Levels { get; } = [.. model.Variables.Select(_ => double.NaN)];

    /// <summary>Its own, since new nodes in the model's would change how results round.</summary>
    private ExpressionGraph Graph => field ??= new ExpressionGraph(model.Definition.Graph);

    /// <summary>Takes in a solved block. Returns a zero that its solution rests on, if any.</summary>
    public int? Add(SimultaneousBlock block)
    {
        foreach (int variable in block.Unknowns)
        {
            Levels[variable] = model.ValueAtStart(model.Variables[variable]);
        }

        int[] tiny = Array.FindAll(block.Unknowns, i => Math.Abs(Levels[i]) is > 0 and < Tiny);
        if (tiny.Length == 0 && zeros.Count == 0)
        {
            return null;
        }

        Equation[] equations = model.Definition.StaticEquations;
        Expr[] residuals = Array.ConvertAll(block.Equations, i => equations[i].Residual);
        Node[] held = [.. Graph.Leaves(residuals).Where(IsZero)];
        if (tiny.Length > 0 && AreZero(tiny, residuals, followOthers: held.Length > 0))
        {
            zeros.UnionWith(tiny);
            return null;
        }

        if (held.Length == 0 || HoldWithoutLastDigits(residuals, Cleared(), block.Unknowns))
        {
            return null;
        }

        Array.ForEach(block.Unknowns, variable => Levels[variable] = double.NaN);
        return held[0].Index;
    }

    /// <summary>
    /// A variable that its block left at zero, and that a solution of all equations together needs
    /// to be otherwise; else null.
    /// </summary>
    /// <param name="together">That solution.</param>
    public int? NeededBy(double[] together)
    {
        double[] mixed = [.. together.Select((level, i) => IsLeftAtZero(i) ? 0 : level)];
        int[] open = [.. Enumerable.Range(0, mixed.Length).Where(i => double.IsNaN(Levels[i]))];
        foreach (Equation equation in model.Definition.StaticEquations)
        {
            Expr[] residual = [equation.Residual];
            Node[] moved = [.. Graph.Leaves(residual).Where(HasMoved)];
            if (moved.Length > 0 && !HoldWithoutLastDigits(residual, mixed, open))
            {
                return moved[0].Index;
            }
        }

        return null;

        bool IsLeftAtZero(int variable) => Levels[variable] == 0 || zeros.Contains(variable);

        bool HasMoved(Node leaf) =>
            leaf.Operation == Operation.Variable && mixed[leaf.Index] != together[leaf.Index];
    }

    private bool IsZero(Node leaf) =>
        leaf.Operation == Operation.Variable && zeros.Contains(leaf.Index);

    /// <summary>
    /// Zero also solves <c>k = a k^0.3</c>, whose other root may be tiny. But nothing between the
    /// two does.
    /// </summary>
    private bool AreZero(int[] tiny, Expr[] residuals, bool followOthers)
    {
        double[] cleared = With(Cleared(), tiny, _ => 0);
        double[] halved = With(Cleared(), tiny, level => level / 2);
        return Hold(residuals, Rounding, cleared)
            && (followOthers || Hold(residuals, Rounding, halved));
    }

    /// <summary>An unknown may only magnify a rounding error, as in <c>z = 1e6 b</c>.</summary>
    private bool HoldWithoutLastDigits(Expr[] residuals, double[] levels, int[] unknowns)
    {
        double[] modest = With(levels, unknowns, level => Math.Abs(level) < PlainError ? 1 : level);
        return Hold(residuals, PlainError, levels, orSizesAt: modest)
            || Hold(residuals, PlainError, With(levels, unknowns, _ => 0));
    }

    /// <summary>All levels, with the rounded zeros cleared.</summary>
    private double[] Cleared() => [.. Levels.Select((_, i) => zeros.Contains(i) ? 0 : LevelOf(i))];

    private static double[] With(double[] levels, int[] changed, Func<double, double> change)
    {
        double[] copy = [.. levels];
        Array.ForEach(changed, i => copy[i] = change(levels[i]));
        return copy;
    }

    /// <summary>Whether each error is within a share of its equation's terms, at either point.</summary>
    private bool Hold(Expr[] residuals, double share, double[] levels, double[]? orSizesAt = null)
    {
        Expr[] magnitudes = Graph.Magnitudes(residuals);
        return residuals.Zip(magnitudes).All(each => IsSmall(each.First, each.Second));

        bool IsSmall(Expr residual, Expr magnitude)
        {
            double error = Math.Abs(Evaluate(residual, levels));
            double size = Evaluate(magnitude, levels);
            double otherSize = Evaluate(magnitude, orSizesAt ?? levels);
            return double.IsFinite(error) && error <= share * double.MaxNumber(size, otherSize);
        }
    }

    private double Evaluate(Expr expression, double[] levels)
    {
        return Graph.Evaluate(expression, ValueOf);

        double ValueOf(Node leaf) =>
            leaf.Operation switch
            {
                Operation.Parameter => model.ValueAtStart(model.Parameters[leaf.Index]),
                Operation.Shock => model.Definition.ShockLevels[leaf.Index],
                _ => levels[leaf.Index],
            };
    }

    /// <summary>A variable that cancels out of an equation may be unsolved yet.</summary>
    private double LevelOf(int variable) =>
        double.IsNaN(Levels[variable]) ? model.Definition.InitialGuess[variable] : Levels[variable];
}
