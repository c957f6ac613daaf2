using DsgeFast.Estimation.Priors;
using DsgeFast.Foundation;
using DsgeFast.Modeling;

namespace DsgeFast.Estimation.Storage;

/// <summary>
/// The prior as release 0.1.0 read it: without <c>prior_trunc</c> or a restriction, and cut off at
/// any fourth parameter. Its runs are draws under that prior, and can only go on under it.
/// </summary>
internal static class FirstFormatPrior
{
    /// <summary>How a run's prior differs from the file's; null where it does not.</summary>
    public static string? Note(ModelSource source, RunManifest run)
    {
        if (!run.IsOfFirstFormat)
        {
            return null;
        }

        ModelDefinition model = source.Model.Definition;
        Prior prior = new(model);
        List<string> faults =
        [
            .. prior.WithIgnoredEnd.Select(name =>
                $"cut the prior of {name} off at its fourth parameter"
            ),
        ];
        if (prior.IsTrimmed)
        {
            faults.Add("ignored prior_trunc");
        }

        if (PriorRestriction.PathBeside(source.File.Path) is { } path)
        {
            faults.Add($"did not read {Path.GetFileName(path)}");
        }

        return faults is []
            ? null
            : "This run is under ANOTHER PRIOR than the file's. The release that began it "
                + $"{Spelling.List(faults)}. To mend that, estimate anew with --force.";
    }

    /// <summary>Null unless the options resume a run whose prior differs from the file's.</summary>
    public static string? NoteOnResuming(ModelSource source, EstimationOptions options)
    {
        if (options is not { Resume: true, OutputFolder: { } path })
        {
            return null;
        }

        using RunFolder folder = new(path);
        return folder.HoldsRun ? Note(source, folder.ReadManifest()) : null;
    }

    public static PosteriorKernel KernelOf(EstimatedParameter[] lines, PosteriorKernel current)
    {
        Prior prior = new(lines, tailMass: 0, line => PriorDistribution.Of(new StatedPrior(line)));
        return new PosteriorKernel(lines, prior, current.Likelihood);
    }
}
