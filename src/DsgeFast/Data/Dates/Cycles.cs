using System.Text.RegularExpressions;

namespace DsgeFast.Data.Dates;

/// <summary>Quarters or months that come without years that could be read.</summary>
internal static partial class Cycles
{
    /// <summary>
    /// The months from each cell to the next, from -5 to 6. Null unless all name a part of a year.
    /// </summary>
    /// <param name="cells">Such as Q3 or Jul, or numbers from 1.</param>
    /// <param name="months">The length of the parts that numbers stand for; 0 if for none.</param>
    public static int[]? MonthsBetween(string[] cells, int months)
    {
        int[] ends =
        [
            .. cells
                .Select(PartOf)
                .TakeWhile(part => part is not null)
                .OfType<Period>()
                .Select(part => part.Month),
        ];
        return ends.Length < cells.Length
            ? null
            : [.. ends.Zip(ends.Skip(1), (from, to) => Nearest(to - from))];

        Period? PartOf(string cell)
        {
            double number = NumericDates.NumberOf(cell);
            return months > 0 && double.IsInteger(number)
                ? Period.OfPart(0, (int)number, months)
                : SplitDates.NamedPart(cell);
        }

        static int Nearest(int step)
        {
            int forwards = (step + Period.Yearly) % Period.Yearly;
            return forwards > Period.HalfYearly ? forwards - Period.Yearly : forwards;
        }
    }

    /// <summary>
    /// Where cells, but for their years, take four or twelve values in turn, as quarters and months do
    /// in any language: the row before the first that is out of turn.
    /// </summary>
    public static int? Jump(string[] cells) =>
        OutOfTurn(cells)
        ?? (cells[0].Any(char.IsLetter) ? OutOfTurn(cells.Select(WithoutYear)) : null);

    /// <summary>A tie goes to the first.</summary>
    public static T Commonest<T>(IEnumerable<T> values)
        where T : notnull => values.CountBy(value => value).MaxBy(pair => pair.Value).Key;

    private static int? OutOfTurn(IEnumerable<string> parts)
    {
        const int FewestCycles = 2;
        const int RowsPerOddStep = 8;
        int length = parts.Distinct().Take(Period.Yearly + 1).Count();
        if (length is not (Period.QuartersAYear or Period.Yearly))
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
}
