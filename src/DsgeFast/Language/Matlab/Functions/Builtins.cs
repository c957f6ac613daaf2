using DsgeFast.Language.Matlab.Execution;
using DsgeFast.Language.Matlab.Functions.Numeric;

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
    private readonly CodeFunctions code = new(machine);
    private readonly SolverFunctions solvers = new(machine);

    private readonly PrintFunctions printing = new(machine);
    private readonly ErrorFunctions errors = new(machine);
    private readonly MappingFunctions mapping = new(machine);

    private readonly NumericFunctions numeric = new(machine);
    private readonly ContainerFunctions containers = new(machine.Math, machine.Operators);
    private readonly TextFunctions texts = new(machine.Math);
    private readonly TextComparisons comparisons = new(machine.Math);
    private readonly PatternFunctions patterns = new(machine.Math);
    private readonly NumberStrings numberStrings = new(machine.Math);

    public FileFunctions Files { get; } = new(machine);

    /// <summary>Functions that use or change the machine. None of the user's hides one.</summary>
    public Value[]? CallReserved(FunctionCall call) =>
        workspace.Call(call) ?? code.Call(call) ?? CallOnFiles(call) ?? solvers.Call(call);

    public Value[]? CallOrdinary(FunctionCall call)
    {
        FunctionCall plain = IntegerArray.Unwrap(call);
        return CallPure(plain) ?? printing.Call(plain) ?? errors.Call(plain) ?? mapping.Call(plain);
    }

    /// <summary>Whether one of the functions that set no variable takes a number or two.</summary>
    public bool IsPure(string name, SourcePosition position)
    {
        // A trial call of these would change the random numbers that follow.
        if (RandomFunctions.Names.Contains(name))
        {
            return true;
        }

        Matrix one = Matrix.Of(1);
        FunctionCall call = new(name, [one], Outputs: 1, position);
        try
        {
            return (CallPure(call) ?? CallPure(call with { Arguments = [one, one] })) is not null;
        }
        catch (MatlabException)
        {
            return true;
        }
    }

    private static int CountItems(Value value) =>
        value switch
        {
            Matrix matrix => matrix.Items.Length,
            Cube cube => cube.Items.Length,
            Cells cells => cells.Items.Length,
            _ => 0,
        };

    private static bool IsNumbers(Value value) => value is Matrix { IsText: false } or Cube;

    private Value[]? CallOnFiles(FunctionCall call)
    {
        Value[]? results = Files.Call(call);
        if (results is not null && call.Name is not ("fprintf" or "fputs" or "fwrite"))
        {
            machine.UserCode.ForgetPaths();
        }

        return results;
    }

    /// <summary>Functions that need nothing but their arguments.</summary>
    private Value[]? CallPure(FunctionCall call)
    {
        Value[]? results = NameSets.Call(call) ?? numeric.Call(call) ?? CallOnOtherValues(call);
        foreach (Value result in results ?? [])
        {
            machine.Math.Spend(WorkCost.Returning(CountItems(result)));
        }

        return results;
    }

    /// <summary>They take strings apart and put them together again, which costs more.</summary>
    private Value[]? CallOnOtherValues(FunctionCall call)
    {
        Value? only = StructFunctions.Call(call)
            ?? comparisons.Call(call)
            ?? numberStrings.Call(call);
        Value[]? results = only is null
            ? containers.Call(call)
                ?? texts.Call(call)
                ?? patterns.Call(call)
                ?? Platform.Call(call)
            : [only];
        if (results is not null)
        {
            int numbers = call.Arguments.Where(IsNumbers).Sum(CountItems);
            int others = call.Arguments.Sum(CountItems) - numbers;
            machine.Math.Spend(WorkCost.Text(others) + WorkCost.Copying(numbers));
        }

        return results;
    }
}
