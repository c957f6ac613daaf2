using DsgeFast.Language.Matlab.Execution;

namespace DsgeFast.Language.Matlab.Functions;

/// <summary>The built-in functions, in families of one file each.</summary>
/// <remarks>
/// <para>
/// Each family begins with a table: a name and a pattern of arguments, then what it gives. To add a
/// function, add a line there. Null means that no line fits, and the search goes on.
/// </para>
/// <para>
/// Compute through <see cref="Arithmetic"/>, so that the result can be traced, and fail with a
/// <see cref="MatlabException"/>. A function of single numbers that equations may use too goes into
/// <see cref="ScalarFunctions"/>, and one that only prints or plots into <see cref="PassedOver"/>.
/// </para>
/// </remarks>
internal sealed class Builtins(Machine machine)
{
    private readonly WorkspaceFunctions workspace = new(machine);
    private readonly FileFunctions files = new(machine);
    private readonly SolverFunctions solvers = new(machine);

    private readonly NumericFunctions numeric = new(machine);
    private readonly TextFunctions texts = new(machine.Math);

    /// <summary>Functions that use or change the machine. No local function hides one.</summary>
    public Value[]? CallReserved(FunctionCall call) =>
        workspace.Call(call) ?? files.Call(call) ?? solvers.Call(call);

    /// <summary>Functions that need nothing but their arguments.</summary>
    public Value[]? CallPure(FunctionCall call)
    {
        if (numeric.Call(call) is { } outputs)
        {
            machine.Math.Spend(WorkCost.Returning(outputs.Sum(CountItems)));
            return outputs;
        }

        Value? result = StructFunctions.Call(call) ?? texts.Call(call);
        if (result is null)
        {
            return null;
        }

        machine.Math.Spend(WorkCost.Returning(CountItems(result)));
        return [result];
    }

    private static int CountItems(Value value) =>
        value switch
        {
            Matrix matrix => matrix.Items.Length,
            Cells cells => cells.Items.Length,
            _ => 0,
        };
}
