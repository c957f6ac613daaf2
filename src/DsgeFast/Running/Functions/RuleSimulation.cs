using DsgeFast.Language.Matlab;
using DsgeFast.Language.Matlab.Functions;
using DsgeFast.Modeling;
using DsgeFast.Modeling.Building.Values;
using DsgeFast.Numerics;

namespace DsgeFast.Running.Functions;

/// <summary>
/// <c>simult_</c>: the path under given shocks. It follows the rule that it is given, which the code
/// may have changed, or kept from other parameters.
/// </summary>
internal sealed class RuleSimulation
{
    private readonly DynareLayout layout;
    private readonly double[] steadyState;
    private readonly int[] order;
    private readonly double[][] onStates;
    private readonly double[][] onShocks;

    private RuleSimulation(Struct rule, Struct options, ValueFollower values)
    {
        layout = values.Structures.Layout;
        int n = layout.Variables.Length;
        steadyState = Vector(FieldOf(rule, "ys"), n);
        order = Array.ConvertAll(layout.DecisionOrder, layout.PlaceOf);
        onStates = Rows(FieldOf(rule, "ghx"), n, layout.States.Length);
        onShocks = Rows(FieldOf(rule, "ghu"), n, layout.RandomShocks);
        if (IsOn(options, "loglinear") && !IsOn(options, "logged_steady_state"))
        {
            TakeLogs(values.File.Equations.Variables);
        }
    }

    /// <summary>Null for another call. Before version 4.6 the first two arguments are absent.</summary>
    public static Value[]? Call(FunctionCall call, ValueFollower values, bool atFirstOrder)
    {
        if (
            call
            is not { Name: "simult_", Arguments: [.., var start, var rule, var shocks, var order] }
        )
        {
            return null;
        }

        if (order.AsScalar().Number != 1 && !atFirstOrder)
        {
            throw new MatlabException("simult_ is only supported at first order");
        }

        Value options = call.Arguments is [_, var given, _, _, _, _]
            ? given
            : values.Options.Read();
        RuleSimulation simulation = new(rule.AsStruct(), options.AsStruct(), values);
        return [simulation.Follow(start, shocks)];
    }

    /// <summary>
    /// <c>y(t) - ys = ghx (s(t-1) - ys) + ghu e(t)</c>, a column a period. The start comes first,
    /// unless the model has no lag.
    /// </summary>
    private Matrix Follow(Value start, Value shocks)
    {
        int n = steadyState.Length;
        double[][] shockRows = Rows(shocks, shocks.Size().Rows, layout.RandomShocks);
        List<double[]> gaps =
        [
            [.. Vector(start, n).Zip(steadyState, (y, ys) => y - ys)],
        ];
        int[] states = Array.ConvertAll(layout.States, layout.PlaceOf);
        foreach (double[] e in shockRows)
        {
            double[] previous = gaps[^1];
            double[] s = Array.ConvertAll(states, place => previous[place]);
            double[] gap = new double[n];
            for (int row = 0; row < n; row++)
            {
                gap[order[row]] = Vectors.Dot(onStates[row], s) + Vectors.Dot(onShocks[row], e);
            }

            gaps.Add(gap);
        }

        int first = 1 - layout.MaximumLag;
        return Matrix.Of(n, gaps.Count - first, (i, t) => steadyState[i] + gaps[first + t][i]);
    }

    private void TakeLogs(Symbol[] variables)
    {
        foreach ((int place, int variable) in layout.Variables.Index())
        {
            if (!variables[variable].StaysInLevels)
            {
                steadyState[place] = Math.Log(steadyState[place]);
            }
        }
    }

    private static bool IsOn(Struct options, string name) =>
        FieldOf(options, name).AsScalar().Number != 0;

    public static Value FieldOf(Struct structure, string name)
    {
        if (!structure.Fields.TryGetValue(name, out Value? value))
        {
            throw new MatlabException($"the field '{name}' is needed, and is not there");
        }

        return value;
    }

    private static double[] Vector(Value value, int length)
    {
        Scalar[] items = value.AsMatrix().Items;
        if (items.Length != length)
        {
            throw new MatlabException($"simult_ needs a value for each of {length} variables");
        }

        return Array.ConvertAll(items, item => item.Number);
    }

    private static double[][] Rows(Value value, int rows, int columns)
    {
        Matrix matrix = value.AsMatrix();
        if (matrix.Rows != rows || matrix.Columns != columns)
        {
            throw new MatlabException($"simult_ needs a {rows} by {columns} matrix");
        }

        return [.. Enumerable.Range(0, rows).Select(Row)];

        double[] Row(int i) => [.. Enumerable.Range(0, columns).Select(j => matrix[i, j].Number)];
    }
}
