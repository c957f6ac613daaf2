namespace DsgeFast.Data.Dates;

/// <summary>Finds the periods that the date of <c>first_obs</c> or <c>last_obs</c> means.</summary>
internal static class DateBounds
{
    /// <summary>So that 1990Q1 finds 90Q1, and the other way round.</summary>
    private static readonly int[] CenturyShifts = [0, 1900, 2000, -1900, -2000];

    /// <summary>The first and the last of them, counted from 0.</summary>
    public static (int First, int Last) Find(
        Timeline? timeline,
        string option,
        string given,
        SourcePosition position
    )
    {
        // A date may be given as the data spell it.
        int asWritten = timeline?.Moments.FindIndex(moment => moment.Label == given) ?? -1;
        if (asWritten >= 0)
        {
            return (asWritten, asWritten);
        }

        Period wanted = Parse(option, given, position);
        if (timeline is null)
        {
            string message = $"{option} is a date, but the data have no column of dates.";
            throw new InputException(message, position);
        }

        List<Moment> moments = timeline.Moments;
        foreach (int shift in CenturyShifts)
        {
            Predicate<Moment> fits = Fits(wanted with { Year = wanted.Year + shift }, timeline);
            if (moments.Exists(fits))
            {
                return (moments.FindIndex(fits), moments.FindLastIndex(fits));
            }
        }

        string span = $"{moments[0].Label} to {moments[^1].Label}";
        string absent = $"{option}={given} is not among the dates of the data, {span}.";
        throw new InputException(absent, position);
    }

    private static Period Parse(string option, string given, SourcePosition position)
    {
        if (Period.TryParse(given) is not { } wanted)
        {
            string forms = "a row number or a date such as 1959Q1";
            throw new InputException($"{option} must be {forms}, not '{given}'.", position);
        }

        if (DateText.Parse(given, DateStyle.DayFirst) is { } other && other != wanted)
        {
            string message = $"{option}={given} could be {wanted} or {other}. Write one of those.";
            throw new InputException(message, position);
        }

        return wanted;
    }

    /// <summary>
    /// The periods within the date. A day stands for the period that holds it, or else for its
    /// month, unless that has several rows.
    /// </summary>
    private static Predicate<Moment> Fits(Period wanted, Timeline timeline)
    {
        Spacing spacing = timeline.Spacing;
        if (!wanted.IsDay)
        {
            return moment => wanted.Holds(moment.Date);
        }

        if (spacing.Months > 0)
        {
            return moment => spacing.PeriodOf(moment.Date) == spacing.PeriodOf(wanted);
        }

        bool needsSameDay = timeline.Moments.Count(moment => wanted.Holds(moment.Date)) > 1;
        return moment =>
            wanted.Holds(moment.Date) && (!needsSameDay || moment.Date.Day == wanted.Day);
    }
}
