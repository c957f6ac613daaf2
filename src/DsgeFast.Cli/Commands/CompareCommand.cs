using System.CommandLine;
using System.Text.Json;
using DsgeFast.Cli.Output;

namespace DsgeFast.Cli.Commands;

/// <summary><c>compare</c>.</summary>
internal sealed class CompareCommand : BaseCommand
{
    private readonly Argument<string[]> folders;

    public CompareCommand()
        : base("compare", "Compares stored runs on the same data by their posterior odds.")
    {
        folders = Require<string[]>(
            "RUN",
            "The folders of two or more stored runs.",
            new ArgumentArity(2, 1000)
        );
    }

    private sealed record Standing(
        string Folder,
        string Method,
        double LogMarginalLikelihood,
        double LogOdds,
        double Probability
    );

    protected override int Execute(Call call)
    {
        Standing[] runs = [.. Compare(call.Get(folders))];
        string[] header =
        [
            "",
            "method",
            "log marginal likelihood",
            "log odds to the best",
            "probability",
        ];
        call.Show(
            json => json.Objects("runs", runs, Write),
            () =>
                TextGrid.Print("Posterior odds, from equal prior odds", header, runs.Select(Cells))
        );
        return ExitStatus.Done;
    }

    private static IEnumerable<Standing> Compare(string[] folders)
    {
        StoredRun[] stored = Array.ConvertAll(folders, StoredRun.Open);
        var runs = StoredRun.Compare(stored);
        Messages.Warn(stored.Select(run => run.Caveat).OfType<InputWarning>());
        double best = runs.Max(run => run.LogMarginalLikelihood);
        for (int i = 0; i < folders.Length; i++)
        {
            (string method, double evidence, double probability) = runs[i];
            yield return new Standing(folders[i], method, evidence, evidence - best, probability);
        }
    }

    private static void Write(Utf8JsonWriter json, Standing run)
    {
        json.WriteString("folder", run.Folder);
        json.WriteString("method", run.Method);
        json.Number("log_marginal_likelihood", run.LogMarginalLikelihood);
        json.Number("log_odds", run.LogOdds);
        json.Number("probability", run.Probability);
    }

    private static string[] Cells(Standing run) =>
        [
            run.Folder,
            run.Method,
            $"{run.LogMarginalLikelihood:F3}",
            $"{run.LogOdds:F3}",
            $"{run.Probability:F4}",
        ];
}
