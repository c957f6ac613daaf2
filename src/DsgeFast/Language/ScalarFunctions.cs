using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Language;

/// <summary>
/// The operators and built-in functions that the model, macro and MATLAB languages share, in terms
/// of <see cref="Operation"/>.
/// </summary>
internal static class ScalarFunctions
{
    private static readonly PlainArithmetic Plain = new();

    public static bool TryApply(string name, double[] arguments, out double result)
    {
        if (arguments is [double x] && ExactValue(name, x) is { } exact)
        {
            result = exact;
            return true;
        }

        return TryApply(Plain, name, arguments, out result);
    }

    /// <summary>
    /// The value where it is a whole number, which the formula may miss by a rounding error:
    /// <c>floor(log10(1000))</c> must be 3. Likewise at a pole. Elsewhere null.
    /// </summary>
    public static double? ExactValue(string name, double x) =>
        name switch
        {
            "log2" when double.IsPow2(x) => Math.ILogB(x),
            "log10" when x > 0 => ExponentOfTen(x),
            "gamma" when x == 0 => 1 / x,
            "gamma" when double.IsNegativeInfinity(x) => double.PositiveInfinity,
            "gamma" when double.IsInteger(x) => x < 0 ? double.PositiveInfinity : Factorial(x - 1),
            "gammaln" or "lgamma" when x is 1 or 2 => 0,
            "gammaln" or "lgamma" when x == 0 => double.PositiveInfinity,
            "gamma" or "gammaln" or "lgamma" when double.IsPositiveInfinity(x) => x,
            _ => null,
        };

    /// <summary>False where nothing has this name and takes this number of arguments.</summary>
    public static bool TryApply<T>(
        IArithmetic<T> math,
        string name,
        ReadOnlySpan<T> arguments,
        out T result
    )
        where T : struct
    {
        Formulas<T> formulas = new(math);
        T? value = arguments.Length switch
        {
            1 => formulas.OfOne(name, arguments[0]),
            2 => formulas.OfTwo(name, arguments[0], arguments[1]),
            3 => formulas.OfThree(name, arguments[0], arguments[1], arguments[2]),
            _ => null,
        };
        result = value.GetValueOrDefault();
        return value.HasValue;
    }

    private static double? ExponentOfTen(double x)
    {
        double exponent = Math.Round(Math.Log10(x));
        bool isPower = Math.Log10(x) == exponent;
        return isPower ? exponent : null;
    }

    private static double Factorial(double n)
    {
        double product = 1;
        for (int k = 2; k <= n && double.IsFinite(product); k++)
        {
            product *= k;
        }

        return product;
    }

    /// <summary>Null where the name is that of no function, or of a longer formula.</summary>
    public static Operation? UnaryOperation(string name) =>
        name switch
        {
            "-" => Operation.Negate,
            "exp" => Operation.Exp,
            "log" or "ln" => Operation.Log,
            "sqrt" => Operation.Sqrt,
            "cbrt" => Operation.Cbrt,
            "abs" => Operation.Abs,
            "sign" => Operation.Sign,
            "sin" => Operation.Sin,
            "cos" => Operation.Cos,
            "tan" => Operation.Tan,
            "asin" => Operation.Asin,
            "acos" => Operation.Acos,
            "atan" => Operation.Atan,
            "sinh" => Operation.Sinh,
            "cosh" => Operation.Cosh,
            "tanh" => Operation.Tanh,
            "asinh" => Operation.Asinh,
            "acosh" => Operation.Acosh,
            "atanh" => Operation.Atanh,
            "erf" => Operation.Erf,
            "erfc" => Operation.Erfc,
            "floor" => Operation.Floor,
            "ceil" => Operation.Ceiling,
            "round" => Operation.Round,
            "trunc" or "fix" => Operation.Truncate,
            "gamma" => Operation.Gamma,
            "lgamma" or "gammaln" => Operation.LogGamma,
            "norminv" => Operation.NormalQuantile,
            _ => null,
        };

    private static Operation? BinaryOperation(string name) =>
        name switch
        {
            "+" => Operation.Add,
            "-" => Operation.Subtract,
            "*" or ".*" => Operation.Multiply,
            "/" or "./" => Operation.Divide,
            "^" or ".^" or "power" => Operation.Power,
            "max" => Operation.Max,
            "min" => Operation.Min,
            "<" => Operation.Less,
            "<=" => Operation.LessOrEqual,
            "==" => Operation.Equal,
            "!=" or "~=" => Operation.NotEqual,
            _ => null,
        };

    /// <summary>Each function as one operation, or as a formula in several.</summary>
    private readonly struct Formulas<T>(IArithmetic<T> math)
        where T : struct
    {
        public T? OfOne(string name, T x)
        {
            if (UnaryOperation(name) is { } operation)
            {
                return Apply(operation, x);
            }

            return name switch
            {
                "log2" => Logarithm(x, radix: 2),
                "log10" => Logarithm(x, radix: 10),
                "normcdf" or "normpdf" => Normal(name, x, sigma: math.Constant(1)),
                _ => null,
            };
        }

        public T? OfTwo(string name, T a, T b)
        {
            if (BinaryOperation(name) is { } operation)
            {
                return math.Apply(operation, a, b);
            }

            // a > b is b < a.
            return name switch
            {
                ">" => math.Apply(Operation.Less, b, a),
                ">=" => math.Apply(Operation.LessOrEqual, b, a),
                _ => null,
            };
        }

        /// <summary>
        /// Functions of a normal distribution with mean mu and deviation sigma. They are NaN where
        /// sigma is negative.
        /// </summary>
        public T? OfThree(string name, T x, T mu, T sigma)
        {
            T? value = name switch
            {
                "normcdf" or "normpdf" => Normal(name, Standardised(x, mu, sigma), sigma),
                "logncdf" => LogNormalCdf(x, mu, sigma),
                "norminv" => NormalQuantile(x, mu, sigma),
                _ => null,
            };
            return value is { } formula ? NaNWhereNegative(sigma, formula) : null;
        }

        // value v / v, where v = (0 <= x) is 1 or 0. Its derivatives are those of the value.
        private T NaNWhereNegative(T x, T value)
        {
            T isValid = math.Apply(Operation.LessOrEqual, math.Constant(0), x);
            return math.Apply(
                Operation.Multiply,
                value,
                math.Apply(Operation.Divide, isValid, isValid)
            );
        }

        // ln x / ln radix
        private T Logarithm(T x, double radix) =>
            Scaled(Apply(Operation.Log, x), 1 / Math.Log(radix));

        // z = (x - mu) / sigma
        private T Standardised(T x, T mu, T sigma)
        {
            T distance = math.Apply(Operation.Subtract, x, mu);
            return math.Apply(Operation.Divide, distance, sigma);
        }

        private T Normal(string name, T z, T sigma) =>
            name == "normcdf" ? NormalCdf(z) : NormalDensity(z, sigma);

        // Phi(z) = erfc(-z / sqrt 2) / 2
        private T NormalCdf(T z)
        {
            T argument = Scaled(z, -Math.Sqrt(0.5));
            return Scaled(Apply(Operation.Erfc, argument), 0.5);
        }

        // exp(-z^2 / 2) / (sigma sqrt(2 pi))
        private T NormalDensity(T z, T sigma)
        {
            T square = math.Apply(Operation.Multiply, z, z);
            T kernel = Apply(Operation.Exp, Scaled(square, -0.5));
            T area = Scaled(sigma, Math.Sqrt(2 * Math.PI));
            return math.Apply(Operation.Divide, kernel, area);
        }

        // Phi((ln x - mu) / sigma)
        private T LogNormalCdf(T x, T mu, T sigma)
        {
            T log = Apply(Operation.Log, x);
            return NormalCdf(Standardised(log, mu, sigma));
        }

        // mu + sigma Phi^-1(p)
        private T NormalQuantile(T p, T mu, T sigma)
        {
            T z = Apply(Operation.NormalQuantile, p);
            T distance = math.Apply(Operation.Multiply, sigma, z);
            return math.Apply(Operation.Add, mu, distance);
        }

        private T Scaled(T x, double factor) =>
            math.Apply(Operation.Multiply, x, math.Constant(factor));

        private T Apply(Operation operation, T x)
        {
            T ignored = default;
            return math.Apply(operation, x, ignored);
        }
    }

    /// <summary>Arithmetic on ordinary numbers.</summary>
    private sealed class PlainArithmetic : IArithmetic<double>
    {
        public double Constant(double value) => value;

        public double Apply(Operation operation, double a, double b) => operation.Apply(a, b);
    }
}
