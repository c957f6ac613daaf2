using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Modeling.Building.Equations;

/// <summary>What a declared name stands for in an equation, at a lead or lag.</summary>
internal sealed class SymbolBuilder(
    ExpressionGraph graph,
    SymbolTable symbols,
    AuxiliaryVariables auxiliaries,
    ExpressionBuilder expressions
)
{
    public Expr Build(DeclaredSymbol symbol, TimeShift shift) =>
        symbol.Kind switch
        {
            SymbolKind.Parameter => graph.Parameter(symbol.Index),
            SymbolKind.Shock => Shock(symbol, shift),
            SymbolKind.Trend => Trend(symbol, shift.Periods),
            _ => Variable(symbol, shift),
        };

    private Expr Shock(DeclaredSymbol shock, TimeShift shift) =>
        shift.IsSteady
            ? graph.Leaf(Operation.SteadyShock, shock.Index)
            : graph.Shock(shock.Index, shift.Periods);

    private Expr Variable(DeclaredSymbol variable, TimeShift written)
    {
        if (written.IsSteady)
        {
            return graph.Leaf(Operation.SteadyVariable, variable.Index);
        }

        // A predetermined variable is written with the date of its use, a period after its choice.
        bool isPredetermined = symbols.Predetermined.Contains(variable.Index);
        TimeShift shift = isPredetermined ? written.Plus(-1) : written;

        // With x the detrended variable and A its deflator, the name means x A, or x + A in logs.
        Expr detrended = Detrended(variable, shift.Periods);
        if (variable.Deflator is { } deflator)
        {
            return graph.Multiply(detrended, expressions.Build(deflator, shift));
        }

        if (variable.LogDeflator is { } logDeflator)
        {
            return graph.Add(detrended, expressions.Build(logDeflator, shift));
        }

        return detrended;
    }

    /// <summary>Under <c>var(log) x</c>, x = exp(LOG_x).</summary>
    private Expr Detrended(DeclaredSymbol variable, int periods)
    {
        if (!variable.IsTakenInLogs)
        {
            return graph.Variable(variable.Index, periods);
        }

        Expr logarithm = graph.Variable(auxiliaries.Logarithm(variable), periods);
        return graph.Unary(Operation.Exp, logarithm);
    }

    /// <summary>
    /// With g the growth factor, A(+k) = A g(+1) ... g(+k) and A(-k) = A / g(-k+1) / ... / g.
    /// A trend in logs has sums and differences instead.
    /// </summary>
    private Expr Trend(DeclaredSymbol trend, int periods)
    {
        if (trend.GrowthFactor is not { } growth)
        {
            string message = $"The trend variable '{trend.Name}' has no growth factor.";
            throw new InputException(message, trend.Position);
        }

        Operation forwards = trend.IsLogTrend ? Operation.Add : Operation.Multiply;
        Operation backwards = trend.IsLogTrend ? Operation.Subtract : Operation.Divide;
        Operation step = periods > 0 ? forwards : backwards;

        Expr level = TrendLevel.Of(trend, graph);
        for (int t = Math.Min(periods, 0) + 1; t <= Math.Max(periods, 0); t++)
        {
            Expr g = expressions.Build(growth, new TimeShift(t));
            level = graph.Binary(step, level, g);
        }

        return level;
    }
}
