using System.Globalization;
using DsgeFast.Language.Matlab.Printing;

namespace DsgeFast.Language.Matlab.Functions;

/// <summary>Functions that turn numbers into strings, and strings into numbers.</summary>
internal sealed class NumberStrings(Arithmetic math)
{
    private const int MostDigits = 16;
    private const int DigitsOfMat2Str = 15;

    private readonly Formatter formatter = new(math);

    public Value? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("sprintf", [_, ..] all) => AsRow(formatter.Format(all)),
            ("num2str", [Matrix { IsText: true } text, ..]) => text,
            ("num2str" or "int2str", [Matrix { Items: [] }, ..]) => Matrix.Of(""),
            ("num2str", [ComplexMatrix { Items: [var z] }]) => OfComplex(z.Real, z.Imaginary),
            ("num2str", [Matrix a]) => Usual(a),
            ("num2str", [Matrix a, Matrix { IsText: true } format]) => ByRows(a, format.AsText()),
            ("num2str", [Matrix a, var digits]) => WithDigits(a, Digits(digits)),
            ("int2str", [Matrix a]) => Usual(a.Map(Rounded)),
            ("mat2str", [Matrix a]) => Matrix.Of(AsCode(a, DigitsOfMat2Str)),
            ("mat2str", [Matrix a, var digits]) => Matrix.Of(AsCode(a, Digits(digits))),
            ("str2double", [Cells a]) => Matrix.Of(a.Rows, a.Columns, (i, j) => NumberIn(a[i, j])),
            ("str2double", [Matrix { Rows: <= 1 } text]) => Matrix.Of(NumberIn(text)),
            _ => null,
        };

    private static Matrix AsRow(string text) => Matrix.Of(text) with { Rows = 1 };

    private static double NumberIn(Value value)
    {
        string text = Display.ClassOf(value) == "char" ? value.AsText().ToLowerInvariant() : "";
        string plain = text.Trim().Replace(",", "").Replace("inf", "Infinity").Replace('d', 'e');
        if (plain is [.., 'i' or 'j'] && plain.Any(char.IsAsciiDigit) && !char.IsLetter(plain[0]))
        {
            throw ComplexMatrix.NotReal();
        }

        bool isNumber = double.TryParse(
            plain,
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out double number
        );
        return isNumber ? number : double.NaN;
    }

    /// <summary>Four digits after the point of the largest number.</summary>
    private static int UsualDigits(double largest) =>
        Math.Clamp(NumberText.Magnitude(largest) + 5, 5, MostDigits);

    private static Matrix OfComplex(double real, double imaginary)
    {
        int digits = UsualDigits(Math.Max(Math.Abs(real), Math.Abs(imaginary)));
        string sign = imaginary < 0 ? "" : "+";
        return Matrix.Of(
            $"{NumberText.General(real, digits)}{sign}{NumberText.General(imaginary, digits)}i"
        );
    }

    private static int RoomForSign(Matrix a) => a.Items.Any(item => item.Number < 0) ? 1 : 0;

    private int Digits(Value digits) =>
        Math.Clamp(math.Integer(digits.AsScalar()), 1, FormatReader.Widest / 2);

    private Scalar Rounded(Scalar item) =>
        Math.Round(math.Fix(item), MidpointRounding.AwayFromZero);

    private Matrix Usual(Matrix a)
    {
        const int Gap = 2;
        const int WidthOfNaN = 3;
        double[] finite = [.. a.Items.Select(item => item.Number).Where(double.IsFinite)];
        double largest = finite.Select(Math.Abs).Append(0).Max();
        if (!finite.All(double.IsInteger) || NumberText.Magnitude(largest) >= MostDigits)
        {
            return WithDigits(a, UsualDigits(largest));
        }

        int digits = NumberText.Magnitude(largest) + 1;
        int width = finite.Length < a.Items.Length ? Math.Max(digits, WidthOfNaN) : digits;
        return ByRows(a, $"%{width + RoomForSign(a) + Gap}d");
    }

    private Matrix WithDigits(Matrix a, int digits)
    {
        const int RoomBesideDigits = 7;
        return ByRows(a, $"%{digits + RoomBesideDigits + RoomForSign(a)}.{digits}g");
    }

    /// <summary>Each row by the format, less the columns at the ends that are all blank.</summary>
    private Matrix ByRows(Matrix a, string format)
    {
        string[] rows = [.. Enumerable.Range(0, a.Rows).Select(Row)];
        int indent = rows.Min(row => row.Length - row.TrimStart().Length);
        return Texts.PaddedRows([.. rows.Select(row => row[indent..])]);

        string Row(int i) =>
            formatter
                .Format([Matrix.Of(format), Matrix.Of(1, a.Columns, (_, j) => a[i, j])])
                .TrimEnd();
    }

    private string AsCode(Matrix a, int digits)
    {
        if (a.Items is [])
        {
            return a.IsText ? "''" : $"zeros({a.Rows},{a.Columns})";
        }

        math.Spend(WorkCost.Text(digits) * a.Items.Length);
        string rows = string.Join(';', Enumerable.Range(0, a.Rows).Select(Row));
        return a.IsScalar || a is { IsText: true, Rows: 1 } ? rows : $"[{rows}]";

        string Row(int i) =>
            a.IsText
                ? $"'{a.RowText(i).Replace("'", "''")}'"
                : string.Join(
                    ' ',
                    Enumerable.Range(0, a.Columns).Select(j => Item(math.Fix(a[i, j])))
                );

        string Item(double number) =>
            (a.IsLogical, number) switch
            {
                (true, 0) => "false",
                (true, _) => "true",
                _ => NumberText.General(number, digits),
            };
    }
}
