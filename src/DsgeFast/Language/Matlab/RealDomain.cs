namespace DsgeFast.Language.Matlab;

/// <summary>Where a function of real numbers leaves them.</summary>
/// <remarks>
/// On plain numbers the result is then a <see cref="ComplexMatrix"/>. A traced one must keep its
/// formula, which may be real at other parameters. Its number is a NaN with a mark in its spare
/// bits. Arithmetic hands those on, and whatever would absorb a NaN looks for them first.
/// </remarks>
internal static class RealDomain
{
    private const long Mark = 0x7FF8_0000_C0DE_0000;

    public static Scalar Marked(Scalar x) =>
        x with
        {
            Number = BitConverter.Int64BitsToDouble(Mark),
        };

    /// <summary>Whatever its sign.</summary>
    public static bool IsComplex(Scalar x) =>
        (BitConverter.DoubleToInt64Bits(x.Number) & long.MaxValue) == Mark;

    public static void RequireReal(Scalar x)
    {
        if (IsComplex(x))
        {
            throw ComplexMatrix.NotReal();
        }
    }

    public static bool IsLeftByPower(double x, double exponent) =>
        x < 0 && double.IsFinite(exponent) && !double.IsInteger(exponent);

    public static bool IsLeftBy(string function, double x) =>
        function switch
        {
            "sqrt" or "log" or "ln" or "log2" or "log10" => x < 0,
            "asin" or "acos" or "atanh" => Math.Abs(x) > 1,
            "acosh" => x < 1,
            _ => false,
        };
}
