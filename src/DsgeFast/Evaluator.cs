using System.Runtime.CompilerServices;
using DsgeFast.Estimation;
using DsgeFast.Filtering;
using DsgeFast.Numerics;
using DsgeFast.Solving;

namespace DsgeFast;

/// <summary>The ways to compute a likelihood.</summary>
public enum Engine
{
    /// <summary>The tuned path, which checks itself and falls back on slower methods.</summary>
    Auto,

    /// <summary>The LAPACK routines alone.</summary>
    Native,
}

/// <summary>The result at one parameter vector.</summary>
/// <param name="Status">The verdict on the model.</param>
/// <param name="LogLikelihood">Negative infinity unless the model is determinate.</param>
/// <param name="LogPrior">Negative infinity outside the prior's support; zero under maximum likelihood.</param>
public readonly record struct Evaluation(SolveStatus Status, double LogLikelihood, double LogPrior)
{
    /// <summary>The log posterior, up to its normalising constant.</summary>
    public double LogPosterior => LogLikelihood + LogPrior;
}

/// <summary>One thread's workspace for a <see cref="Posterior"/>. An evaluation allocates nothing, and never depends on an earlier one.</summary>
public sealed class Evaluator : IDisposable
{
    private readonly Linearizer linearizer;
    private readonly ILikelihoodEngine engine;
    private readonly Prior prior;
    private bool isDisposed;

    internal Evaluator(CompiledModel model, Prior prior, ILikelihoodEngine engine)
    {
        (linearizer, this.prior, this.engine) = (new(model), prior, engine);
        Dimension = model.Estimated.Length;
    }

    internal int Dimension { get; }

    internal EvaluationPath Path { get; private set; }

    internal StageClock? Clock
    {
        get => engine.Clock;
        set => engine.Clock = value;
    }

    /// <summary>Evaluates at one value for each of <see cref="Posterior.ParameterNames"/>. A bad draw gives a status, never an exception.</summary>
    public Evaluation Evaluate(ReadOnlySpan<double> parameters) => Evaluate(parameters, skipsImpossible: false);

    /// <summary>Releases the workspace.</summary>
    public void Dispose()
    {
        isDisposed = true;
        linearizer.Dispose();
        engine.Dispose();
    }

    /// <summary>A sampler needs no likelihood where the prior is zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal Evaluation Evaluate(ReadOnlySpan<double> parameters, bool skipsImpossible)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        ArgumentOutOfRangeException.ThrowIfNotEqual(parameters.Length, Dimension, nameof(parameters));
        StageClock? clock = Clock;
        clock?.Start();
        double logPrior = prior.LogDensity(parameters), logLikelihood = 0;
        clock?.Lap(Stage.Prior);
        SolveStatus status = skipsImpossible && double.IsNegativeInfinity(logPrior) ? SolveStatus.NumericalFailure : linearizer.Evaluate(parameters);
        clock?.Lap(Stage.Linearize);
        Path = default;
        if (status == SolveStatus.Determinate)
        {
            status = engine.Evaluate(linearizer.System, out logLikelihood);
            Path = engine.Path;
        }

        return new(status, status == SolveStatus.Determinate ? logLikelihood : double.NegativeInfinity, logPrior);
    }
}
