using DsgeFast.Modeling;
using DsgeFast.Numerics;

namespace DsgeFast.Solving.Linear;

/// <summary>
/// A model at one parameter vector, as far as it goes before a first-order solver: its steady
/// state, its linear system and the factor of its shocks' covariance.
/// </summary>
internal sealed class Linearization
{
    private readonly SourcePosition position;
    private readonly double[] shockFactor;
    private readonly bool lacksFactor;

    public Linearization(CompiledModel model, ReadOnlySpan<double> parameters)
    {
        using Linearizer linearizer = new(model);
        IsAtStart = parameters.SequenceEqual(model.StartingValues);
        bool isKnownToFail = IsAtStart && model.SteadyState.Failures.Count > 0;
        Status = isKnownToFail ? SolveStatus.NoSteadyState : linearizer.Evaluate(parameters);
        System = linearizer.System;
        Levels = HasSteadyState ? AsReported(linearizer.SteadyState(), model) : [];
        position = model.Definition.Options.Position;
        shockFactor = [.. System.ShockCovariance];
        lacksFactor =
            Status == SolveStatus.Determinate
            && !Cholesky.TryFactor(shockFactor, model.Definition.Shocks.Length);
        if (lacksFactor && !IsAtStart)
        {
            Status = SolveStatus.NumericalFailure;
        }
    }

    /// <summary>Determinate here means only that the system is ready to be solved.</summary>
    public SolveStatus Status { get; }

    /// <summary>Whether the parameters are the starting values, which the file gives.</summary>
    public bool IsAtStart { get; }

    public bool HasSteadyState => Status != SolveStatus.NoSteadyState;

    /// <summary>The steady state of every variable, as it is reported; empty without one.</summary>
    public double[] Levels { get; }

    public LinearSystem System { get; }

    /// <summary>The lower Cholesky factor of the shocks' covariance.</summary>
    /// <exception cref="InputException">The file's covariance has none.</exception>
    public double[] ShockFactor
    {
        get
        {
            RequireShockFactor();
            return shockFactor;
        }
    }

    /// <summary>A covariance that has no factor is an error in a file, but not in a draw.</summary>
    public void RequireShockFactor()
    {
        if (lacksFactor && IsAtStart)
        {
            throw new InputException(
                "The covariance matrix of the shocks is not positive semidefinite. "
                    + "Check the correlations.",
                position
            );
        }
    }

    private static double[] AsReported(double[] levels, CompiledModel model) =>
        [.. levels.Select((level, i) => model.IsInLogs(i) ? Math.Log(level) : level)];
}
