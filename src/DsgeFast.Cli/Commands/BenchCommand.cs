using System.CommandLine;

namespace DsgeFast.Cli.Commands;

internal sealed class BenchCommand : ModelCommand
{
    private readonly Option<double?> seconds;
    private readonly Option<bool> batch;
    private readonly Option<Engine> engine;

    public BenchCommand()
        : base("bench", "Times whole evaluations at 64 vectors within 1% of the starting values, on one thread unless told otherwise.", readsData: true)
    {
        seconds = Declare<double?>("--seconds", "S", "How long to time for, after warming up (default 2).");
        batch = Declare<bool>("--batch", null, "Uses the batch call, not one call after another.");
        engine = DeclareEngine();
    }

    protected override int Execute()
    {
        Posterior posterior = LoadPosterior();
        if (posterior.Evaluate(posterior.StartingValues, Get(engine)) is { Status: not SolveStatus.Determinate } failure)
        {
            return ReportFailure(posterior, failure);
        }

        BenchmarkOptions options = new() { Seconds = Get(seconds) ?? 2, Threads = Threads ?? 1, Batch = Get(batch), Engine = Get(engine), Seed = Seed };
        Benchmark result = Benchmark.Run(posterior, options);
        if (AsJson)
        {
            Output.Json(json =>
            {
                json.Number("microseconds", result.Microseconds);
                json.Number("evaluations_per_second", 1e6 / result.Microseconds);
                json.Number("bytes_per_evaluation", result.BytesPerEvaluation);
                json.Number("log_likelihood", result.AtStart.LogLikelihood);
                json.Number("threads", options.Threads);
                json.Object("stages", result.Stages, json.Number);
                json.Object("paths", result.Paths, json.Number);
                InfoCommand.WriteMachine(json);
            });
            return Output.Done;
        }

        Tables.Facts([
            ("Microseconds", $"{result.Microseconds:F2} an evaluation, on {options.Threads} thread(s)"), ("Evaluations a second", $"{1e6 / result.Microseconds:N0}"),
            ("Bytes allocated", $"{result.BytesPerEvaluation}"), ("Log likelihood", $"{result.AtStart.LogLikelihood:F6}"), .. InfoCommand.Machine]);
        Tables.Print("Stages", [["", "microseconds"], .. result.Stages.Select(stage => (string[])[stage.Key, $"{stage.Value:F2}"])]);
        Tables.Print("Paths", [["", "share of draws"], .. result.Paths.Select(path => (string[])[path.Key, $"{path.Value:P1}"])]);
        return Output.Done;
    }
}
