namespace DsgeFast.Language.Matlab.Io;

/// <summary>Cuts the lines of a text file into the cells of a <see cref="RawTable"/>.</summary>
internal static class DelimitedText
{
    /// <summary>The delimiter that stands for any run of spaces and tabs.</summary>
    public const string Blanks = "";

    private static readonly string[] UsualDelimiters = ["\t", ";", ",", "|"];

    /// <summary>The one in most lines that have a digit. Titles and comments have few.</summary>
    public static string Guess(IEnumerable<string> lines)
    {
        string[] numeric = [.. lines.Where(line => line.Any(char.IsAsciiDigit))];
        return Array.Find(UsualDelimiters, IsInMostLines) ?? Blanks;

        bool IsInMostLines(string mark) =>
            2 * numeric.Count(line => line.Trim().Contains(mark)) >= numeric.Length;
    }

    /// <summary>A blank line is none, but a line of delimiters is a row of empty cells.</summary>
    public static bool IsRow(string line, string delimiter) =>
        !string.IsNullOrWhiteSpace(line) || (delimiter != Blanks && line.Contains(delimiter));

    public static RawTable Parse(IEnumerable<string> lines, string delimiter)
    {
        List<string>[] rows =
        [
            .. lines.Where(line => IsRow(line, delimiter)).Select(line => Fields(line, delimiter)),
        ];
        int columns = rows.Select(row => row.Count).DefaultIfEmpty().Max();
        return RawTable.Of(rows.Length, columns, (i, j) => CellOf(rows[i].ElementAtOrDefault(j)));
    }

    private static Matrix CellOf(string? field)
    {
        if (string.IsNullOrEmpty(field))
        {
            return Matrix.Empty;
        }

        return NumberTable.TryParse(field) is { } number ? Matrix.Of(number) : Matrix.Of(field);
    }

    /// <summary>No field follows a delimiter at the line's end.</summary>
    private static List<string> Fields(string line, string delimiter)
    {
        if (delimiter == Blanks)
        {
            return [.. line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)];
        }

        List<string> fields = [];
        bool isInQuotes = false;
        foreach (string piece in line.Split(delimiter))
        {
            if (isInQuotes)
            {
                fields[^1] += delimiter + piece;
            }
            else
            {
                fields.Add(piece);
            }

            isInQuotes ^= piece.AsSpan().Count('"') % 2 == 1;
        }

        int count = string.IsNullOrWhiteSpace(fields[^1]) ? fields.Count - 1 : fields.Count;
        return [.. fields.Take(count).Select(field => field.Trim().Trim('"'))];
    }
}
