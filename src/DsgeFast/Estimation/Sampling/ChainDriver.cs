using System.Diagnostics;
using DsgeFast.Estimation.Storage;

namespace DsgeFast.Estimation.Sampling;

/// <summary>Runs one chain of any sampler: it keeps the draws, reports progress, writes checkpoints, and stops when asked.</summary>
internal sealed class ChainDriver
{
    /// <summary>When checkpoints are written has no effect on the draws.</summary>
    private static readonly TimeSpan CheckpointInterval = TimeSpan.FromSeconds(0.5);

    private readonly MarkovChain chain;
    private readonly RunFolder? folder;
    private readonly int index;

    public ChainDriver(MarkovChain chain, int index, RunFolder? folder)
    {
        (this.chain, this.index, this.folder) = (chain, index, folder);
        folder?.Restore(index, chain.Visit);
        Draws = folder?.Continue(index, chain.Row.Length, Math.Max(0, chain.Iteration - chain.WarmUp)) ?? DrawFile.InMemory(chain.Row.Length);
    }

    public DrawFile Draws { get; }

    public long Iteration => chain.Iteration;

    public void RunTo(int draws, Action progress, CancellationToken cancellation)
    {
        for (long saved = Stopwatch.GetTimestamp(); Draws.Rows < draws && !cancellation.IsCancellationRequested;)
        {
            bool isKept = !chain.IsWarmingUp;
            chain.Step();
            if (isKept)
            {
                Draws.Append(chain.Row);
            }

            if (chain.Iteration % 16 == 0)
            {
                progress();
            }

            if (folder is not null && Stopwatch.GetElapsedTime(saved) > CheckpointInterval)
            {
                Save();
                saved = Stopwatch.GetTimestamp();
            }
        }

        Save();
    }

    private void Save()
    {
        Draws.Flush();
        folder?.Save(index, chain.Visit);
    }
}
