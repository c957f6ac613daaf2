using System.CommandLine;
using System.Text.Json;
using DsgeFast.Analysis;
using DsgeFast.Cli.Output;
using DsgeFast.Estimation.Modes;
using DsgeFast.Foundation;

namespace DsgeFast.Cli.Commands;

/// <summary><c>loglik</c>, at the starting values or at each row of a file.</summary>
internal sealed class LoglikCommand : ModelCommand
{
    private readonly Option<string?> at;
    private readonly Option<bool> gradient;
    private readonly Option<Engine> engine;

    public LoglikCommand()
        : base(
            "loglik",
            "Evaluates the log likelihood, prior and posterior at the starting values.",
            readsData: true
        )
    {
        at = Declare<string?>(
            "--at",
            "FILE.csv",
            "Evaluates one parameter vector a row, on all threads. "
                + "The header names estimated parameters; the others keep their starting values. "
                + "Other columns are passed over."
        );
        gradient = Switch(
            "--gradient",
            "Adds the derivative of the log posterior with respect to each estimated parameter."
        );
        engine = DeclareEngine();
    }

    protected override int Execute(Call call) =>
        Cluster.Run(
            Input(call).LoadPosterior,
            posterior => Evaluate(call, posterior),
            call.Threads
        );

    private int Evaluate(Call call, Posterior posterior) =>
        call.Get(at) is { } path
            ? EvaluateRows(call, posterior, path)
            : EvaluateStart(call, posterior);

    private int EvaluateStart(Call call, Posterior posterior)
    {
        Messages.Warn(ModeFile.WarningsWhereUnused(posterior.Model.Definition));
        int threads = call.Threads ?? Environment.ProcessorCount;
        using Evaluator evaluator = posterior.CreateEvaluator(call.Get(engine), threads);
        double[]? slopes = call.Get(gradient) ? new double[posterior.ParameterNames.Count] : null;
        Evaluation result = slopes is null
            ? evaluator.Evaluate(posterior.StartingValues)
            : evaluator.Evaluate(posterior.StartingValues, slopes);
        if (result.Status != SolveStatus.Determinate)
        {
            return LikelihoodOutput.ShowFailure(posterior, result, call.AsJson);
        }

        Table[] tables = slopes is null ? [] : [GradientTable(posterior, slopes)];
        call.Show(Write, Print);
        return ExitStatus.Done;

        void Write(Utf8JsonWriter json)
        {
            LikelihoodOutput.Write(json, result);
            Array.ForEach(tables, table => TableJson.WriteColumn(json, table));
        }

        void Print()
        {
            LikelihoodOutput.Print(result);
            TableText.Print(tables);
        }
    }

    private int EvaluateRows(Call call, Posterior posterior, string path)
    {
        if (call.Get(gradient))
        {
            throw new InputException("--gradient cannot be combined with --at.");
        }

        ParameterRows rows = ParameterRows.Read(path, posterior, Messages.Warn);
        Evaluation[] results = new Evaluation[rows.Count];
        posterior.EvaluateBatch(rows.Points, results, call.Threads, call.Get(engine));

        string[] header = ["row", "status", "log likelihood", "log prior"];
        call.Show(
            json => json.Objects("draws", results, LikelihoodOutput.Write),
            () => TextGrid.Print("Draws", header, results.Select(Cells))
        );
        return ExitStatus.Done;
    }

    private static Table GradientTable(Posterior posterior, double[] slopes)
    {
        const string Title = "Gradient of the log posterior";
        return SummaryTables.OfValues(
            "gradient",
            Title,
            "derivative",
            posterior.ParameterNames.Zip(slopes, KeyValuePair.Create)
        );
    }

    private static string[] Cells(Evaluation result, int row) =>
        [
            $"{row + 1}",
            StatusKeys.Of(result.Status),
            TextGrid.Format(result.LogLikelihood),
            TextGrid.Format(result.LogPrior),
        ];
}
