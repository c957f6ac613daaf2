using static DsgeFast.Language.Macros.MacroValue;

namespace DsgeFast.Language.Macros;

/// <summary>The constants and functions that the macro language starts with.</summary>
/// <remarks>
/// A new function is a line in <see cref="Call"/>. One of plain numbers that equations may use too
/// goes into <see cref="ScalarFunctions"/>.
/// </remarks>
internal static class MacroBuiltins
{
    /// <summary>Null where the name is no constant's.</summary>
    public static object? Constant(string name) =>
        name.ToLowerInvariant() switch
        {
            "true" => true,
            "false" => false,
            "inf" => double.PositiveInfinity,
            "nan" => double.NaN,
            _ => null,
        };

    public static object Call(string name, object[] arguments) =>
        (name, arguments) switch
        {
            ("length", [object value]) => (double)Length(value),
            ("isempty" or "empty", [object value]) => Length(value) == 0,
            ("isboolean", [object value]) => value is bool,
            ("isreal", [object value]) => value is double,
            ("isstring", [object value]) => value is string,
            ("istuple", [object value]) => value is MacroList { IsTuple: true },
            ("isarray", [object value]) => value is MacroList { IsTuple: false },
            ("sum", [object value]) => Items(value).Sum(Number),
            ("mod", [object a, object b]) => Number(a) % Number(b),
            _ => CallScalar(name, arguments),
        };

    private static double CallScalar(string name, object[] arguments)
    {
        double[] numbers = Array.ConvertAll(arguments, Number);
        if (!ScalarFunctions.TryApply(name, numbers, out double result))
        {
            string message = $"there is no function '{name}' of {arguments.Length} arguments";
            throw new MacroException(message);
        }

        return result;
    }
}
