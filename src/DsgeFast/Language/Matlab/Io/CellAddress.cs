using System.Globalization;

namespace DsgeFast.Language.Matlab.Io;

/// <summary>The place of a cell such as <c>B3</c>, counted from 0.</summary>
internal readonly record struct CellAddress(int Row, int Column)
{
    private const int Alphabet = 26;

    /// <summary>Excel's last cell is XFD1048576.</summary>
    private const int MostLetters = 3;
    private const int MostRows = 1 << 20;

    // address = letters digits
    // Dollar signs, as in $B$1, are passed over.
    public static CellAddress? TryParse(string text)
    {
        string cell = text.Replace("$", "").Trim().ToUpperInvariant();
        int letters = cell.TakeWhile(char.IsAsciiLetter).Count();
        bool hasRow = int.TryParse(cell[letters..], CultureInfo.InvariantCulture, out int row);
        if (letters is 0 or > MostLetters || !hasRow || row < 1)
        {
            return null;
        }

        // A is 1, Z is 26 and AA is 27.
        int column = cell[..letters].Aggregate(0, (sum, c) => Alphabet * sum + (c - 'A' + 1));
        return new CellAddress(row - 1, column - 1);
    }

    public static CellAddress Parse(string text)
    {
        if (TryParse(text) is not { Row: < MostRows } address)
        {
            throw new MatlabException($"a cell such as B3 is needed, not '{text}'");
        }

        return address;
    }

    public override string ToString() => $"{Letters(Column)}{Row + 1}";

    private static string Letters(int column) =>
        column < 0 ? "" : Letters(column / Alphabet - 1) + (char)('A' + column % Alphabet);
}
