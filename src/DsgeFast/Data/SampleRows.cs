using System.Globalization;
using DsgeFast.Data.Dates;

namespace DsgeFast.Data;

/// <summary>A stretch of a table's periods, counted from 1, with both of its ends.</summary>
internal readonly record struct Stretch(int First, int Last)
{
    public int Count => Last - First + 1;

    public T[] Of<T>(T[] column) => column[(First - 1)..Last];
}

/// <summary>
/// Finds the periods that <c>first_obs</c>, <c>last_obs</c> and <c>nobs</c> choose. Their numbers
/// count the rows of the file from the oldest, so a period that it skips moves neither end.
/// </summary>
/// <param name="table">The data.</param>
/// <param name="length">Its number of periods.</param>
/// <param name="options">The options in force.</param>
internal sealed class SampleRows(SeriesTable table, int length, SampleOptions options)
{
    /// <summary>The period of each row of the file.</summary>
    private readonly int[] periods =
    [
        .. Enumerable
            .Range(1, length)
            .Where(t => table.Timeline?.Moments.ElementAtOrDefault(t - 1) is not { Row: null }),
    ];

    private SourcePosition Blamed => options.IsEstimation ? options.Position : new(table.File);

    /// <summary>Whether the sample depends on which row is the first.</summary>
    public static bool AreCounted(SampleOptions options) =>
        RowNumber(options.FirstObservation) > 1
        || RowNumber(options.LastObservation) is not null
        || (options.Observations is not null && options.FirstObservation is null or "1");

    /// <summary>From first_obs to last_obs, or for nobs rows, or to the end.</summary>
    public Stretch Choose()
    {
        int first = Bound("first_obs", options.FirstObservation)?.First ?? 1;
        int? givenLast = Bound("last_obs", options.LastObservation)?.Last;
        int? countedLast = null;
        if (options.Observations is { } count)
        {
            countedLast = PeriodOfRow((long)periods.Count(t => t < first) + count);
        }

        if (givenLast is not null && countedLast is not null && givenLast != countedLast)
        {
            const string Message = "last_obs and nobs end the sample at different rows. Give one.";
            throw new InputException(Message, options.Position);
        }

        int last = givenLast ?? countedLast ?? length;
        if (Math.Max(first, last) > length)
        {
            throw TooFewRows(Math.Max(first, last));
        }

        if (first > last || options.Presample > last - first)
        {
            throw new InputException("The sample has no period after the presample.", Blamed);
        }

        return new Stretch(first, last);
    }

    private static int? RowNumber(string? given) =>
        int.TryParse(given, CultureInfo.InvariantCulture, out int row) ? row : null;

    /// <summary>The period that an option gives by its row, or those within its date.</summary>
    private Stretch? Bound(string option, string? given)
    {
        if (given is null)
        {
            return null;
        }

        if (RowNumber(given) is not { } row)
        {
            (int first, int last) = DateBounds.Find(
                table.Timeline,
                option,
                given,
                options.Position
            );
            return new Stretch(first + 1, last + 1);
        }

        if (row < 1)
        {
            throw new InputException($"{option} counts from 1.", options.Position);
        }

        int period = PeriodOfRow(row);
        return new Stretch(period, period);
    }

    private int PeriodOfRow(long row)
    {
        if (row > periods.Length)
        {
            throw TooFewRows(row);
        }

        return periods[row - 1];
    }

    private InputException TooFewRows(long needed)
    {
        string message = $"The sample needs row {needed}, but the data have {periods.Length} rows.";
        Moment? meant = table.Timeline?.Moments.Find(moment =>
            moment.Date.Year == needed || moment.Label == $"{needed}"
        );
        if (meant is not null)
        {
            string date = meant.Date.Year == needed ? $"{needed}Y" : $"{meant.Date}";
            message += $" A number counts rows; for the date, write {date}.";
        }

        return new InputException(message, Blamed);
    }
}
