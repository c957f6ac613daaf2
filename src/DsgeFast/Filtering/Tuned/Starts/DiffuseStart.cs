using DsgeFast.Modeling;
using DsgeFast.Numerics;
using DsgeFast.Numerics.Kernels;
using DsgeFast.Solving.Linear.Covariances;
using DsgeFast.Solving.Linear.Tuned;

namespace DsgeFast.Filtering.Tuned.Starts;

/// <summary>
/// The start of <c>lik_init=3</c>: a stationary part, and directions of infinite variance.
/// </summary>
/// <remarks>
/// With the directions as the rows of Z, the covariance is <c>P + k Z'Z</c> and k goes to infinity
/// (Koopman, 1997). The likelihood then depends by a constant on the scale of Z. As in Dynare, the
/// directions are orthonormal in the first period's states, in the model's units.
/// </remarks>
internal sealed class DiffuseStart(FilterProblem problem, Arena arena)
{
    /// <summary>A lag whose largest effect is below this, in the model's units, has none.</summary>
    private const double LeastEffect = 1e-10;

    private readonly UnitRootSplit split = new(StatesOf(problem), problem.QzCriterium, arena);
    private readonly double[] factor = new double[StatesOf(problem) * StatesOf(problem)];

    /// <summary>The variables of Dynare's filter.</summary>
    private readonly int[] filtered = [.. problem.Pattern.States, .. problem.Observed];

    /// <summary>Finds P and Z.</summary>
    /// <param name="layout">The layout of the rule.</param>
    /// <param name="rule">A row a variable; a column for each shock and then each state.</param>
    /// <param name="space">The state space.</param>
    /// <param name="noise"><c>B'B</c>.</param>
    /// <param name="balance">
    /// The balanced unit of each row of the rule. Empty for a rule that is in such units.
    /// </param>
    /// <param name="initial">The result.</param>
    public bool TrySplit(
        StateLayout layout,
        in MatrixView rule,
        in StateSpace space,
        in MatrixView noise,
        ReadOnlySpan<double> balance,
        out InitialState initial
    )
    {
        UnitRootSplit.Parts parts = split.Solve(space.A, noise);
        MatrixView directions = parts.Directions;
        bool isSplit = parts.Status == SolveStatus.Determinate;
        if (!isSplit || !TryNormalize(directions, InFirstPeriod(layout, rule, space, directions)))
        {
            initial = default;
            return false;
        }

        initial = new()
        {
            Covariance = parts.Covariance,
            DiffuseDirections = directions,
            DiffuseFloors = Floors(layout, space, directions, balance),
        };
        return true;
    }

    private bool TryNormalize(in MatrixView directions, in MatrixView first)
    {
        // L L' = Z1 Z1', where Z1 holds the directions in the first period
        int count = directions.Rows;
        arena.Product(first, arena.Transpose(first)).CopyTo(factor);
        if (!Cholesky.TryFactor(factor, count))
        {
            return false;
        }

        // Z = L^-1 Z, by forward substitution
        for (int k = 0; k < count; k++)
        {
            for (int j = 0; j < k; j++)
            {
                Vectors.Add(directions.Row(k), -factor[k * count + j], directions.Row(j));
            }

            MatrixView row = directions.RowRange(k, 1);
            Dense.Scale(row, 1 / factor[k * count + k], row);
        }

        return true;
    }

    /// <summary><c>Z1 = Z A</c>, in the model's units and on the states that Dynare has.</summary>
    private MatrixView InFirstPeriod(
        StateLayout layout,
        in MatrixView rule,
        in StateSpace space,
        in MatrixView directions
    )
    {
        MatrixView first = arena.Product(directions, space.A);
        for (int state = 0; state < space.States; state++)
        {
            double weight = MovesAnything(layout, rule, state) ? UnitOf(layout, state) : 0;
            for (int k = 0; k < first.Rows; k++)
            {
                first[k, state] *= weight;
            }
        }

        return first;
    }

    /// <summary>
    /// Dynare leaves out a state whose lag moves no state and no observable. The model's states
    /// count here, not the layout's: it lacks those that only unobserved variables look back at.
    /// </summary>
    private bool MovesAnything(StateLayout layout, in MatrixView rule, int state)
    {
        CondensedSystem system = layout.System;
        int column = system.Shocks.Length + layout.States[state];
        double largest = 0;
        foreach (int variable in filtered)
        {
            int row = system.RowOf[variable];
            largest = Math.Max(largest, Math.Abs(rule[row, column]) * system.Units[row]);
        }

        return largest >= LeastEffect * UnitOf(layout, state);
    }

    /// <summary>For each series, the least squared loading on Z that counts.</summary>
    private MatrixView Floors(
        StateLayout layout,
        in StateSpace space,
        in MatrixView directions,
        ReadOnlySpan<double> balance
    )
    {
        VarianceFloor.DirectionSize size = SizeOf(layout, directions, balance);
        MatrixView reach = arena.Product(space.C.Transposed, space.C);
        MatrixView floors = arena.Zeros(1, space.Observables);
        for (int i = 0; i < space.Observables; i++)
        {
            double unit = layout.ObservedUnits[i] * BalancedUnit(balance, layout.ObservedRows[i]);
            floors[0, i] = VarianceFloor.OfDiffuse(size, reach[i, i], unit);
        }

        return floors;
    }

    private static VarianceFloor.DirectionSize SizeOf(
        StateLayout layout,
        in MatrixView directions,
        ReadOnlySpan<double> balance
    )
    {
        double balancedSquares = 0;
        for (int state = 0; state < directions.Columns; state++)
        {
            double unit = BalancedUnit(balance, layout.StateRows[state]);
            for (int k = 0; k < directions.Rows; k++)
            {
                double entry = directions[k, state] / unit;
                balancedSquares += entry * entry;
            }
        }

        return new VarianceFloor.DirectionSize(Dense.Dot(directions, directions), balancedSquares);
    }

    private static int StatesOf(FilterProblem problem) => problem.Pattern.States.Length;

    private static double BalancedUnit(ReadOnlySpan<double> balance, int row) =>
        balance.IsEmpty ? 1 : balance[row];

    private static double UnitOf(StateLayout layout, int state) =>
        layout.System.Units[layout.StateRows[state]];
}
