using DsgeFast.Language.Matlab.Execution;
using DsgeFast.Language.Matlab.Functions.Numeric;

namespace DsgeFast.Language.Matlab.Functions;

/// <summary>The functions of numbers, in families of one file each.</summary>
/// <remarks>
/// A formula written in <see cref="Term"/> is traced, with its branches. Where there is no formula,
/// <see cref="Term.Fix"/> ties the result to the present numbers.
/// </remarks>
internal sealed class NumericFunctions
{
    private readonly Func<FunctionCall, Value[]?>[] families;

    public NumericFunctions(Machine machine)
    {
        Arithmetic math = machine.Math;
        RandomFunctions random = new(machine);
        families =
        [
            new SizeFunctions(math).Call,
            new ComplexFunctions(math, Call).Call,
            new ArrayFunctions(math, machine.Operators).Call,
            new Reductions(math).Call,
            new DistributionFunctions(math, random).Call,
            new ElementwiseFunctions(math, machine.Operators).Call,
            new Rearranging(math).Call,
            new Ordering(math).Call,
            new SampleStatistics(math).Call,
            new NumberSets(math).Call,
            random.Call,
            new LinearAlgebra(machine).Call,
            new SpectralFunctions(machine).Call,
            new CurveFunctions(math, machine.Operators).Call,
            new TrendFunctions(math, machine.Operators).Call,
            new SpecialFormulas(math).Call,
            new Functionals(machine).Call,
        ];
    }

    public Value[]? Call(FunctionCall call)
    {
        call = WithDynareSpelling(call);
        foreach (Func<FunctionCall, Value[]?> family in families)
        {
            if (family(call) is { } outputs)
            {
                return outputs;
            }
        }

        return null;
    }

    /// <summary>
    /// Dynare takes the names of its own functions, such as <c>EXP</c>, in any case.
    /// </summary>
    private static FunctionCall WithDynareSpelling(FunctionCall call)
    {
        string name = call.Name.ToLowerInvariant();
        bool isDynares =
            name != call.Name
            && ScalarFunctions.TryApply(name, new double[call.Arguments.Length], out _);
        return isDynares ? call with { Name = name } : call;
    }
}
