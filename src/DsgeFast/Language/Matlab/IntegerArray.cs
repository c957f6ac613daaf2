using DsgeFast.Language.Matlab.Functions;
using DsgeFast.Language.Matlab.MatFiles;

namespace DsgeFast.Language.Matlab;

/// <summary>
/// Numbers of a class such as <c>int32</c>, from a .mat file. MATLAB rounds all that it computes
/// from them, so here they can only be converted, measured, shown and saved again.
/// </summary>
/// <param name="Class">One of the classes of integers.</param>
/// <param name="Numbers">A <see cref="Matrix"/> or a <see cref="Cube"/>.</param>
internal sealed record IntegerArray(ArrayClass Class, Value Numbers) : Value
{
    /// <summary>These give for integers what they give for doubles.</summary>
    private static readonly HashSet<string> Indifferent = Keywords.Words(
        "double size numel length ndims isempty isnumeric zeros ones disp fprintf sprintf num2str"
    );

    /// <summary>Any other value stays as it is.</summary>
    public static Value AsDoubles(Value value) =>
        value is IntegerArray integers ? integers.Numbers : value;

    /// <summary>A call of a built-in function with doubles in their place, where that is right.</summary>
    public static FunctionCall Unwrap(FunctionCall call)
    {
        if (Array.Find(call.Arguments, argument => argument is IntegerArray) is not { } integers)
        {
            return call;
        }

        if (!Indifferent.Contains(call.Name))
        {
            throw integers.Mismatch("a number");
        }

        return call with
        {
            Arguments = Array.ConvertAll(call.Arguments, AsDoubles),
        };
    }

    public override MatlabException Mismatch(string wanted) =>
        new(
            $"it uses an array of {Class.ToString().ToLowerInvariant()}, whose arithmetic rounds; "
                + "convert the whole array with double() first"
        );
}
