using DsgeFast.Estimation.Modes;
using DsgeFast.Numerics;

namespace DsgeFast.Estimation.Sampling;

/// <summary>
/// Random-walk Metropolis with normal proposals. Unless its scale is given, warm-up tunes the scale
/// and the covariance. The best scale and acceptance rate are those of Gelman, Roberts and Gilks
/// (1996).
/// </summary>
internal sealed class RandomWalk : MarkovChain
{
    /// <summary>The best scale for a normal target in n dimensions is this over sqrt(n).</summary>
    private const double BestScale = 2.38;

    // The t-th adjustment of the scale is damped by (t + Delay)^Decay.
    private const double TuningDelay = 10;
    private const double TuningDecay = 0.7;

    // The best acceptance rate falls from 0.44 in one dimension to 0.234 in many.
    private const double LimitingAcceptance = 0.234;
    private const double ExtraAcceptanceInOneDimension = 0.2;

    private readonly ILogDensity density;
    private readonly bool isScaleGiven;
    private readonly double[] step;
    private readonly double[] proposal;
    private double scale;
    private double tuningSteps;

    public RandomWalk(
        ILogDensity density,
        Basin basin,
        double? jumpScale,
        ChainSchedule schedule,
        RandomStream random
    )
        : base(basin, schedule, random)
    {
        this.density = density;
        isScaleGiven = jumpScale is not null;
        scale = jumpScale ?? BestScale / Math.Sqrt(Size);
        step = new double[Size];
        proposal = new double[Size];
    }

    public override ReadOnlySpan<double> Position => Row.AsSpan(0, Size);

    public override double LogDensity => Row[DrawRow.LogPosterior];

    /// <summary>
    /// A random walk needs some multiple of the dimension for one independent draw, and as many of
    /// those for a covariance.
    /// </summary>
    protected override double Confidence => Adapts ? 20.0 * Size * Size : double.PositiveInfinity;

    private bool Adapts => !isScaleGiven || Retunings > 0;

    /// <summary>This order and these types are the format of stored checkpoints.</summary>
    public override void Visit(SavedState state)
    {
        base.Visit(state);
        state.Visit(ref scale);
        state.Visit(ref tuningSteps);
        state.RequireFinite(scale, tuningSteps);
        state.Require(!double.IsNaN(LogDensity));
    }

    public override void MoveTo(ReadOnlySpan<double> position)
    {
        position.CopyTo(Row);
        Row[DrawRow.LogPosterior] = density.Evaluate(Position);
    }

    /// <summary>The order of the random numbers decides resumed draws, and must stay.</summary>
    protected override void Transition()
    {
        // x' = x + scale L e, with e standard normal.
        Random.Normals(step);
        Move(Position, scale, step, proposal);

        // It is accepted with probability min(1, p(x') / p(x)).
        double logDensity = density.Evaluate(proposal);
        double logRatio = logDensity - LogDensity;
        double acceptance = Math.Exp(Math.Min(logRatio, 0));
        Row[DrawRow.Acceptance] = acceptance;
        if (Random.Uniform() < acceptance)
        {
            proposal.CopyTo(Row, 0);
            Row[DrawRow.LogPosterior] = logDensity;
        }

        if (Adapts && WarmUpLeft > 0)
        {
            TuneScale(acceptance);
        }
    }

    protected override void RestartTuning() => tuningSteps = 0;

    /// <summary>
    /// A step of Robbins and Monro (1951): <c>log scale += (acceptance - best) / damping</c>.
    /// </summary>
    private void TuneScale(double acceptance)
    {
        tuningSteps++;
        double surplus = acceptance - LimitingAcceptance - ExtraAcceptanceInOneDimension / Size;
        double damping = Math.Pow(tuningSteps + TuningDelay, TuningDecay);
        scale *= Math.Exp(surplus / damping);
    }
}
