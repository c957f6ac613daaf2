using DsgeFast.Language.Matlab;

namespace DsgeFast.Modeling.Building.Values;

/// <summary>
/// What commands leave for the rest of the file: fields of <c>oo_</c>, and variables of MATLAB's
/// workspace. A path names a field inside <c>oo_</c>, as <c>forecast.Mean.y</c> does.
/// </summary>
/// <param name="setVariable">Sets a variable of the base workspace.</param>
internal sealed class DynareResults(Action<string, Value> setVariable)
{
    private readonly FieldTree fields = new();

    /// <summary>Sets a field, and makes the structures that lead to it.</summary>
    public void Set(string path, Value value) => fields.Set(path, value);

    public void Remove(string path) => fields.Remove(path);

    /// <summary>Null where there is no such field.</summary>
    public Value? Find(string path) => fields.Find(path);

    public void SetVariable(string name, Value value) => setVariable(name, value);

    public Struct Read() => fields.Read();

    public void Replace(Struct whole) => fields.Replace(whole);
}
