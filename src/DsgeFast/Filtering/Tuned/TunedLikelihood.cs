using DsgeFast.Filtering.Tuned.Filters;
using DsgeFast.Filtering.Tuned.Starts;
using DsgeFast.Modeling;
using DsgeFast.Numerics;
using DsgeFast.Numerics.Kernels;
using DsgeFast.Numerics.Native;
using DsgeFast.Solving.Linear;
using DsgeFast.Solving.Linear.Tuned;

namespace DsgeFast.Filtering.Tuned;

/// <summary>
/// The default engine: decision rule, state space, start, filter. Each method checks its own
/// answer, and hands a draw that it cannot vouch for to the next.
/// </summary>
internal sealed class TunedLikelihood : ILikelihoodEngine
{
    private readonly TunedPlan plan;
    private readonly Arena arena = new();
    private readonly MatrixTape tape;
    private readonly RuleSolver? doubling;
    private readonly StateSpaceBuilder builder;
    private readonly StateSpaceAdjoint spaceAdjoint;
    private readonly StationaryStart stationary;
    private readonly DiffuseStart? diffuse;
    private readonly FilterCascade filters;

    // Made when first needed.
    private QzSolver? qz;
    private RuleAdjoint? doubledAdjoint;
    private RuleAdjoint? plainAdjoint;

    // What the last evaluation found, for its gradient and its residual.
    private StateLayout layout;
    private MatrixView rule;
    private StateSpace space;
    private InitialState initial;

    public TunedLikelihood(TunedPlan plan, bool usesDoubling = true)
    {
        this.plan = plan;
        FilterProblem problem = plan.Problem;
        layout = plan.PlainLayout;
        tape = new(arena);
        builder = new(arena, layout.System.Shocks.Length, problem.Observed.Length);
        spaceAdjoint = new(arena);
        stationary = new(arena);
        filters = new(tape, arena, plan.Sample);
        if (usesDoubling && plan.Rule is not null)
        {
            doubling = new(plan.Rule, problem.QzCriterium);
        }

        if (problem.Start == FilterStart.Diffuse)
        {
            Lapack.Require("The diffuse filter");
            diffuse = new(problem, arena);
        }
    }

    public StageClock? Clock
    {
        get;
        set
        {
            field = value;
            if (doubling is not null)
            {
                doubling.Clock = value;
            }
        }
    }

    /// <summary>The first filter to try. Later ones serve to check the earlier against.</summary>
    public FilterMethod FirstFilter { get; init; } = FilterMethod.ClosedForm;

    public EvaluationPath Path { get; private set; }

    /// <inheritdoc cref="SequentialFilter.Contradicted"/>
    public int? Contradicted => filters.Contradicted;

    private bool IsWide => plan.Problem.Start == FilterStart.Wide;

    /// <summary>The balanced units of a rule that QZ found. Doubling's is in such units.</summary>
    private ReadOnlySpan<double> Balance => Path.Doubled ? [] : qz?.Units;

    public SolveStatus Evaluate(LinearSystem system, out double logLikelihood)
    {
        arena.Reset();
        logLikelihood = double.NaN;
        bool doubled = TrySolveByDoubling(system);
        Path = new(doubled, FilterMethod.None);
        SolveStatus status = doubled ? SolveStatus.Determinate : SolveByQz(system);
        if (status != SolveStatus.Determinate)
        {
            return status;
        }

        if (!builder.TryBuild(layout, rule, system, out space) || !TryFindStart(system))
        {
            return SolveStatus.NumericalFailure;
        }

        FilterMethod filter = filters.Run(FirstFilter, layout, space, initial);
        if (filter == FilterMethod.None)
        {
            return SolveStatus.NumericalFailure;
        }

        Clock?.Lap(Stage.Filter);
        Path = new(doubled, filter);

        // log L = -(total + N log 2 pi) / 2, for the N values that count
        logLikelihood = -0.5 * (tape.Total + plan.Sample.CountedValues * Math.Log(2 * Math.PI));
        return SolveStatus.Determinate;
    }

    /// <summary>
    /// Also fills the log likelihood's derivative by every number of the system. Not for a diffuse
    /// start.
    /// </summary>
    public SolveStatus Evaluate(LinearSystem system, LinearSystem adjoint, out double logLikelihood)
    {
        tape.IsRecording = true;
        SolveStatus status = Evaluate(system, out logLikelihood);
        tape.IsRecording = false;
        if (status != SolveStatus.Determinate)
        {
            return status;
        }

        return TryReverse(system, adjoint) ? SolveStatus.Determinate : SolveStatus.NumericalFailure;
    }

    public double Residual(LinearSystem system) =>
        layout.System.Residual(rule, system.Coefficients);

    public void Dispose()
    {
        arena.Dispose();
        doubling?.Dispose();
    }

    private bool TrySolveByDoubling(LinearSystem system)
    {
        if (doubling is null || plan.Layout is null || !doubling.TrySolve(system.Coefficients))
        {
            return false;
        }

        layout = plan.Layout;
        rule = doubling.Rule;
        return true;
    }

    private SolveStatus SolveByQz(LinearSystem system)
    {
        if (!Lapack.IsAvailable)
        {
            return SolveStatus.NumericalFailure;
        }

        qz ??= new(system.Pattern, plan.Problem.QzCriterium);
        SolveStatus status = qz.Solve(system.Coefficients);
        layout = plan.PlainLayout;
        rule = layout.System.FromModelRule(qz.Rule, arena);
        Clock?.Lap(Stage.Qz);
        return status;
    }

    private bool TryFindStart(LinearSystem system)
    {
        if (IsWide)
        {
            initial = new() { WideLoadings = WideStart.Loadings(layout, system, arena) };
            Clock?.Lap(Stage.StateSpace);
            Clock?.Lap(Stage.Lyapunov);
            return true;
        }

        // B'B, the covariance that one period's shocks add to the states
        MatrixView noise = arena.Product(space.B.Transposed, space.B);
        Clock?.Lap(Stage.StateSpace);
        bool found = diffuse is null
            ? stationary.TrySolve(layout, space, noise, out initial)
            : diffuse.TrySplit(layout, rule, space, noise, Balance, out initial);
        Clock?.Lap(Stage.Lyapunov);
        return found;
    }

    /// <summary>The chain rule, backwards: filter, start, state space, decision rule.</summary>
    private bool TryReverse(LinearSystem system, LinearSystem adjoint)
    {
        // The log likelihood is -1/2 of the tape's total, and a constant.
        tape.Reverse(scale: -0.5);
        Array.Clear(adjoint.Coefficients);
        if (IsWide)
        {
            WideStart.Reverse(layout, arena.Shadow(initial.WideLoadings), adjoint);
        }
        else if (!stationary.TryReverse(layout, space, initial.Covariance))
        {
            return false;
        }

        MatrixView ofRule = spaceAdjoint.Reverse(layout, space, adjoint);
        RuleAdjoint throughRule = AdjointOfRule();
        return throughRule.TryPropagate(rule, ofRule, system.Coefficients, adjoint.Coefficients);
    }

    private RuleAdjoint AdjointOfRule()
    {
        if (Path.Doubled)
        {
            doubledAdjoint ??= new(layout.System, arena);
            return doubledAdjoint;
        }

        plainAdjoint ??= new(layout.System, arena);
        return plainAdjoint;
    }
}
