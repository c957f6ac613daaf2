using System.Diagnostics;
using DsgeFast.Estimation.Diagnostics;
using DsgeFast.Estimation.Modes;
using DsgeFast.Estimation.Sampling;
using DsgeFast.Estimation.Storage;
using DsgeFast.Language;
using DsgeFast.Modeling;
using DsgeFast.Numerics;

namespace DsgeFast.Estimation;

/// <summary>One estimation: the mode, then the chains, then their summary.</summary>
internal sealed class Estimator(Posterior posterior, EstimationOptions options, CancellationToken cancellation)
{
    private readonly Estimate result = new();
    private readonly ModelOptions file = posterior.Model.Definition.Options;
    private readonly IReadOnlyList<string> names = posterior.ParameterNames;
    private readonly int threads = Workers.Count(options.Threads);
    private long evaluations;

    public Estimate Run()
    {
        long started = Stopwatch.GetTimestamp();
        result.Sampler = options.Sampler ?? (posterior.Prior.IsProper && (file.MhReplic != 0 || options.Draws is not null) ? Sampler.RandomWalk : Sampler.None);
        Validate();
        RunFolder? folder = options.OutputFolder is null ? null : new(options.OutputFolder, options.Overwrite);
        (double[] mode, Curvature curvature) = FindMode();
        if (result.Sampler != Sampler.None)
        {
            Sample(mode, curvature, folder);
        }

        (result.Evaluations, result.Seconds) = (evaluations, Stopwatch.GetElapsedTime(started).TotalSeconds);
        return result;
    }

    private void Validate()
    {
        string? fault = names.Count == 0 ? "The file has no estimated_params block, so there is nothing to estimate."
            : !posterior.Prior.IsProper && result.Sampler != Sampler.None ? "A sampler needs priors, and estimated_params gives none."
            : null;
        if ((file.PriorObstacle ?? (fault is null ? null : new(fault, file.Position))) is { } obstacle)
        {
            throw obstacle.AsError();
        }

        if (options.Draws < 1 || options.Chains is < 1 or > 1000)
        {
            throw new InputException("There must be at least 1 draw, and from 1 to 1000 chains.");
        }
    }

    private PosteriorDensity CreateDensity(int jobs) => new(posterior.CreateEvaluator(threads: Math.Max(1, threads / jobs)), count => Interlocked.Add(ref evaluations, count));

    private OrderedDictionary<string, T> Named<T>(IEnumerable<T> values) => new(names.Zip(values, KeyValuePair.Create));

    private (double[], Curvature) FindMode()
    {
        options.Progress?.Invoke(new("Mode", 0));
        Bounds bounds = posterior.Prior.SearchBounds;
        using PosteriorDensity density = CreateDensity(jobs: 1);
        double[] free = bounds.ToFree(posterior.StartingValues);
        double value = QuasiNewton.Maximize(new FreeDensity(density, bounds), free, [.. free.Select(_ => 1.0)], cancellation);
        if (!double.IsFinite(value))
        {
            throw new InputException("The posterior is zero at the starting values.", file.Position);
        }

        double[] mode = bounds.FromFree(free);
        Curvature curvature = new(density, mode, [.. mode.Select(x => Math.Max(Math.Abs(x), 0.01))]);
        result.Mode = new(value, Named(mode), Named(curvature.StandardErrors));
        result.Laplace = posterior.Prior.IsProper ? value + curvature.LogVolume : double.NaN;
        result.NoteList.AddRange(curvature.FlatDirections.Select(direction => $"The Hessian is not definite along {Spelling.List(direction.Select(i => names[i]))}."));
        return (mode, curvature);
    }

    private void Sample(double[] mode, Curvature curvature, RunFolder? folder)
    {
        double drop = file.MhDrop ?? 0.5;
        int chains = options.Chains ?? (file.MhBlocks > 0 ? file.MhBlocks.Value : 2), draws = options.Draws ?? (int)Math.Ceiling((1 - drop) * (file.MhReplic ?? 20_000));
        long warmUp = (long)(draws * drop / (1 - drop)), done = 0;
        DrawFile[] files = [.. Enumerable.Range(0, chains).Select(chain => folder?.CreateChain(chain, names.Count + 2) ?? new(new MemoryStream(), names.Count + 2, 0))];
        Workers.Run(chains, threads, index =>
        {
            using PosteriorDensity density = CreateDensity(chains);
            RandomWalk chain = new(density, mode, curvature.Covariance, file.MhJumpScale, warmUp, new(options.Seed, index));
            while (files[index].Rows < draws)
            {
                bool isKept = !chain.IsWarmingUp;
                chain.Step();
                if (isKept)
                {
                    files[index].Append(chain.Row);
                }

                if (chain.Iteration % 256 == 0)
                {
                    cancellation.ThrowIfCancellationRequested();
                    options.Progress?.Invoke(new("Sampling", (double)Interlocked.Add(ref done, 256) / chains / (warmUp + draws)));
                }
            }

            files[index].Flush();
        });
        folder?.WriteManifest([.. names, "log_posterior", "acceptance"], chains, options.Seed);
        result.Parameters = Named(DrawSummary.ByColumn(files, names.Count, threads, DrawSummary.Summarize));
        result.HarmonicMean = DrawSummary.HarmonicMean(files, names.Count);
        result.Acceptance = files.SelectMany(chain => chain.ReadRows()).Average(row => row.Span[^1]);
        Array.ForEach(files, chain => chain.Dispose());
    }
}
