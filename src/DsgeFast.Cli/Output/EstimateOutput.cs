using System.Text.Json;
using DsgeFast.Analysis;

namespace DsgeFast.Cli.Output;

/// <summary>An estimate as JSON and as text.</summary>
internal static class EstimateOutput
{
    public static void Write(Utf8JsonWriter json, Estimate estimate)
    {
        json.Status(estimate.Status);
        json.WriteString("sampler", SamplerNames.Of(estimate.Sampler));
        if (estimate.Mode is { } mode)
        {
            json.Object("mode", () => WriteMode(json, mode));
        }

        json.ObjectsByKey("posterior", estimate.Parameters, WriteSummary);
        json.Object("log_marginal_likelihood", estimate.LogMarginalLikelihood, json.Number);
        json.Number("prior_mass_lost", estimate.PriorMassLost);
        if (estimate.Parameters.Count > 0)
        {
            json.WriteBoolean("converged", estimate.HasConverged);
            json.Number("divergences", estimate.Divergences);
        }

        json.Number("acceptance", estimate.Acceptance);
        json.Number("evaluations", estimate.Evaluations);
        json.Number("seconds", estimate.Seconds);
        json.Strings("notes", estimate.Notes);
    }

    public static void WriteSummary(Utf8JsonWriter json, ParameterSummary summary)
    {
        json.Number("mean", summary.Mean);
        json.Number("sd", summary.StandardDeviation);
        json.Numbers("hpd90", [summary.HpdLow, summary.HpdHigh]);
        json.Number("ess", summary.EffectiveSize);
        json.Number("rhat", summary.RHat);
    }

    public static void Print(Estimate estimate)
    {
        if (estimate.Mode is { } mode)
        {
            TableText.Print(SummaryTables.Mode(mode));
        }

        PrintPosterior(estimate);
        Console.WriteLine();
        string lostMass = TextGrid.Format(estimate.PriorMassLost, "P1");
        (string, string)[] ofPrior = double.IsNaN(estimate.PriorMassLost)
            ? []
            : [("Prior mass with no unique solution", lostMass)];
        TextGrid.PrintFacts([
            .. estimate.LogMarginalLikelihood.Select(Evidence),
            .. ofPrior,
            ("Evaluations", $"{estimate.Evaluations:N0} in {estimate.Seconds:F1} s"),
        ]);
        foreach (string note in estimate.Notes)
        {
            Messages.Say(note);
        }

        static (string, string) Evidence(KeyValuePair<string, double> method) =>
            ($"Log marginal likelihood ({method.Key.Replace('_', ' ')})", $"{method.Value:F3}");
    }

    private static void WriteMode(Utf8JsonWriter json, Mode mode)
    {
        json.Number("log_posterior", mode.LogPosterior);
        json.Object("parameters", mode.Parameters, json.Number);
        json.Object("standard_errors", mode.StandardErrors, json.Number);
    }

    private static void PrintPosterior(Estimate estimate)
    {
        string sampler = SamplerNames.Of(estimate.Sampler);
        string title = $"Posterior, by {sampler} with acceptance {estimate.Acceptance:F2}";
        string[] header = ["", "mean", "sd", "90% HPD from", "to", "ESS", "R-hat"];
        TextGrid.Print(
            title,
            header,
            estimate.Parameters.Select(pair => Row(pair.Key, pair.Value))
        );

        static string[] Row(string name, ParameterSummary draws) =>
            [
                name,
                TextGrid.Format(draws.Mean),
                TextGrid.Format(draws.StandardDeviation),
                TextGrid.Format(draws.HpdLow),
                TextGrid.Format(draws.HpdHigh),
                TextGrid.Format(draws.EffectiveSize, "F0"),
                TextGrid.Format(draws.RHat, "F3"),
            ];
    }
}
