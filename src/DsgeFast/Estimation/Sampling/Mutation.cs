using DsgeFast.Numerics;

namespace DsgeFast.Estimation.Sampling;

/// <summary>
/// The mutation step of SMC: Metropolis-Hastings moves on random blocks of whitened coordinates w.
/// Where Herbst and Schorfheide (2014) take a random walk, these are Crank-Nicolson steps (Cotter,
/// Roberts, Stuart and White, 2013) around a normal fitted to the particles:
/// <c>w' = sqrt(1 - beta^2) w + beta e</c>, with e standard normal. Small steps are a random walk,
/// and large ones are independent draws.
/// </summary>
/// <remarks>The order of the random numbers decides resumed draws, and must stay.</remarks>
internal sealed class Mutation(
    FreeCoordinates coordinates,
    BatchEvaluation evaluate,
    RandomStream random
)
{
    private const int LargestBlock = 12;
    private const int LeastSweeps = 2;
    private const int MostSweeps = 30;

    // The correlation that the particles may, on average, keep with where they were. It is less at
    // the last stage, whose particles are the draws.
    private const double KeptCorrelation = 0.5;
    private const double LastKeptCorrelation = 0.1;

    private const double TargetAcceptance = 0.3;
    private const double LeastReach = 1e-3;

    private readonly int size = coordinates.Box.Lower.Length;
    private double reach = 0.5; // beta
    private double acceptance;

    /// <summary>The share of the particles that took the last move.</summary>
    public double Acceptance => acceptance;

    /// <summary>Moves the particles, and keeps their distribution at this power.</summary>
    public void Apply(Swarm swarm, double power, CancellationToken cancellation)
    {
        FittedNormal normal = new(swarm);
        double[] whitened = normal.Whiten(swarm);
        double[] origin = [.. whitened];
        double keptCorrelation = power < 1 ? KeptCorrelation : LastKeptCorrelation;
        for (int sweeps = 1; sweeps <= MostSweeps; sweeps++)
        {
            foreach (int[] block in RandomBlocks())
            {
                cancellation.ThrowIfCancellationRequested();
                Proposals proposals = Propose(block, whitened, swarm.Count, normal);
                acceptance = AcceptOrReject(proposals, swarm, whitened, power);
                TuneReach();
            }

            if (sweeps >= LeastSweeps && !Remembers(origin, whitened, keptCorrelation))
            {
                break;
            }
        }
    }

    /// <summary>This order and these types are the format of stored checkpoints.</summary>
    public void Visit(SavedState state)
    {
        state.Visit(ref reach);
        state.Visit(ref acceptance);
    }

    /// <summary>The coordinates in a random order, cut into blocks of about equal size.</summary>
    private IEnumerable<int[]> RandomBlocks()
    {
        int[] shuffled = [.. Enumerable.Range(0, size).OrderBy(_ => random.Uniform())];
        int blocks = (size + LargestBlock - 1) / LargestBlock;
        int blockSize = (size + blocks - 1) / blocks;
        return shuffled.Chunk(blockSize);
    }

    /// <summary>Steps every particle along one block, and evaluates them all at once.</summary>
    private Proposals Propose(int[] block, double[] whitened, int count, FittedNormal normal)
    {
        double[] moved = [.. whitened];
        double[] positions = new double[count * size];
        double[] points = new double[count * size];
        double[] logVolumes = new double[count];
        double[] noise = new double[block.Length];
        double[] slopes = new double[size];
        for (int i = 0; i < count; i++)
        {
            random.Normals(noise);
            Step(Row(moved, i), block, noise);
            normal.Unwhiten(Row(moved, i), Row(positions, i));
            coordinates.FromFree(Row(positions, i), Row(points, i), slopes);
            logVolumes[i] = Bounds.LogVolume(slopes);
        }

        Evaluation[] results = new Evaluation[count];
        evaluate(points, results);
        return new Proposals(moved, positions, logVolumes, results);
    }

    /// <summary><c>w = sqrt(1 - beta^2) w + beta e</c>, within the block.</summary>
    private void Step(Span<double> w, int[] block, double[] e)
    {
        double persistence = Math.Sqrt(1 - reach * reach);
        for (int k = 0; k < block.Length; k++)
        {
            w[block[k]] = persistence * w[block[k]] + reach * e[k];
        }
    }

    /// <summary>Returns the share of the particles that moved.</summary>
    private double AcceptOrReject(Proposals proposals, Swarm swarm, double[] whitened, double power)
    {
        int accepted = 0;
        for (int i = 0; i < swarm.Count; i++)
        {
            // The target is the likelihood to the power, times the prior in free coordinates.
            Evaluation result = proposals.Results[i];
            double logVolume = proposals.LogVolumes[i];
            double temperedGain = power * (result.LogLikelihood - swarm.LogLikelihoods[i]);
            double targetGain = temperedGain + result.LogPrior + logVolume - swarm.LogPriors[i];

            // The step keeps the fitted normal, exp(-w'w / 2), so that density is divided out.
            Span<double> before = Row(whitened, i);
            Span<double> after = Row(proposals.Whitened, i);
            double normalLoss = (Vectors.Dot(after, after) - Vectors.Dot(before, before)) / 2;

            if (Math.Log(random.Uniform()) < targetGain + normalLoss)
            {
                after.CopyTo(before);
                Span<double> position = Row(proposals.Positions, i);
                swarm.Set(i, position, result.LogLikelihood, result.LogPrior + logVolume);
                accepted++;
            }
        }

        return (double)accepted / swarm.Count;
    }

    /// <summary><c>log beta += acceptance - target</c>, with beta at most 1.</summary>
    private void TuneReach() =>
        reach = Math.Clamp(reach * Math.Exp(acceptance - TargetAcceptance), LeastReach, 1);

    /// <summary>Whether the particles keep more than this correlation with their origin.</summary>
    private static bool Remembers(double[] origin, double[] whitened, double correlation) =>
        Vectors.Dot(origin, whitened) > correlation * Vectors.Dot(origin, origin);

    private Span<double> Row(double[] rows, int particle) => rows.AsSpan(particle * size, size);

    /// <summary>A candidate for each particle, in whitened and in free coordinates.</summary>
    private readonly record struct Proposals(
        double[] Whitened,
        double[] Positions,
        double[] LogVolumes,
        Evaluation[] Results
    );
}
