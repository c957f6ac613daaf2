namespace DsgeFast.Estimation.Modes;

/// <summary>A mode as it is reported: its standard errors, Laplace's value, and notes.</summary>
internal sealed class ModeReport
{
    private readonly PosteriorKernel kernel;
    private readonly Landscape? landscape;
    private readonly ModeReview review;

    /// <param name="densities">The posterior.</param>
    /// <param name="found">The outcome of the search.</param>
    /// <param name="landscape">Null where the search found one summit and nothing is drawn.</param>
    public ModeReport(DensityFactory densities, SearchOutcome found, Landscape? landscape)
    {
        this.landscape = landscape;
        kernel = densities.Kernel;
        review = ModeReview.Of(densities, found);
        Basin = new Basin(found.Mode, review.Curvature.Covariance);
        Mode = new Mode(
            kernel.Evaluate(found.Mode).LogPosterior,
            ByName(found.Mode),
            ByName(review.Curvature.StandardErrors)
        );
    }

    public Mode Mode { get; }

    /// <summary>The normal approximation, in the parameters' own coordinates.</summary>
    public Basin Basin { get; }

    /// <summary>Whether the mode is a peak away from every bound and wall.</summary>
    public bool IsInside => review.IsInside;

    /// <summary>NaN unless other modes have mass too.</summary>
    public double LaplaceOfAllModes => SharesMass ? LaplaceOfMode - LogShareOfMode : double.NaN;

    /// <summary>Those that do not bear on Laplace's value.</summary>
    public IEnumerable<string> NotesOnPoint => review.Notes;

    public IEnumerable<string> Notes => [.. review.Notes, .. MassNotes()];

    /// <summary>
    /// Laplace's approximation (Tierney and Kadane, 1986), with J minus the Hessian:
    /// <c>log kernel(mode) + (n log(2 pi) - log det J) / 2</c>.
    /// </summary>
    public double LaplaceOfMode =>
        kernel.Prior.IsProper && review.IsInside
            ? Mode.LogPosterior + review.Curvature.LogVolume
            : double.NaN;

    private bool SharesMass => landscape is { HasSeveralModes: true } or { HasMassAtMode: false };

    private double LogShareOfMode => landscape?.LogShareOfMode ?? 0;

    private IEnumerable<string> MassNotes()
    {
        if (landscape is null || !SharesMass)
        {
            yield break;
        }

        string shares = landscape.Describe(landscape.Heavy.Select(landscape.Share), kernel.Names);
        string laplace = double.IsFinite(LaplaceOfMode)
            ? " Laplace's value counts this mode alone, as Dynare's does: prefer that of all modes."
            : "";
        yield return $"The reported mode has about {100 * Math.Exp(LogShareOfMode):F1}% of "
            + $"the mass. By their heights and widths the modes share it as {shares}.{laplace}";
    }

    private OrderedDictionary<string, double> ByName(double[] values) =>
        new(kernel.Names.Zip(values, KeyValuePair.Create));
}
