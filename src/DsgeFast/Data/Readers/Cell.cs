using DsgeFast.Data.Dates;

namespace DsgeFast.Data.Readers;

/// <summary>What a cell looks like, which is enough to find the table in a file.</summary>
internal static class Cell
{
    /// <summary>The typeset one, which comes with numbers pasted from documents.</summary>
    public const char MinusSign = '\u2212';

    /// <summary>Eurostat's, such as p for provisional, in the order that it writes them.</summary>
    private const string FlagLetters = "bcdefinprsuz";

    private const int MostFlags = 3;

    private static readonly HashSet<string> MissingMarks = new(
        (
            " . .. ... .... ..... \u2026 : - -- --- \u2013 \u2014 \u2212 NA N/A n.a. n.a n.d. (NA) "
            + "(D) <NA> NaN -NaN NaT null None missing #N/A #NA #NV"
        ).Split(' '),
        StringComparer.OrdinalIgnoreCase
    );

    private static readonly HashSet<string> Errors = new(
        "#DIV/0! #VALUE! #REF! #NAME? #NUM! #NULL! #SPILL! #CALC! #ERROR! #WERT! #ZAHL! #BEZUG!".Split(
            ' '
        ),
        StringComparer.OrdinalIgnoreCase
    );

    private static readonly char[] BeforeDigits = ['-', '+', '.', ',', MinusSign, '('];

    public static bool IsMissing(string cell) =>
        !IsNumeric(cell)
        && (MissingMarks.Contains(WithoutFlags(cell)) || IsError(cell) || IsCode(cell));

    /// <summary>A spreadsheet's word for a formula that failed, other than #N/A.</summary>
    public static bool IsError(string cell) => cell is ['#', ..] && Errors.Contains(cell);

    /// <summary>A formula stands in for the value that no spreadsheet has computed yet.</summary>
    public static bool IsFormula(string cell) => cell is ['='] or ['=', not '=', ..];

    /// <summary>Whether it starts as a number does. So do dates, and numbers with units.</summary>
    public static bool IsNumeric(string cell) =>
        cell.AsSpan().TrimStart(BeforeDigits) is [>= '0' and <= '9', ..] || IsFormula(cell);

    public static bool IsWhole(string cell) => double.IsInteger(NumericDates.NumberOf(cell));

    public static bool IsFractional(string cell) => NumericDates.NumberOf(cell) % 1 is > 0 or < 0;

    /// <summary>Any other text: a series' name, a unit or a title.</summary>
    public static bool IsName(string cell) => !IsNumeric(cell) && !IsMissing(cell);

    /// <summary>A name that a model's variable could have.</summary>
    public static bool IsIdentifier(string cell) =>
        IsName(cell) && cell.All(c => char.IsAsciiLetterOrDigit(c) || c == '_');

    public static bool IsDate(string cell) => Period.TryParse(cell) is not null;

    /// <summary>A number that starts with four digits, as one that is a date does.</summary>
    public static bool IsSerialOrYear(string cell) =>
        DateText.StartsWithYear(cell) && !double.IsNaN(NumericDates.NumberOf(cell));

    /// <summary>1,959 or 2.001,25, from 1900 to 2099.</summary>
    public static bool IsGroupedYear(string cell) =>
        cell is ['1', _, '9', _, _, ..] or ['2', _, '0', _, _, ..]
        && cell[1] is ',' or '.' or ' ' or '\u00A0' or '\u202F' or '\''
        && NumericDates.IsYear(NumericDates.NumberOf(cell.Remove(1, 1)));

    /// <summary>Less the flags in <c>1.5 p</c>, <c>1.5 (p)</c> and <c>: c</c>.</summary>
    public static string WithoutFlags(string cell)
    {
        int space = cell.LastIndexOf(' ');
        if (space <= 0)
        {
            return cell;
        }

        string word = cell[(space + 1)..];
        string flags = word is ['(', .. string inner, ')'] ? inner.ToLowerInvariant() : word;
        string inOrder = string.Concat(FlagLetters.Where(flags.Contains));

        // Billions are a unit.
        bool areFlags = flags == inOrder && flags is { Length: > 0 and <= MostFlags } and not "bn";
        return areFlags ? cell[..space].TrimEnd() : cell;
    }

    /// <summary>The Federal Reserve's "no data" and "not calculable", and Stata's .a to .z.</summary>
    private static bool IsCode(string cell) => cell is "ND" or "NC" or ['.', >= 'a' and <= 'z'];
}
