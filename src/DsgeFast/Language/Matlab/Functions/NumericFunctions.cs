using DsgeFast.Language.Matlab.Execution;

namespace DsgeFast.Language.Matlab.Functions;

/// <summary>The functions of numbers, in families of one file each.</summary>
internal sealed class NumericFunctions(Machine machine)
{
    private readonly SizeFunctions sizes = new(machine.Math);
    private readonly ArrayFunctions arrays = new(machine.Math, machine.Operators);
    private readonly Reductions reductions = new(machine.Math, machine.Operators);
    private readonly ElementwiseFunctions elementwise = new(machine.Math, machine.Operators);

    public Value[]? Call(FunctionCall call)
    {
        if (SizeFunctions.CallForSeveralOutputs(call) is { } outputs)
        {
            return outputs;
        }

        Value? result = sizes.Call(call)
            ?? arrays.Call(call)
            ?? reductions.Call(call)
            ?? elementwise.Call(call);
        return result is null ? null : [result];
    }
}
