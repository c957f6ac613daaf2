namespace DsgeFast.Language.Matlab.Execution;

/// <summary>Evaluates runs of binary operators, and conditions.</summary>
internal sealed class Chains(Machine machine)
{
    private static readonly Matrix True = Matrix.Of(true);
    private static readonly Matrix False = Matrix.Of(false);

    private Evaluator Evaluator => machine.Evaluator;

    /// <summary>The doubled "or" and "and" stop once the answer is known.</summary>
    public Value Apply(ChainSyntax chain) =>
        chain.Operators[0] switch
        {
            "||" => Truth(chain.Operands.Exists(IsTrue)),
            "&&" => Truth(chain.Operands.TrueForAll(IsTrue)),
            ":" => BuildRange(chain.Operands),
            _ => ApplyFromTheLeft(chain),
        };

    /// <summary>The condition of <c>if</c> or <c>while</c>.</summary>
    public bool Holds(Syntax condition) => machine.Math.IsTrue(AsCondition(condition));

    /// <summary>The three numbers of <c>first:last</c> or <c>first:step:last</c>.</summary>
    public Scalar[]? EndsOfRange(List<Syntax> operands)
    {
        if (operands.Count > 3)
        {
            throw new MatlabException("a range has at most two colons");
        }

        Matrix[] given = [.. operands.Select(operand => Evaluator.Evaluate(operand).AsMatrix())];
        if (Array.Exists(given, operand => operand.Items is []))
        {
            return null;
        }

        Scalar step = given.Length == 2 ? 1 : given[1].AsScalar();
        return [given[0].AsScalar(), step, given[^1].AsScalar()];
    }

    /// <summary>An empty end, given as null, makes an empty range.</summary>
    public Matrix Range(Scalar[]? ends) =>
        ends is [var first, var step, var last]
            ? machine.Operators.Range(first, step, last)
            : new Matrix(1, 0, []);

    private static Matrix Truth(bool isTrue) => isTrue ? True : False;

    /// <summary>What loops mostly do; null where it needs the general operators.</summary>
    private static Matrix? OnPlainNumbers(double a, string symbol, double b) =>
        symbol switch
        {
            "+" => Matrix.Of(a + b),
            "-" => Matrix.Of(a - b),
            "*" or ".*" => Matrix.Of(a * b),
            "/" or "./" => Matrix.Of(a / b),
            "<" => Truth(a < b),
            "<=" => Truth(a <= b),
            ">" => Truth(a > b),
            ">=" => Truth(a >= b),
            "==" => Truth(a == b),
            "~=" or "!=" => Truth(a != b),
            _ => null,
        };

    private bool IsTrue(Syntax operand) => machine.Math.IsTrue(Evaluator.Evaluate(operand));

    /// <summary>In a condition the single "or" and "and" stop too, after a single number.</summary>
    private Value AsCondition(Syntax syntax)
    {
        if (syntax is not ChainSyntax { Operators: ["|" or "&", ..] } chain)
        {
            return Evaluator.Evaluate(syntax);
        }

        string symbol = chain.Operators[0];
        Value left = AsCondition(chain.Operands[0]);
        foreach (Syntax operand in chain.Operands.Skip(1))
        {
            bool isPlain = left is Matrix { Items: [{ Trace: null }] };
            if (isPlain && machine.Math.IsTrue(left) == (symbol == "|"))
            {
                return left;
            }

            left = machine.Operators.Infix(left, symbol, AsCondition(operand));
        }

        return left;
    }

    private Value ApplyFromTheLeft(ChainSyntax chain)
    {
        Value left = Evaluator.Evaluate(chain.Operands[0]);
        for (int i = 0; i < chain.Operators.Count; i++)
        {
            left = Infix(left, chain.Operators[i], Evaluator.Evaluate(chain.Operands[i + 1]));
        }

        return left;
    }

    private Value Infix(Value left, string symbol, Value right)
    {
        if (
            left is Matrix { Items: [{ Trace: null } a] }
            && right is Matrix { Items: [{ Trace: null } b] }
            && OnPlainNumbers(a.Number, symbol, b.Number) is { } result
        )
        {
            return result;
        }

        machine.Math.Spend(WorkCost.Operator);
        return machine.Operators.Infix(left, symbol, right);
    }

    /// <summary>A range between two characters is text.</summary>
    private Matrix BuildRange(List<Syntax> operands)
    {
        Matrix range = Range(EndsOfRange(operands));
        return operands is [TextSyntax, .., TextSyntax] ? range with { IsText = true } : range;
    }
}
