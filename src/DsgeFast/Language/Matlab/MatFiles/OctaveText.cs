using System.Buffers;
using System.Globalization;
using System.Text;
using DsgeFast.Language.Matlab.Io;

namespace DsgeFast.Language.Matlab.MatFiles;

/// <summary>Takes keywords, numbers and strings in turn from one of Octave's text files.</summary>
/// <param name="decoder">Keeps the limits.</param>
/// <param name="text">One character for each byte, since strings are measured in bytes.</param>
internal sealed class OctaveText(MatDecoder decoder, string text)
{
    private const string Separators = " \t\r\n(),";

    private static readonly SearchValues<char> Ends = SearchValues.Create(Separators);

    private int place;

    public static OctaveText Of(MatDecoder decoder, byte[] bytes)
    {
        string text = Encoding.Latin1.GetString(bytes);
        bool isFromWindows = text.IndexOf('\n') == text.IndexOf('\r') + 1;
        return new OctaveText(decoder, isFromWindows ? text.Replace("\r\n", "\n") : text);
    }

    /// <summary>Whether more follows before the next variable or the end.</summary>
    public bool IsInsideVariable() => SkipBlanks() && !IsAt("# name:");

    /// <summary>Only comments may come between: numbers there mean that a size is wrong.</summary>
    public bool SkipToVariable()
    {
        while (IsInsideVariable())
        {
            if (!NextLine().StartsWith('#'))
            {
                throw new InvalidDataException();
            }
        }

        return place < text.Length;
    }

    public int[] Dimensions() =>
        IsNext("rows")
            ? [Integer("rows"), Integer("columns")]
            : [.. Numbers(Integer("ndims")).Select(length => checked((int)length.Number))];

    /// <summary>A complex number is written as <c>(1,2)</c>, and counts as two.</summary>
    public Scalar[] Numbers(int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, text.Length - place);
        Scalar[] numbers = new Scalar[decoder.CountValues(count)];
        for (int k = 0; k < count; k++)
        {
            ReadOnlySpan<char> rest = text.AsSpan(place).TrimStart(Separators);
            int length = rest.IndexOfAny(Ends) is >= 0 and int end ? end : rest.Length;
            if (NumberTable.TryParse(rest[..length].ToString()) is not { } number)
            {
                throw new InvalidDataException();
            }

            numbers[k] = number;
            place = text.Length - rest[length..].TrimStart(')').Length;
        }

        return numbers;
    }

    public string AfterLine(int length)
    {
        NextLine();
        return Characters(decoder.CountValues(length));
    }

    public string Characters(int length)
    {
        string characters = text.Substring(place, length);
        place += length;
        return characters;
    }

    public int Integer(string keyword) =>
        int.Parse(Keyword(keyword), NumberStyles.None, CultureInfo.InvariantCulture);

    public string Keyword(string keyword)
    {
        if (!IsNext(keyword))
        {
            throw new InvalidDataException();
        }

        return NextLine()[$"# {keyword}:".Length..].Trim();
    }

    public bool IsNext(string keyword) => SkipBlanks() && IsAt($"# {keyword}:");

    private bool IsAt(string start) => text.AsSpan(place).StartsWith(start);

    /// <summary>False at the end.</summary>
    public bool SkipBlanks()
    {
        place = text.Length - text.AsSpan(place).TrimStart().Length;
        return place < text.Length;
    }

    public string NextLine()
    {
        int end = text.IndexOf('\n', place) is >= 0 and int found ? found : text.Length;
        string line = text[place..end];
        place = Math.Min(end + 1, text.Length);
        return line;
    }
}
