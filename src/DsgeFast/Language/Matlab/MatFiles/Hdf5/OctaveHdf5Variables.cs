using System.Globalization;

namespace DsgeFast.Language.Matlab.MatFiles.Hdf5;

/// <summary>
/// What Octave's <c>save -hdf5</c> writes. A variable is a group of a <c>type</c> and a
/// <c>value</c>.
/// </summary>
internal sealed class OctaveHdf5Variables(Hdf5File file)
{
    private MatDecoder Decoder => file.Decoder;

    public static bool Fits(Hdf5Object stored) => stored.Attribute("OCTAVE_NEW_FORMAT") is not null;

    public Value ReadVariable(Hdf5Object variable, string name, int depth)
    {
        Decoder.CountItem(depth);
        string type = variable["type"].ReadData().Texts(file)[0];
        Hdf5Object stored = variable["value"];
        bool isEmpty = variable.Attribute("OCTAVE_EMPTY_MATRIX") is not null;
        Value? value = (isEmpty, stored.IsGroup) switch
        {
            (true, _) => Empty(type, stored.ReadData().Integers()),
            (_, true) => ReadGroup(type, stored, name, depth),
            _ => ReadDataSet(type, stored.ReadData()),
        };
        return StoredArrays.OfClass(type, value) ?? Decoder.Unsupported(name);
    }

    private static bool IsText(string type) => type.EndsWith("string", StringComparison.Ordinal);

    private static bool IsLogical(string type) => type.Contains("bool");

    private static Value? Empty(string type, int[] dimensions) =>
        type switch
        {
            "cell" => StoredArrays.Cells(dimensions, []),
            _ when IsText(type) => StoredArrays.Text(dimensions, []),
            _ => StoredArrays.Numbers(dimensions, [], IsLogical(type)),
        };

    private Value? ReadDataSet(string type, Hdf5Array data) =>
        type switch
        {
            "range" or "double_range" => StoredArrays.Range(Decoder, data.Numbers()),
            _ when IsText(type) => ReadText(data),
            _ => data.ToValue(IsLogical(type)),
        };

    private Value? ReadText(Hdf5Array data)
    {
        Decoder.CountValues(data.Bytes.Length);
        return StoredArrays.Utf8(data.Dimensions, data.Bytes.Span);
    }

    private Value? ReadGroup(string type, Hdf5Object group, string name, int depth) =>
        type switch
        {
            "cell" => ReadCells(group, name, depth),
            "scalar struct" => new Struct(ReadFields(group, depth)),
            "struct" => AsArray(ReadFields(group, depth)),
            "sparse matrix" or "sparse bool matrix" => ReadSparse(group, IsLogical(type)),
            _ => null,
        };

    /// <summary>The items are named _0, _1, ..., perhaps with zeros in front.</summary>
    private Value? ReadCells(Hdf5Object group, string name, int depth)
    {
        int[] dimensions = [.. Enumerable.Reverse(group["dims"].ReadData().Integers())];
        IEnumerable<Value> items = group
            .Names.Where(item => item != "dims")
            .OrderBy(item => int.Parse(item[1..], CultureInfo.InvariantCulture))
            .Select(item => ReadVariable(group[item], name, depth + 1));
        return StoredArrays.Cells(dimensions, [.. items]);
    }

    private Dictionary<string, Value> ReadFields(Hdf5Object group, int depth) =>
        group.Names.ToDictionary(name => name, name => ReadVariable(group[name], name, depth + 1));

    private static Value? AsArray(Dictionary<string, Value> columns) =>
        columns.Values.FirstOrDefault() is Cells first
            ? StoredArrays.Structs(first.Dimensions(), columns)
            : null;

    private Value? ReadSparse(Hdf5Object group, bool isLogical)
    {
        Scalar[] values = group["data"].ReadData().Numbers();
        return StoredArrays.Scattered(
            Decoder,
            [Integers("nr")[0], Integers("nc")[0]],
            StoredArrays.ByColumns(Integers("cidx"), Integers("ridx"), values),
            isLogical
        );

        int[] Integers(string name) => group[name].ReadData().Integers();
    }
}
