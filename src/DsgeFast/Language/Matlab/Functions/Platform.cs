namespace DsgeFast.Language.Matlab.Functions;

/// <summary>
/// Questions about the program that runs the code. On every machine we answer as a recent MATLAB
/// on Linux would, so that a file gives the same numbers everywhere.
/// </summary>
internal static class Platform
{
    public static Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("isoctave" or "ispc" or "ismac", []) => [Matrix.Of(false)],
            ("isunix", []) => [Matrix.Of(true)],
            ("matlab_ver_less_than", [Matrix { IsText: true }]) => [Matrix.Of(false)],
            ("user_has_matlab_license", [Matrix { IsText: true }]) => [Matrix.Of(true)],
            _ => null,
        };
}
