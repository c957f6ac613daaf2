using DsgeFast.Language.Matlab;

namespace DsgeFast.Modeling.Building.Values;

/// <summary>
/// What commands leave for the rest of the file: fields of <c>oo_</c>, and variables of MATLAB's
/// workspace. A path names a field inside <c>oo_</c>, as <c>forecast.Mean.y</c> does.
/// </summary>
/// <param name="workspace">The variables of the base workspace.</param>
internal sealed class DynareResults(Dictionary<string, Value> workspace)
{
    private readonly FieldTree fields = new();

    // The variables that commands have set, with the values that they gave them.
    private readonly Dictionary<string, Value> left = [];

    // The last command that was not carried out, and may have set any field.
    private Unknown? gap;

    /// <summary>Sets a field, and makes the structures that lead to it.</summary>
    public void Set(string path, Value value) => fields.Set(path, value);

    public void Remove(string path) => fields.Remove(path);

    /// <summary>Null where there is no such field.</summary>
    public Value? Find(string path) => fields.Find(path);

    public void SetVariable(string name, Value value)
    {
        workspace[name] = value;
        left[name] = value;
    }

    /// <summary>Sets a variable as the file's own code would, so that it is no result.</summary>
    public void SetForFile(string name, Value value) => workspace[name] = value;

    /// <summary>Whether the file's own code gave a variable the value that it has.</summary>
    public bool IsSetByFile(string name) =>
        workspace.TryGetValue(name, out Value? value)
        && !ReferenceEquals(value, left.GetValueOrDefault(name));

    public Struct Read() => fields.Read() with { Gap = gap };

    public void Replace(Struct whole)
    {
        fields.Replace(whole);
        gap = whole.Gap;
    }

    /// <summary>From now on, a field that is absent may be one that this command would have set.</summary>
    public void NoteGap(Unknown cause) => gap = cause;

    /// <summary>After a command that was not carried out, no earlier result is up to date.</summary>
    public void Spoil(Unknown cause)
    {
        NoteGap(cause);
        foreach (string name in fields.Read().Fields.Keys)
        {
            fields.Set(name, cause);
        }

        foreach (string name in left.Keys.Where(name => !IsSetByFile(name)).ToList())
        {
            SetVariable(name, cause);
        }
    }
}
