using DsgeFast.Estimation.Modes;
using DsgeFast.Estimation.Sampling;

namespace DsgeFast.Estimation.Distributed;

/// <summary>
/// Spreads three kinds of job over the ranks: batches, starts and chains. No rank keeps state
/// between requests, so their number cannot affect a result.
/// </summary>
/// <remarks>
/// Each kind is a class like <see cref="BatchJob"/>: the first rank writes a request for each rank,
/// every rank handles its own, and the first collects the answers.
/// </remarks>
internal sealed class SharedWork(PosteriorKernel kernel, Ranks ranks, int threads)
{
    /// <summary>The first field of every request.</summary>
    private enum Job
    {
        Batch,
        Starts,
        Chains,
    }

    /// <summary>Each rank evaluates one stretch of the points.</summary>
    public void Evaluate(ReadOnlyMemory<double> points, Memory<Evaluation> results, Engine engine)
    {
        BatchJob job = new(ranks, kernel.Names.Count, points, results, engine);
        job.Collect(Exchange(Job.Batch, job.WriteRequest));
    }

    /// <summary>Where each of some starts leads.</summary>
    /// <param name="starts">Their numbers.</param>
    /// <param name="plan">How they are chosen.</param>
    /// <param name="count">Is told of each rank's evaluations.</param>
    public Summit[] Climb(int[] starts, StartPlan plan, Action<long> count)
    {
        StartsJob job = new(ranks, starts, plan);
        return job.Collect(Exchange(Job.Starts, job.WriteRequest), count);
    }

    /// <summary>Takes each chain as far as it gets between two checkpoints.</summary>
    public void Advance(ChainRecipe recipe, ChainDriver[] chains, int draws, Action<long> count)
    {
        ChainsJob job = new(ranks, recipe, chains, draws);
        job.Collect(Exchange(Job.Chains, job.WriteRequest), count);
    }

    /// <summary>Any rank's part of any job.</summary>
    public void Handle(MessageReader request, MessageWriter answer)
    {
        DensityFactory densities = new(kernel, threads);
        switch (request.Take<Job>())
        {
            case Job.Batch:
                BatchJob.Handle(kernel, threads, request, answer);
                break;
            case Job.Starts:
                StartsJob.Handle(densities, request, answer);
                break;
            case Job.Chains:
                ChainsJob.Handle(densities, request, answer);
                break;
        }
    }

    private MessageReader[] Exchange(Job job, RequestWriter writeDetails)
    {
        return ranks.Exchange(Write, Handle);

        void Write(int rank, MessageWriter request)
        {
            request.Put(job);
            writeDetails(rank, request);
        }
    }
}
