using DsgeFast.Analysis;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling.Building.Values;

namespace DsgeFast.Running.Results;

/// <summary><c>MODEL_results.mat</c>: Dynare's structures as the file leaves them.</summary>
internal static class ResultsFile
{
    private static readonly string[] Structures = ["oo_", "M_", "options_", "estim_params_"];

    public static string NameFor(string modelPath) =>
        $"{Path.GetFileNameWithoutExtension(modelPath)}_results.mat";

    /// <summary>Returns a warning if some field has no value that can be written.</summary>
    public static InputWarning[] Write(string folder, string modelPath, ValueFollower values)
    {
        Dictionary<string, Value> variables = [];
        foreach (string name in Structures)
        {
            if (values.Host.Read(name) is { } structure)
            {
                variables[name] = structure;
            }
        }

        List<string> omitted = [];
        string fileName = NameFor(modelPath);
        OutputFiles.SaveBytes(folder, fileName, MatFile.ToBytes(variables, omitted));
        if (omitted.Count == 0)
        {
            return [];
        }

        string fields = string.Join(", ", omitted.Take(5));
        string message = $"{fileName} lacks what could not be computed: {fields}.";
        return [new InputWarning(message, new SourcePosition(modelPath))];
    }
}
