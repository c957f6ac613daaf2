namespace DsgeFast.Data.Dates;

/// <summary>
/// Numbers that mostly move by one period from row to row, but whose calendar is not known. Such are
/// Stata's dates, and the time of a simulation.
/// </summary>
/// <param name="Steps">From each row to the next.</param>
/// <param name="Odd">How many of them are not one period, the usual way.</param>
/// <param name="RunsBack">Whether the numbers fall throughout.</param>
/// <param name="Jump">Where they rise throughout, the row before the first longer step.</param>
internal sealed record PeriodCount(int Steps, int Odd, bool RunsBack, int? Jump)
{
    private const int WeeksAYear = 52;

    /// <summary>The shortest and the longest step that a period may be.</summary>
    private static readonly (double Least, double Most)[] Periods =
    [
        (1, 1),
        // A quarter in months.
        (3, 3),
        // A week, a month, a quarter, a half-year and a year in days.
        (7, 7),
        (28, 31),
        (89, 92),
        (181, 184),
        (365, 366),
        // A quarter, and a rounded month, in years.
        (0.25, 0.25),
        (0.079, 0.091),
    ];

    /// <summary>Null unless most steps are one period.</summary>
    public static PeriodCount? Of(IEnumerable<string> cells)
    {
        double[] numbers = [.. cells.Select(NumberIn)];
        double[] steps = [.. numbers.Zip(numbers.Skip(1), Step)];
        int direction = steps.Count(step => step < 0) > steps.Length / 2 ? -1 : 1;
        (double Least, double Most) period = Periods.MaxBy(Fitting);
        int odd = steps.Length - Fitting(period);
        if (2 * odd >= steps.Length)
        {
            return null;
        }

        int jump = Array.FindIndex(steps, step => step > period.Most);
        bool jumps = jump >= 0 && steps.All(step => step > 0);
        return new PeriodCount(steps.Length, odd, steps.All(step => step < 0), jumps ? jump : null);

        int Fitting((double Least, double Most) one) =>
            steps.Count(step => direction * step >= one.Least && direction * step <= one.Most);
    }

    /// <summary>The cell's number, or the first in a text such as FY98.</summary>
    private static double NumberIn(string cell)
    {
        double number = NumericDates.NumberOf(cell);
        return double.IsNaN(number)
            ? NumericDates.WholesIn(cell).FirstOrDefault(double.NaN)
            : number;
    }

    /// <summary>Weeks start again each year, and years of two digits each century.</summary>
    private static double Step(double from, double to)
    {
        const int FarthestSkip = 10;
        double high = Math.Max(from, to);
        double cycle = high <= WeeksAYear + 1 ? Math.Max(high, WeeksAYear) : Period.Century;
        double step = to - from;
        bool startsAgain = high < Period.Century && Math.Abs(step) > cycle - FarthestSkip;
        return startsAgain ? step - Math.Sign(step) * cycle : step;
    }
}
