using static DsgeFast.Language.Macros.MacroValue;

namespace DsgeFast.Language.Macros;

/// <summary>What the operators of the macro language do to values.</summary>
internal static class MacroOperators
{
    /// <summary>So that 0:0.1:0.3 reaches its end, although 0.3 / 0.1 is just under 3.</summary>
    private const double RangeSlack = 1e-10;

    /// <summary>Bounds the work for an array of one item, whose powers never grow large.</summary>
    private const int HighestPowerOfArray = 64;

    public static object Apply(string symbol, object left, object right) =>
        (symbol, left, right) switch
        {
            ("==", _, _) => left.Equals(right),
            ("!=", _, _) => !left.Equals(right),
            ("in", _, _) => Items(right).Contains(left),

            ("+", string a, string b) => Concatenate(a, b),
            ("<" or ">" or "<=" or ">=", string a, string b) => Compare(symbol, a, b),

            ("+", MacroList a, MacroList b) => new MacroList(a.Items.Concat(b.Items)),
            ("-", MacroList a, MacroList b) => Difference(a, b),
            ("|", MacroList a, MacroList b) => new MacroList(a.Items.Union(b.Items)),
            ("&", MacroList a, MacroList b) => new MacroList(b.Items.Intersect(a.Items)),
            ("*", MacroList a, MacroList b) => new MacroList(CartesianProduct(a, b)),
            ("^", MacroList a, double n) when IsPowerOfArray(n) => CartesianPower(a, (int)n),

            _ => ApplyToNumbers(symbol, left, right),
        };

    /// <summary><c>first:step:last</c>, which is empty for a step of zero.</summary>
    public static MacroList Range(double first, double step, double last)
    {
        if (step == 0)
        {
            return new MacroList([]);
        }

        // One item past the limit is enough for the list to refuse them.
        double wanted = Math.Floor((last - first) / step + RangeSlack) + 1;
        int count = (int)Math.Clamp(wanted, 0, Limits.Steps + 1);
        return new MacroList(Enumerable.Range(0, count).Select(i => (object)(first + i * step)));
    }

    /// <summary><c>target[index]</c>, counted from 1. A list of indices picks several.</summary>
    public static object Index(object target, object index)
    {
        int length = Length(target);
        if (index is MacroList several)
        {
            IEnumerable<object> parts = several.Items.Select(one => Index(target, one));
            return target is string ? string.Concat(parts) : new MacroList(parts);
        }

        double place = Number(index);
        if (!double.IsInteger(place) || place < 1 || place > length)
        {
            throw new MacroException($"the index {Format(place)} is not among 1 to {length}");
        }

        int offset = (int)place - 1;
        return target is string text ? text[offset].ToString() : Items(target)[offset];
    }

    private static object ApplyToNumbers(string symbol, object left, object right) =>
        symbol switch
        {
            "<" => Number(left) < Number(right),
            ">" => Number(left) > Number(right),
            "<=" => Number(left) <= Number(right),
            ">=" => Number(left) >= Number(right),
            "+" => Number(left) + Number(right),
            "-" => Number(left) - Number(right),
            "*" => Number(left) * Number(right),
            "/" => Number(left) / Number(right),
            "^" => Math.Pow(Number(left), Number(right)),
            _ => throw DoesNotApply(symbol, left, right),
        };

    private static MacroException DoesNotApply(string symbol, object left, object right) =>
        new($"'{symbol}' does not apply to {Describe(left)} and {Describe(right)}");

    private static string Concatenate(string a, string b)
    {
        if (a.Length + b.Length > Limits.Steps)
        {
            throw new MacroException($"a string exceeds the limit of {Limits.Steps:N0} characters");
        }

        return a + b;
    }

    /// <summary>a stands to b as their order, a signed number, stands to zero.</summary>
    private static object Compare(string symbol, string a, string b)
    {
        double order = string.CompareOrdinal(a, b);
        return ApplyToNumbers(symbol, order, 0.0);
    }

    /// <summary>The items of a that are not in b. Those that repeat stay repeated.</summary>
    private static MacroList Difference(MacroList a, MacroList b)
    {
        HashSet<object> removed = [.. b.Items];
        return new MacroList(a.Items.Where(item => !removed.Contains(item)));
    }

    /// <summary>Each pair as a tuple. Tuples are spliced, so a * b * c holds triples.</summary>
    private static IEnumerable<object> CartesianProduct(MacroList a, MacroList b)
    {
        foreach (object x in a.Items)
        {
            foreach (object y in b.Items)
            {
                yield return new MacroList([.. PartsOf(x), .. PartsOf(y)], isTuple: true);
            }
        }
    }

    private static List<object> PartsOf(object value) =>
        value is MacroList { IsTuple: true } tuple ? tuple.Items : [value];

    private static bool IsPowerOfArray(double n) => n is >= 1 and <= HighestPowerOfArray;

    // a^n = a * a * ... * a
    private static MacroList CartesianPower(MacroList a, int n)
    {
        MacroList power = a;
        for (int factors = 1; factors < n; factors++)
        {
            power = new MacroList(CartesianProduct(power, a));
        }

        return power;
    }
}
