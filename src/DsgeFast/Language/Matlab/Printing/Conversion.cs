using System.Globalization;

namespace DsgeFast.Language.Matlab.Printing;

/// <summary>One conversion of a format, such as <c>%-8.3f</c>.</summary>
internal sealed record Conversion(string Flags, int? Width, int? Precision, char Letter)
{
    /// <summary>A width or a precision that an argument gives.</summary>
    public const int FromArgument = int.MinValue;

    private const int UsualPrecision = 6;

    public string Apply(string text)
    {
        bool isCut = Letter == 's' && Precision < text.Length;
        return Padded(isCut ? text[..(Precision ?? 0)] : text);
    }

    /// <summary>As in MATLAB, a number that does not suit the letter is written by %e.</summary>
    public string Apply(double number)
    {
        bool isWhole = double.IsInteger(number) && Math.Abs(number) < long.MaxValue;
        if (Letter is 's' or 'c' && isWhole && number is >= 0 and <= char.MaxValue)
        {
            return Apply($"{(char)number}");
        }

        int precision = Precision ?? UsualPrecision;
        string text = char.ToLowerInvariant(Letter) switch
        {
            'f' => NumberText.Fixed(number, precision),
            'g' => NumberText.General(number, precision, keepsZeros: Flags.Contains('#')),
            'd' or 'i' when isWhole => Whole((long)number),
            'u' or 'x' or 'o' when isWhole && number >= 0 => Whole((long)number),
            _ => NumberText.Scientific(number, precision),
        };
        bool isFinite = double.IsFinite(number);
        return Signed(isFinite && char.IsUpper(Letter) ? text.ToUpperInvariant() : text, isFinite);
    }

    private string Whole(long number)
    {
        string digits = Letter switch
        {
            'x' or 'X' => Convert.ToString(number, toBase: 16),
            'o' => Convert.ToString(number, toBase: 8),
            _ => Math.Abs(number).ToString(CultureInfo.InvariantCulture),
        };
        return (number < 0 ? "-" : "") + digits.PadLeft(Precision ?? 0, '0');
    }

    private string Signed(string text, bool isFinite)
    {
        string sign = text switch
        {
            ['-', ..] => "-",
            _ when Flags.Contains('+') => "+",
            _ when Flags.Contains(' ') => " ",
            _ => "",
        };
        string digits = text.TrimStart('-');
        if (isFinite && Flags.Contains('0') && !Flags.Contains('-'))
        {
            digits = digits.PadLeft(Math.Max((Width ?? 0) - sign.Length, 0), '0');
        }

        return Padded(sign + digits);
    }

    private string Padded(string text)
    {
        int width = Math.Abs(Width ?? 0);
        return Flags.Contains('-') || Width < 0 ? text.PadRight(width) : text.PadLeft(width);
    }
}
