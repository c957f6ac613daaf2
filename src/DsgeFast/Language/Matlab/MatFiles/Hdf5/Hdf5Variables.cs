namespace DsgeFast.Language.Matlab.MatFiles.Hdf5;

/// <summary>
/// MATLAB's format 7.3. A variable is a data set or a group, whose attribute <c>MATLAB_class</c>
/// tells what it is. The items of cells are references to data sets that lie elsewhere.
/// </summary>
internal sealed class Hdf5Variables(Hdf5File file)
{
    private MatDecoder Decoder => file.Decoder;

    /// <summary>Octave's variables may stand in such a file too.</summary>
    public static Dictionary<string, Value> Read(string path, byte[] bytes)
    {
        Hdf5File file = new(new MatDecoder(path), bytes);
        Hdf5Object root = file.Root();

        // MATLAB's own groups have names such as #refs#.
        IEnumerable<string> names = root.Names.Where(name => !name.StartsWith('#'));
        return names.ToDictionary(name => name, Variable);

        Value Variable(string name)
        {
            Hdf5Object stored = root[name];
            return OctaveHdf5Variables.Fits(stored)
                ? new OctaveHdf5Variables(file).ReadVariable(stored, name, depth: 0)
                : new Hdf5Variables(file).ReadVariable(stored, name, depth: 0);
        }
    }

    private Value ReadVariable(Hdf5Object stored, string name, int depth)
    {
        Decoder.CountItem(depth);
        string? kind = ClassOf(stored);
        bool isObject = stored.Attribute("MATLAB_object_decode") is not null;
        Value? value = (isObject, stored.IsGroup) switch
        {
            (true, _) => null,
            (_, true) => ReadGroup(stored, kind, depth),
            _ => ReadDataSet(stored, kind, name, depth),
        };
        return value ?? Decoder.Unsupported(name);
    }

    private string? ClassOf(Hdf5Object stored) => stored.Attribute("MATLAB_class")?.Texts(file)[0];

    private Value? ReadDataSet(Hdf5Object stored, string? kind, string name, int depth)
    {
        Hdf5Array data = stored.ReadData();

        // An empty array holds its dimensions in place of items.
        if (stored.Attribute("MATLAB_empty")?.Integers() is [not 0])
        {
            return Empty(kind, data.Integers(), FieldsOf(stored) ?? []);
        }

        if (data.Type.Class == Hdf5Class.Reference)
        {
            return StoredArrays.Cells(data.Dimensions, [.. data.Items().Select(Referred)]);
        }

        // A file that MATLAB did not write has no classes, so the type of the numbers tells.
        kind ??= $"{data.Type.Number}".ToLowerInvariant();
        return kind switch
        {
            "char" => StoredArrays.Text(data.Dimensions, data.Numbers()),
            "double" or "single" or "logical" => data.ToValue(kind == "logical"),
            _ when StoredArrays.IsInteger(kind) => StoredArrays.OfClass(
                kind,
                data.ToValue(isLogical: false)
            ),
            _ => null,
        };

        Value Referred(ByteCursor item) =>
            ReadVariable(new Hdf5Object(file, item.Number(Hdf5File.AddressBytes)), name, depth + 1);
    }

    private static Value? Empty(string? kind, int[] dimensions, string[] fields) =>
        kind switch
        {
            _ when StoredArrays.Count(dimensions) > 0 => kind == "struct" && dimensions is [1, 1]
                ? new Struct([])
                : null,
            "char" => StoredArrays.Text(dimensions, []),
            "cell" => StoredArrays.Cells(dimensions, []),
            "struct" => StoredArrays.Structs(dimensions, fields, (_, _) => Matrix.Empty),
            _ => StoredArrays.OfClass(
                kind ?? "",
                StoredArrays.Numbers(dimensions, [], kind == "logical")
            ),
        };

    private string[]? FieldsOf(Hdf5Object stored) => stored.Attribute("MATLAB_fields")?.Texts(file);

    /// <summary>
    /// In an array of structures each field is a list of references, with no class.
    /// </summary>
    private Value? ReadGroup(Hdf5Object group, string? kind, int depth)
    {
        if (group.Attribute("MATLAB_sparse")?.Integers() is [int rows])
        {
            return ReadSparse(group, rows, kind == "logical");
        }

        if (kind is not (null or "struct"))
        {
            return null;
        }

        // The attribute gives their order.
        string[] names = [.. (FieldsOf(group) ?? []).Where(group.Has).Union(group.Names)];
        Dictionary<string, Value> fields = names.ToDictionary(
            name => name,
            name => ReadVariable(group[name], name, depth + 1)
        );
        if (fields.Values.FirstOrDefault() is Cells first && ClassOf(group[names[0]]) is null)
        {
            return StoredArrays.Structs(first.Dimensions(), fields);
        }

        return new Struct(fields);
    }

    private Value? ReadSparse(Hdf5Object group, int rows, bool isLogical)
    {
        int[] starts = group["jc"].ReadData().Integers();
        Hdf5Array? values = group.Has("data") ? group["data"].ReadData() : null;
        if (values?.Type.Class == Hdf5Class.Compound)
        {
            return null;
        }

        IEnumerable<(int, int, Scalar)> entries = values is null
            ? []
            : StoredArrays.ByColumns(starts, group["ir"].ReadData().Integers(), values.Numbers());
        return StoredArrays.Scattered(Decoder, [rows, starts.Length - 1], entries, isLogical);
    }
}
