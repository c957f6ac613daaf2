using DsgeFast.Numerics;
using DsgeFast.Numerics.Kernels;
using DsgeFast.Solving.Linear.Covariances;

namespace DsgeFast.Analysis;

/// <summary>
/// At which frequencies the variables move: Hamilton (1994), Time Series Analysis, section 10.4.
/// Its integral from -pi to pi is the variance, after the filter where there is one.
/// </summary>
internal static class SpectralDensity
{
    private const int Frequencies = 128;

    public static Table Of(Dynamics model, string[] names, CycleFilter? filter)
    {
        double[] grid =
        [
            .. Enumerable.Range(1, Frequencies).Select(k => k * Math.PI / Frequencies),
        ];
        double[][] densities = OnGrid(model, grid, filter);
        string title = $"Spectral density{filter?.Label} at the frequencies k pi / {Frequencies}";
        string[] rows = Table.NumberedLabels(1, Frequencies);
        return new Table("spectral_density", title, rows, names, (k, i) => densities[k][i])
        {
            IsSeries = true,
        };
    }

    /// <summary>For each frequency, the density of each variable: <c>gain(w)^2 f(w)</c>.</summary>
    public static double[][] OnGrid(Dynamics model, double[] frequencies, CycleFilter? filter)
    {
        ArenaPosition scratch = model.Arena.Position;
        return Array.ConvertAll(frequencies, Filtered);

        double[] Filtered(double frequency)
        {
            model.Arena.Position = scratch;
            double power = filter?.PowerAt(frequency) ?? 1;
            return power == 0
                ? new double[model.Variables.Length]
                : Array.ConvertAll(At(model, frequency), density => power * density);
        }
    }

    /// <summary>
    /// <c>f(w) = sum over shocks of |H(w)|^2 / (2 pi)</c>, for the transfer function H.
    /// </summary>
    private static double[] At(Dynamics model, double frequency)
    {
        (MatrixView real, MatrixView imaginary) = TransferFunction.At(model, frequency);
        double[] realSquares = Vectors.ColumnDots(real, real);
        double[] imaginarySquares = Vectors.ColumnDots(imaginary, imaginary);
        return [.. realSquares.Zip(imaginarySquares, (a, b) => (a + b) / (2 * Math.PI))];
    }
}
