using DsgeFast.Estimation.Storage;
using DsgeFast.Foundation;
using DsgeFast.Modeling;

namespace DsgeFast;

/// <summary>
/// Decides whether a stored run's draws can serve a posterior that is not quite its own, and says
/// what differs. The draws are never updated: they stay the posterior of the run's own data.
/// </summary>
internal sealed class ReusedRun
{
    private readonly Posterior posterior;

    /// <summary>The values that the caller sets.</summary>
    private readonly IReadOnlyDictionary<string, double> given;

    /// <exception cref="InputException">The model is another.</exception>
    public ReusedRun(Posterior posterior, RunManifest manifest, string folder)
    {
        this.posterior = posterior;
        given = posterior.Model.File.Overrides;
        RunDifferences? differences = Compare(manifest, folder);
        string?[] notes =
        [
            FirstFormatPrior.Note(posterior.Source, manifest),
            OfData(differences),
            OfValues(differences),
            OfHeld(),
            OfLaterPeriods(),
        ];
        Notes = [.. notes.OfType<string>()];
    }

    public string[] Notes { get; }

    private EstimatedParameter[] Estimated => posterior.Compiled.Estimated;

    /// <summary>The draws, with each estimated parameter that the caller sets at that value.</summary>
    public ParameterDraws Holding(ParameterDraws draws)
    {
        double[][] vectors = [.. draws.Vectors.Select(Held)];
        return new ParameterDraws(draws.Names, vectors) { Chains = draws.Chains };

        double[] Held(double[] draw) =>
            [.. Estimated.Zip(draw, (line, x) => line.ValueIn(given) ?? x)];
    }

    /// <summary>Null where nothing differs.</summary>
    private RunDifferences? Compare(RunManifest manifest, string folder)
    {
        if (!manifest.Parameters.SequenceEqual(posterior.ParameterNames))
        {
            throw RunIdentity.OtherModel(folder);
        }

        if (RunIdentity.IsSame(posterior.Source, manifest, folder))
        {
            return null;
        }

        if (RunDifferences.Between(posterior.Source, manifest, folder) is not { } differences)
        {
            throw new InputException(
                $"The model or the data are not those of the run in '{folder}', and its "
                    + "run-model.txt and run-data.csv no longer show how they differ."
            );
        }

        // Values that differ unasked come from a forgotten --set, or from a file that has changed.
        bool differsUnasked = differences.Values.Length > 0 && given.Count == 0;
        if (!differences.HasSameModel || differsUnasked)
        {
            throw RunIdentity.OtherModel(folder);
        }

        return differences;
    }

    private string? OfData(RunDifferences? differences)
    {
        if (differences?.Data is not { } how)
        {
            return null;
        }

        string means = posterior.Model.Definition.Options.Sample.Prefilter
            ? " prefilter takes out the means of these data, not those of the run, "
                + "which can move every period."
            : "";
        return $"The data are not those of the run: {how}. The states are filtered anew, and the "
            + $"parameters stay as they were drawn.{means}";
    }

    private static string? OfValues(RunDifferences? differences) =>
        differences?.Values is [_, ..] changes
            ? $"The values are not those of the run: {Spelling.List(changes)}. "
                + "The estimated parameters stay as they were drawn."
            : null;

    private string? OfHeld()
    {
        IEnumerable<EstimatedParameter> lines = Estimated.Where(line =>
            line.ValueIn(given) is not null
        );
        string[] held = [.. lines.Select(line => $"{line.Name} at {line.ValueIn(given):G6}")];
        return held.Length == 0
            ? null
            : $"--set holds the estimated {Spelling.List(held)} in every draw. "
                + "The others stay as they were drawn, and are not estimated anew.";
    }

    private string? OfLaterPeriods()
    {
        int later = posterior.CountLaterPeriods();
        bool hasLast = posterior.Model.Definition.Options.Sample.LastObservation is not null;
        string option = hasLast ? "last_obs" : "nobs";
        return later == 0
            ? null
            : $"The data go on for {later} period(s) after the sample, which the file's {option} "
                + $"leaves out. To use them, change or remove {option}: the run still serves.";
    }
}
