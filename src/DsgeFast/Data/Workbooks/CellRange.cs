using DsgeFast.Language.Matlab.Io;

namespace DsgeFast.Data.Workbooks;

/// <summary>A rectangle of a worksheet, with its edges. Rows and columns count from 1.</summary>
internal sealed record CellRange(int Top, int Left, int Bottom, int Right)
{
    public static readonly CellRange WholeSheet = new(1, 1, int.MaxValue, int.MaxValue);

    // range = address ":" address
    public static CellRange Parse(string text, SourcePosition position)
    {
        string[] corners = text.Split(':');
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
        if (
            CellAddress.TryParse(topLeft) is not (int top, int left)
            || CellAddress.TryParse(bottomRight) is not (int bottom, int right)
        )
        {
            return null;
        }

        bool isInOrder = top <= bottom && left <= right;
        return isInOrder ? new CellRange(top + 1, left + 1, bottom + 1, right + 1) : null;
    }
}
