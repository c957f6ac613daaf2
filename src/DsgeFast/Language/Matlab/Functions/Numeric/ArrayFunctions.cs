using DsgeFast.Language.Matlab.Arrays;

namespace DsgeFast.Language.Matlab.Functions.Numeric;

/// <summary>Constants, and functions that build arrays.</summary>
internal sealed class ArrayFunctions(Arithmetic math, Operators operators)
{
    private const int DefaultPoints = 100;
    private const int DefaultLogPoints = 50;

    public Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("pi", []) => [Matrix.Of(Math.PI)],
            ("eps", []) => [Matrix.Of(Factorisations.Epsilon)],
            ("realmax", []) => [Matrix.Of(double.MaxValue)],
            ("realmin", []) => [Matrix.Of(double.Epsilon / Factorisations.Epsilon)],

            ("true", var size) => [Filled(size, 1).ToValue(isLogical: true)],
            ("false", var size) => [Filled(size, 0).ToValue(isLogical: true)],
            ("zeros", var size) => [Filled(size, 0).ToValue()],
            ("ones", var size) => [Filled(size, 1).ToValue()],
            ("nan" or "NaN", var size) => [Filled(size, double.NaN).ToValue()],
            ("inf" or "Inf", var size) => [Filled(size, double.PositiveInfinity).ToValue()],
            ("cell", []) => [Cells.Empty],
            ("cell", var size) => [EmptyCells(math.Size(size))],
            ("eye" or "speye", var size) => [Matrix.Identity(Filled(size, 0).ToValue().Size())],

            ("colon", [var a, var b]) => [operators.Range(a.AsScalar(), 1, b.AsScalar())],
            ("linspace", [var a, var b]) => [Linspace(a, b, DefaultPoints)],
            ("linspace", [var a, var b, var n]) => [Linspace(a, b, math.Number(n))],
            ("logspace", [var a, var b]) => [Logspace(a, b, DefaultLogPoints)],
            ("logspace", [var a, var b, var n]) => [Logspace(a, b, math.Number(n))],
            ("ndgrid", [Matrix x]) when call.Outputs > 1 => Grids(x, x),
            ("ndgrid", [Matrix x, Matrix y]) => Grids(x, y),
            ("meshgrid", [Matrix x]) => [.. Grids(x, x).Reverse()],
            ("meshgrid", [Matrix x, Matrix y]) => [.. Grids(y, x).Reverse()],

            ("kron", [Matrix a, Matrix b]) => [Kronecker(a, b)],
            ("blkdiag", [_, ..] blocks) => [blocks.Aggregate(Matrix.Empty, BlockDiagonal)],
            ("toeplitz", [Matrix { IsVector: true } a]) => [Toeplitz(a.Items, a.Items)],
            ("toeplitz", [Matrix { IsVector: true } a, Matrix { IsVector: true } b]) =>
            [
                Toeplitz(a.Items, b.Items),
            ],

            // A sparse matrix is held as a full one.
            ("sparse" or "full", [Matrix a]) => [a],
            ("sparse", [_, _] size) => [Filled(size, 0).ToValue()],
            ("sparse", [var i, var j, var items]) => [Sparse(i, j, items, size: null)],
            ("sparse", [var i, var j, var items, var m, var n]) =>
            [
                Sparse(i, j, items, math.Size([m, n])),
            ],
            _ => null,
        };

    private NumberArray Filled(Value[] arguments, Scalar value)
    {
        Extents size = math.Size(arguments);
        Scalar[] items = size.Allocate<Scalar>();
        Array.Fill(items, value);
        return new NumberArray(size, items);
    }

    private static Value EmptyCells(Extents size) =>
        Rearrangement.Of(Cells.Of(Matrix.Empty), size, (_, _, _) => 0);

    /// <summary>x(j) = first + j (last - first) / (n - 1), with both ends exact.</summary>
    private Matrix Linspace(Value first, Value last, double count)
    {
        Term from = new(math, first.AsScalar());
        Term to = new(math, last.AsScalar());
        if (double.IsNaN(count))
        {
            return Matrix.Of(double.NaN);
        }

        int n = int.CreateSaturating(Math.Max(count, 0));
        Term step = (to - from) / (n - 1);
        return Matrix.Of(1, n, (_, j) => Point(j));

        Term Point(int j) =>
            j switch
            {
                _ when j == n - 1 => to,
                0 => from,
                _ => from + j * step,
            };
    }

    /// <summary>10 .^ linspace. An upper end of pi means pi itself.</summary>
    private Matrix Logspace(Value first, Value last, double count)
    {
        Value end = last.AsScalar().Number == Math.PI ? Matrix.Of(Math.Log10(Math.PI)) : last;
        return operators.Infix(Matrix.Of(10), ".^", Linspace(first, end, count));
    }

    /// <summary>The first varies down the columns, and the second along the rows.</summary>
    private static Value[] Grids(Matrix down, Matrix along) =>
        [
            Matrix.Of(down.Items.Length, along.Items.Length, (i, _) => down.Items[i]),
            Matrix.Of(down.Items.Length, along.Items.Length, (_, j) => along.Items[j]),
        ];

    /// <summary>The block (i, j) of the result is a(i, j) b.</summary>
    private Matrix Kronecker(Matrix a, Matrix b)
    {
        int rows = int.CreateSaturating((long)a.Rows * b.Rows);
        int columns = int.CreateSaturating((long)a.Columns * b.Columns);
        return Matrix.Of(rows, columns, Item);

        Scalar Item(int row, int column)
        {
            Term factor = new(math, a[row / b.Rows, column / b.Columns]);
            return factor * new Term(math, b[row % b.Rows, column % b.Columns]);
        }
    }

    private static Matrix BlockDiagonal(Matrix a, Value next)
    {
        Matrix b = next.AsMatrix();
        return Matrix.Of(a.Rows + b.Rows, a.Columns + b.Columns, Item);

        Scalar Item(int i, int j) =>
            (i < a.Rows, j < a.Columns) switch
            {
                (true, true) => a[i, j],
                (false, false) => b[i - a.Rows, j - a.Columns],
                _ => 0,
            };
    }

    private static Matrix Toeplitz(Scalar[] column, Scalar[] row) =>
        Matrix.Of(column.Length, row.Length, (i, j) => i >= j ? column[i - j] : row[j - i]);

    /// <summary>a(i(k), j(k)) += items(k). A single number serves for every k.</summary>
    private Matrix Sparse(Value rows, Value columns, Value items, Extents? size)
    {
        int[] i = math.Wholes(rows);
        int[] j = math.Wholes(columns);
        Term[] terms = math.Terms(items);
        int[] counts =
        [
            .. new[] { i.Length, j.Length, terms.Length }.Where(n => n != 1).Distinct(),
        ];
        Extents reach = new(i.DefaultIfEmpty().Max(), j.DefaultIfEmpty().Max());
        Extents whole = size ?? reach;
        bool fits = reach.Rows <= whole.Rows && reach.Columns <= whole.Columns;
        if (counts.Length > 1 || !fits || i.Concat(j).Any(index => index < 1))
        {
            throw MatlabException.Raised("the indices do not fit the matrix or its items");
        }

        Matrix a = Matrix.Filled(whole.Page, 0);
        for (int k = 0; k < counts.FirstOrDefault(1); k++)
        {
            int place = whole.Tiled(i[k % i.Length] - 1, j[k % j.Length] - 1, 0);
            a.Items[place] = new Term(math, a.Items[place]) + terms[k % terms.Length];
        }

        return a;
    }
}
