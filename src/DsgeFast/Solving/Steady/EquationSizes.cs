using DsgeFast.Modeling;
using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Solving.Steady;

/// <summary>
/// The units that the equations are written in, which say whether a tiny residual is a rounding
/// error. They are seldom needed, so they are found only when asked for.
/// </summary>
internal sealed class EquationSizes(StaticModel model)
{
    /// <summary>Its own, since new nodes in the model's would change how results round.</summary>
    private ExpressionGraph Graph => field ??= new ExpressionGraph(model.Definition.Graph);

    /// <summary>
    /// The size of an equation's terms with each variable and shock at least 1 in size, or 1 where
    /// that is no positive number. The dynamic form is taken, in which y - y(-1) does not cancel.
    /// </summary>
    public double Of(int equation)
    {
        Equation written = model.Definition.StaticEquations[equation];
        Equation dynamic = model.Definition.Equations[equation];
        Expr residual = dynamic.Number == written.Number ? dynamic.Residual : written.Residual;
        double size = Graph.Evaluate(Graph.Magnitudes([residual])[0], ValueOf);
        return size > 0 && double.IsFinite(size) ? size : 1;
    }

    private double ValueOf(Node leaf) =>
        leaf.Operation switch
        {
            Operation.Parameter => model.ValueAtStart(model.Parameters[leaf.Index]),
            Operation.Shock or Operation.SteadyShock => AwayFromZero(
                model.Definition.ShockLevels[leaf.Index]
            ),
            _ => AwayFromZero(model.ValueAtStart(model.Variables[leaf.Index])),
        };

    private static double AwayFromZero(double value) => Math.Abs(value) < 1 ? 1 : value;
}
