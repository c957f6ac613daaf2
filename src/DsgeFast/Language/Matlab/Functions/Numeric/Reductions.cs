using DsgeFast.Language.Matlab.Arrays;
using DsgeFast.Numerics.Symbolic;
using static DsgeFast.Language.Matlab.Term;

namespace DsgeFast.Language.Matlab.Functions.Numeric;

/// <summary>Sums, products, extremes and differences along a dimension.</summary>
internal sealed class Reductions(Arithmetic math)
{
    public Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("sum" or "nansum", [_, ..]) => [LinesOf(call).Sums()],
            ("prod", [_, ..]) => [LinesOf(call).Reduce(Product).ToValue()],
            ("any", [var a, .. var along]) => [Truths(a, along, Any)],
            ("all", [var a, .. var along]) => [Truths(a, along, All)],
            ("max" or "nanmax", [var a, .. var rest]) => Extreme(
                Operation.Max,
                a,
                rest,
                call.Outputs
            ),
            ("min" or "nanmin", [var a, .. var rest]) => Extreme(
                Operation.Min,
                a,
                rest,
                call.Outputs
            ),

            ("cumsum", [var a, .. var rest]) => [Running(Operation.Add, 0, a, rest)],
            ("cumprod", [var a, .. var rest]) => [Running(Operation.Multiply, 1, a, rest)],
            ("cummax", [var a, .. var rest]) => [Running(Operation.Max, double.NaN, a, rest)],
            ("cummin", [var a, .. var rest]) => [Running(Operation.Min, double.NaN, a, rest)],

            ("diff", [var a]) => [Differences(a, order: 1, [])],
            ("diff", [var a, Matrix { Items: [] }, var along]) => [Differences(a, 1, [along])],
            ("diff", [var a, var order, .. var along]) =>
            [
                Differences(a, math.Positive(order), along),
            ],
            ("dot", [var a, var b]) => [Dot(a.AsMatrix(), b.AsMatrix())],
            ("trapz", [var y]) => [Areas(x: null, y, [])],
            ("trapz", [var y and not Matrix { IsScalar: true }, Matrix { IsScalar: true } along]) =>
                [Areas(x: null, y, [along])],
            ("trapz", [Matrix { IsVector: true, IsScalar: false } x, var y]) =>
            [
                Areas(math.Terms(x), y, []),
            ],
            _ => null,
        };

    private Lines LinesOf(FunctionCall call) =>
        new(math, call.Arguments[0], call.Arguments[1..], omitsNaN: call.Name == "nansum");

    private Value Truths(Value a, Value[] along, Func<Term[], Term> test) =>
        new Lines(math, a, along.WithoutWords(allowed: "all"))
            .Reduce(test)
            .ToValue(isLogical: true);

    private static Term Product(Term[] line) => Fold(Operation.Multiply, line, seed: 1);

    /// <summary>MATLAB's <c>any</c> passes over a NaN.</summary>
    private static Term Any(Term[] line) =>
        Fold(Operation.Max, line.Where(x => !x.IsNaN).Select(NonZero), seed: 0);

    private static Term All(Term[] line) => Fold(Operation.Min, line.Select(NonZero), seed: 1);

    private static Term NonZero(Term x) => Apply(Operation.NotEqual, x, 0);

    /// <summary><c>max(a)</c>, <c>max(a, [], options)</c> or <c>max(a, b)</c>.</summary>
    private Value[]? Extreme(Operation operation, Value a, Value[] rest, int outputs) =>
        rest switch
        {
            [] => ExtremeOfLines(operation, a, [], outputs),
            [Matrix { Rows: 0, Columns: 0 }, .. var options and not []] => ExtremeOfLines(
                operation,
                a,
                options,
                outputs
            ),
            [var b] => [ExtremeOfPairs(operation, a, b, omitsNaN: true)],
            [var b, var flag] when flag.Word() is "omitnan" or "includenan" =>
            [
                ExtremeOfPairs(operation, a, b, flag.Word() == "omitnan"),
            ],
            _ => null,
        };

    private Value ExtremeOfPairs(Operation operation, Value a, Value b, bool omitsNaN)
    {
        if (b.Word() is { Length: > 1 })
        {
            throw b.NotUnderstood();
        }

        bool isLogical = NumberArray.IsLogical(a) && NumberArray.IsLogical(b);
        NumberArray extremes =
            IsPlainWithoutNaN(a) && IsPlainWithoutNaN(b)
                ? PlainArrays.Combine(math, a.AsMatrix(), operation, b.AsMatrix())
                : NumberArray.Zip(a, b, OfItems);
        return extremes.ToValue(isLogical);

        static bool IsPlainWithoutNaN(Value x) =>
            PlainArrays.Fits(x) && !PlainArrays.HasNaN(x.AsMatrix().Items);

        Scalar OfItems(Scalar x, Scalar y) =>
            Combine(operation, new Term(math, x), new Term(math, y), omitsNaN);
    }

    private static Term Combine(Operation operation, Term x, Term y, bool omitsNaN) =>
        omitsNaN switch
        {
            true when y.IsNaN => x,
            true when x.IsNaN => y,
            _ => Apply(operation, x, y),
        };

    /// <summary>The extremes, and the first place of each. An empty line has none.</summary>
    private Value[] ExtremeOfLines(Operation operation, Value a, Value[] options, int outputs)
    {
        Lines lines = new(math, a, options, omitsNaN: true);
        if (!NumberArray.IsLogical(a) && lines.PlainExtremes(operation) is { } found)
        {
            return found[..Math.Clamp(outputs, 1, 2)];
        }

        int length = Math.Min(lines.Length, 1);
        Value extremes = lines
            .Change(length, line => [Best(line)])
            .ToValue(NumberArray.IsLogical(a));
        return outputs < 2 ? [extremes] : [extremes, lines.Change(length, Place).ToValue()];

        Term Best(Term[] line)
        {
            Term[] kept = lines.Kept(line);
            double worst =
                operation == Operation.Max ? double.NegativeInfinity : double.PositiveInfinity;
            return kept is [] ? double.NaN : Fold(operation, kept, worst);
        }

        Term[] Place(Term[] line)
        {
            Term best = Best(line);
            int place = Array.FindIndex(line, x => best.IsNaN ? x.IsNaN : x.Is(best));
            return [place + 1];
        }
    }

    /// <summary>Running totals. Extremes start from NaN, which they pass over by default.</summary>
    private Value Running(Operation operation, double seed, Value a, Value[] options)
    {
        bool isReversed = options.Any(option => option.Word() == "reverse");
        options = Array.FindAll(options, option => option.Word() is not ("reverse" or "forward"));
        if (options.FirstOrDefault(option => option.Word() == "all") is { } all)
        {
            throw all.NotUnderstood();
        }

        Lines lines = new(math, a, options, omitsNaN: double.IsNaN(seed));
        return lines.Change(lines.Length, Totals).ToValue();

        Term[] Totals(Term[] line)
        {
            Term total = seed;
            for (int step = 0; step < line.Length; step++)
            {
                int k = isReversed ? line.Length - 1 - step : step;
                bool omitsNaN = lines.OmitsNaN || (step == 0 && double.IsNaN(seed));
                total = Combine(operation, total, line[k], omitsNaN);
                line[k] = total;
            }

            return line;
        }
    }

    /// <summary>Unless a dimension is given, each round works on the leading one.</summary>
    private Value Differences(Value a, int order, Value[] along)
    {
        Value[] dimension = along.WithoutWords();
        for (int round = 0; round < order; round++)
        {
            if (dimension is [] && Extents.Of(a).Count == 1)
            {
                return Matrix.Empty;
            }

            Lines lines = new(math, a, dimension);
            a = lines.Change(Math.Max(lines.Length - 1, 0), Steps).ToValue();
            if (lines.Length == 0)
            {
                break;
            }
        }

        return a;

        static Term[] Steps(Term[] line) =>
            Grid<Term>.Fill(Math.Max(line.Length - 1, 0), 1, (k, _) => line[k + 1] - line[k]);
    }

    /// <summary>Of two vectors in any direction, or of the columns of two matrices.</summary>
    private Value Dot(Matrix a, Matrix b)
    {
        bool areVectors = a.IsVector && b.IsVector && a.Items.Length == b.Items.Length;
        if (!areVectors && a.Size() != b.Size())
        {
            throw Matrix.SizesDiffer();
        }

        Scalar[] products = Matrix.Fill(a.Items.Length, 1, (k, _) =>
            math.Apply(Operation.Multiply, a.Items[k], b.Items[k])
        );
        return new Lines(math, new Matrix(a.Rows, a.Columns, products), []).Sums();
    }

    private Value Areas(Term[]? x, Value y, Value[] along) =>
        new Lines(math, y, along).Reduce(line => Area(x, line)).ToValue();

    /// <summary>
    /// The sum of (x(k+1) - x(k)) (y(k) + y(k+1)) / 2. Without x the steps are 1.
    /// </summary>
    private static Term Area(Term[]? x, Term[] y)
    {
        if (x is not null && x.Length != y.Length)
        {
            throw Matrix.SizesDiffer();
        }

        return Sum(Enumerable.Range(0, Math.Max(y.Length - 1, 0)).Select(Trapezium));

        Term Trapezium(int k) => (x is null ? 1 : x[k + 1] - x[k]) * (y[k] + y[k + 1]) / 2;
    }
}
