using System.Text;

namespace DsgeFast.Language.Matlab.Printing;

/// <summary>
/// MATLAB's <c>sprintf</c>. The format is used again while items are left, and the text ends at the
/// first conversion that has none.
/// </summary>
internal sealed class Formatter(Arithmetic math)
{
    /// <summary>Writing a number is about as much work as copying so many characters.</summary>
    private const int FormatCost = 30;

    /// <summary>The first argument is the format.</summary>
    public string Format(Value[] arguments)
    {
        string format = arguments[0].AsText();
        math.Spend(WorkCost.Text(format.Length));
        List<(string Text, Conversion? Conversion)> pieces = new FormatReader(format).Read();
        Items items = new(math, [.. arguments.Skip(1).Select(AsItems)]);
        bool hasArguments = arguments.Length > 1 && !arguments.Skip(1).All(IsEmpty);
        StringBuilder text = new();
        do
        {
            foreach ((string plain, Conversion? conversion) in pieces)
            {
                text.Append(plain);
                if (conversion is not null && hasArguments && items.AreUsedUp)
                {
                    return text.ToString();
                }

                text.Append(conversion is null ? "" : Convert(conversion, items));
            }

            if (text.Length > Limits.ArrayElements)
            {
                throw new MatlabException($"a text exceeds {Limits.ArrayElements:N0} characters");
            }
        } while (pieces.Count > 1 && hasArguments && !items.AreUsedUp);

        return text.ToString();
    }

    private static bool IsEmpty(Value value) => value is Matrix { Items: [] };

    /// <summary>As in MATLAB, only the real part of a number is written.</summary>
    private static Matrix AsItems(Value value) =>
        value switch
        {
            Cube cube => cube.Unfolded(),
            ComplexMatrix complex => Matrix.Column(complex.Items.Select(item => item.Real)),
            _ => value.AsMatrix(),
        };

    private static int? Count(int? written, Items items)
    {
        double? count = written == Conversion.FromArgument ? items.TakeNumber() : written;
        if (count is { } given && !(Math.Abs(given) <= FormatReader.Widest))
        {
            throw new MatlabException($"a width in a format exceeds {FormatReader.Widest}");
        }

        return (int?)count;
    }

    private string Convert(Conversion written, Items items)
    {
        int? width = Count(written.Width, items);
        int? precision = Count(written.Precision, items);
        Conversion conversion = written with
        {
            Width = width,
            Precision = precision < 0 ? null : precision,
        };
        math.Spend(WorkCost.Text(Math.Abs(width ?? 0) + FormatCost));
        if (conversion.Letter == 's' && items.TakeText() is { } text)
        {
            return conversion.Apply(text);
        }

        return items.TakeNumber() is { } number ? conversion.Apply(number) : conversion.Apply("");
    }

    /// <summary>The items of the arguments in turn. An empty argument counts as one.</summary>
    private sealed class Items(Arithmetic math, Matrix[] arguments)
    {
        private int argument;
        private int item;

        public bool AreUsedUp => argument == arguments.Length;

        /// <summary>A whole argument, if it is text of which nothing has been taken.</summary>
        public string? TakeText()
        {
            if (AreUsedUp || item > 0 || !arguments[argument].IsText)
            {
                return null;
            }

            return string.Concat(arguments[argument++].Items.Select(code => (char)code.Number));
        }

        public double? TakeNumber()
        {
            if (AreUsedUp)
            {
                return null;
            }

            Scalar[] items = arguments[argument].Items;
            double? number = items is [] ? null : math.Fix(items[item]);
            item++;
            if (item >= items.Length)
            {
                argument++;
                item = 0;
            }

            return number;
        }
    }
}
