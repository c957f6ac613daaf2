using System.Collections.Concurrent;
using System.Diagnostics;

namespace DsgeFast.Tests.Robustness;

/// <summary>Gives a reader seeded mutations of some files, and tells each fault once.</summary>
internal sealed class Fuzzer(Fuzzer.Reader read, bool isText, int mutations)
{
    /// <summary>So long that only a case without end takes it, even on a busy machine.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly ConcurrentDictionary<string, string> faultsByPlace = [];

    /// <summary>Reads the bytes of a file, and may write into the folder to do so.</summary>
    public delegate void Reader(byte[] bytes, string folder);

    /// <summary>All that one case allocates, which is far more than it holds at a time.</summary>
    public long MostBytes { get; init; } = long.MaxValue;

    /// <summary>Whether only the values of a JSON file change, and not its syntax.</summary>
    public bool KeepsJson { get; init; }

    /// <summary>The originals must be read, and their mutations read or refused.</summary>
    public void Run(params byte[][] originals)
    {
        using Scratch scratch = new();
        foreach (byte[] original in originals)
        {
            read(original, scratch.Folder);
        }

        ParallelOptions options = new() { MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.For(0, mutations, options, TryMutation);

        string faults = string.Join('\n', faultsByPlace);
        string claim = $"bad input is an InputException with a message; the faults are:\n{faults}";
        Authority.Docs("api").Holds(claim, faultsByPlace.IsEmpty);

        void TryMutation(int seed)
        {
            string folder = scratch[$"{Environment.CurrentManagedThreadId}"];
            byte[] original = originals[seed % originals.Length];
            Mutator mutator = new(seed, isText);
            byte[] input = KeepsJson ? mutator.MutateJson(original) : mutator.Mutate(original);
            Try(input, Directory.CreateDirectory(folder).FullName, seed);
        }
    }

    /// <summary>Its type and our two innermost lines.</summary>
    private static string PlaceOf(Exception fault)
    {
        StackFrame[] frames = new StackTrace(fault, fNeedFileInfo: true).GetFrames();
        IEnumerable<StackFrame> ours = frames.Where(frame => frame.GetFileName() is not null);
        return $"{fault.GetType().Name} at {string.Join(" < ", ours.Take(2).Select(LineOf))}";

        static string LineOf(StackFrame frame) =>
            $"{Path.GetFileName(frame.GetFileName())}:{frame.GetFileLineNumber()}";
    }

    private void Try(byte[] input, string folder, int seed)
    {
        long started = Stopwatch.GetTimestamp();
        long allocated = GC.GetAllocatedBytesForCurrentThread();
        try
        {
            read(input, folder);
        }
        catch (InputException refusal) when (refusal.Message != "")
        {
            // A refusal is as good as an answer.
        }
        catch (Exception fault)
        {
            faultsByPlace.TryAdd(PlaceOf(fault), $"seed {seed}: {fault.Message}");
        }

        if (GC.GetAllocatedBytesForCurrentThread() - allocated > MostBytes)
        {
            faultsByPlace.TryAdd("too much memory", $"seed {seed}");
        }

        if (Stopwatch.GetElapsedTime(started) > Patience)
        {
            faultsByPlace.TryAdd("too much time", $"seed {seed}");
        }
    }
}
