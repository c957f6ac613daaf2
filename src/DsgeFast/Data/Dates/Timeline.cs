using DsgeFast.Foundation;

namespace DsgeFast.Data.Dates;

/// <summary>A period of a table.</summary>
/// <param name="Label">Its date as written.</param>
/// <param name="Date">That date.</param>
/// <param name="Row">Where its values are among the table's; null if the file skips it.</param>
/// <param name="Position">Where its date stands, or the next one that the file has.</param>
internal sealed record Moment(string Label, Period Date, int? Row, SourcePosition Position);

/// <summary>The periods of a table from oldest to newest, with those that it skips put in.</summary>
internal sealed record Timeline(List<Moment> Moments, Spacing Spacing)
{
    /// <summary>A table may skip so many periods, however few its rows.</summary>
    private const int FewPeriods = 12;

    public string[] Labels => [.. Moments.Select(moment => moment.Label)];

    /// <summary>Labels that run on without a gap, in Dynare's spelling.</summary>
    public static Timeline? OfConsecutive(string[]? labels)
    {
        if (labels is not [string label, ..] || Period.TryParse(label) is not { } first)
        {
            return null;
        }

        List<Moment> moments = [.. labels.Select((text, t) => At(text, t))];
        return new Timeline(moments, new Spacing(first.Months, Step: 1));

        Moment At(string text, int t) => new(text, first.After(t), t, Position: default);
    }

    /// <param name="written">In any order. There is at least one.</param>
    /// <param name="spacing">Their frequency.</param>
    /// <exception cref="InputException">A period comes twice, or most are skipped.</exception>
    public static Timeline Of(IReadOnlyList<Moment> written, Spacing spacing)
    {
        Moment[] sorted = [.. written.OrderBy(moment => moment.Date, spacing)];
        List<Moment> moments = [sorted[0]];
        long mayStillSkip = Math.Max(sorted.Length, FewPeriods);
        foreach (Moment later in sorted.Skip(1))
        {
            Moment earlier = moments[^1];
            RefuseRepeat(earlier, later, spacing);
            long skipped = spacing.Between(earlier.Date, later.Date);
            mayStillSkip -= skipped;
            if (mayStillSkip < 0)
            {
                throw MostlySkipped(sorted, spacing);
            }

            for (int k = 1; k <= skipped; k++)
            {
                Period date = spacing.After(earlier.Date, k);
                moments.Add(new Moment($"{date}", date, Row: null, later.Position));
            }

            moments.Add(later);
        }

        return new Timeline(moments, spacing);
    }

    /// <summary>Names the periods that the file skips, if it does.</summary>
    /// <param name="subject">Such as "The dates".</param>
    public List<InputWarning> Skips(string subject)
    {
        if (Spacing is { Months: Period.Daily, Step: 1 })
        {
            return SkippedDays(subject);
        }

        List<Moment> skipped = Moments.FindAll(moment => moment.Row is null);
        if (skipped.Count == 0)
        {
            return [];
        }

        int gap = Moments.IndexOf(skipped[0]);
        Moment next = Moments.Skip(gap).First(moment => moment.Row is not null);
        string names = Spelling.List(skipped.Select(moment => $"{Spacing.PeriodOf(moment.Date)}"));
        string message =
            $"{subject} skip {names}: they jump from {Moments[gap - 1].Label} to {next.Label}. "
            + "A skipped period is kept, with no data.";
        return [new InputWarning(message, next.Position)];
    }

    /// <summary>Says so if the file runs neither forwards nor backwards, as a typo makes it.</summary>
    public List<InputWarning> Shuffled()
    {
        Moment[] dated = [.. Moments.Where(moment => moment.Row is not null)];
        Moment[] rising = [.. dated.Skip(1).Where((moment, t) => moment.Row > dated[t].Row)];
        Moment[] falling = [.. dated.Skip(1).Where((moment, t) => moment.Row < dated[t].Row)];
        if ((rising.Length < falling.Length ? rising : falling) is not [Moment odd, ..])
        {
            return [];
        }

        string message =
            $"The dates are out of order at {odd.Label}. The periods are sorted by date.";
        return [new InputWarning(message, odd.Position)];
    }

    /// <summary>Says so if the file has the newest period first.</summary>
    public List<InputWarning> Reversed()
    {
        string message =
            "The file has the newest period first, but first_obs, last_obs and nobs count from the "
            + $"oldest, {Moments[0].Label}.";
        return Moments[0].Row > Moments[^1].Row
            ? [new InputWarning(message, Moments[0].Position)]
            : [];
    }

    /// <summary>Markets close, so daily rows follow one another whatever lies between.</summary>
    private List<InputWarning> SkippedDays(string subject)
    {
        const int DaysAWeek = 7;
        const int Saturday = 5;
        bool hasWeekends = Moments.Exists(moment => IsWeekend(moment.Date.DayNumber));
        foreach ((Moment earlier, Moment later) in Moments.Zip(Moments.Skip(1)))
        {
            int next = earlier.Date.DayNumber + 1;
            while (!hasWeekends && IsWeekend(next))
            {
                next++;
            }

            if (next < later.Date.DayNumber)
            {
                string message =
                    $"{subject} skip days, of which the first is {Period.OfDayNumber(next)}. "
                    + "Daily rows count as consecutive periods; to keep a day, give it a row.";
                return [new InputWarning(message, later.Position)];
            }
        }

        return [];

        static bool IsWeekend(int dayNumber) => dayNumber % DaysAWeek >= Saturday;
    }

    private static void RefuseRepeat(Moment first, Moment second, Spacing spacing)
    {
        if (spacing.Compare(first.Date, second.Date) != 0)
        {
            return;
        }

        SourcePosition at = first.Position;
        string place =
            at.Line == second.Position.Line ? $"in column {at.Column}" : $"on line {at.Line}";
        throw new InputException(
            $"The period {spacing.PeriodOf(first.Date)} comes twice: as {first.Label} {place}, "
                + $"and here as {second.Label}. Keep one of them.",
            second.Position
        );
    }

    private static InputException MostlySkipped(Moment[] sorted, Spacing spacing)
    {
        int t = Enumerable
            .Range(1, sorted.Length - 1)
            .MaxBy(k => spacing.Between(sorted[k - 1].Date, sorted[k].Date));
        Period skipped = spacing.PeriodOf(spacing.After(sorted[t - 1].Date, rows: 1));
        return new InputException(
            $"The dates jump from {sorted[t - 1].Label} to {sorted[t].Label}, skipping {skipped} "
                + "and more periods in all than the table has. Is one of them mistyped?",
            sorted[t].Position
        );
    }
}
