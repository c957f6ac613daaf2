using System.Diagnostics;
using DsgeFast.Estimation.Diagnostics;
using DsgeFast.Estimation.Modes;
using DsgeFast.Estimation.Storage;
using DsgeFast.Numerics;

namespace DsgeFast.Estimation;

/// <summary>
/// One estimation: the mode, then the sampler, then the summary, with the stored run kept up to
/// date throughout.
/// </summary>
internal sealed class Estimator(
    PosteriorKernel kernel,
    ModelSource source,
    EstimationOptions options,
    CancellationToken cancellation
)
{
    // The prior's mass without a solution is counted on so many draws; a large model's are slow.
    private const int PriorDraws = 1000;
    private const int PriorDrawsOfLargeModel = 50;
    private const int MostVariablesOfSmallModel = 150;

    private readonly DensityFactory densities = new(kernel, Workers.Count(options.Threads));

    private int Size => kernel.Names.Count;

    public EstimationResult Run()
    {
        long started = Stopwatch.GetTimestamp();
        try
        {
            using CurrentRun run = CurrentRun.Open(kernel, source, options);
            bool needsMode = run.Manifest.Sampler != Sampler.Smc;
            EstimationResult result = needsMode ? FromMode(run) : FromPrior(run);
            return result with
            {
                Evaluations = densities.Evaluations,
                Seconds = Stopwatch.GetElapsedTime(started).TotalSeconds,
            };
        }
        catch (Exception error) when (IsFaultOfFolder(error))
        {
            throw new InputException(
                $"Cannot write the run to '{options.OutputFolder}': {error.Message.TrimEnd('.')}. "
                    + "Its last checkpoint is whole; once that is mended, go on with --resume."
            );
        }
    }

    private bool IsFaultOfFolder(Exception error) =>
        options.OutputFolder is not null && error is (IOException or UnauthorizedAccessException);

    /// <summary>The mode, and then any Markov chains from around it.</summary>
    private EstimationResult FromMode(CurrentRun run)
    {
        options.Progress?.Invoke(new EstimationProgress("Mode", 0));
        if (FindMode(run) is not { } mode)
        {
            return Failure(run);
        }

        ModeReview review = ModeReview.Of(densities, mode);
        EstimationResult result = DescribeMode(run.Manifest, mode, review);
        run.Begin();
        if (run.Manifest.Sampler != Sampler.None)
        {
            using ChainRun chains = new(densities, run, options.Progress, cancellation);
            ParameterSummary[] summaries = chains.Sample(mode, review.Curvature);
            result = WithDraws(result, chains.Draws, summaries);
        }

        run.Finish(result);
        return result;
    }

    /// <summary>Sequential Monte Carlo.</summary>
    private EstimationResult FromPrior(CurrentRun run)
    {
        run.Begin();
        ParticleRun particles = new(densities, run);
        bool hasArrived = particles.Temper(options.Progress, cancellation);
        long seed = run.Manifest.Seed;
        EstimationResult result = hasArrived ? DescribeParticles(particles, seed) : Failure(run);
        run.Finish(result);
        return result;
    }

    /// <summary>That of a resumed run is known. Null where no start has a solution.</summary>
    private double[]? FindMode(CurrentRun run)
    {
        if (run.Manifest.Mode is { } known)
        {
            return known;
        }

        ModeSearch search = new(densities, run.Manifest.Seed, cancellation);
        double[]? mode = search.Find(source, options);
        run.NoteMode(mode, search.Notes);
        return mode;
    }

    private EstimationResult DescribeMode(RunManifest run, double[] mode, ModeReview review)
    {
        double peak = kernel.Evaluate(mode).LogPosterior;
        EstimationResult result = new(run.Sampler)
        {
            Mode = new Mode(peak, ByName(mode), ByName(review.Curvature.StandardErrors)),
            Notes = [.. run.ModeNotes, .. review.Notes],
            PriorMassLost = CountLostMass(run.Seed),
        };
        if (!kernel.Prior.IsProper || !review.IsInside)
        {
            return result;
        }

        // Laplace's approximation (Tierney and Kadane, 1986), with J minus the Hessian:
        // log p(data) = log kernel(mode) + (n log(2 pi) - log det J) / 2
        return result.WithEvidence(EvidenceMethod.Laplace, peak + review.Curvature.LogVolume);
    }

    /// <summary>The share of prior draws that have no unique stable solution.</summary>
    private double CountLostMass(long seed)
    {
        if (!kernel.Prior.IsProper || !options.CountsLostMass)
        {
            return double.NaN;
        }

        bool isSmall = source.Model.Pattern.Variables <= MostVariablesOfSmallModel;
        int count = isSmall ? PriorDraws : PriorDrawsOfLargeModel;
        PriorSample sample = kernel.DrawFromPrior(count, seed, densities.Threads);
        densities.Count(count);
        return 1 - sample.Share(SolveStatus.Determinate);
    }

    private EstimationResult DescribeParticles(ParticleRun particles, long seed)
    {
        using DrawFile file = particles.Store();

        // A draw beyond a bound that cuts its prior off is rejected too, but may have a solution.
        double lostMass = kernel.Prior.IsCut ? CountLostMass(seed) : particles.RejectedShare;
        EstimationResult result = new(Sampler.Smc) { PriorMassLost = lostMass };
        result = result.WithEvidence(EvidenceMethod.Smc, particles.LogEvidence);

        DrawFile[] draws = [file];
        ParameterSummary[] summaries = DrawSummary.ByColumn(
            draws,
            Size,
            densities.Threads,
            DrawSummary.Summarize
        );
        return WithDraws(result with { Mode = Polish(draws, seed) }, draws, summaries);
    }

    /// <summary>The summit above the best particle.</summary>
    private Mode Polish(DrawFile[] draws, long seed)
    {
        double[] best = DrawSummary
            .AllRows(draws)
            .Select(row => row.ToArray())
            .OrderByDescending(row => row[Sampling.DrawRow.LogPosterior])
            .First();
        StartPlan plan = new(seed, best[..Size], BeginsWithoutGradient: false);
        Summit summit = new Climber(densities, cancellation).ClimbFrom([0], plan)[0];
        double[] errors = ModeReview.Of(densities, summit.Point).Curvature.StandardErrors;
        return new Mode(summit.Value, ByName(summit.Point), ByName(errors));
    }

    /// <summary>Adds all that is reported of a sampler's draws.</summary>
    private EstimationResult WithDraws(
        EstimationResult result,
        DrawFile[] draws,
        ParameterSummary[] summaries
    )
    {
        double harmonicMean = ModifiedHarmonicMean.LogEvidence(DrawSummary.AllRows(draws), Size);
        Moves moves = DrawSummary.MovesOf(draws);
        IEnumerable<Mixing> mixing = kernel.Names.Zip(summaries, MixingOf);
        Verdict verdict = Verdict.Of(mixing, moves.Divergences, draws.Sum(chain => chain.Rows));
        double[][] thinned = DrawSummary.Thin(draws, Size, ThinnedDraws.Usual);
        return result.WithEvidence(EvidenceMethod.HarmonicMean, harmonicMean) with
        {
            Parameters = ByName(summaries),
            Draws = new ThinnedDraws(thinned, draws.Length),
            Acceptance = moves.Acceptance,
            Divergences = moves.Divergences,
            HasConverged = verdict.HasConverged,
            Notes = [.. result.Notes, verdict.Text],
        };
    }

    private static Mixing MixingOf(string name, ParameterSummary summary) =>
        new(name, summary.RHat, summary.EffectiveSize);

    /// <summary>No admissible point was found. The starting values may show why.</summary>
    private EstimationResult Failure(CurrentRun run)
    {
        SolveStatus status = kernel.Evaluate(kernel.StartingValues).Status;
        if (status == SolveStatus.Determinate)
        {
            throw new InputException(
                "Almost no draw from the prior, or within the bounds, has a positive posterior.",
                source.Options.Position
            );
        }

        return new EstimationResult(run.Manifest.Sampler) { Status = status };
    }

    private OrderedDictionary<string, T> ByName<T>(T[] values) =>
        new(kernel.Names.Zip(values, KeyValuePair.Create));
}
