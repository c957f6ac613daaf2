using MathNet.Numerics;

namespace DsgeFast.Analysis;

/// <summary>
/// A filter that keeps the business cycle, for a model's spectrum and for data alike.
/// </summary>
/// <param name="Label">For the titles of tables.</param>
/// <param name="LowFrequency">It lets nothing through below this, in radians a period.</param>
/// <param name="HighFrequency">Nor above this.</param>
/// <param name="Gain">The factor on the amplitude at each frequency between them.</param>
/// <param name="Apply">From a series without gaps to its cycle.</param>
internal sealed record CycleFilter(
    string Label,
    double LowFrequency,
    double HighFrequency,
    Func<double, double> Gain,
    Func<double[], double[]> Apply
)
{
    /// <summary>Null where the options ask for none.</summary>
    public static CycleFilter? Of(MomentOptions options) =>
        options switch
        {
            { HodrickPrescott: { } lambda } => HodrickPrescott(lambda),
            { BandPass: var (shortest, longest) } => BandPass(shortest, longest),
            _ => null,
        };

    /// <summary>The factor on the spectral density at a frequency.</summary>
    public double PowerAt(double frequency) =>
        frequency >= LowFrequency && frequency <= HighFrequency ? Math.Pow(Gain(frequency), 2) : 0;

    /// <summary>The autocovariance of white noise of unit variance after the filter.</summary>
    public double NoiseAutocovariance(int lag)
    {
        // (1 / pi) * integral of gain(w)^2 cos(lag w)
        const int Nodes = 128;
        return Integrate.GaussLegendre(Term, LowFrequency, HighFrequency, Nodes) / Math.PI;

        double Term(double frequency) => Math.Pow(Gain(frequency), 2) * Math.Cos(lag * frequency);
    }

    /// <summary>
    /// King and Rebelo (1993): the gain is <c>g / (1 + g)</c>, with
    /// <c>g = 4 lambda (1 - cos w)^2 = 16 lambda sin(w / 2)^4</c>.
    /// </summary>
    private static CycleFilter HodrickPrescott(double lambda) =>
        new(
            $" (HP {lambda})",
            LowFrequency: 0,
            HighFrequency: Math.PI,
            Gain: w => 1 / (1 + 1 / (16 * lambda * Math.Pow(Math.Sin(w / 2), 4))),
            Apply: series => Transforms.HodrickPrescott(series, lambda)
        );

    /// <summary>The ideal filter. A cycle of p periods has the frequency <c>2 pi / p</c>.</summary>
    private static CycleFilter BandPass(double shortest, double longest) =>
        new(
            $" (cycles of {shortest} to {longest} periods)",
            LowFrequency: 2 * Math.PI / longest,
            HighFrequency: 2 * Math.PI / shortest,
            Gain: _ => 1,
            Apply: series => Transforms.BandPass(series, shortest, longest)
        );
}
