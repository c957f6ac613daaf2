using Spectre.Console;

namespace DsgeFast.Cli;

internal static class ProgressBar
{
    /// <summary>Runs a job with a bar on standard error, where that is a terminal.</summary>
    public static T Show<T>(Func<Action<EstimationProgress>?, T> job) => Console.IsErrorRedirected ? job(null) : Draw(job);

    private static T Draw<T>(Func<Action<EstimationProgress>?, T> job) => AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error) })
        .Progress()
        .AutoClear(true)
        .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
        .Start(context =>
        {
            ProgressTask bar = context.AddTask("Starting", maxValue: 1);
            return job(progress => (bar.Description, bar.Value) = (Markup.Escape(progress.Stage), Math.Min(progress.Share, 0.999)));
        });
}
