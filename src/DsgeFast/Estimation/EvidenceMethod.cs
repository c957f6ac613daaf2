namespace DsgeFast.Estimation;

/// <summary>The ways to a marginal likelihood, by their names in results and stored runs.</summary>
internal static class EvidenceMethod
{
    public const string Laplace = "laplace";
    public const string LaplaceOfAllModes = "laplace_all_modes";
    public const string HarmonicMean = "harmonic_mean";
    public const string Smc = "smc";

    public static readonly string[] MostReliableFirst =
    [
        Smc,
        HarmonicMean,
        LaplaceOfAllModes,
        Laplace,
    ];
}
