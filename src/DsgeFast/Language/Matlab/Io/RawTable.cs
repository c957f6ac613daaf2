namespace DsgeFast.Language.Matlab.Io;

/// <summary>
/// The cells of a sheet or of a delimited text, as they stand: each a number, a string or empty.
/// </summary>
internal sealed class RawTable(Cells cells)
{
    public Cells Cells => cells;

    public static RawTable Of(int rows, int columns, Func<int, int, Value> cell) =>
        new(new Cells(rows, columns, Cells.Fill(rows, columns, cell)));

    public static bool IsText(Value cell) => cell is Matrix { IsText: true, Items.Length: > 0 };

    public static bool IsEmpty(Value cell) => cell is Matrix { Items: [] };

    public static bool IsNumber(Value cell) => !IsText(cell) && !IsEmpty(cell);

    /// <summary>The part from a cell on, which is empty where it lies outside.</summary>
    public RawTable Part(int top, int left, int rows, int columns) =>
        Of(Math.Max(rows, 0), Math.Max(columns, 0), (i, j) => At(top + i, left + j));

    public RawTable From(int top, int left) =>
        Part(top, left, cells.Rows - top, cells.Columns - left);

    public Value At(int row, int column) =>
        row >= 0 && column >= 0 && row < cells.Rows && column < cells.Columns
            ? cells[row, column]
            : Matrix.Empty;

    /// <summary>The smallest part that holds all cells of some kind.</summary>
    public RawTable Around(Func<Value, bool> isWanted)
    {
        int[] places = [.. Enumerable.Range(0, cells.Items.Length).Where(IsWantedAt)];
        if (places.Length == 0)
        {
            return new RawTable(Cells.Empty);
        }

        int top = places.Min(k => k % cells.Rows);
        int bottom = places.Max(k => k % cells.Rows);
        int left = places[0] / cells.Rows;
        int right = places[^1] / cells.Rows;
        return Part(top, left, bottom - top + 1, right - left + 1);

        bool IsWantedAt(int k) => isWanted(cells.Items[k]);
    }

    /// <summary>Less its empty edges.</summary>
    public RawTable Used() => Around(cell => !IsEmpty(cell));

    /// <summary>
    /// The rows above the first number, down to the last that has words over a column of numbers.
    /// Any below that are periods with no values.
    /// </summary>
    public int HeaderRows()
    {
        int[] numeric = [.. Enumerable.Range(0, cells.Columns).Where(j => Column(j).Any(IsNumber))];
        return Enumerable
                .Range(0, cells.Rows)
                .TakeWhile(row => !numeric.Any(j => IsNumber(cells[row, j])))
                .Where(row => numeric.Any(j => IsWord(cells[row, j])))
                .LastOrDefault(-1) + 1;
    }

    /// <summary>Whether it has words and no number. After the first, none may have a digit.</summary>
    public bool IsColumnOfLabels(int column) =>
        Column(column).Any(IsWord)
        && !Column(column).Any(IsNumber)
        && (
            column == 0
            || !Column(column).Where(IsWord).Any(cell => cell.AsText().Any(char.IsDigit))
        );

    /// <summary>
    /// Refuses words outside the labels, and labels with no number beside them: they may be numbers
    /// in another spelling.
    /// </summary>
    public Matrix NumbersOrMissing()
    {
        IEnumerable<int> columns = Enumerable.Range(0, cells.Columns);
        IEnumerable<Value> values = cells.Items.Any(IsNumber)
            ? columns.Where(j => !IsColumnOfLabels(j)).SelectMany(Column)
            : cells.Items;
        if (values.FirstOrDefault(IsWord) is { } word)
        {
            throw new MatlabException($"'{word.AsText()}' among the data is not a number");
        }

        return Numbers(otherwise: double.NaN);
    }

    /// <summary>With some number in place of each cell that holds none.</summary>
    public Matrix Numbers(double otherwise) =>
        Matrix.Of(cells.Rows, cells.Columns, (i, j) =>
            IsNumber(cells[i, j]) ? cells[i, j].AsScalar() : otherwise
        );

    public Cells Map(Func<Value, Value> change) =>
        cells with
        {
            Items = [.. cells.Items.Select(change)],
        };

    public Cells Texts() => Map(cell => IsText(cell) ? cell : Matrix.Of(""));

    /// <summary>Text that is no mark of a missing value.</summary>
    private static bool IsWord(Value cell) =>
        IsText(cell)
        && cell.AsText().ToUpperInvariant() is not ("." or ".." or ":" or "-" or "N/A" or "#N/A");

    private IEnumerable<Value> Column(int column) =>
        new ArraySegment<Value>(cells.Items, column * cells.Rows, cells.Rows);
}
