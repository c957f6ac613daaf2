using DsgeFast.Numerics;
using MathNet.Numerics.Distributions;

namespace DsgeFast.Analysis;

/// <summary>Sums up one table over many draws, entry by entry: a centre and a band.</summary>
internal static class QuantileBands
{
    /// <summary>
    /// Its multiples, modulo 1, spread more evenly over (0, 1) than random numbers.
    /// </summary>
    private const double GoldenSection = 0.6180339887498949;

    private readonly record struct Band(double Low, double Centre, double High);

    public static Table Of(Table[] versions, int? threads)
    {
        Table first = versions[0];
        double[] scores = [.. versions.Select((_, draw) => NormalScore(draw))];
        Band[] bands = new Band[first.Values.Length];
        Workers.Run(first.Rows.Count, Workers.Count(threads), FillRow);

        Table table = first.With(entry => bands[entry].Centre);
        table.Lower = first.With(entry => bands[entry].Low);
        table.Upper = first.With(entry => bands[entry].High);
        return table;

        void FillRow(int row)
        {
            double[] buffer = new double[versions.Length];
            for (int column = 0; column < first.Columns.Count; column++)
            {
                int entry = row * first.Columns.Count + column;
                bands[entry] = BandOf(versions, entry, scores, buffer);
            }
        }
    }

    /// <summary>Stands for a standard normal number, at one draw.</summary>
    public static double NormalScore(int draw) =>
        Normal.InvCDF(0, 1, (0.5 + draw * GoldenSection) % 1);

    private static Band BandOf(Table[] versions, int entry, double[] scores, double[] buffer)
    {
        Span<double> values = Sorted(versions, entry, scores: null, buffer);
        bool takesMean = versions[0].AddsUp || values.IsEmpty;
        double centre = takesMean ? Statistics.Mean(values) : Statistics.Quantile(values, 0.5);

        // An entry that is uncertain at given parameters is drawn too: mean + score * deviation.
        if (versions[0].Deviations is not null)
        {
            values = Sorted(versions, entry, scores, buffer);
        }

        return values.IsEmpty
            ? new Band(double.NaN, centre, double.NaN)
            : new Band(
                Statistics.Quantile(values, versions[0].Tail),
                centre,
                Statistics.Quantile(values, 1 - versions[0].Tail)
            );
    }

    /// <summary>
    /// The finite values of one entry, each moved by its draw's score if there are any.
    /// </summary>
    private static Span<double> Sorted(
        Table[] versions,
        int entry,
        double[]? scores,
        double[] buffer
    )
    {
        int count = 0;
        for (int draw = 0; draw < versions.Length; draw++)
        {
            Table table = versions[draw];
            double shift =
                scores is not null && table.Deviations is { } deviations
                    ? scores[draw] * deviations[entry]
                    : 0;
            double value = table.Values[entry] + shift;
            if (double.IsFinite(value))
            {
                buffer[count] = value;
                count++;
            }
        }

        Array.Sort(buffer, 0, count);
        return buffer.AsSpan(0, count);
    }
}
