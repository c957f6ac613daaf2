namespace DsgeFast.Language.Matlab.Functions;

/// <summary>Functions that build structures and ask about their fields.</summary>
internal static class StructFunctions
{
    public static Value? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("struct", [Matrix { Items: [] }]) => StructArray.Row([]),
            ("struct", [Struct or StructArray] only) => only[0],
            ("struct", var pairs) when pairs.Length % 2 == 0 => FromPairs(pairs),
            ("fieldnames" or "fields", [var a]) => Cells.Column(NamesOf(a)),
            ("numfields", [var a]) => Matrix.Of(NamesOf(a).Length),
            ("isfield", [var a, Cells names]) => HasEach(a, names),
            ("isfield", [var a, var name]) => Matrix.Of(Has(a, name)),
            ("getfield", [Struct a, .. var path]) => path.Aggregate((Value)a, FieldOf),
            ("setfield", [var a, var name, var value]) => WithField(a, name.AsText(), value),
            ("rmfield", [var a, var names]) => Without(a, names.AsTexts()),
            ("struct2cell", [Struct a]) => new Cells(a.Fields.Count, 1, [.. a.Fields.Values]),
            ("cell2struct", [Cells cells, var names]) => FromColumns(cells, names.AsTexts()),
            (
                "cell2struct",
                [Cells cells, var names, Matrix { Items: [{ Number: 1 or 2 } along] }]
            ) => FromColumns(along.Number == 1 ? cells : cells.Transposed(), names.AsTexts()),
            _ => null,
        };

    private static string[] NamesOf(Value value)
    {
        if (value is Struct { Gap: { } gap })
        {
            throw gap.Mismatch("a value");
        }

        return value is StructArray several ? several.Names : [.. value.AsStruct().Fields.Keys];
    }

    private static bool Has(Value owner, Value name)
    {
        if (owner is not (Struct or StructArray) || name is not Matrix { IsText: true })
        {
            return false;
        }

        if (
            owner is Struct single
            && single.Fields.GetValueOrDefault(name.AsText()) is Unknown doubt
        )
        {
            // The statement that failed may or may not have set it.
            throw doubt.Mismatch("a value");
        }

        bool isThere = owner is Struct known && known.Fields.ContainsKey(name.AsText());
        return isThere || NamesOf(owner).Contains(name.AsText());
    }

    private static Matrix HasEach(Value owner, Cells names) =>
        Matrix.Of(names.Rows, names.Columns, (i, j) => Has(owner, names[i, j]) ? 1 : 0).ToLogical();

    private static Value FieldOf(Value owner, Value name)
    {
        if (!owner.AsStruct().Fields.TryGetValue(name.AsText(), out Value? value))
        {
            throw new MatlabException($"the field '{name.AsText()}' is not known");
        }

        return value;
    }

    private static Struct WithField(Value owner, string name, Value value)
    {
        Dictionary<string, Value> fields = owner is Matrix { Items: [] }
            ? []
            : new(owner.AsStruct().Fields);
        fields[name] = value;
        return new Struct(fields);
    }

    private static Value Without(Value owner, string[] names)
    {
        if (names.Except(NamesOf(owner)).FirstOrDefault() is { } absent)
        {
            throw new MatlabException($"the field '{absent}' is not known");
        }

        Struct[] items = owner is StructArray several ? several.Items : [owner.AsStruct()];
        Struct[] smaller = Array.ConvertAll(items, Smaller);
        return StructArray.Of(owner.Size(), smaller, NamesOf(owner).Except(names));

        Struct Smaller(Struct item) =>
            new(item.Fields.ExceptBy(names, one => one.Key).ToDictionary());
    }

    /// <summary>A name, a value, a name, ... Cell arrays among the values make an array.</summary>
    private static Value FromPairs(Value[] pairs)
    {
        Dictionary<string, Value> given = [];
        for (int i = 0; i < pairs.Length; i += 2)
        {
            if (!given.TryAdd(pairs[i].AsText(), pairs[i + 1]))
            {
                throw MatlabException.Raised($"the field '{pairs[i].AsText()}' is given twice");
            }
        }

        IEnumerable<Cells> lists = given
            .Values.OfType<Cells>()
            .Where(cells => cells.Items is not [_]);
        ArraySize[] sizes = [.. lists.Select(cells => cells.Size()).Distinct()];
        if (sizes.Length > 1)
        {
            throw MatlabException.Raised("the cell arrays of struct differ in size");
        }

        ArraySize size = sizes.FirstOrDefault(new ArraySize(1, 1));
        Struct[] items = [.. Enumerable.Range(0, (int)size.Count).Select(Item)];
        return StructArray.Of(size, items, given.Keys);

        Struct Item(int k) => new(given.ToDictionary(one => one.Key, one => ValueAt(one.Value, k)));

        static Value ValueAt(Value value, int k) =>
            value is Cells cells ? cells.Items[k % cells.Items.Length] : value;
    }

    /// <summary>A structure from each column, whose rows are the fields.</summary>
    private static Value FromColumns(Cells cells, string[] names)
    {
        if (names.Distinct().Count() != cells.Rows || names.Length != cells.Rows)
        {
            throw MatlabException.Raised("cell2struct needs a name for each field");
        }

        Struct[] items = [.. Enumerable.Range(0, cells.Columns).Select(Item)];
        return StructArray.Of(new ArraySize(items.Length, 1), items, names);

        Struct Item(int j) =>
            new(names.Index().ToDictionary(one => one.Item, one => cells[one.Index, j]));
    }
}
