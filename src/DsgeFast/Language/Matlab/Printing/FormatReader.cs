using System.Text;

namespace DsgeFast.Language.Matlab.Printing;

/// <summary>
/// Splits the format of <c>sprintf</c> into its conversions and the text between.
/// </summary>
internal sealed class FormatReader(string format)
{
    /// <summary>Far beyond any table, and small enough to cost nothing.</summary>
    public const int Widest = 1000;

    private int offset;

    private char Current => offset < format.Length ? format[offset] : '\0';

    /// <summary>A text with escapes such as <c>\n</c> replaced.</summary>
    public static string Unescaped(string text)
    {
        FormatReader reader = new(text);
        StringBuilder plain = new();
        while (reader.offset < text.Length)
        {
            plain.Append(reader.ReadCharacter());
        }

        return plain.ToString();
    }

    // format = { character | escape | "%%" | conversion }
    /// <summary>Each piece is text and the conversion after it. The last has none.</summary>
    public List<(string Text, Conversion? Conversion)> Read()
    {
        List<(string, Conversion?)> pieces = [];
        StringBuilder text = new();
        while (offset < format.Length)
        {
            if (!Accept('%'))
            {
                text.Append(ReadCharacter());
            }
            else if (Accept('%'))
            {
                text.Append('%');
            }
            else if (ReadConversion() is { } conversion)
            {
                pieces.Add((text.ToString(), conversion));
                text.Clear();
            }
            else
            {
                // MATLAB drops all from a conversion that it cannot read.
                break;
            }
        }

        pieces.Add((text.ToString(), null));
        return pieces;
    }

    // escape = "\" ( letter | "x" hexadecimal digits | octal digits | any other character )
    private char ReadCharacter()
    {
        const string Letters = "abfnrtv";
        const string Meanings = "\a\b\f\n\r\t\v";
        char first = format[offset++];
        if (first != '\\' || offset == format.Length)
        {
            return first;
        }

        if (TakeWhile(c => c is >= '0' and <= '7', most: 3) is [_, ..] octal)
        {
            return (char)Convert.ToInt32(octal, fromBase: 8);
        }

        char second = format[offset++];
        if (second == 'x' && TakeWhile(char.IsAsciiHexDigit, most: 4) is [_, ..] hexadecimal)
        {
            return (char)Convert.ToInt32(hexadecimal, fromBase: 16);
        }

        return Letters.Contains(second) ? Meanings[Letters.IndexOf(second)] : second;
    }

    // conversion = "%" { flag } [ count ] [ "." [ count ] ] [ "l" | "h" ] letter
    private Conversion? ReadConversion()
    {
        string flags = TakeWhile("-+ 0#".Contains, most: Widest);
        int? width = ReadCount();
        if (Current == '$')
        {
            throw new MatlabException("numbered arguments in a format are not supported");
        }

        int? precision = Accept('.') ? ReadCount() ?? 0 : null;
        TakeWhile("lh".Contains, most: 2);
        return TakeWhile("diuxXofeEgGcs".Contains, most: 1) is [var letter]
            ? new Conversion(flags, width, precision, letter)
            : null;
    }

    // count = "*" | digits
    private int? ReadCount()
    {
        if (Accept('*'))
        {
            return Conversion.FromArgument;
        }

        string digits = TakeWhile(char.IsAsciiDigit, most: 9);
        return digits == "" ? null : Convert.ToInt32(digits, fromBase: 10);
    }

    private bool Accept(char wanted) => TakeWhile(c => c == wanted, most: 1) != "";

    private string TakeWhile(Func<char, bool> fits, int most)
    {
        int start = offset;
        while (offset < format.Length && offset - start < most && fits(Current))
        {
            offset++;
        }

        return format[start..offset];
    }
}
