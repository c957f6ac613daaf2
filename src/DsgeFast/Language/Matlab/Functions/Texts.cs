namespace DsgeFast.Language.Matlab.Functions;

/// <summary>Between strings and the arrays that hold several of them.</summary>
internal static class Texts
{
    /// <summary>A character matrix, whose shorter rows are filled with spaces.</summary>
    public static Matrix PaddedRows(IReadOnlyList<string> rows)
    {
        int width = rows.Count == 0 ? 0 : rows.Max(row => row.Length);
        return Matrix.Of(rows.Count, width, Character) with { IsText = true };

        Scalar Character(int i, int j) => j < rows[i].Length ? rows[i][j] : ' ';
    }

    /// <summary>The rows of a character matrix, with their padding.</summary>
    public static string[] RowsOf(Matrix text) =>
        [.. Enumerable.Range(0, text.Rows).Select(text.RowText)];

    /// <summary>The strings of a cell array, or a single string with its spaces.</summary>
    public static string[] ListOf(Value texts) =>
        texts is Matrix { Rows: <= 1 } ? [texts.AsText()] : texts.AsTexts();

    public static Cells Row(IEnumerable<string> texts) => Cells.Column(texts).Transposed();

    public static Cells Row(IEnumerable<Value> values)
    {
        Value[] items = [.. values];
        return new Cells(1, items.Length, items);
    }

    /// <summary>A value for a string, or a cell for each string of a cell array.</summary>
    public static Value ForEach(Value texts, Func<string, Value> function) =>
        texts is Cells cells
            ? cells with
            {
                Items = Array.ConvertAll(cells.Items, item => function(item.AsText())),
            }
            : function(texts.AsText());

    /// <summary>A number for a string, or for each string of a cell array.</summary>
    public static Matrix NumberEach(Value texts, Func<string, double> function) =>
        texts is Cells cells
            ? Matrix.Of(cells.Rows, cells.Columns, (i, j) => function(cells[i, j].AsText()))
            : Matrix.Of(function(texts.AsText()));

    public static Matrix TestEach(Value texts, Func<string, bool> test) =>
        NumberEach(texts, text => test(text) ? 1 : 0).ToLogical();
}
