using System.CommandLine;
using System.Text.Json;

namespace DsgeFast.Cli.Commands;

internal sealed class EstimateCommand : ModelCommand
{
    private static readonly string[] SamplerNames = ["none", "rwmh"];

    private readonly Option<string?> sampler, output;
    private readonly Option<int?> draws, chains;
    private readonly Option<bool> force;

    public EstimateCommand()
        : base("estimate", "Finds the posterior mode, or the maximum of the likelihood, and draws from the posterior.", readsData: true)
    {
        sampler = Declare<string?>("--sampler", string.Join('|', SamplerNames), "The sampler. By default the file decides.").AcceptOnlyFromAmong(SamplerNames);
        draws = Declare<int?>("--draws", "N", "The draws kept from each chain, after warm-up.");
        chains = Declare<int?>("--chains", "N", "The number of chains.");
        output = Declare<string?>("--out", "DIR", "Stores the run in this folder. Without it nothing is written.");
        force = Declare<bool>("--force", null, "Replaces a run that is already in that folder.");
    }

    public static void Write(Utf8JsonWriter json, Estimate estimate)
    {
        json.WriteString("status", Output.Name(SolveStatus.Determinate));
        json.WriteString("sampler", SamplerNames[(int)estimate.Sampler]);
        if (estimate.Mode is { } mode)
        {
            json.Object("mode", () =>
            {
                json.Number("log_posterior", mode.LogPosterior);
                json.Object("parameters", mode.Parameters, json.Number);
                json.Object("standard_errors", mode.StandardErrors, json.Number);
            });
        }

        json.Object("posterior", estimate.Parameters, (name, summary) => json.Object(name, () =>
        {
            json.Number("mean", summary.Mean);
            json.Number("sd", summary.StandardDeviation);
            json.Numbers("hpd90", [summary.HpdLow, summary.HpdHigh]);
            json.Number("ess", summary.EffectiveSize);
            json.Number("rhat", summary.RHat);
        }));
        json.Object("log_marginal_likelihood", Evidence(estimate).Select(figure => KeyValuePair.Create(figure.Key, figure.Value)), json.Number);
        json.Number("acceptance", estimate.Acceptance);
        json.Number("evaluations", estimate.Evaluations);
        json.Number("seconds", estimate.Seconds);
        json.Strings("notes", estimate.Notes);
    }

    public static void Print(Estimate estimate)
    {
        if (estimate.Mode is { } mode)
        {
            Tables.Print($"Mode, where the log posterior is {mode.LogPosterior:F6}", ["value", "std error"], mode.Parameters.Select(pair => (pair.Key, (double[])[pair.Value, mode.StandardErrors[pair.Key]])));
        }

        if (estimate.Parameters.Count > 0)
        {
            Tables.Print($"Posterior, by {SamplerNames[(int)estimate.Sampler]} with acceptance {estimate.Acceptance:F2}", [["", "mean", "sd", "90% HPD from", "to", "ESS", "R-hat"],
                .. estimate.Parameters.Select(pair => (string[])[
                    pair.Key, .. ((double[])[pair.Value.Mean, pair.Value.StandardDeviation, pair.Value.HpdLow, pair.Value.HpdHigh]).Select(Tables.Format),
                    Tables.Format(pair.Value.EffectiveSize, "F0"), Tables.Format(pair.Value.RHat, "F3")])]);
        }

        Console.WriteLine();
        Tables.Facts([
            .. Evidence(estimate).Select(figure => ($"Log marginal likelihood, {figure.Label}", $"{figure.Value:F3}")),
            ("Evaluations", $"{estimate.Evaluations:N0} in {estimate.Seconds:F1} s")]);
        estimate.Notes.ToList().ForEach(note => Console.WriteLine(Output.Printable(note)));
    }

    protected override int Execute()
    {
        Posterior posterior = LoadPosterior();
        if (posterior.Evaluate(posterior.StartingValues) is { Status: not SolveStatus.Determinate } failure)
        {
            return ReportFailure(posterior, failure);
        }

        Estimate estimate = ProgressBar.Show(progress => posterior.Estimate(new()
        {
            Sampler = Get(sampler) is { } name ? (Sampler)Array.IndexOf(SamplerNames, name) : null,
            Draws = Get(draws),
            Chains = Get(chains),
            Threads = Threads,
            Seed = Seed,
            OutputFolder = Get(output),
            Overwrite = Get(force),
            Progress = progress,
        }));
        if (AsJson)
        {
            Output.Json(json => Write(json, estimate));
        }
        else
        {
            Print(estimate);
        }

        return Output.Done;
    }

    private static IEnumerable<(string Key, string Label, double Value)> Evidence(Estimate estimate) =>
        (((string, string, double Value)[])[("laplace", "Laplace", estimate.Laplace), ("harmonic_mean", "harmonic mean", estimate.HarmonicMean)]).Where(figure => double.IsFinite(figure.Value));
}
