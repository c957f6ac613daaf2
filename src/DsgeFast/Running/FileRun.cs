using DsgeFast.Facade;
using DsgeFast.Language.Files;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling.Building.Values;
using DsgeFast.Running;
using DsgeFast.Running.Results;

namespace DsgeFast;

/// <summary>Carries out a Dynare file from its first line to its last.</summary>
public static class FileRun
{
    /// <summary>
    /// Runs the file's commands in order, and returns what each one found. The run ends early at a
    /// command for which the model has no usable solution. As in Dynare, it goes on after
    /// <c>check</c>, and after <c>stoch_simul</c> under <c>noprint</c>.
    /// </summary>
    /// <example>
    /// <c>FileRun.Execute("rbc.mod").Last("stoch_simul")["moments"]["y", "std"]</c>
    /// </example>
    /// <exception cref="InputException">
    /// The file cannot be read, or asks for something that is not supported.
    /// </exception>
    public static RunResult Execute(string path, RunOptions? options = null)
    {
        RunState run = new(options ?? new RunOptions());
        CommandRunner runner = new(run);
        Performer performer = new(runner.CarryOut, runner.Surroundings)
        {
            KeepsResults = run.Options.OutputFolder is not null,
        };
        ValueFollower values = FileWalk.ToEnd(Model.ReadFile(path, run.Options.Load), performer);
        run.Warn(values.Warnings);
        run.Warn(values.Host.Obstacles.Select(NotRun));
        if (run.Options.OutputFolder is { } folder)
        {
            SaveFiles(path, folder, values, run);
        }

        return run.Finish();
    }

    /// <summary>
    /// As <see cref="Model.Load(string, LoadOptions)"/>, for a file that reads its own results, such
    /// as one that simulates its data. The commands before the model's own are then carried out.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="options">Changes to it.</param>
    /// <param name="seed">Chooses the file's random numbers.</param>
    /// <exception cref="InputException">The file cannot be read, or cannot be honoured.</exception>
    public static Model Load(string path, LoadOptions? options = null, long seed = 0) =>
        LoadUnder(path, new RunOptions { Load = options ?? new LoadOptions(), Seed = seed });

    /// <summary>The earlier commands get the data and the seed of these options.</summary>
    internal static Model LoadUnder(string path, RunOptions options)
    {
        return Model.Load(path, options.Load, Understudy);

        Performer Understudy()
        {
            CommandRunner runner = new(new RunState(options));
            return new Performer(runner.CarryOutForResults, runner.Surroundings);
        }
    }

    /// <summary>No command came after it, or that one would have been refused.</summary>
    private static InputWarning NotRun(Unknown obstacle) =>
        new($"{obstacle.Explanation} It is left out.", obstacle.Position);

    private static void SaveFiles(string path, string folder, ValueFollower values, RunState run)
    {
        run.Warn(ResultsFile.Write(folder, path, values));
        OutputCopy copy = new(path, folder, run.Options.Overwrite, IsOwnOutput);
        run.Warn(copy.Write(values.Files));

        bool IsOwnOutput(string name) =>
            name is "report.html" or "figures"
            || name == ResultsFile.NameFor(path)
            || run.HasWritten(name);
    }
}
