using System.Globalization;
using DsgeFast.Estimation;
using DsgeFast.Estimation.Diagnostics;
using DsgeFast.Estimation.Sampling;
using DsgeFast.Estimation.Storage;

namespace DsgeFast;

/// <summary>A run that an estimation stored, finished or not.</summary>
public sealed class StoredRun
{
    private readonly RunManifest manifest;

    private StoredRun(string folder, RunManifest manifest)
    {
        Folder = folder;
        this.manifest = manifest;
    }

    /// <summary>Where it is.</summary>
    public string Folder { get; }

    /// <summary>The estimated parameters.</summary>
    public IReadOnlyList<string> ParameterNames => manifest.Parameters;

    /// <summary>Whether it ran to its end.</summary>
    public bool IsFinished => manifest.IsFinished;

    /// <summary>By method, as in <see cref="Estimate.LogMarginalLikelihood"/>.</summary>
    public IReadOnlyDictionary<string, double> LogMarginalLikelihood =>
        manifest.LogMarginalLikelihood;

    /// <summary>Why its results may not be relied on; null where nothing is known against them.</summary>
    internal InputWarning? Caveat =>
        manifest switch
        {
            { IsFinished: false } => Warning(
                "This run is not finished, so its draws may not have converged."
            ),
            { HasNotConverged: true } => Warning("The draws of this run have not converged."),
            _ => null,
        };

    private StoredSample Sample => new(Folder, manifest.DataSha256);

    /// <summary>Opens the run in a folder.</summary>
    /// <exception cref="InputException">There is none, or it is damaged.</exception>
    public static StoredRun Open(string folder)
    {
        using RunFolder files = new(folder);
        return new StoredRun(folder, files.ReadManifest());
    }

    /// <summary>
    /// The posterior probability of each run's model, where all were equally likely beforehand.
    /// Each uses its most reliable marginal likelihood: that of SMC, else the harmonic mean, else
    /// Laplace's over all modes.
    /// </summary>
    /// <exception cref="InputException">
    /// The runs are on different data, or one has no marginal likelihood.
    /// </exception>
    public static IReadOnlyList<(
        string Method,
        double LogMarginalLikelihood,
        double Probability
    )> Compare(IReadOnlyList<StoredRun> runs)
    {
        RequireSameData(runs);
        Evidence[] all = [.. runs.Select(run => run.BestEvidence())];
        return [.. all.Select(one => (one.Method, one.Log, Probability(one, all)))];
    }

    /// <summary>The convergence diagnostics of the draws so far.</summary>
    public ChainDiagnostics Diagnose(int? threads = null)
    {
        using StoredChains chains = StoredChains.Open(Folder, manifest);
        long divergences = DrawSummary.MovesOf(chains.Files).Divergences;
        return new ChainDiagnostics(
            ParameterNames,
            chains.Files,
            divergences,
            threads,
            manifest.DoubtAboutModes
        );
    }

    /// <summary>
    /// Evenly spaced draws from all chains, for analysing the model that made them. A run without a
    /// sampler gives its mode.
    /// </summary>
    /// <exception cref="InputException">The model or the data are not those of the run.</exception>
    public ParameterDraws ReadDraws(Posterior posterior, int most = ParameterDraws.Usual)
    {
        RunIdentity.RequireSame(posterior.Source, manifest, Folder);
        return Thinned(most);
    }

    /// <summary>
    /// Writes all draws as CSV, with the columns <c>chain</c> and <c>draw</c> first.
    /// </summary>
    public void WriteCsv(TextWriter writer)
    {
        using StoredChains chains = StoredChains.Open(Folder, manifest);
        string[] columns = [.. ParameterNames, .. DrawRow.ExtraNames];
        writer.Write($"chain,draw,{string.Join(',', columns.Select(Table.CsvText))}\n");
        foreach ((int chain, DrawFile file) in chains.Files.Index())
        {
            foreach ((int draw, ReadOnlyMemory<double> row) in file.ReadRows().Index())
            {
                writer.Write($"{chain + 1},{draw + 1},{CsvLine(row.ToArray())}\n");
            }
        }
    }

    /// <summary>
    /// The draws for the run's model under other data or other values, as a forecaster needs them
    /// between two estimations. An estimated parameter that the caller sets is held at that value.
    /// </summary>
    /// <returns>The draws, and notes on all that differs from the run.</returns>
    /// <exception cref="InputException">The model is another.</exception>
    internal (ParameterDraws Draws, string[] Notes) ReuseDraws(Posterior posterior, int most)
    {
        ReusedRun reused = new(posterior, manifest, Folder);
        return (reused.Holding(Thinned(most)), reused.Notes);
    }

    private ParameterDraws Thinned(int most)
    {
        if (manifest.Chains == 0 && manifest.Mode is { } mode)
        {
            return new ParameterDraws(ParameterNames, [mode]);
        }

        using StoredChains chains = StoredChains.Open(Folder, manifest);
        double[][] draws = DrawSummary.Thin(chains.Files, ParameterNames.Count, most);
        if (draws.Length == 0)
        {
            throw new InputException(
                $"No draws were asked for, or the run in '{Folder}' has none yet."
            );
        }

        return new ParameterDraws(ParameterNames, draws) { Chains = manifest.Chains };
    }

    private static void RequireSameData(IReadOnlyList<StoredRun> runs)
    {
        foreach (StoredRun other in runs)
        {
            if (!other.Sample.IsSameAs(runs[0].Sample))
            {
                throw new InputException(
                    $"The runs in '{runs[0].Folder}' and '{other.Folder}' are on different data, "
                        + "so they have no posterior odds."
                );
            }
        }
    }

    private InputWarning Warning(string message) => new(message, new SourcePosition(Folder));

    private Evidence BestEvidence()
    {
        foreach (string method in EvidenceMethod.MostReliableFirst)
        {
            if (LogMarginalLikelihood.TryGetValue(method, out double value))
            {
                return new Evidence(method, value);
            }
        }

        throw new InputException(
            $"The run in '{Folder}' has no marginal likelihood: it is unfinished, or has no priors."
        );
    }

    /// <summary>
    /// With m the marginal likelihoods, p(i) = 1 / sum of exp(log m(j) - log m(i)).
    /// </summary>
    private static double Probability(Evidence one, Evidence[] all) =>
        1 / all.Sum(rival => Math.Exp(rival.Log - one.Log));

    private static string CsvLine(double[] values) =>
        string.Join(',', values.Select(value => value.ToString(CultureInfo.InvariantCulture)));

    /// <summary>A log marginal likelihood, and the method that gave it.</summary>
    private sealed record Evidence(string Method, double Log);
}
