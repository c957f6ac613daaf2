using System.Diagnostics.CodeAnalysis;
using DsgeFast.Estimation.Modes;
using DsgeFast.Numerics;

namespace DsgeFast.Estimation.Sampling;

/// <summary>
/// A chain on a <see cref="BasinDensity"/> p(k, u). Any sampler moves u, in which all basins look
/// alike, so one step size suits narrow and wide ones. Each of its transitions is followed by two
/// that change the basin k. These are the augmented target and the deterministic jumps of Pompe,
/// Holmes and Łatuszyński (2020).
/// </summary>
/// <remarks>The order of the random numbers decides resumed draws, and must stay.</remarks>
[SuppressMessage("Design", "CA1001", Justification = "Its densities have nothing to release.")]
internal sealed class JumpingChain : IChain
{
    private readonly FreeCoordinates coordinates;
    private readonly int basins;
    private readonly RandomStream random;
    private readonly BasinDensity density;
    private readonly MarkovChain local;
    private readonly double[] slopes;

    /// <param name="free">The density in free coordinates.</param>
    /// <param name="coordinates">Those coordinates.</param>
    /// <param name="basins">With only one, this is the sampler's chain in those coordinates.</param>
    /// <param name="createLocal">Makes the sampler, for a density near the standard normal.</param>
    /// <param name="random">The sampler's stream.</param>
    public JumpingChain(
        ILogDensity free,
        FreeCoordinates coordinates,
        Basin[] basins,
        Func<ILogDensity, MarkovChain> createLocal,
        RandomStream random
    )
    {
        this.coordinates = coordinates;
        this.basins = basins.Length;
        this.random = random;
        density = new BasinDensity(free, basins);
        local = createLocal(density);
        slopes = new double[basins[0].Size];
        Row = new double[local.Row.Length];
    }

    /// <summary>The basin that the chain is in.</summary>
    public int Basin
    {
        get => density.Current;
        set => density.Current = value;
    }

    public long Iteration => local.Iteration;

    public ChainSchedule Schedule
    {
        get => local.Schedule;
        set => local.Schedule = value;
    }

    public double[] Row { get; }

    public void Start() => local.Start();

    /// <summary>Starts from a draw of the posterior instead.</summary>
    public void StartAt(ReadOnlySpan<double> point)
    {
        density.Shares.Weigh(coordinates.Place(point, random));
        Basin = density.Shares.Draw(random);
        local.MoveTo(density.Shares.Whitened(Basin));
    }

    public void Step()
    {
        local.Step();
        if (basins > 1)
        {
            Relabel();
            Jump();
        }

        RecordDraw();
    }

    public void Visit(SavedState state)
    {
        int basin = Basin;
        local.Visit(state);
        state.Visit(ref basin);
        state.Require(basin >= 0 && basin < basins);
        Basin = basin;
    }

    /// <summary>
    /// A Gibbs step that keeps z, and draws k with probability <c>r_k(z)</c>. By it the chain walks
    /// from one basin into another that touches it.
    /// </summary>
    private void Relabel()
    {
        density.Locate(local.Position);
        int drawn = density.Shares.Draw(random);
        if (drawn != Basin)
        {
            Basin = drawn;
            local.MoveTo(density.Shares.Whitened(drawn));
        }
    }

    /// <summary>
    /// Keeps u, and proposes another basin j. It is accepted with Barker's probability
    /// <c>p(j, u) / (p(j, u) + p(k, u))</c>. By Metropolis's, mirror images would alternate, and
    /// every second draw would show only one.
    /// </summary>
    private void Jump()
    {
        int origin = Basin;
        Basin = (origin + 1 + random.Below(basins - 1)) % basins;
        double logOddsAgainst = local.LogDensity - density.Evaluate(local.Position);
        if (random.Uniform() < 1 / (1 + Math.Exp(logOddsAgainst)))
        {
            local.MoveTo(local.Position);
        }
        else
        {
            Basin = origin;
        }
    }

    /// <summary>The row is in the parameters' own coordinates, and so is its density.</summary>
    private void RecordDraw()
    {
        double logFactor = density.Locate(local.Position);
        local.Row.CopyTo(Row, 0);
        coordinates.FromFree(density.Position, Row, slopes);
        Row[DrawRow.LogPosterior] = local.LogDensity - logFactor - Bounds.LogVolume(slopes);
    }
}
