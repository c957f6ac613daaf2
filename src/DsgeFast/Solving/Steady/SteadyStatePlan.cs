using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Solving.Steady;

/// <summary>
/// The steady state as a function of the estimated parameters: formulas, and blocks to solve
/// numerically where none will do. Its expressions read the point of a <see cref="StaticModel"/>.
/// </summary>
/// <param name="Variables">Each variable's steady state.</param>
/// <param name="Start">
/// The point at the starting values. Every draw begins here, never at the draw before it.
/// </param>
/// <param name="Failures">The equations that do not hold there, the worst first.</param>
internal sealed record SteadyStatePlan(
    Expr[] Variables,
    double[] Start,
    IReadOnlyList<EquationResidual> Failures
)
{
    /// <summary>To be solved in order, for each draw.</summary>
    public IReadOnlyList<NewtonBlock> Blocks { get; init; } = [];

    /// <summary>The steady state is valid only where none of these is zero.</summary>
    public IReadOnlyList<Expr> Conditions { get; init; } = [];

    /// <summary>Where the search failed, a variable that it followed to a limit.</summary>
    public (int Variable, double Limit)? Runaway { get; init; }

    public IReadOnlyList<InputWarning> Warnings { get; init; } = [];

    /// <summary>From the file's formulas, or else by a search. It updates the model.</summary>
    public static SteadyStatePlan For(StaticModel model)
    {
        if (model.Definition.SteadyState is { } formulas)
        {
            return GivenSteadyState.Adopt(model, formulas);
        }

        return SteadyStateSearch.Run(model);
    }
}
