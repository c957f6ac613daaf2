namespace DsgeFast.Data.Dates;

/// <summary>
/// Dates whose year stands apart from the quarter or the month, and perhaps only on one of that
/// year's rows.
/// </summary>
internal static class SplitDates
{
    private const int HalvesAYear = 2;

    /// <summary>Null unless the two columns are a year and its parts.</summary>
    /// <param name="years">The cells of the first, which may be empty.</param>
    /// <param name="yearName">Its heading.</param>
    /// <param name="parts">Those of the second: 3, Q3, III, M07 or Jul.</param>
    /// <param name="partName">Its heading.</param>
    public static DatedCells? Read(string[] years, string yearName, string[] parts, string partName)
    {
        if (!Array.Exists(years, year => YearOf(year, yearName) is not null))
        {
            return null;
        }

        long?[] written = Array.ConvertAll(years, year => YearOf(year, yearName));
        Period?[] inYear = PartsOf(parts, partName);
        int[] rows = [.. Enumerable.Range(0, parts.Length).Where(i => inYear[i] is not null)];
        int filled = years.Zip(parts).Count(pair => pair.First != "" || pair.Second != "");
        int differentYears = rows.Select(i => written[i]).OfType<long>().Distinct().Count();
        int differentParts = rows.Select(i => inYear[i]).Distinct().Count();

        // With a row a year, or one part only, the second column is a series or a remark.
        bool splitsYears = differentYears > 0 && differentYears < rows.Length && differentParts > 1;
        bool hasStrays = rows.Any(i => written[i] is null && years[i] != "");
        if (2 * rows.Length <= filled || !splitsYears || hasStrays)
        {
            return null;
        }

        FillYears(written, inYear, rows);
        Period?[] dates = new Period?[parts.Length];
        string[] labels = new string[parts.Length];
        for (int i = 0; i < parts.Length; i++)
        {
            // A row with a year alone holds that year's total.
            Period? part = parts[i] == "" ? Period.OfPart(0, 1, Period.Yearly) : inYear[i];
            dates[i] = written[i] is { } year && part is { } p ? p with { Year = year } : null;
            labels[i] = dates[i]?.ToString() ?? $"{years[i]} {parts[i]}".Trim();
        }

        // Read again, for the sake of two-digit years.
        return DateReader.ReadText(labels);
    }

    /// <summary>One column that reads 1959 Q1, Q2, Q3, Q4, 1960 Q1.</summary>
    public static DatedCells? ReadJoined(string[] cells)
    {
        const int YearDigits = 4;
        if (!Array.Exists(cells, IsPart))
        {
            return null;
        }

        string[] years = new string[cells.Length];
        string[] parts = new string[cells.Length];
        foreach ((int i, string cell) in cells.Index())
        {
            int cut = DateText.StartsWithYear(cell) ? YearDigits : 0;
            years[i] = cell[..cut];
            parts[i] = cell[cut..].TrimStart(' ', '-', ':', '/');
        }

        return Read(years, yearName: "", parts, partName: "");
    }

    /// <summary>The months' dates with the days of a third column; null if those are none.</summary>
    public static DatedCells? WithDays(DatedCells months, string[] days)
    {
        string[] labels = new string[days.Length];
        foreach ((int i, Period? date) in months.Dates.Index())
        {
            labels[i] = date is { Months: Period.Monthly } month
                ? $"{month.Year:D4}-{month.Month:D2}-{NumericDates.NumberOf(days[i]):00}"
                : months.Labels[i];
        }

        return DateReader.ReadText(labels) is { } read && read.Dates.Any(IsDay) ? read : null;

        static bool IsDay(Period? date) => date is { IsDay: true };
    }

    /// <summary>Whether it names a part of a year in letters, as Q3, III and Jul do.</summary>
    public static bool IsPart(string cell) => NamedPart(cell) is not null;

    /// <summary>That part, of no year in particular.</summary>
    public static Period? NamedPart(string cell)
    {
        const int AnyYear = 2000;
        bool couldBe =
            !DateText.StartsWithYear(cell)
            && cell.Any(char.IsLetter)
            && Period.TryParse(cell) is null;
        Period? part = couldBe ? Period.TryParse($"{AnyYear} {cell}") : null;
        return part is { Year: AnyYear, IsDay: false, Months: < Period.Yearly } ? part : null;
    }

    /// <summary>Only a heading that says so makes years of 59 and 60.</summary>
    private static long? YearOf(string cell, string name)
    {
        double year = NumericDates.NumberOf(cell);
        bool isShort = year is >= 0 and < Period.Century && DateHeadings.IsYear(name);
        return double.IsInteger(year) && (NumericDates.IsYear(year) || isShort) ? (long)year : null;
    }

    private static Period?[] PartsOf(string[] cells, string name)
    {
        int months = DateHeadings.MonthsOfPart(name);
        double[] written = Array.ConvertAll(cells, NumberOrOrdinal);
        double[] numbers =
            months > 0 && CountFromZero(written, months)
                ? [.. written.Select(part => part + 1)]
                : written;
        bool takesNumbers = months > 0 || DateHeadings.Of(name) != DateHeading.Other;
        if (months == 0)
        {
            months = numbers.Where(double.IsFinite).DefaultIfEmpty().Max() switch
            {
                > Period.QuartersAYear => Period.Monthly,
                HalvesAYear => Period.HalfYearly,
                _ => Period.Quarterly,
            };
        }

        return [.. cells.Zip(numbers, PartOf)];

        Period? PartOf(string cell, double number) =>
            (takesNumbers || IsOrdinal(cell)) && double.IsInteger(number)
                ? Period.OfPart(0, (int)number, months)
                : NamedPart(cell);
    }

    private static double NumberOrOrdinal(string cell) =>
        NumericDates.NumberOf(IsOrdinal(cell) ? cell[..1] : cell);

    private static bool IsOrdinal(string cell) => cell is "1st" or "2nd" or "3rd" or "4th";

    /// <summary>Programs may count the quarters from 0 to 3, and the months from 0 to 11.</summary>
    private static bool CountFromZero(double[] parts, int months) =>
        parts.Where(double.IsFinite).Order().ToList() is [0, .., double last]
        && last == Period.Yearly / months - 1;

    /// <summary>
    /// A row without a year has its neighbour's, or the next one where the parts start again.
    /// </summary>
    private static void FillYears(long?[] years, Period?[] parts, int[] rows)
    {
        int[] months = Array.ConvertAll(rows, row => parts[row]?.Month ?? 0);
        int[] moves = [.. months.Skip(1).Select((month, k) => Math.Sign(month - months[k]))];

        // Years show the direction best; within one or two, the parts do.
        long[] written = [.. rows.Select(row => years[row]).OfType<long>()];
        int direction =
            written[0] == written[^1] || !NumericDates.IsYear(written[0])
                ? Math.Sign(moves.Sum() + 0.5)
                : Math.Sign(written[^1] - written[0]);

        int anchor = Array.FindIndex(rows, row => years[row] is not null);
        for (int k = anchor - 1; k >= 0; k--)
        {
            years[rows[k]] = years[rows[k + 1]] - YearsOn(k);
        }

        for (int k = anchor + 1; k < rows.Length; k++)
        {
            years[rows[k]] ??= years[rows[k - 1]] + YearsOn(k - 1);
        }

        // From the k-th row to the next.
        int YearsOn(int k) => moves[k] == -direction ? direction : 0;
    }
}
