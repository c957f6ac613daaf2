using System.Runtime.CompilerServices;
using DsgeFast.Language.Matlab.Arrays;
using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Language.Matlab;

/// <summary>
/// Arithmetic on single numbers, counted against the limit on work. With a graph it also traces:
/// code that is run once at the calibration leaves formulas for any parameters, valid while
/// <see cref="Conditions"/> hold.
/// </summary>
internal sealed class Arithmetic(ExpressionGraph? graph = null) : IArithmetic<Scalar>
{
    /// <summary>Beyond any array, yet within the range of an int.</summary>
    private const double LargestInteger = 1e9;

    private long nextCheck = WorkCost.BetweenMemoryChecks;
    private long? memoryAtFirstCheck;
    private bool isSuspended;
    private DomainConditions? domains;

    /// <summary>The most work that the code may do.</summary>
    public long Limit { get; init; } = WorkCost.Limit;

    /// <summary>The work that it has done.</summary>
    public long Work { get; private set; }

    /// <summary>Whether the code is part of an equation, and so of use only where it is real.</summary>
    public bool IsInEquation { get; init; }

    /// <summary>Each is 1 where the code takes the path that it took when traced.</summary>
    public List<Expr> Conditions { get; } = [];

    private ExpressionGraph Graph =>
        graph switch
        {
            not null => graph,
            null => throw new InvalidOperationException("Plain arithmetic has no formulas."),
        };

    public Scalar Constant(double value) => value;

    public Scalar Apply(Operation operation, Scalar a) => Apply(operation, a, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Scalar Apply(Operation operation, Scalar a, Scalar b)
    {
        double number = PlainArrays.Apply(operation, a.Number, b.Number);
        if (isSuspended || (a.Trace is null && b.Trace is null))
        {
            Spend(WorkCost.PlainOperation);
            return number;
        }

        return Traced(number, operation, a, b);
    }

    public Scalar NonZero(Scalar value) => Apply(Operation.NotEqual, value, 0);

    public Expr Formula(Scalar value) => value.Trace ?? Graph.Constant(value.Number);

    /// <summary>
    /// The plain number, for a use that no formula can follow, such as a branch or an index. The
    /// formulas then hold only where the value stays this number.
    /// </summary>
    public double Fix(Scalar value)
    {
        if (!isSuspended && value.Trace is { } trace && !Graph.IsConstant(trace))
        {
            Conditions.Add(Graph.Binary(Operation.Equal, trace, Graph.Constant(value.Number)));
        }

        return value.Number;
    }

    /// <summary>Fixes a whole number, such as an index or a size.</summary>
    public int Integer(Scalar value)
    {
        double number = Fix(value);
        if (!double.IsInteger(number) || Math.Abs(number) > LargestInteger)
        {
            throw new MatlabException("a whole number is needed");
        }

        return (int)number;
    }

    /// <summary>Fixes only whether a number is zero, so that it may otherwise vary.</summary>
    public bool IsTrue(Scalar value) => Fix(NonZero(value)) != 0;

    /// <summary>As <c>if</c> has it: there are items, and none is zero.</summary>
    public bool IsTrue(Value value)
    {
        Scalar[] items = value.AsMatrix().Items;
        RequireTruthValues(items);
        return items.Length > 0 && Array.TrueForAll(items, IsTrue);
    }

    /// <summary>A NaN is neither true nor false.</summary>
    public static void RequireTruthValues(Scalar[] items)
    {
        if (PlainArrays.HasNaN(items))
        {
            throw MatlabException.Raised("a NaN cannot be taken as true or false");
        }
    }

    /// <summary>The formulas hold only where this is not zero.</summary>
    public void Require(Scalar condition)
    {
        if (condition.Trace is { } trace)
        {
            Conditions.Add(trace);
        }
    }

    /// <summary>The formulas hold only where each step towards this number is real.</summary>
    public void KeepReal(Scalar value)
    {
        if (
            !isSuspended
            && !IsInEquation
            && value.Trace is { } trace
            && !double.IsNaN(value.Number)
        )
        {
            domains ??= new DomainConditions(Graph);
            Conditions.AddRange(domains.Of(trace));
        }
    }

    /// <summary>Runs a search whose many steps should leave no formulas or conditions.</summary>
    public T Untraced<T>(Func<T> search)
    {
        bool wasSuspended = isSuspended;
        isSuspended = true;
        try
        {
            return search();
        }
        finally
        {
            isSuspended = wasSuspended;
        }
    }

    /// <summary>Counts work against the limit, in the units of <see cref="WorkCost"/>.</summary>
    public void Spend(long cost)
    {
        Work += cost;
        if (Work > nextCheck || Work > Limit)
        {
            CheckLimits();
        }
    }

    /// <summary>
    /// To be called before recursing into an item of a cell array or structure. A loop can
    /// nest them at will, so the walk must be bounded in both depth and work.
    /// </summary>
    public void Descend(Value item)
    {
        int items = item switch
        {
            Cells cells => cells.Items.Length,
            StructArray structures => structures.Items.Length,
            Struct structure => structure.Fields.Count,
            _ => 0,
        };
        if (items == 0)
        {
            return;
        }

        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw Limits.Exceeded("The nesting", Limits.Nesting, new SourcePosition(File: null));
        }

        Spend(WorkCost.Descending(items));
    }

    private Scalar Traced(double number, Operation operation, Scalar a, Scalar b)
    {
        int nodes = Graph.Count;
        Expr trace = Graph.Apply(operation, Formula(a), Formula(b));
        Spend(Graph.Count > nodes ? WorkCost.NewFormula : WorkCost.KnownFormula);
        return new Scalar(number, trace);
    }

    private void CheckLimits()
    {
        if (Work > Limit)
        {
            string message = $"The MATLAB code exceeds the limit of {Limit:N0} steps.";
            throw new InputException(message);
        }

        // A program that has little memory to give sets the limit lower.
        nextCheck = Work + WorkCost.BetweenMemoryChecks;
        memoryAtFirstCheck ??= GC.GetTotalMemory(forceFullCollection: false);
        long available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        long allowed = Math.Min(Limits.MatlabBytes, available / 2);
        long most = memoryAtFirstCheck.Value + allowed;
        if (GC.GetTotalMemory(false) > most && GC.GetTotalMemory(forceFullCollection: true) > most)
        {
            string message = $"The MATLAB code's values exceed the limit of {allowed:N0} bytes.";
            throw new InputException(message);
        }
    }
}
