namespace DsgeFast.Data.Readers;

/// <summary>The text of a cell, and where it stands.</summary>
internal sealed record PlacedCell(string Text, SourcePosition Position)
{
    /// <summary>That of a period which the file skips.</summary>
    public static readonly PlacedCell Absent = new("", default);
}

/// <summary>A row of text cells, with its line in the file or its row in the sheet.</summary>
internal sealed record CellRow(int Line, string[] Cells)
{
    /// <summary>A line of text with nothing on it, not even separators.</summary>
    public bool IsEmptyLine { get; init; }

    public int FilledCells => Cells.Count(cell => cell != "");

    public bool IsBlank => Array.TrueForAll(Cells, cell => cell == "");

    /// <summary>It has neither a date nor a value.</summary>
    public bool IsVoid => Array.TrueForAll(Cells, Cell.IsMissing);

    /// <summary>Dashes that underline a header.</summary>
    public bool IsRule =>
        !IsBlank
        && Array.TrueForAll(Cells, cell =>
            cell == "" || cell.StartsWith("---", StringComparison.Ordinal)
        );

    /// <summary>A cell, which is empty past the row's end.</summary>
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public CellRow Trimmed() => this with { Cells = Array.ConvertAll(Cells, cell => cell.Trim()) };

    public PlacedCell At(string file, int column) =>
        new(this[column], new SourcePosition(file, Line, column + 1));

    /// <summary>Whether it holds mostly numbers. Its first cell may be any label.</summary>
    public bool IsData()
    {
        int numbers = Cells.Count(Cell.IsNumeric);
        int names = Cells.Skip(1).Count(Cell.IsName);
        if (names == 0)
        {
            return numbers > 0;
        }

        // A number in front of names, as in "2020 edition", does not make data.
        return numbers >= names && Cells.Skip(1).Any(Cell.IsNumeric);
    }

    /// <summary>Whether it holds just marks of missing values, perhaps after a date.</summary>
    public bool IsPeriodWithoutData()
    {
        if (IsBlank || IsRule || !Cells.Skip(1).All(Cell.IsMissing))
        {
            return false;
        }

        return Cell.IsMissing(Cells[0]) || Cell.IsDate(Cells[0]);
    }
}
