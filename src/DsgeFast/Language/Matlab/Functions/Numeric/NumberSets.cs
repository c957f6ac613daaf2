using DsgeFast.Language.Matlab.Arrays;

namespace DsgeFast.Language.Matlab.Functions.Numeric;

/// <summary>Sets of numbers. Each NaN differs from every other, and they come last.</summary>
internal sealed class NumberSets(Arithmetic math)
{
    public Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("ismember", [Matrix or Cube, Matrix set]) => Members(call.Arguments[0], set),
            ("unique", [Matrix a, .. var order]) => Unique(a, IsStable(order)),
            ("union", [Matrix a, Matrix b, .. var order]) => [Union(a, b, IsStable(order))],
            ("intersect", [Matrix a, Matrix b, .. var order]) => Intersect(a, b, IsStable(order)),
            ("setdiff", [Matrix a, Matrix b, .. var order]) => Difference(a, b, IsStable(order)),
            _ => null,
        };

    private static bool IsStable(Value[] order) =>
        order switch
        {
            [] => false,
            [var word] when word.Word() is "sorted" or "stable" => word.Word() == "stable",
            [var word, var other, ..] when word.Word() is "sorted" or "stable" =>
                throw other.NotUnderstood(),
            _ => throw order[0].NotUnderstood(),
        };

    /// <summary>The result is a row where each operand is one, or is [].</summary>
    private static bool GivesRow(Matrix a, Matrix b) =>
        (a, b)
            is
                ({ Rows: 1 }, { Rows: 1 } or { Rows: 0, Columns: 0 })
                or
                ({ Rows: 0, Columns: 0 }, { Rows: 1 });

    private static Matrix Indices(IEnumerable<int> places) =>
        Matrix.Column(places.Select(k => k + 1.0));

    private static Value Pick(Matrix a, int[] places, bool asRow)
    {
        Extents size = asRow ? new Extents(1, places.Length) : new Extents(places.Length, 1);
        return Rearrangement.Of(a, size, (i, j, _) => places[i + j]);
    }

    private double[] Numbers(Value a)
    {
        math.Spend(Ordering.CostPerItem * Extents.Of(a).Count);
        return Array.ConvertAll(math.Terms(a), item => item.Fix());
    }

    /// <summary>For each item, its first place in the set, from 0, or -1.</summary>
    private int[] Locate(Value a, Matrix set)
    {
        Dictionary<double, int> places = [];
        foreach ((int place, double x) in Numbers(set).Index())
        {
            places.TryAdd(x, place);
        }

        return Array.ConvertAll(Numbers(a), x =>
            double.IsNaN(x) ? -1 : places.GetValueOrDefault(x, -1)
        );
    }

    /// <summary>The first place of each distinct item.</summary>
    private int[] Distinct(Matrix a, bool isStable)
    {
        int[] first = Locate(a, a);
        IEnumerable<int> places = Enumerable
            .Range(0, first.Length)
            .Where(k => first[k] is -1 || first[k] == k);
        return isStable
            ? [.. places]
            : [.. places.OrderBy(k => first[k] < 0).ThenBy(k => a.Items[k].Number)];
    }

    private Value[] Members(Value a, Matrix set)
    {
        int[] places = Locate(a, set);
        NumberArray indices = new(Extents.Of(a), Indices(places).Items);
        return
        [
            indices.Map(index => Math.Sign(index.Number)).ToValue(isLogical: true),
            indices.ToValue(),
        ];
    }

    /// <summary><c>[c, ia, ic]</c>, with c = a(ia) and a = c(ic).</summary>
    private Value[] Unique(Matrix a, bool isStable)
    {
        int[] places = Distinct(a, isStable);
        Dictionary<int, int> ranks = places
            .Index()
            .ToDictionary(pair => pair.Item, pair => pair.Index);
        IEnumerable<int> back = Locate(a, a).Select((first, k) => ranks[first < 0 ? k : first]);
        Value distinct = a is { Rows: 0, Columns: 0 } ? a : Pick(a, places, asRow: a.Rows == 1);
        return [distinct, Indices(places), Indices(back)];
    }

    private Value Union(Matrix a, Matrix b, bool isStable)
    {
        Matrix both = Matrix.Column([.. a.Items, .. b.Items]) with
        {
            IsText = a.IsText || b.IsText,
            IsLogical = a.IsLogical && b.IsLogical,
        };
        return Pick(both, Distinct(both, isStable), GivesRow(a, b));
    }

    /// <summary><c>[c, ia, ib]</c>, with c = a(ia) = b(ib).</summary>
    private Value[] Intersect(Matrix a, Matrix b, bool isStable)
    {
        int[] inOther = Locate(a, b);
        int[] places = Array.FindAll(Distinct(a, isStable), k => inOther[k] >= 0);
        Matrix items = a with { IsLogical = a.IsLogical && b.IsLogical };
        return
        [
            Pick(items, places, GivesRow(a, b)),
            Indices(places),
            Indices(places.Select(k => inOther[k])),
        ];
    }

    /// <summary><c>[c, ia]</c>, with c = a(ia).</summary>
    private Value[] Difference(Matrix a, Matrix b, bool isStable)
    {
        int[] inOther = Locate(a, b);
        int[] places = Array.FindAll(Distinct(a, isStable), k => inOther[k] < 0);
        return [Pick(a, places, asRow: a.Rows == 1), Indices(places)];
    }
}
