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
                when AreTolerances(options) => [Integral(call, a, b)],
            (
                "quad"
                    or "quadl"
                    or "quadv",
                [_, var a, var b, .. [] or [Matrix { IsText: false }]]
            ) => [Integral(call, a, b)],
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

    /// <summary>
    /// The function must work item by item, so it is given both arrays at full size.
    /// </summary>
    private Value Stretching(FunctionCall call, Value a, Value b)
    {
        Extents size = Extents.Of(a).StretchedTo(Extents.Of(b));
        Handle f = Closure.FromArgument(machine, call.Arguments[0], call.Position);
        return f.Call([Stretched(a), Stretched(b)], outputs: 1)[0];

        Value Stretched(Value x) => Rearrangement.Of(x, size, Extents.Of(x).Tiled);
    }

    private Matrix Integral(FunctionCall call, Value a, Value b)
    {
        Quadrature quadrature = new(math, FunctionOf(call, []));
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
