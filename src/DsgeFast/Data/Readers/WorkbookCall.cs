using DsgeFast.Language.Matlab;
using DsgeFast.Language.Matlab.Functions;
using DsgeFast.Language.Matlab.Io;

namespace DsgeFast.Data.Readers;

/// <summary>Reads a sheet for MATLAB code, as a <see cref="HostWorkbook"/> asks a host to.</summary>
internal static class WorkbookCall
{
    /// <summary>Null for any other call.</summary>
    public static Value[]? Answer(FunctionCall call)
    {
        return null;
    }
}
