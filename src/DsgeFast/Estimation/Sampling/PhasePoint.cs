using DsgeFast.Numerics;

namespace DsgeFast.Estimation.Sampling;

/// <summary>A position z and a momentum r, with the log density and its gradient at z.</summary>
internal sealed class PhasePoint(int size)
{
    private double logDensity;

    public double[] Position { get; } = new double[size];

    public double[] Momentum { get; } = new double[size];

    public double[] Gradient { get; } = new double[size];

    public double LogDensity => logDensity;

    /// <summary>The Hamiltonian, <c>H = r'r / 2 - log p(z)</c>.</summary>
    public double Energy => Vectors.Dot(Momentum, Momentum) / 2 - logDensity;

    /// <summary>Brings the log density and its gradient up to date with the position.</summary>
    public void Evaluate(ILogDensity density) => logDensity = density.Evaluate(Position, Gradient);

    public void CopyFrom(PhasePoint other)
    {
        other.Position.CopyTo(Position, 0);
        other.Momentum.CopyTo(Momentum, 0);
        other.Gradient.CopyTo(Gradient, 0);
        logDensity = other.logDensity;
    }

    /// <summary>
    /// This order and these types are the format of stored checkpoints. The momentum is left out,
    /// because each transition draws a new one.
    /// </summary>
    public void Visit(SavedState state)
    {
        state.Visit<double>(Position);
        state.Visit<double>(Gradient);
        state.Visit(ref logDensity);
        state.RequireFinite(Position);
        state.Require(!double.IsNaN(logDensity));
    }
}
