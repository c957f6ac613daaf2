using DsgeFast.Language.Matlab;
using DsgeFast.Language.Matlab.Functions;
using DsgeFast.Modeling.Building.Values;
using DsgeFast.Running.Estimates;

namespace DsgeFast.Running.Functions;

/// <summary>The functions of Dynare's that a file's MATLAB code may call.</summary>
internal sealed class DynareFunctions(CommandRunner runner)
{
    /// <summary>Null for any other name, or for arguments that no version of Dynare takes.</summary>
    public Value[]? Call(FunctionCall call, ValueFollower values)
    {
        Value[]? outputs = new SolvingFunctions(runner, values, call).Answer()
            ?? new RuleFunctions(runner.State, values.Structures.Layout).Call(call)
            ?? EstimationFunctions.Call(call, values)
            ?? RuleSimulation.Call(call, values, runner.State.Options.AtFirstOrder);
        if (outputs is not null && outputs.Length < call.Outputs)
        {
            throw new MatlabException($"{call.Name} gives {outputs.Length} value(s) here");
        }

        return outputs;
    }
}
