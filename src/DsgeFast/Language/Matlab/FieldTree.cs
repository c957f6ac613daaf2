namespace DsgeFast.Language.Matlab;

/// <summary>
/// Nested structures that are set one field at a time, by paths such as <c>irfs.y_e</c>. MATLAB's
/// values are immutable, so setting thousands of fields of one would copy it each time.
/// </summary>
internal sealed class FieldTree
{
    // Each is a Value, or a FieldTree.
    private readonly OrderedDictionary<string, object> fields = [];

    // What Read gave, until the next change.
    private Struct? snapshot;

    public void Set(string path, Value value)
    {
        snapshot = null;
        string[] parts = path.Split('.', count: 2);
        if (parts is [string name, string rest])
        {
            Branch(name).Set(rest, value);
        }
        else
        {
            fields[path] = value;
        }
    }

    public void Remove(string path)
    {
        snapshot = null;
        string[] parts = path.Split('.', count: 2);
        if (parts is not [string name, string rest])
        {
            fields.Remove(path);
        }
        else if (fields.ContainsKey(name))
        {
            Branch(name).Remove(rest);
        }
    }

    /// <summary>Null where there is no such field.</summary>
    public Value? Find(string path)
    {
        Value? found = Read();
        foreach (string name in path.Split('.'))
        {
            found = (found as Struct)?.Fields.GetValueOrDefault(name);
        }

        return found;
    }

    public Struct Read() => snapshot ??= Assemble();

    public void Replace(Struct whole)
    {
        snapshot = whole;
        fields.Clear();
        foreach ((string name, Value value) in whole.Fields)
        {
            fields[name] = value;
        }
    }

    private Struct Assemble()
    {
        Dictionary<string, Value> values = [];
        foreach ((string name, object content) in fields)
        {
            values[name] = content is FieldTree branch ? branch.Read() : (Value)content;
        }

        return new Struct(values);
    }

    /// <summary>The field as a tree. A value that is no structure gives way to one.</summary>
    private FieldTree Branch(string name)
    {
        object? content = fields.GetValueOrDefault(name);
        if (content is FieldTree known)
        {
            return known;
        }

        FieldTree branch = new();
        if (content is Struct structure)
        {
            branch.Replace(structure);
        }

        fields[name] = branch;
        return branch;
    }
}
