using System.Numerics;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling;
using DsgeFast.Modeling.Building.Values;

namespace DsgeFast.Running.Results;

/// <summary>A solution as Dynare's <c>oo_.dr</c> and <c>info</c>.</summary>
internal static class RuleResults
{
    /// <summary>Sets <c>oo_.dr</c>, with the steady state in levels.</summary>
    public static void Leave(FileCommand command, Solution solution) =>
        command.Leave(results =>
        {
            NoteLogarithms(command.Values, isInLogs: false);
            results.Set("dr", Of(solution, command.Layout));
        });

    /// <summary>
    /// Sets <c>oo_.dr</c>, <c>oo_.var_list</c> and <c>info</c>. Under <c>loglinear</c> this command
    /// alone leaves the steady state in logarithms.
    /// </summary>
    public static void LeaveAsStochSimul(FileCommand command, Solution solution)
    {
        Leave(command, solution);
        bool hasSteadyState = solution.Status != SolveStatus.NoSteadyState;
        bool isInLogs = hasSteadyState && solution.Definition.Options.LogLinear;
        NoteLogarithms(command.Values, isInLogs);
        command.Leave(results =>
        {
            results.Set("var_list", Cells.Column(command.Variables));
            if (!command.IsCall)
            {
                IReadOnlyList<string> listed = command.ListsVariables ? command.Variables : [];
                results.SetVariable("var_list_", Cells.Column(listed));
                results.SetVariable("info", Info(solution.Status));
            }

            if (isInLogs)
            {
                results.Set(
                    "dr.ys",
                    Matrix.Column(command.Layout.Variables.Select(i => solution.Levels[i]))
                );
            }
        });
    }

    /// <summary>Says whether <c>oo_.steady_state</c> is now read in logarithms.</summary>
    public static void NoteLogarithms(ValueFollower values, bool isInLogs)
    {
        values.Options.Show("logged_steady_state", Matrix.Of(isInLogs ? 1 : 0));
        if (isInLogs)
        {
            values.Results.Set(DynareStructures.InLogsField, Matrix.Of(true));
        }
        else
        {
            values.Results.Remove(DynareStructures.InLogsField);
        }
    }

    /// <summary>As much of <c>oo_.dr</c> as the solution has.</summary>
    public static Struct Of(Solution solution, DynareLayout layout)
    {
        Dictionary<string, Value> fields = Orderings(layout);
        if (solution.Status != SolveStatus.NoSteadyState)
        {
            fields["ys"] = Matrix.Column(layout.Variables.Select(i => LevelOf(solution, i)));
        }

        if (solution.Eigenvalues.Count > 0 || solution.Status == SolveStatus.Determinate)
        {
            fields["eigval"] = Eigenvalues(solution);
        }

        if (solution.Status == SolveStatus.Determinate)
        {
            AddRule(fields, solution, layout);
        }

        return new Struct(fields);
    }

    /// <summary>What Dynare's <c>set_state_space</c> gives.</summary>
    public static Dictionary<string, Value> Orderings(DynareLayout layout)
    {
        double[] order = Array.ConvertAll(layout.DecisionOrder, i => layout.PlaceOf(i) + 1.0);
        double[] inverse = new double[order.Length];
        foreach ((int row, double place) in order.Index())
        {
            inverse[(int)place - 1] = row + 1;
        }

        int[] states = layout.States;
        return new Dictionary<string, Value>
        {
            ["order_var"] = Matrix.Column(order),
            ["inv_order_var"] = Matrix.Column(inverse),
            ["state_var"] = Matrix.Of(1, states.Length, (_, j) => layout.PlaceOf(states[j]) + 1),
        };
    }

    /// <summary>Dynare's code for a verdict; 0 where all is well.</summary>
    public static Matrix Info(SolveStatus status) =>
        Matrix.Of(
            status switch
            {
                SolveStatus.Determinate => 0,
                SolveStatus.NoStableSolution => 3,
                SolveStatus.Indeterminate => 4,
                SolveStatus.Singular => 5,
                SolveStatus.NoSteadyState => 20,
                _ => 2,
            }
        );

    public static Value Eigenvalues(Solution solution)
    {
        Complex[] roots = [.. solution.Eigenvalues];
        return ComplexMatrix.Of(new ArraySize(roots.Length, 1), roots);
    }

    /// <summary>Under <c>loglinear</c> a solution reports logarithms.</summary>
    public static double LevelOf(Solution solution, int variable)
    {
        ModelDefinition model = solution.Definition;
        bool isInLogs = model.Options.LogLinear && !model.Variables[variable].StaysInLevels;
        return isInLogs ? Math.Exp(solution.Levels[variable]) : solution.Levels[variable];
    }

    /// <summary><c>y(t) - ys = ghx (s(t-1) - ys) + ghu e(t)</c>, in the rule's own order.</summary>
    private static void AddRule(
        Dictionary<string, Value> fields,
        Solution solution,
        DynareLayout layout
    )
    {
        int[] rows = layout.DecisionOrder;
        int[] ownStates = solution.Rule.Pattern.States;
        int[] columns = Array.ConvertAll(layout.States, state => Array.IndexOf(ownStates, state));
        fields["ghx"] = OnStates(rows);
        fields["ghu"] = Matrix.Of(rows.Length, layout.RandomShocks, (i, k) =>
            solution.Rule.OnShocks(rows[i])[k]
        );

        // The rows of the states, and those of the variables that have a lead.
        fields["Gy"] = OnStates(layout.States);
        fields["gx"] = OnStates([.. layout.Mixed, .. layout.Forward]);

        Matrix OnStates(int[] variables) =>
            Matrix.Of(variables.Length, columns.Length, (i, j) =>
                Coefficient(variables[i], columns[j])
            );

        // A lag that stands only in a comparison has no derivative, and is no state of ours.
        double Coefficient(int variable, int state) =>
            state < 0 ? 0 : solution.Rule.OnStates(variable)[state];
    }
}
