using System.Runtime.CompilerServices;
using DsgeFast.Language;
using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Modeling.Building.Equations;

/// <summary>
/// Turns the expressions of a model block into graph nodes. It writes out model-local variables,
/// operators and deflators, so that only variables, shocks, parameters and trend levels are left.
/// </summary>
internal sealed class ExpressionBuilder
{
    private readonly ExpressionGraph graph;
    private readonly SymbolTable symbols;
    private readonly AuxiliaryVariables auxiliaries;
    private readonly GraphArithmetic arithmetic;
    private readonly SymbolBuilder declared;
    private readonly Dictionary<string, Syntax> locals;

    // Local variables and the arguments of diff are built once for each shift. Otherwise the work
    // would double with each level at which they nest.
    private readonly Dictionary<Occurrence, Expr> built = [];

    public ExpressionBuilder(
        ExpressionGraph graph,
        SymbolTable symbols,
        AuxiliaryVariables auxiliaries,
        IReadOnlyDictionary<string, Syntax>? knownLocals = null
    )
    {
        this.graph = graph;
        this.symbols = symbols;
        this.auxiliaries = auxiliaries;
        locals = knownLocals?.ToDictionary() ?? [];
        arithmetic = new GraphArithmetic(graph);
        declared = new SymbolBuilder(graph, symbols, auxiliaries, this);
    }

    /// <summary>The definition of each model-local variable.</summary>
    public IReadOnlyDictionary<string, Syntax> Locals => locals;

    /// <summary>The entry <c># name = value;</c>.</summary>
    public void DefineLocal(NameSyntax name, Syntax value)
    {
        if (IsDefined(name))
        {
            string message =
                $"The model-local variable '{name.Name}' has a name that is already in use.";
            throw new InputException(message, name.Position);
        }

        // It is built before it has its name, so that it cannot refer to itself.
        BuildOnce(value, TimeShift.None);
        locals[name.Name] = value;
    }

    public Expr Build(Syntax syntax) => Build(syntax, TimeShift.None);

    public Expr Build(Syntax syntax, TimeShift shift)
    {
        CheckLimits(syntax);
        return syntax switch
        {
            NumberSyntax number => graph.Constant(number.Value),
            NameSyntax name => Name(name, shift),
            UnarySyntax { Operator: "+" } plus => Build(plus.Operand, shift),
            UnarySyntax { Operator: "-" } minus => graph.Negate(Build(minus.Operand, shift)),
            ChainSyntax chain => Chain(chain, shift),
            CallSyntax { Target: NameSyntax, HasBraces: false } call => Call(call, shift),
            CallSyntax call when IsExpectation(call) => Expectation(call, shift),
            _ => throw CannotStand(syntax),
        };
    }

    private Expr BuildOnce(Syntax syntax, TimeShift shift)
    {
        Occurrence occurrence = new(syntax, shift);
        if (!built.TryGetValue(occurrence, out Expr expression))
        {
            expression = Build(syntax, shift);
            built[occurrence] = expression;
        }

        return expression;
    }

    private void CheckLimits(Syntax syntax)
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            const string Message =
                "This expression nests too deeply. Is a deflator defined by itself?";
            throw new InputException(Message, syntax.Position);
        }

        if (graph.Count + built.Count > Limits.ExpressionNodes)
        {
            const string What = "The number of operations in the model";
            throw Limits.Exceeded(What, Limits.ExpressionNodes, syntax.Position);
        }
    }

    private static InputException CannotStand(Syntax syntax) =>
        new("This kind of expression cannot stand in an equation.", syntax.Position);

    private bool IsDefined(NameSyntax name) =>
        symbols.Find(name.Name) is not null || locals.ContainsKey(name.Name);

    private Expr Name(NameSyntax name, TimeShift shift)
    {
        if (locals.TryGetValue(name.Name, out Syntax? definition))
        {
            return BuildOnce(definition, shift);
        }

        if (!IsDefined(name) && NamedConstant(name) is { } constant)
        {
            return graph.Constant(constant);
        }

        return declared.Build(symbols.Require(name), shift);
    }

    private static double? NamedConstant(NameSyntax name) =>
        name.Name.ToLowerInvariant() switch
        {
            "inf" => double.PositiveInfinity,
            "nan" => double.NaN,
            _ => null,
        };

    private Expr Chain(ChainSyntax chain, TimeShift shift)
    {
        Expr result = Build(chain.Operands[0], shift);
        for (int i = 1; i < chain.Operands.Count; i++)
        {
            Syntax next = chain.Operands[i];
            Expr operand = Build(next, shift);
            result = Apply(chain.Operators[i - 1], [result, operand], next.Position);
        }

        return result;
    }

    /// <summary><c>name(...)</c> is a lead or lag, an operator or a function.</summary>
    private Expr Call(CallSyntax call, TimeShift shift)
    {
        NameSyntax name = (NameSyntax)call.Target;
        List<Syntax> arguments = call.Arguments;
        if (symbols.Functions.Declares(name.Name) && !IsDefined(name))
        {
            return symbols.Functions.Call(name, BuildAll(arguments, shift), graph);
        }

        string function = name.Name.ToLowerInvariant();
        bool isFunction = IsFunction(function, arguments.Count);
        bool looksLikeLead = arguments is [NumberSyntax or UnarySyntax { Operand: NumberSyntax }];

        // A variable may have a function's name: exp(+1) is then its lead, and exp(x) the function.
        if (IsDefined(name) && (looksLikeLead || !isFunction))
        {
            return Shifted(name, arguments, shift);
        }

        // This is more likely a variable that lacks its declaration than a function that we lack.
        if (looksLikeLead && !isFunction)
        {
            return Name(name, shift);
        }

        switch (function, arguments)
        {
            case ("steady_state", [Syntax inner]):
                return Build(inner, TimeShift.Steady);
            case ("diff", [Syntax inner]):
                return Difference(inner, shift);
            default:
                return Apply(function, BuildAll(arguments, shift), name.Position);
        }
    }

    private Expr[] BuildAll(List<Syntax> arguments, TimeShift shift) =>
        [.. arguments.Select(argument => Build(argument, shift))];

    private static bool IsFunction(string name, int arguments) =>
        name is "steady_state" or "diff"
        || ScalarFunctions.TryApply(name, new double[arguments], out _);

    private Expr Apply(string function, Expr[] operands, SourcePosition position)
    {
        if (!ScalarFunctions.TryApply(arithmetic, function, operands, out Expr result))
        {
            string message =
                $"There is no built-in function '{function}' of {operands.Length} argument(s). "
                + "Declare one of your own with external_function.";
            throw new InputException(message, position);
        }

        return result;
    }

    private Expr Shifted(NameSyntax name, List<Syntax> arguments, TimeShift shift)
    {
        if (arguments is not [Syntax lead])
        {
            throw new InputException($"'{name.Name}' takes one lead or lag.", name.Position);
        }

        return Name(name, AddLead(shift, lead));
    }

    private TimeShift AddLead(TimeShift shift, Syntax lead)
    {
        Node periods = graph[Build(lead)];
        if (periods.Operation != Operation.Constant || !double.IsInteger(periods.Value))
        {
            const string Message = "A lead or lag must be a whole number. Is a '*' missing?";
            throw new InputException(Message, lead.Position);
        }

        if (!shift.IsSteady && Math.Abs(shift.Periods + periods.Value) > Limits.Lag)
        {
            throw Limits.Exceeded("The lead or lag", Limits.Lag, lead.Position);
        }

        return shift.Plus((int)periods.Value);
    }

    /// <summary>diff(x) = x - x(-1).</summary>
    private Expr Difference(Syntax inner, TimeShift shift)
    {
        Expr current = BuildOnce(inner, shift);
        Expr previous = BuildOnce(inner, shift.Plus(-1));
        return graph.Subtract(current, previous);
    }

    /// <summary>Whether it reads <c>EXPECTATION(lag)(expression)</c>.</summary>
    private static bool IsExpectation(CallSyntax call) =>
        call is { Target: CallSyntax { Target: NameSyntax name, Arguments: [_] }, Arguments: [_] }
        && name.Name.Equals("expectation", StringComparison.OrdinalIgnoreCase);

    /// <summary>EXPECTATION(-k)(x) = z(-k), for an auxiliary variable z = x(+k).</summary>
    private Expr Expectation(CallSyntax call, TimeShift shift)
    {
        Syntax lag = ((CallSyntax)call.Target).Arguments[0];
        Syntax inner = call.Arguments[0];
        int k = -AddLead(TimeShift.None, lag).Periods;
        if (shift.IsSteady)
        {
            return Build(inner, TimeShift.Steady);
        }

        Expr expected = Build(inner, new TimeShift(k));
        if (graph.Leaves(expected).Any(TrendLevel.Is))
        {
            const string Message = "EXPECTATION of a trending expression is not supported.";
            throw new InputException(Message, inner.Position);
        }

        int z = auxiliaries.Expectation(expected, inner.Position);
        return graph.Variable(z, shift.Periods - k);
    }

    /// <summary>One piece of the file at one shift. Pieces that only look alike differ.</summary>
    private readonly record struct Occurrence(Syntax Syntax, TimeShift Shift)
    {
        public bool Equals(Occurrence other) =>
            ReferenceEquals(Syntax, other.Syntax) && Shift == other.Shift;

        public override int GetHashCode() =>
            HashCode.Combine(RuntimeHelpers.GetHashCode(Syntax), Shift);
    }
}
