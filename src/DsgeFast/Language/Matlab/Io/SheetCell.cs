using System.Globalization;

namespace DsgeFast.Language.Matlab.Io;

/// <summary>The place of a cell such as <c>B3</c>, counted from 0.</summary>
internal readonly record struct SheetCell(int Row, int Column)
{
    private const int Alphabet = 26;
    private const int LastRow = 1 << 20;

    public static SheetCell Parse(string text)
    {
        string cell = text.Replace("$", "").Trim().ToUpperInvariant();
        int letters = cell.TakeWhile(char.IsAsciiLetter).Count();
        bool hasRow = int.TryParse(cell[letters..], CultureInfo.InvariantCulture, out int row);
        if (letters is 0 or > 3 || !hasRow || row is < 1 or > LastRow)
        {
            throw new MatlabException($"a cell such as B3 is needed, not '{text}'");
        }

        // A is 1, Z is 26 and AA is 27.
        int column = cell[..letters].Aggregate(0, (sum, c) => Alphabet * sum + (c - 'A' + 1));
        return new SheetCell(row - 1, column - 1);
    }

    public override string ToString() => $"{Letters(Column)}{Row + 1}";

    private static string Letters(int column) =>
        column < 0 ? "" : Letters(column / Alphabet - 1) + (char)('A' + column % Alphabet);
}
