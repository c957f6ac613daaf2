using DsgeFast.Language;
using DsgeFast.Language.Matlab;
using DsgeFast.Language.Matlab.Functions;
using DsgeFast.Modeling.Building.Values;
using DsgeFast.Modeling.Options;
using DsgeFast.Running.Results;

namespace DsgeFast.Running.Functions;

/// <summary>Dynare's functions for parts of the rule, and for further simulations of it.</summary>
internal sealed class RuleFunctions(RunState run, DynareLayout layout)
{
    /// <summary>Null for a call that is none of these.</summary>
    public Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("get_simul_replications", [_, var options]) => [Replications(options)],
            ("set_state_space", [var rule, _, ..]) => [WithOrderings(rule)],
            ("kalman_transition_matrix", [Struct rule, Matrix rows, Matrix columns, ..]) =>
                Loadings(rule, rows, columns),
            _ => null,
        };

    /// <summary>By variable, period and replication.</summary>
    private Value Replications(Value options)
    {
        if (run.LastSimulation is not { } sample)
        {
            throw new MatlabException("no stoch_simul has simulated anything");
        }

        Value? asked = options.AsStruct().Fields.GetValueOrDefault(OutputRows.Replications.Field);
        int count = (int)(asked?.AsScalar().Number ?? 1);
        if (count < 1)
        {
            throw new MatlabException("simul_replic must be at least 1");
        }

        int n = layout.Variables.Length;
        Lazy<double[][][]> paths = new(() => sample.Replications(layout.Variables, count));
        return Cube.Of(n, sample.Periods, count, (i, t, r) => paths.Value[r][i][t]);
    }

    /// <summary><c>A(:, columns) = ghx(rows, :)</c>, at least square, and <c>ghu(rows, :)</c>.</summary>
    private static Value[] Loadings(Struct rule, Matrix rows, Matrix columns)
    {
        Matrix onStates = RuleSimulation.FieldOf(rule, "ghx").AsMatrix();
        Matrix onShocks = RuleSimulation.FieldOf(rule, "ghu").AsMatrix();
        int[] from = Places(rows, Math.Min(onStates.Rows, onShocks.Rows));
        int[] to = Places(columns, Limits.ArrayElements);
        if (to.Length != onStates.Columns)
        {
            throw MatlabException.Raised("a column is needed for each state");
        }

        int width = Math.Max(from.Length, to.DefaultIfEmpty(-1).Max() + 1);
        return
        [
            Matrix.Of(from.Length, width, (i, j) => OnState(i, Array.LastIndexOf(to, j))),
            Matrix.Of(from.Length, onShocks.Columns, (i, k) => onShocks[from[i], k]),
        ];

        double OnState(int i, int state) => state < 0 ? 0 : onStates[from[i], state].Number;
    }

    /// <summary>MATLAB's indices, counted from 0.</summary>
    private static int[] Places(Matrix indices, long most)
    {
        double[] numbers = Array.ConvertAll(indices.Items, item => item.Number);
        if (!numbers.All(number => double.IsInteger(number) && number >= 1 && number <= most))
        {
            throw MatlabException.Raised("an index is out of range");
        }

        return Array.ConvertAll(numbers, number => (int)number - 1);
    }

    private Struct WithOrderings(Value rule)
    {
        Dictionary<string, Value> fields = rule is Struct given ? new(given.Fields) : [];
        foreach ((string name, Value value) in RuleResults.Orderings(layout))
        {
            fields[name] = value;
        }

        return new Struct(fields);
    }
}
