using DsgeFast.Estimation.Modes;
using DsgeFast.Numerics;

namespace DsgeFast.Estimation.Sampling;

/// <summary>
/// A last mutation for particles that lie at several modes. Once tempering has parted the modes, no
/// particle passes between them, and each selection adds noise to their shares, or loses a narrow
/// mode altogether. So each particle takes some steps of a <see cref="JumpingChain"/>.
/// </summary>
internal sealed class ParticleJumps(DensityFactory densities, Landscape landscape, long seed)
{
    // The number of steps: so many, and so many more for each basin.
    private const int Steps = 20;
    private const int StepsForEachBasin = 10;

    private readonly ChainRecipe recipe = new(
        Sampler.RandomWalk,
        landscape.Heavy,
        JumpScale: null,
        new ChainSchedule(WarmUp: 0, Retunings: []),
        seed
    );

    /// <summary>
    /// Moves the rows, and returns what that adds to the log marginal likelihood. Tempering
    /// measures the mass of a basin that it holds as the whole times the basin's share. That mass
    /// stays, so the whole changes by the inverse of the change in that share.
    /// </summary>
    public double Apply(double[][] rows, CancellationToken cancellation)
    {
        int[] before = BasinsOf(rows);
        int workers = Math.Min(densities.Threads, rows.Length);
        Workers.Run(workers, workers, worker =>
        {
            using ILogDensity density = densities.Create(jobs: workers);
            for (int i = worker; i < rows.Length; i += workers)
            {
                cancellation.ThrowIfCancellationRequested();
                Move(rows[i], density, new RandomStream(seed, RandomStream.Particles + 1 + i));
            }
        });

        // Tempering held a basin well if it had at least half of the particles that it now has.
        int[] after = BasinsOf(rows);
        int[] held = [.. before.Distinct().Where(k => 2 * before.Count(k) >= after.Count(k))];
        double heldBefore = before.Count(held.Contains);
        double heldAfter = Math.Max(1, after.Count(held.Contains));
        return Math.Log(heldBefore / heldAfter);
    }

    private void Move(double[] row, ILogDensity density, RandomStream random)
    {
        JumpingChain chain = recipe.CreateJumping(density, landscape.Coordinates, random);
        chain.StartAt(row.AsSpan(..^DrawRow.ExtraColumns));
        int steps = Steps + StepsForEachBasin * landscape.Heavy.Length;
        for (int step = 0; step < steps; step++)
        {
            chain.Step();
        }

        // The acceptance stays that of the last stage.
        double acceptance = row[DrawRow.Acceptance];
        chain.Row.CopyTo(row, 0);
        row[DrawRow.Acceptance] = acceptance;
    }

    private int[] BasinsOf(double[][] rows)
    {
        BasinShares shares = new(landscape.Heavy);
        return Array.ConvertAll(rows, row =>
        {
            shares.Weigh(landscape.Coordinates.Box.ToFree(row.AsSpan(..^DrawRow.ExtraColumns)));
            return shares.Largest;
        });
    }
}
