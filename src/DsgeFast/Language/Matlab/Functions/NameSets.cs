using DsgeFast.Language.Matlab.Functions.Numeric;

namespace DsgeFast.Language.Matlab.Functions;

/// <summary>Sorting and set operations on cell arrays of strings.</summary>
internal static class NameSets
{
    public static Value[]? Call(FunctionCall call)
    {
        if (call.Arguments is not ([Cells, ..] or [_, Cells, ..]))
        {
            return null;
        }

        int operands = call.Name == "unique" ? 1 : 2;
        bool isStable =
            call.Name != "ismember"
            && call.Arguments.ElementAtOrDefault(operands)?.Word() == "stable";
        Value[] sets = isStable ? call.Arguments[..^1] : call.Arguments;
        return (call.Name, sets) switch
        {
            ("ismember", [var a, var b]) => Membership(a, b),
            ("sort", [Cells a]) when a.Rows == 1 || a.Columns == 1 => Sort(a),
            ("unique", [var a]) => Unique(a, isStable),
            ("union", [var a, var b]) =>
            [
                Shaped(Distinct([.. Names(a), .. Names(b)], isStable), sets),
            ],
            ("intersect", [var a, var b]) => Located(
                Distinct(Names(a).Intersect(Names(b)), isStable),
                sets
            ),
            ("setdiff", [var a, var b]) => Located(
                Distinct(Names(a).Except(Names(b)), isStable),
                [a]
            ),
            _ => null,
        };
    }

    private static string[] Names(Value set) =>
        set is Matrix { IsText: false, Items: [] } ? [] : Texts.ListOf(set);

    private static string[] Distinct(IEnumerable<string> names, bool isStable) =>
        isStable ? [.. names.Distinct()] : [.. names.Distinct().Order(StringComparer.Ordinal)];

    /// <summary>A row if all the sets are rows, and else a column.</summary>
    private static Cells Shaped(string[] names, Value[] sets) =>
        sets.All(set => set.Size().Rows == 1) ? Texts.Row(names) : Cells.Column(names);

    /// <summary>Where each name first stands among others, from 1; 0 where it does not.</summary>
    private static Func<string, double> PlaceAmong(string[] names)
    {
        Dictionary<string, int> places = [];
        foreach ((int k, string name) in names.Index())
        {
            places.TryAdd(name, k + 1);
        }

        return name => places.GetValueOrDefault(name);
    }

    private static Matrix Places(string[] names, string[] among) =>
        Matrix.Column(names.Select(PlaceAmong(among)));

    private static Value[] Located(string[] names, Value[] sets) =>
        [Shaped(names, sets), .. sets.Select(set => Places(names, Names(set)))];

    private static Value[] Membership(Value names, Value set)
    {
        Value each = names is Matrix { Rows: > 1 } ? Cells.Column(names.AsTexts()) : names;
        Matrix places = Texts.NumberEach(each, PlaceAmong(Names(set)));
        return [places.Map(place => place.Number > 0 ? 1 : 0).ToLogical(), places];
    }

    private static Value[] Unique(Value set, bool isStable)
    {
        string[] distinct = Distinct(Names(set), isStable);
        return [.. Located(distinct, [set]), Places(Names(set), distinct)];
    }

    private static Value[] Sort(Cells cells)
    {
        string[] names = cells.AsTexts();
        int[] order =
        [
            .. Enumerable.Range(0, names.Length).OrderBy(k => names[k], StringComparer.Ordinal),
        ];
        Cells sorted = cells with { Items = Array.ConvertAll(order, k => cells.Items[k]) };
        return [sorted, Matrix.Of(cells.Rows, cells.Columns, (i, j) => order[i + j] + 1)];
    }
}
