using DsgeFast.Language.Matlab.Arrays;

namespace DsgeFast.Language.Matlab.Functions.Numeric;

/// <summary>Functions that ask about the size or the kind of a value.</summary>
internal sealed class SizeFunctions(Arithmetic math)
{
    public Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("size", [var a]) when call.Outputs > 1 => SizeInParts(Extents.Of(a), call.Outputs),
            ("size", [var a]) => [Row(a.Dimensions())],
            ("size", [var a, .. var dimensions]) => SizeAlong(a, dimensions, call.Outputs),
            ("rows", [var a]) => [Matrix.Of(Extents.Of(a).Rows)],
            ("columns", [var a]) => [Matrix.Of(Extents.Of(a).Columns)],
            ("numel", [var a]) => [Matrix.Of(Extents.Of(a).Count)],
            ("ndims", [var a]) => [Matrix.Of(a.Dimensions().Length)],
            ("length", [var a]) => [Matrix.Of(Extents.Of(a).Count == 0 ? 0 : a.Dimensions().Max())],
            (_, [var a and not Unknown]) when Test(call.Name, a) is { } truth => [Matrix.Of(truth)],
            _ => null,
        };

    private static bool? Test(string name, Value a) =>
        name switch
        {
            "isempty" => Extents.Of(a).Count == 0,
            "isscalar" => Extents.Of(a).Count == 1,
            "isvector" => a.Dimensions() is [1, _] or [_, 1],
            "isrow" => a.Dimensions() is [1, _],
            "iscolumn" => a.Dimensions() is [_, 1],
            "ismatrix" => a is not Cube,
            "issquare" => a.Dimensions() is [var rows, var columns] && rows == columns,
            "ischar" => a is Matrix { IsText: true },
            "iscell" => a is Cells,
            "islogical" => NumberArray.IsLogical(a),
            "isnumeric" or "isfloat" => IsNumeric(a),
            _ => null,
        };

    private static bool IsNumeric(Value a) =>
        a is (Matrix { IsText: false } or Cube or ComplexMatrix) && !NumberArray.IsLogical(a);

    private static Matrix Row(int[] lengths) => Matrix.Of(1, lengths.Length, (_, j) => lengths[j]);

    /// <summary>The last output takes in all the dimensions that are left.</summary>
    private static Value[] SizeInParts(Extents size, int outputs) =>
        outputs == 2
            ? [Matrix.Of(size.Rows), Matrix.Of(size.Columns * size.Pages)]
            : [.. Enumerable.Range(1, outputs).Select(dimension => Matrix.Of(size[dimension]))];

    private Value[] SizeAlong(Value a, Value[] dimensions, int outputs)
    {
        Extents size = Extents.Of(a);
        IEnumerable<Scalar> asked = dimensions.SelectMany(list => list.AsNumbers().Items);
        int[] lengths = [.. asked.Select(dimension => size[math.Positive(Matrix.Of(dimension))])];
        return outputs > 1 ? [.. lengths.Select(length => Matrix.Of(length))] : [Row(lengths)];
    }
}
