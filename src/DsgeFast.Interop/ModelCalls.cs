using System.Runtime.InteropServices;
using static DsgeFast.Interop.Pointers;

namespace DsgeFast.Interop;

/// <summary>The calls that make models and posteriors. dsgefast.h documents them.</summary>
internal static unsafe class ModelCalls
{
    [UnmanagedCallersOnly(EntryPoint = "dsgefast_model_load")]
    public static int Load(byte* path, nint* model) =>
        Handles.Create(model, () => FileRun.Load(ReadText(path)));

    [UnmanagedCallersOnly(EntryPoint = "dsgefast_model_parse")]
    public static int Parse(byte* text, nint* model) =>
        Handles.Create(model, () => Model.Parse(ReadText(text)));

    [UnmanagedCallersOnly(EntryPoint = "dsgefast_posterior_load")]
    public static int LoadPosterior(nint model, byte* path, nint* posterior) =>
        Handles.Create(posterior, () => OnFile(Handles.Get<Model>(model), path));

    [UnmanagedCallersOnly(EntryPoint = "dsgefast_posterior_create")]
    public static int CreatePosterior(nint model, CMatrix data, nint* posterior) =>
        Handles.Create(posterior, () => OnMatrix(Handles.Get<Model>(model), data));

    /// <summary>Without a path, the model's own data file is read.</summary>
    private static Posterior OnFile(Model model, byte* path) =>
        path == null ? model.CreatePosterior() : model.CreatePosterior(ReadText(path));

    /// <summary>The data are periods by observables.</summary>
    private static Posterior OnMatrix(Model model, CMatrix data)
    {
        IReadOnlyList<string> names = model.Observables;
        ReadOnlySpan<double> values = data.AsSpan(data.Rows, names.Count);
        Dictionary<string, double[]> series = [];
        for (int j = 0; j < names.Count; j++)
        {
            double[] column = new double[data.Rows];
            for (int t = 0; t < column.Length; t++)
            {
                column[t] = values[t * names.Count + j];
            }

            series.Add(names[j], column);
        }

        return model.CreatePosterior(new DataSet(series));
    }
}
