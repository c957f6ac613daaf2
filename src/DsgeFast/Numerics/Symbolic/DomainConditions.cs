namespace DsgeFast.Numerics.Symbolic;

/// <summary>The conditions under which formulas stay real.</summary>
internal sealed class DomainConditions(ExpressionGraph graph)
{
    private readonly HashSet<Expr> seen = [];

    /// <summary>
    /// One for each root, logarithm, power and the like in the formula that no earlier one held.
    /// Each becomes the constant 1 once its operands are known to do no harm.
    /// </summary>
    public List<Expr> Of(Expr formula)
    {
        List<Expr> conditions = [];
        Stack<Expr> open = new([formula]);
        while (open.TryPop(out Expr expression))
        {
            if (!seen.Add(expression))
            {
                continue;
            }

            Node node = graph[expression];
            Expr isOutside = IsOutside(node);
            if (isOutside != ExpressionGraph.Zero)
            {
                conditions.Add(graph.Subtract(ExpressionGraph.One, isOutside));
            }

            Expr[] operands = [node.Left, node.Right];
            Array.ForEach(operands[..node.Arity], open.Push);
        }

        return conditions;
    }

    private Expr IsOutside(Node node) =>
        node.Operation switch
        {
            Operation.Sqrt or Operation.Log => IsNegative(node.Left),
            Operation.Power => graph.Multiply(IsNegative(node.Left), IsFraction(node.Right)),
            Operation.Acosh => graph.Binary(Operation.Less, node.Left, ExpressionGraph.One),
            Operation.Asin or Operation.Acos or Operation.Atanh => graph.Binary(
                Operation.Less,
                ExpressionGraph.One,
                graph.Unary(Operation.Abs, node.Left)
            ),
            _ => ExpressionGraph.Zero,
        };

    private Expr IsNegative(Expr x) =>
        graph[x].Operation is Operation.Exp or Operation.Abs or Operation.Sqrt
            ? ExpressionGraph.Zero
            : graph.Binary(Operation.Less, x, ExpressionGraph.Zero);

    private Expr IsFraction(Expr x) =>
        graph.Binary(Operation.NotEqual, x, graph.Unary(Operation.Round, x));
}
