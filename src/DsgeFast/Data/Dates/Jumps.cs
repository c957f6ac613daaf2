using System.Text.RegularExpressions;

namespace DsgeFast.Data.Dates;

/// <summary>
/// Where a column that is not read as dates breaks its rhythm, as it does if a period is skipped.
/// Each finds the row before the first such jump, or null.
/// </summary>
internal static partial class Jumps
{
    private const int QuartersAYear = 4;

    /// <summary>The least and the most days of a month, a quarter, a half-year and a year.</summary>
    private static readonly (int Least, int Most)[] DaysOfPeriods =
    [
        (28, 31),
        (89, 92),
        (181, 184),
        (365, 366),
    ];

    /// <summary>Among rising numbers that mostly keep one step, as Stata's dates do.</summary>
    public static int? InCount(double[] steps)
    {
        if (!steps.All(step => step > 0) || 2 * OddSteps(steps) >= steps.Length)
        {
            return null;
        }

        double usual = UsualStep(steps);
        int jump = Array.FindIndex(steps, step => step > usual && !AreAlike(step, usual));
        return jump >= 0 ? jump : null;
    }

    /// <summary>Among the numbers of quarters or months, without their years.</summary>
    /// <param name="parts">From 1.</param>
    /// <param name="months">The length of a part, or 0 if they are none.</param>
    public static int? InParts(double[] parts, int months)
    {
        int count = months == 0 ? 0 : Period.Yearly / months;
        if (!parts.All(part => double.IsInteger(part) && part >= 1 && part <= count))
        {
            return null;
        }

        int[] steps = [.. StepsOf(parts).Select(step => ((int)step + count) % count)];
        int usual = Commonest(steps);
        int jump = Array.FindIndex(steps, step => step != usual || 2 * step > count);
        return usual > 0 && jump >= 0 ? jump : null;
    }

    /// <summary>
    /// Among cells that, but for their years, take four or twelve values in turn. So do quarters and
    /// months in any spelling and any language.
    /// </summary>
    public static int? InCycle(string[] cells) =>
        InTurns(cells) ?? (cells[0].Any(char.IsLetter) ? InTurns(cells.Select(WithoutYear)) : null);

    /// <summary>How many differ from the usual one. If that is 0 or none, all do.</summary>
    public static int OddSteps(double[] steps)
    {
        double usual = UsualStep(steps);
        return steps.Count(step => usual == 0 || !AreAlike(step, usual));
    }

    /// <summary>Whether the usual one is a period, or a quarter in years or months, or so in days.</summary>
    public static bool AreOfPeriods(double[] steps)
    {
        double usual = Math.Abs(UsualStep(steps));
        return usual is 1 or (1.0 / QuartersAYear) or Period.Quarterly
            || DaysOfPeriods.Any(days => AreAlike(usual, days.Least));
    }

    public static double[] StepsOf(double[] numbers) =>
        [.. numbers.Skip(1).Select((number, t) => number - numbers[t])];

    /// <summary>A tie goes to the first.</summary>
    public static T Commonest<T>(IEnumerable<T> values)
        where T : notnull => values.CountBy(value => value).MaxBy(pair => pair.Value).Key;

    private static int? InTurns(IEnumerable<string> parts)
    {
        const int FewestCycles = 2;
        const int RowsPerOddStep = 8;
        int length = parts.Distinct().Take(Period.Yearly + 1).Count();
        if (length is not (QuartersAYear or Period.Yearly))
        {
            return null;
        }

        (string Part, string Next)[] steps = [.. parts.Zip(parts.Skip(1))];
        Dictionary<string, string> usual = steps
            .GroupBy(step => step.Part, step => step.Next)
            .ToDictionary(nexts => nexts.Key, Commonest);
        bool takeTurns =
            usual.Values.Distinct().Count() == length && usual.All(pair => pair.Key != pair.Value);
        int[] odd = [.. Enumerable.Range(0, steps.Length).Where(IsOdd)];
        int rows = steps.Length + 1;
        bool isEvident = rows >= FewestCycles * length && rows >= RowsPerOddStep * odd.Length;
        return takeTurns && isEvident && odd is [int first, ..] ? first : null;

        bool IsOdd(int t) => steps[t].Next != usual[steps[t].Part];
    }

    private static string WithoutYear(string cell) => LongNumber().Replace(cell, "");

    [GeneratedRegex("[0-9]{2,}")]
    private static partial Regex LongNumber();

    /// <summary>The median; of two, the shorter.</summary>
    private static double UsualStep(double[] steps) =>
        steps.OrderBy(Math.Abs).ElementAtOrDefault((steps.Length - 1) / 2);

    /// <summary>Equal but for rounding, or the days of two periods of one kind.</summary>
    private static bool AreAlike(double step, double usual)
    {
        const double Rounding = 1e-6;
        if (Math.Abs(step - usual) <= Rounding * Math.Abs(usual))
        {
            return true;
        }

        return double.IsInteger(step) && step * usual > 0 && DaysOfPeriods.Any(HoldsBoth);

        bool HoldsBoth((int Least, int Most) days) =>
            Math.Min(Math.Abs(step), Math.Abs(usual)) >= days.Least
            && Math.Max(Math.Abs(step), Math.Abs(usual)) <= days.Most;
    }
}
