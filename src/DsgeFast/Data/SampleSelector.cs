using System.Globalization;
using DsgeFast.Foundation;

namespace DsgeFast.Data;

/// <summary>Cuts the estimation sample out of a data file, as a model's options say.</summary>
internal static class SampleSelector
{
    public static Sample Select(SeriesTable table, string[] names, SampleOptions options)
    {
        double[][] series = FindSeries(table, names);
        Rows rows = ChooseRows(table, series[0].Length, options);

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
            Dates = table.Dates is null ? null : rows.Of(table.Dates),
        };
    }

    /// <summary>The whole of each observable's column. All must be of one length.</summary>
    private static double[][] FindSeries(SeriesTable table, string[] names)
    {
        double[][] series = Array.ConvertAll(names, name => FindObservable(table, name));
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

        return series;
    }

    private static double[] FindObservable(SeriesTable table, string name)
    {
        double[]? values = table.Find(name);
        if (values is null)
        {
            string known = Spelling.List(table.Columns.Select(column => column.Name));
            throw table.Error(
                $"The data have no series '{name}', which varobs lists. They have {known}."
            );
        }

        return values;
    }

    /// <summary>From first_obs to last_obs, or for nobs rows, or to the end.</summary>
    private static Rows ChooseRows(SeriesTable table, int length, SampleOptions options)
    {
        Rows? start = RowsOf(table, "first_obs", options.FirstObservation, options.Position);
        Rows? end = RowsOf(table, "last_obs", options.LastObservation, options.Position);
        int first = start?.First ?? 1;
        long? lastByCount = first - 1L + options.Observations;
        long last = end?.Last ?? lastByCount ?? length;

        SourcePosition blamed = options.IsEstimation ? options.Position : new(table.File);
        long needed = Math.Max(first, last);
        if (needed > length)
        {
            string message = $"The sample needs row {needed}, but the data have {length} rows.";
            throw new InputException(message, blamed);
        }

        if (first > last || options.Presample > last - first)
        {
            throw new InputException("The sample has no period after the presample.", blamed);
        }

        return new Rows(first, (int)last);
    }

    /// <summary>The row that an option gives by its number, or those within its date.</summary>
    private static Rows? RowsOf(
        SeriesTable table,
        string option,
        string? given,
        SourcePosition position
    )
    {
        if (given is null)
        {
            return null;
        }

        if (!int.TryParse(given, CultureInfo.InvariantCulture, out int row))
        {
            return RowsOfDate(table.Dates, option, given, position);
        }

        if (row < 1)
        {
            throw new InputException($"{option} counts from 1.", position);
        }

        return new Rows(row, row);
    }

    private static Rows RowsOfDate(
        string[]? dates,
        string option,
        string given,
        SourcePosition position
    )
    {
        if (Period.TryParse(given) is not { } wanted)
        {
            string forms = "a row number or a date such as 1959Q1";
            throw new InputException($"{option} must be {forms}, not '{given}'.", position);
        }

        if (dates is null)
        {
            string message = $"{option} is a date, but the data have no column of dates.";
            throw new InputException(message, position);
        }

        if (RowsWithin(wanted, Array.ConvertAll(dates, Period.Parse)) is not { } rows)
        {
            string span = $"{dates[0]} to {dates[^1]}";
            string message = $"{option}={given} is not among the dates of the data, {span}.";
            throw new InputException(message, position);
        }

        return rows;
    }

    /// <summary>A day stands for its month, unless the month has several rows.</summary>
    private static Rows? RowsWithin(Period wanted, Period[] periods)
    {
        bool needsSameDay = wanted.IsDay && periods.Count(wanted.Holds) > 1;
        int first = Array.FindIndex(periods, IsWithin);
        int last = Array.FindLastIndex(periods, IsWithin);
        return first < 0 ? null : new Rows(first + 1, last + 1);

        bool IsWithin(Period period) => needsSameDay ? period == wanted : wanted.Holds(period);
    }

    /// <summary>A value may be missing, but not infinite, nor without the log it needs.</summary>
    private static void RequireUsable(
        SeriesTable table,
        string name,
        double[] values,
        Rows rows,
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

    /// <summary>A stretch of the file's rows, counted from 1, with both of its ends.</summary>
    private readonly record struct Rows(int First, int Last)
    {
        public int Count => Last - First + 1;

        public T[] Of<T>(T[] column) => column[(First - 1)..Last];
    }
}
