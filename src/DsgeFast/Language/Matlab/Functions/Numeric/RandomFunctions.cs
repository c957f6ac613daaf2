using DsgeFast.Language.Matlab.Arrays;
using DsgeFast.Language.Matlab.Execution;
using DsgeFast.Numerics;

namespace DsgeFast.Language.Matlab.Functions.Numeric;

/// <summary>
/// Random numbers. They are not MATLAB's, and depend only on the run's seed and on the seed that
/// the code last set.
/// </summary>
internal sealed class RandomFunctions(Machine machine)
{
    /// <summary>All that move the stream or start it anew.</summary>
    public static readonly HashSet<string> Names = Keywords.Words(
        "rng set_dynare_seed rand randn randi randperm mvnrnd "
            + "normrnd lognrnd unifrnd exprnd gamrnd chi2rnd betarnd trnd"
    );

    private readonly Arithmetic math = machine.Math;
    private RandomStream? stream;
    private uint ownSeed;
    private bool hasWarned;

    public Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("rng" or "set_dynare_seed", [Matrix] or [Matrix, Matrix]) => Reseed(call.Arguments),
            ("rand" or "randn", [var kind, Matrix seed]) when IsGenerator(kind) => Reseed([seed]),
            ("rand", var size) => [Draws(call, size, random => random.Uniform())],
            ("randn", var size) => [Draws(call, size, random => random.Normal())],
            ("randi", [var range, .. var size]) => [Integers(call, math.Wholes(range), size)],
            ("randperm", [var n]) => [Permutation(call, math.Whole(n), math.Whole(n))],
            ("randperm", [var n, var count]) =>
            [
                Permutation(call, math.Whole(n), math.Whole(count)),
            ],
            ("mvnrnd", [Matrix mean, Matrix covariance]) =>
            [
                Normals(call, mean, covariance, rows: null),
            ],
            ("mvnrnd", [Matrix mean, Matrix covariance, var rows]) =>
            [
                Normals(call, mean, covariance, math.Positive(rows)),
            ],
            _ => null,
        };

    /// <summary>The stream to draw from. Its first use is warned about.</summary>
    public RandomStream StreamFor(FunctionCall call)
    {
        if (!hasWarned)
        {
            hasWarned = true;
            string message =
                $"The random numbers of {call.Name} and its like are not MATLAB's, "
                + "so whatever depends on them differs from a run in MATLAB.";
            machine.Host.Warn(new InputWarning(message, call.Position));
        }

        stream ??= new RandomStream(machine.Host.Seed, RandomStream.MatlabCode + ownSeed);
        return stream;
    }

    private static bool IsGenerator(Value kind) => kind.Word() is "seed" or "state" or "twister";

    /// <summary>A word beside a number names a generator, of which there is only ours.</summary>
    private Value[] Reseed(Value[] arguments)
    {
        Value seed = arguments.FirstOrDefault(a => a.Word() is null, arguments[0]);
        if (seed.Word() is "shuffle" or "clock")
        {
            // The stream goes on, since no result may depend on the time of day.
            return [];
        }

        ownSeed = seed.Word() switch
        {
            null => uint.CreateSaturating(math.Terms(seed).Sum(x => x.Fix())),
            "default" => 0,
            "reset" => ownSeed,
            _ => throw seed.NotUnderstood(),
        };
        stream = null;
        machine.Host.Reseed(ownSeed);
        return [];
    }

    private Value Draws(FunctionCall call, Value[] arguments, Func<RandomStream, Scalar> draw)
    {
        Extents size = math.Size(arguments);
        math.Spend(Math.Min(size.Count, Limits.ArrayElements));
        return new NumberArray(size, size.Fill((_, _, _) => draw(StreamFor(call)))).ToValue();
    }

    /// <summary>The range is the highest, or the lowest and the highest.</summary>
    private Value Integers(FunctionCall call, int[] range, Value[] size)
    {
        int lowest = range is [var first, _] ? first : 1;
        if (range.Length is not (1 or 2) || range[^1] < lowest)
        {
            throw MatlabException.Raised("the range of randi is empty");
        }

        return Draws(call, size, random => lowest + random.Below(range[^1] - lowest + 1));
    }

    /// <summary>The first places in the order of n uniform numbers.</summary>
    private Matrix Permutation(FunctionCall call, int n, int count)
    {
        if (count < 0 || count > n)
        {
            throw MatlabException.Raised("randperm cannot pick so many");
        }

        Matrix keys = Draws(call, [Matrix.Of(n), Matrix.Of(1)], random => random.Uniform())
            .AsMatrix();
        int[] order = [.. Enumerable.Range(0, n).OrderBy(k => keys.Items[k].Number)];
        return Matrix.Of(1, count, (_, j) => order[j] + 1);
    }

    /// <summary>Each row is mean + z R, with z standard normal and R' R the covariance.</summary>
    private Matrix Normals(FunctionCall call, Matrix mean, Matrix covariance, int? rows)
    {
        if (covariance.Rows != covariance.Columns)
        {
            throw new MatlabException("only a square matrix is supported as the covariance");
        }

        Matrix means = mean.Columns == covariance.Rows ? mean : mean.Transposed();
        Value[] size = [Matrix.Of(rows ?? means.Rows), Matrix.Of(covariance.Rows)];
        Matrix z = Draws(call, size, random => random.Normal()).AsMatrix();
        Matrix root = LinearAlgebra.UpperCholesky(math, covariance);
        if (root.Rows != covariance.Rows || means.Columns != covariance.Rows)
        {
            throw new MatlabException("the covariance must be positive definite, and fit the mean");
        }

        return machine.Operators.Infix(means, "+", machine.Operators.Algebra.Product(z, root));
    }
}
