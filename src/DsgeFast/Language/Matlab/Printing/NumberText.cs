using System.Globalization;

namespace DsgeFast.Language.Matlab.Printing;

/// <summary>Numbers as C's <c>printf</c> writes them, with MATLAB's NaN and Inf.</summary>
internal static class NumberText
{
    private static CultureInfo Invariant => CultureInfo.InvariantCulture;

    /// <summary><c>%.3f</c>.</summary>
    public static string Fixed(double number, int decimals) =>
        Special(number) ?? Rounded(number, 'F', decimals);

    /// <summary><c>%.3e</c>.</summary>
    public static string Scientific(double number, int decimals)
    {
        if (Special(number) is { } special)
        {
            return special;
        }

        string[] parts = Rounded(number, 'E', decimals).Split('E');
        int exponent = int.Parse(parts[1], Invariant);
        return parts[0] + exponent.ToString("'e'+00;'e'-00", Invariant);
    }

    /// <summary><c>%.3g</c>: the shorter of those two, without zeros at the end.</summary>
    public static string General(double number, int digits, bool keepsZeros = false)
    {
        const int SmallestFixedExponent = -4;
        if (Special(number) is { } special)
        {
            return special;
        }

        digits = Math.Max(digits, 1);
        string[] parts = Scientific(number, digits - 1).Split('e');
        int exponent = int.Parse(parts[1], Invariant);
        bool isFixed = exponent >= SmallestFixedExponent && exponent < digits;
        string text = isFixed ? Fixed(number, digits - 1 - exponent) : parts[0];
        if (!keepsZeros && text.Contains('.'))
        {
            text = text.TrimEnd('0').TrimEnd('.');
        }

        return isFixed ? text : $"{text}e{parts[1]}";
    }

    /// <summary>The power of ten of the first digit; 0 for zero.</summary>
    public static int Magnitude(double number) =>
        number == 0 ? 0 : (int)Math.Floor(Math.Log10(Math.Abs(number)));

    private static string? Special(double number) =>
        number switch
        {
            double.NaN => "NaN",
            double.PositiveInfinity => "Inf",
            double.NegativeInfinity => "-Inf",
            _ => null,
        };

    /// <summary>C rounds an exact half to the even digit, where .NET rounds it up.</summary>
    private static string Rounded(double number, char format, int decimals)
    {
        // A double that is not a half differs from one within so many further digits.
        const int Further = 25;
        string[] longer = number.ToString($"{format}{decimals + Further}", Invariant).Split('E');
        string kept = longer[0][..^Further].TrimEnd('.');
        bool isHalf = longer[0][^Further..].TrimEnd('0') == "5";
        if (!isHalf || kept[^1] % 2 != 0)
        {
            return number.ToString($"{format}{decimals}", Invariant);
        }

        return longer is [_, var exponent] ? $"{kept}E{exponent}" : kept;
    }
}
