namespace DsgeFast.Modeling;

/// <summary>What a node of an <see cref="ExpressionGraph"/> is: a leaf, a function of one operand, or one of two.</summary>
internal enum Operation : byte
{
    Constant,
    Parameter,
    Variable,
    Shock,

    Negate,
    Exp,
    Log,
    Sqrt,
    Cbrt,
    Abs,
    Sign,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    Erf,
    Erfc,

    /// <summary>The operand's value in the steady state: a constant of the dynamic model.</summary>
    SteadyState,

    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Max,
    Min,
    Less,
    LessOrEqual,
    Equal,
    NotEqual,
}

internal static class Operations
{
    public static int Arity(this Operation operation) => operation < Operation.Negate ? 0 : operation < Operation.Add ? 1 : 2;

    /// <summary>The value of an operation that is no leaf; one of a single operand ignores <paramref name="b"/>.</summary>
    public static double Apply(this Operation operation, double a, double b) => operation switch
    {
        Operation.Add => a + b,
        Operation.Subtract => a - b,
        Operation.Multiply => a * b,
        Operation.Divide => a / b,
        Operation.Power => Math.Pow(a, b),
        Operation.Negate => -a,
        Operation.Exp => Math.Exp(a),
        Operation.Log => Math.Log(a),
        Operation.Sqrt => Math.Sqrt(a),
        Operation.Cbrt => Math.Cbrt(a),
        Operation.Abs => Math.Abs(a),
        Operation.Sign => a > 0 ? 1 : a < 0 ? -1 : a,
        Operation.Sin => Math.Sin(a),
        Operation.Cos => Math.Cos(a),
        Operation.Tan => Math.Tan(a),
        Operation.Asin => Math.Asin(a),
        Operation.Acos => Math.Acos(a),
        Operation.Atan => Math.Atan(a),
        Operation.Sinh => Math.Sinh(a),
        Operation.Cosh => Math.Cosh(a),
        Operation.Tanh => Math.Tanh(a),
        Operation.Asinh => Math.Asinh(a),
        Operation.Acosh => Math.Acosh(a),
        Operation.Atanh => Math.Atanh(a),
        Operation.Erf => MathNet.Numerics.SpecialFunctions.Erf(a),
        Operation.Erfc => MathNet.Numerics.SpecialFunctions.Erfc(a),
        Operation.SteadyState => a,
        Operation.Max => Math.Max(a, b),
        Operation.Min => Math.Min(a, b),
        Operation.Less => a < b ? 1 : 0,
        Operation.LessOrEqual => a <= b ? 1 : 0,
        Operation.Equal => a == b ? 1 : 0,
        Operation.NotEqual => a != b ? 1 : 0,
        _ => throw new ArgumentOutOfRangeException(nameof(operation)),
    };
}
