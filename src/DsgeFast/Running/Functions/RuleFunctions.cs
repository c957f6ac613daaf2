using DsgeFast.Language.Matlab;
using DsgeFast.Language.Matlab.Functions;
using DsgeFast.Modeling.Building.Values;
using DsgeFast.Modeling.Options;
using DsgeFast.Running.Results;

namespace DsgeFast.Running.Functions;

/// <summary>Dynare's functions for the rule's orderings, and for further simulations of it.</summary>
internal sealed class RuleFunctions(RunState run, DynareLayout layout)
{
    /// <summary>Null for a call that is none of these.</summary>
    public Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("get_simul_replications", [_, var options]) => [Replications(options)],
            ("set_state_space", [var rule, _, ..]) => [WithOrderings(rule)],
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
        int n = layout.Variables.Length;
        Lazy<double[][][]> paths = new(() => sample.Replications(layout.Variables, count));
        return Cube.Of(n, sample.Periods, count, (i, t, r) => paths.Value[r][i][t]);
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
