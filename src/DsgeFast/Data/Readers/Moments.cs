using DsgeFast.Data.Dates;
using DsgeFast.Language;

namespace DsgeFast.Data.Readers;

/// <summary>From the dated cells of a table, of any shape, to its periods.</summary>
internal static class Moments
{
    /// <summary>One for each of the places, all of which must have a date.</summary>
    /// <param name="cells">The dates.</param>
    /// <param name="places">Indices into them.</param>
    /// <param name="positionOf">Where each stands in the file.</param>
    /// <param name="warnings">Takes any doubt about the day and the month.</param>
    public static List<Moment> Of(
        DatedCells cells,
        IEnumerable<int> places,
        Func<int, SourcePosition> positionOf,
        List<InputWarning> warnings
    )
    {
        List<Moment> moments = [];
        foreach (int i in places)
        {
            if (cells.Dates[i] is not { } date)
            {
                throw Stray(new PlacedCell(cells.Labels[i], positionOf(i)));
            }

            moments.Add(new Moment(cells.Labels[i], date, i, positionOf(i)));
        }

        const string Advice = "Write the dates as year-month-day to be sure.";
        if (cells.IsOrderInDoubt)
        {
            string message = $"{cells.Doubt}, and the order of the rows depends on it. {Advice}";
            throw new InputException(
                $"Day and month are ambiguous. {message}",
                moments[0].Position
            );
        }

        if (cells.Doubt is not null)
        {
            string message =
                $"Day and month are ambiguous. {cells.Doubt}; it is read as the first.";
            warnings.Add(new InputWarning($"{message} {Advice}", moments[0].Position));
        }

        return moments;
    }

    /// <summary>
    /// Puts them in order. Where years, quarters and months are listed together, it keeps the
    /// quarters, or else the kind that has most rows.
    /// </summary>
    public static Timeline InOrder(List<Moment> moments, List<InputWarning> warnings)
    {
        Spacing spacing = SpacingOf(moments);
        if (moments.TrueForAll(moment => Length(moment) == Length(moments[0])))
        {
            return Timeline.Of(moments, spacing);
        }

        IGrouping<int, Moment>[] kinds = [.. moments.GroupBy(Length)];
        Spacing coarsest = new(kinds.Max(kind => kind.Key), Step: 1);
        bool overlap =
            moments.DistinctBy(moment => coarsest.PeriodOf(moment.Date)).Count() < moments.Count;
        if (!overlap)
        {
            return Timeline.Of(moments, spacing);
        }

        List<Moment> kept =
        [
            .. kinds.OrderByDescending(AreQuarters).ThenByDescending(kind => kind.Count()).First(),
        ];
        Moment other = moments.Except(kept).First();
        Timeline timeline = Timeline.Of(kept, SpacingOf(kept));
        string message =
            $"The dates are of several frequencies. The {timeline.Spacing.Name} ones are read, and "
            + $"{moments.Count - kept.Count} others, such as {other.Label}, are passed over.";
        warnings.Add(new InputWarning(message, other.Position));
        return timeline;

        static int Length(Moment moment) => Math.Max(moment.Date.Months, Period.Monthly);

        static bool AreQuarters(IGrouping<int, Moment> kind) =>
            kind.Key == Period.Quarterly && kind.Count() > 1;
    }

    private static Spacing SpacingOf(List<Moment> moments) =>
        Spacing.Of(moments.ConvertAll(moment => moment.Date));

    private static InputException Stray(PlacedCell cell) =>
        Cell.IsFormula(cell.Text)
            ? NumberColumn.Uncomputed(cell, "among the dates")
            : new InputException(
                $"The other periods have a date, but this one has {Excerpt.Quoted(cell.Text)}. "
                    + "Remove totals and notes from the table.",
                cell.Position
            );
}
