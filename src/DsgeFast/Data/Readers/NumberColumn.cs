using System.Globalization;
using DsgeFast.Foundation;
using DsgeFast.Language;

namespace DsgeFast.Data.Readers;

/// <summary>Converts the cells of one series to numbers.</summary>
/// <param name="name">The series' name, for messages.</param>
/// <param name="cells">One a period.</param>
/// <param name="table">All the rows, which show what a comma means.</param>
internal sealed class NumberColumn(string name, PlacedCell[] cells, List<CellRow> table)
{
    /// <summary>The digits between two thousands separators.</summary>
    private const int GroupLength = 3;

    /// <summary>Marks of thousands that can be nothing else: spaces and apostrophes.</summary>
    private static readonly char[] PlainSeparators = [' ', '\u00A0', '\u202F', '\'', '\u2019'];

    /// <summary>Its cells are fetched and converted only when it is asked for.</summary>
    public static Series SeriesOf(string name, Func<PlacedCell[]> cells, List<CellRow> table) =>
        new(name, () => new NumberColumn(name, cells(), table).Read())
        {
            Warnings = () => Errors(name, cells()),
        };

    private static IEnumerable<InputWarning> Errors(string name, PlacedCell[] cells)
    {
        PlacedCell[] errors = Array.FindAll(cells, cell => Cell.IsError(cell.Text));
        if (errors is [var first, ..])
        {
            string others = errors.Length > 1 ? $", as do {errors.Length - 1} more errors" : "";
            string message = $"{first.Text} in '{name}' counts as a missing value{others}.";
            yield return new InputWarning(message, first.Position);
        }
    }

    /// <summary>The values, with NaN where one is missing.</summary>
    private double[] Read()
    {
        char? thousands = ThousandsMark();
        if (thousands is null)
        {
            RequireCommasToBeDecimal();
        }

        return Array.ConvertAll(cells, cell => NumberIn(cell, thousands));
    }

    private double NumberIn(PlacedCell cell, char? thousands)
    {
        if (Cell.IsMissing(cell.Text))
        {
            return double.NaN;
        }

        if (Cell.IsFormula(cell.Text))
        {
            throw Uncomputed(cell, $"in '{name}'");
        }

        string signed = Cell.WithoutFlags(cell.Text).Replace(Cell.MinusSign, '-');
        string plain = Ungrouped(signed, thousands).Replace(',', '.');
        CultureInfo culture = CultureInfo.InvariantCulture;
        bool isNumber = double.TryParse(plain, NumberStyles.Float, culture, out double number);
        if (!isNumber || !double.IsFinite(number))
        {
            throw new InputException(
                $"{Excerpt.Quoted(cell.Text)} in the column '{name}' is not a plain number. "
                    + "Remove any units or thousands separators; a missing value is empty or NaN.",
                cell.Position
            );
        }

        return number;
    }

    /// <param name="cell">It holds a formula.</param>
    /// <param name="place">Such as "in 'y'".</param>
    public static InputException Uncomputed(PlacedCell cell, string place) =>
        new(
            $"The formula {Excerpt.Quoted(cell.Text)} {place} has no stored value. "
                + "Open the file in a spreadsheet program, and save it again.",
            cell.Position
        );

    /// <summary>Of a comma and a point in one number, the first marks thousands.</summary>
    private char? ThousandsMark()
    {
        string? both = cells
            .Select(cell => cell.Text)
            .FirstOrDefault(text =>
                text.Contains(',') && text.Contains('.') && Cell.IsNumeric(text)
            );
        return both?[both.AsSpan().IndexOfAny(',', '.')];
    }

    /// <summary>Without its marks of thousands; empty if they do not stand between threes.</summary>
    private static string Ungrouped(string number, char? thousands)
    {
        char[] marks = thousands is { } mark ? [mark, .. PlainSeparators] : PlainSeparators;
        if (number.IndexOfAny(marks) < 0)
        {
            return number;
        }

        string[] groups = number.Split(marks);
        string lead = groups[0].TrimStart('-', '+');
        string last = groups[^1].Split('.', ',')[0];
        bool startsWell = lead is [>= '1' and <= '9', ..] and { Length: <= GroupLength };
        bool areThrees = groups[1..^1].Append(last).All(group => group.Length == GroupLength);
        bool areDigits = groups[1..^1].Append(lead).All(group => group.All(char.IsAsciiDigit));
        return startsWell && areThrees && areDigits ? string.Concat(groups) : "";
    }

    /// <summary>
    /// A comma is the decimal mark only where some number in the table shows that it cannot mark
    /// thousands.
    /// </summary>
    private void RequireCommasToBeDecimal()
    {
        int withComma = IndexOfNumberWith(',');
        if (withComma < 0)
        {
            return;
        }

        string example = cells[withComma].Text;
        int dotted = IndexOfNumberWith('.');
        if (dotted >= 0)
        {
            string examples = Spelling.List([example, cells[dotted].Text]);
            throw new InputException(
                $"The column '{name}' has both commas and points in its numbers ({examples}). "
                    + "Save it without thousands separators.",
                cells[dotted].Position
            );
        }

        if (!table.Exists(row => row.Cells.Any(ShowsDecimalComma)))
        {
            throw new InputException(
                $"The comma in '{example}' could mark decimals or thousands. "
                    + "Save the file with decimal points and no thousands separators.",
                cells[withComma].Position
            );
        }
    }

    private int IndexOfNumberWith(char mark) =>
        Array.FindIndex(cells, cell =>
            cell.Text.Contains(mark) && Cell.IsNumeric(cell.Text) && !Cell.IsFormula(cell.Text)
        );

    /// <summary>True of 1,5 and 1234,567 and 0,123; false of 1,234 and of 1,234.5.</summary>
    private static bool ShowsDecimalComma(string cell)
    {
        string[] parts = Cell.WithoutFlags(cell).TrimStart('-', '+', Cell.MinusSign).Split(',');
        if (!Cell.IsNumeric(cell) || parts is not [string whole, string fraction])
        {
            return false;
        }

        bool isFraction = fraction is [>= '0' and <= '9', ..] && !fraction.Contains('.');
        bool cannotGroup =
            fraction.Length != GroupLength || whole.Length > GroupLength || whole is "0" or "";
        return isFraction && cannotGroup && !Cell.IsFormula(cell);
    }
}
