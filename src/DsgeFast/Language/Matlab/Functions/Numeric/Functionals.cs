using DsgeFast.Language.Matlab.Arrays;
using DsgeFast.Language.Matlab.Execution;

namespace DsgeFast.Language.Matlab.Functions.Numeric;

/// <summary>
/// Functions that take a function. Integrals and minima are as exact as rounding allows, whatever
/// tolerance is asked for.
/// </summary>
internal sealed class Functionals(Machine machine)
{
    private readonly Arithmetic math = machine.Math;

    public Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("bsxfun", [_, var a, var b]) => [Stretching(call, a, b)],
            ("integral" or "quadgk", [_, var a, var b, .. var options])
                when AreTolerances(options) => [Integral(FunctionOf(call, []), a, b)],
            ("quad" or "quadl", [_, var a, var b, .. [] or [Matrix { IsText: false }]]) =>
            [
                Integral(FunctionOf(call, []), a, b),
            ],
            ("quadv", [_, var a, var b, .. [] or [Matrix { IsText: false }]]) =>
            [
                Integral(PointByPoint(FunctionOf(call, [])), a, b),
            ],
            ("fminbnd", [_, var low, var high, ..]) => Bounded(
                call,
                math.Number(low),
                math.Number(high)
            ),
            ("fminsearch", [_, Matrix { Items: not [] } guess, ..]) => Unbounded(call, guess),
            _ => null,
        };

    private static bool AreTolerances(Value[] options) =>
        options.Chunk(2).All(pair => pair is [var name, _] && name.Word() is "abstol" or "reltol");

    /// <summary>The first argument, as a function of x with these further arguments.</summary>
    private Func<Matrix, Matrix> FunctionOf(FunctionCall call, IEnumerable<Value> extras)
    {
        Handle f = Closure.FromArgument(machine, call.Arguments[0], call.Position);
        return x => f.Call([x, .. extras], outputs: 1)[0].AsMatrix();
    }

    private static Func<Matrix, Matrix> PointByPoint(Func<Matrix, Matrix> f) =>
        points => points.Map(x => f(Matrix.Of(x)).AsScalar());

    /// <summary>
    /// The function is given arrays of one size, or a single number beside an array. Others go to it
    /// column by column, as in MATLAB, so that it need not stretch them itself. An operator can.
    /// </summary>
    private Value Stretching(FunctionCall call, Value a, Value b)
    {
        Extents left = Extents.Of(a);
        Extents right = Extents.Of(b);
        Extents size = left.StretchedTo(right);
        Handle f = Closure.FromArgument(machine, call.Arguments[0], call.Position);
        bool fit = left == right || left.Count == 1 || right.Count == 1 || size.Count == 0;
        if (fit || IsOperator(f.Text[1..], call.Position))
        {
            return f.Call([a, b], outputs: 1)[0];
        }

        Value[] columns = Cells.Fill(size.Columns, size.Pages, Column);
        return Rearrangement.Of(new Concatenation(math).SideBySide(columns), size, size.Tiled);

        Value Column(int j, int page)
        {
            Value column = f.Call([ColumnOf(a, j, page), ColumnOf(b, j, page)], outputs: 1)[0];
            if (Extents.Of(column) != new Extents(size.Rows, 1))
            {
                throw MatlabException.Raised("the function of bsxfun must work item by item");
            }

            return column;
        }
    }

    private bool IsOperator(string name, SourcePosition position) =>
        ElementwiseFunctions.IsOperator(name) && machine.UserCode.Find(name, position) is null;

    private static Value ColumnOf(Value array, int column, int page)
    {
        Extents own = Extents.Of(array);
        return Rearrangement.Of(array, new(own.Rows, 1), (i, _, _) => own.Tiled(i, column, page));
    }

    private Matrix Integral(Func<Matrix, Matrix> f, Value a, Value b)
    {
        Quadrature quadrature = new(math, f);
        return Matrix.Of(quadrature.Between(new(math, a.AsScalar()), new(math, b.AsScalar())));
    }

    /// <summary><c>fminbnd(f, low, high, options, extras...)</c>.</summary>
    private Value[] Bounded(FunctionCall call, double low, double high)
    {
        if (!(low <= high && double.IsFinite(high - low)))
        {
            throw new MatlabException("the bounds must be finite, and the lower come first");
        }

        Func<Matrix, Matrix> f = FunctionOf(call, call.Arguments.Skip(4));
        return Minimum(f, Matrix.Of(low), minimiser => [minimiser.Between(low, high)]);
    }

    /// <summary><c>fminsearch(f, guess, options, extras...)</c>.</summary>
    private Value[] Unbounded(FunctionCall call, Matrix guess)
    {
        Func<Matrix, Matrix> f = FunctionOf(call, call.Arguments.Skip(3));
        double[] start = Array.ConvertAll(guess.Items, item => item.Number);
        _ = f(Shaped(guess, start)).AsScalar();
        return Minimum(f, guess, minimiser => minimiser.Near(start));
    }

    /// <summary>
    /// <c>[x, fval, exitflag]</c>. Failure is an unknown value, as for <c>fsolve</c>.
    /// </summary>
    private Value[] Minimum(Func<Matrix, Matrix> f, Matrix shape, Func<Minimiser, double[]> search)
    {
        const int Success = 1;
        Minimiser minimiser = new(x =>
            RootFinder.OnTrial(() => f(Shaped(shape, x)).AsScalar().Number)
        );
        Matrix best = Shaped(shape, math.Untraced(() => search(minimiser)));
        Scalar least = f(best).AsScalar();
        if (least.Trace is not null)
        {
            throw new MatlabException(
                "a steady state cannot follow a minimum as the parameters move"
            );
        }

        if (!double.IsFinite(least.Number))
        {
            throw new MatlabException("the function has no finite minimum here");
        }

        return [best, Matrix.Of(least), Matrix.Of(Success)];
    }

    private static Matrix Shaped(Matrix shape, double[] x) =>
        new(shape.Rows, shape.Columns, Matrix.Column(x).Items);
}
