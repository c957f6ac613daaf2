using DsgeFast.Language.Matlab;
using DsgeFast.Modeling.Building.Values;

namespace DsgeFast.Tests.History;

/// <summary>A file that has been run, with what it left in <c>oo_</c>.</summary>
internal sealed class HistoryRun
{
    private DynareResults? results;

    private HistoryRun(string path, Scratch scratch)
    {
        // With a folder for output, oo_ is filled even where no code reads it.
        RunOptions options = new()
        {
            Threads = 1,
            OutputFolder = scratch["out"],
            OnStart = command => results = command.Values.Results,
        };
        Result = FileRun.Execute(path, options);
    }

    public RunResult Result { get; }

    public CommandResult Last => Result.Commands[^1];

    public string Warnings => string.Concat(Result.Warnings.Select(warning => warning.Message));

    /// <summary>A field's items, by columns.</summary>
    public double[] this[string path] =>
        Array.ConvertAll(Find(path) is Cube cube ? cube.Items : Find(path).AsMatrix().Items, item =>
            item.Number
        );

    public static string Recorded(string name) => Paths.Expected(Path.Combine("History", name));

    public static HistoryRun OfRecorded(string name)
    {
        using Scratch scratch = new();
        return new HistoryRun(Recorded(name + ".mod"), scratch);
    }

    /// <summary>The text may name <c>data.csv</c>, and include <c>economy.inc</c>.</summary>
    public static HistoryRun Of(string text)
    {
        using Scratch scratch = new();
        File.Copy(Recorded("data.csv"), scratch["data.csv"]);
        File.Copy(Recorded("economy.inc"), scratch["economy.inc"]);
        return new HistoryRun(scratch.Write("model.mod", text), scratch);
    }

    public Value Find(string path)
    {
        Value? value = results?.Find(path);
        Assert.True(value is not null, $"There is no oo_.{path}.");
        return value;
    }
}
