using System.Globalization;

namespace DsgeFast.Language.Matlab.Functions;

/// <summary>
/// Questions about the program that runs the code. On every machine we answer as Dynare 6 under a
/// recent MATLAB on Linux would, so that a file gives the same numbers everywhere.
/// </summary>
internal static class Platform
{
    private const string DynareVersion = "6.1";

    public static Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("isoctave" or "ispc" or "ismac", []) => [Matrix.Of(false)],
            ("isunix", []) => [Matrix.Of(true)],
            ("matlab_ver_less_than", [Matrix { IsText: true }]) => [Matrix.Of(false)],
            ("verLessThan", [Matrix { IsText: true }, _]) => [Matrix.Of(false)],
            ("user_has_matlab_license", [Matrix { IsText: true }]) => [Matrix.Of(true)],
            ("license", [var query, _]) when query.AsText() == "test" => [Matrix.Of(true)],
            ("dynare_version", []) => [Matrix.Of(DynareVersion)],
            ("ver_less_than", [var a, var b]) => [Matrix.Of(IsEarlier(a.AsText(), b.AsText()))],
            _ => null,
        };

    /// <summary>The first part that differs decides. A part that is missing is 0.</summary>
    private static bool IsEarlier(string version, string other)
    {
        string[] left = version.Split('.', '-');
        string[] right = other.Split('.', '-');
        for (int k = 0; k < Math.Max(left.Length, right.Length); k++)
        {
            if (Part(left, k) != Part(right, k))
            {
                return Part(left, k) < Part(right, k);
            }
        }

        return false;
    }

    private static int Part(string[] version, int place)
    {
        string part = version.ElementAtOrDefault(place) ?? "0";
        if (!int.TryParse(part, CultureInfo.InvariantCulture, out int number))
        {
            throw new MatlabException("only released versions can be compared within a series");
        }

        return number;
    }
}
