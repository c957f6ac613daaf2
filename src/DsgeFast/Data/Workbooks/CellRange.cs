using System.Globalization;

namespace DsgeFast.Data.Workbooks;

/// <summary>A rectangle of a worksheet, with its edges. Rows and columns count from 1.</summary>
internal sealed record CellRange(int Top, int Left, int Bottom, int Right)
{
    public static readonly CellRange WholeSheet = new(1, 1, int.MaxValue, int.MaxValue);

    /// <summary>Excel's last column is XFD.</summary>
    private const int MostLetters = 3;

    private const int Alphabet = 26;

    // range = corner ":" corner
    // Dollar signs, as in $B$1, are passed over.
    public static CellRange Parse(string text, SourcePosition position)
    {
        string[] corners = text.Replace("$", "").Split(':');
        CellRange? range = corners.Length == 2 ? Between(corners[0], corners[1]) : null;
        if (range is null)
        {
            string message = $"xls_range should look like B1:H200, not '{text}'.";
            throw new InputException(message, position);
        }

        return range;
    }

    public bool Holds(int row, int column) =>
        row >= Top && row <= Bottom && column >= Left && column <= Right;

    private static CellRange? Between(string topLeft, string bottomRight)
    {
        if (ParseCorner(topLeft) is not { } first || ParseCorner(bottomRight) is not { } last)
        {
            return null;
        }

        bool isInOrder = first.Row <= last.Row && first.Column <= last.Column;
        return isInOrder ? new CellRange(first.Row, first.Column, last.Row, last.Column) : null;
    }

    // corner = letters digits
    public static Corner? ParseCorner(string text)
    {
        string corner = text.Trim();
        int letters = corner.TakeWhile(char.IsAsciiLetter).Count();
        bool hasRow = int.TryParse(corner[letters..], CultureInfo.InvariantCulture, out int row);
        if (letters is 0 or > MostLetters || !hasRow || row < 1)
        {
            return null;
        }

        // A is 1, Z is 26 and AA is 27.
        int column = 0;
        foreach (char letter in corner[..letters].ToUpperInvariant())
        {
            column = Alphabet * column + (letter - 'A' + 1);
        }

        return new Corner(row, column);
    }

    public readonly record struct Corner(int Row, int Column);
}
