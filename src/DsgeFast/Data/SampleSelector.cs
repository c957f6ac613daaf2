using DsgeFast.Data.Dates;
using DsgeFast.Foundation;

namespace DsgeFast.Data;

/// <summary>Cuts the estimation sample out of a data file, as a model's options say.</summary>
internal static class SampleSelector
{
    public static Sample Select(SeriesTable file, string[] names, SampleOptions options)
    {
        SeriesTable table = file.For(names);
        if (Array.Find(names, name => !table.Has(name)) is { } absent)
        {
            throw file.Lacks(absent, ", which varobs lists");
        }

        // Empty rows on top say nothing about the model, and count only where rows are counted.
        bool countsBlanks = SampleRows.AreCounted(options) || options.Presample > 0;
        double[][] series = FindSeries(table, names, countsBlanks ? table.BlankRowsOnTop.Count : 0);
        Stretch rows = new SampleRows(table, series[0].Length, options).Choose();

        List<InputWarning> warnings = [.. table.WarningsFor(names)];
        warnings.AddRange(SampleRows.AreCounted(options) ? table.CountingWarnings : []);
        if (table.BlankRowsOnTop is [int line, ..])
        {
            warnings.Add(
                SeriesTable.AboutBlankRow(new SourcePosition(table.File, line), countsBlanks)
            );
        }

        return Cut(table, names, series, rows, options) with
        {
            Warnings = warnings,
        };
    }

    private static Sample Cut(
        SeriesTable table,
        string[] names,
        double[][] series,
        Stretch rows,
        SampleOptions options
    )
    {
        double[] sample = new double[rows.Count * names.Length];
        double[] means = new double[names.Length];
        for (int i = 0; i < names.Length; i++)
        {
            double[] raw = rows.Of(series[i]);
            RequireUsable(table, names[i], raw, rows, options);
            double[] values = options.TakesLogs ? Array.ConvertAll(raw, Math.Log) : raw;
            means[i] = options.Prefilter ? MeanOfPresent(values) : 0;
            for (int t = 0; t < rows.Count; t++)
            {
                sample[t * names.Length + i] = values[t] - means[i];
            }
        }

        if (Array.TrueForAll(sample, double.IsNaN))
        {
            throw table.Error($"The sample holds no value of {Spelling.List(names)}.");
        }

        // Dynare's trend counts the rows of the file, and is demeaned along with the data.
        return new Sample(rows.Count, names.Length, sample)
        {
            TrendOrigin = options.Prefilter ? -(rows.Count - 1) / 2.0 : rows.First,
            Means = options.Prefilter ? means : null,
            Dates = table.Timeline is null ? null : rows.Of(table.Timeline.Labels),
            FirstDate = table.Timeline?.Moments[rows.First - 1].Date,
            Spacing = table.Timeline?.Spacing ?? Spacing.None,
        };
    }

    /// <summary>
    /// The whole of each observable's column, after some periods with no data. All must be of one
    /// length.
    /// </summary>
    private static double[][] FindSeries(SeriesTable table, string[] names, int blanks)
    {
        double[][] series = Array.ConvertAll(names, name => table.Find(name) ?? []);
        for (int i = 1; i < series.Length; i++)
        {
            if (series[i].Length != series[0].Length)
            {
                throw table.Error(
                    $"The series '{names[0]}' has {series[0].Length} values, "
                        + $"but '{names[i]}' has {series[i].Length}."
                );
            }
        }

        return blanks == 0 ? series : Array.ConvertAll(series, Padded);

        double[] Padded(double[] values) => [.. Enumerable.Repeat(double.NaN, blanks), .. values];
    }

    /// <summary>A value may be missing, but not infinite, nor without the log it needs.</summary>
    private static void RequireUsable(
        SeriesTable table,
        string name,
        double[] values,
        Stretch rows,
        SampleOptions options
    )
    {
        bool takesLogs = options.TakesLogs;
        int bad = Array.FindIndex(values, y => double.IsInfinity(y) || (takesLogs && y <= 0));
        if (bad < 0)
        {
            return;
        }

        string message = $"Observation {rows.First + bad} of '{name}' is {values[bad]}.";
        if (takesLogs)
        {
            message +=
                " The option loglinear takes logs of the data; "
                + "add logdata if they are in logs already.";
        }

        throw table.Error(message);
    }

    private static double MeanOfPresent(double[] values) =>
        values.Where(double.IsFinite).DefaultIfEmpty().Average();
}
