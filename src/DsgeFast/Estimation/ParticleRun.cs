using DsgeFast.Estimation.Modes;
using DsgeFast.Estimation.Sampling;
using DsgeFast.Estimation.Storage;

namespace DsgeFast.Estimation;

/// <summary>
/// The sequential Monte Carlo of one estimation: its stages, with a checkpoint after each.
/// </summary>
internal sealed class ParticleRun
{
    /// <summary>The particles are stored as the run's only chain.</summary>
    private const int OnlyChain = 0;

    /// <summary>So many particles, besides the best, are starts of the search for modes.</summary>
    private const int ParticlesToClimb = 8;

    private readonly DensityFactory densities;
    private readonly CurrentRun run;
    private readonly ParticleSampler sampler;
    private double gainFromJumps;

    public ParticleRun(DensityFactory densities, CurrentRun run)
    {
        this.densities = densities;
        this.run = run;
        Prior prior = densities.Kernel.Prior;
        Pole[] poles = run.Manifest.IsOfFirstFormat ? [] : Pole.Of(prior);
        sampler = new ParticleSampler(
            prior,
            new FreeCoordinates(prior.Support, poles),
            Evaluate,
            run.Manifest.Draws,
            run.Manifest.Seed
        );
    }

    public double LogEvidence => sampler.LogEvidence + gainFromJumps;

    /// <summary>The share of the draws from the prior that made no particle.</summary>
    public double RejectedShare => 1 - sampler.AdmissibleShare;

    /// <summary>
    /// Takes the particles from the prior, or from the last checkpoint, to the posterior. False
    /// where too little of the prior has a solution.
    /// </summary>
    public bool Temper(Action<EstimationProgress>? progress, CancellationToken cancellation)
    {
        run.Folder?.Restore(OnlyChain, sampler.Visit);
        while (sampler.Power < 1)
        {
            // The likelihood's power rises slowly at first; its fourth root is nearer to the time.
            double share = Math.Pow(Math.Max(sampler.Power, 0), 0.25);
            progress?.Invoke(new EstimationProgress("Tempering", share));
            if (!sampler.Advance(cancellation))
            {
                return false;
            }

            run.Folder?.Save(OnlyChain, sampler.Visit);
        }

        return true;
    }

    /// <summary>The best particle, and then some evenly spaced ones.</summary>
    public double[][] StartsForSearch()
    {
        double[][] rows = [.. sampler.Rows()];
        double[] best = rows.OrderByDescending(row => row[DrawRow.LogPosterior]).First();
        IEnumerable<double[]> spaced = Enumerable
            .Range(0, ParticlesToClimb)
            .Select(k => rows[(long)k * rows.Length / ParticlesToClimb]);
        return [.. spaced.Prepend(best).Select(row => row[..^DrawRow.ExtraColumns])];
    }

    /// <summary>
    /// Writes the particles as a chain's rows, after any jumps between modes. Those follow from the
    /// last checkpoint alone, and need none of their own. The caller disposes the file.
    /// </summary>
    public DrawFile Store(Landscape? landscape, CancellationToken cancellation)
    {
        double[][] rows = [.. sampler.Rows()];
        if (landscape is { HasSeveralModes: true } && !run.Manifest.IsOfFirstFormat)
        {
            ParticleJumps jumps = new(densities, landscape, run.Manifest.Seed);
            gainFromJumps = jumps.Apply(rows, cancellation);
        }

        int columns = run.Manifest.Columns;
        DrawFile file = run.Folder?.Continue(OnlyChain, columns, rows: 0)
            ?? DrawFile.InMemory(columns);
        try
        {
            foreach (double[] row in rows)
            {
                file.Append(row);
            }

            file.Flush();
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private void Evaluate(ReadOnlyMemory<double> points, Memory<Evaluation> results)
    {
        densities.Kernel.EvaluateBatch(points, results, densities.Threads);
        densities.Kernel.CountRestrictionAsLikelihood(points.Span, results.Span);
        densities.Count(results.Length);
    }
}
