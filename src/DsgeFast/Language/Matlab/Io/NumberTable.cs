using System.Globalization;

namespace DsgeFast.Language.Matlab.Io;

/// <summary>The text that <c>load</c> reads: a row of numbers a line, with comments.</summary>
internal static class NumberTable
{
    public static Matrix Parse(string text)
    {
        string[][] rows = [.. text.Split('\n').Select(Fields).Where(row => row.Length > 0)];
        int columns = rows.Length == 0 ? 0 : rows[0].Length;
        if (rows.Any(row => row.Length != columns))
        {
            throw new MatlabException("the rows of the file differ in length");
        }

        return Matrix.Of(rows.Length, columns, (i, j) => Number(rows[i][j]));
    }

    /// <summary>A number as MATLAB, Octave or Fortran prints it; null for any other text.</summary>
    public static double? TryParse(string field)
    {
        if (double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out double x))
        {
            return x;
        }

        return field.ToUpperInvariant() switch
        {
            "INF" or "+INF" => double.PositiveInfinity,
            "-INF" => double.NegativeInfinity,
            "NA" => double.NaN,
            string fortran when fortran.Contains('D') => TryParse(fortran.Replace('D', 'E')),
            _ => null,
        };
    }

    private static string[] Fields(string line)
    {
        string beforeComment = line.Split('%', '#')[0];
        return beforeComment.Split([' ', '\t', ',', ';'], StringSplitOptions.RemoveEmptyEntries);
    }

    private static double Number(string field)
    {
        if (TryParse(field) is not { } number)
        {
            throw new MatlabException($"'{field}' in the file is not a number");
        }

        return number;
    }
}
