using DsgeFast.Language.Matlab.Arrays;
using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Language.Matlab.Functions.Numeric;

/// <summary>
/// An array as lines along one dimension, as the last arguments of a call choose them.
/// </summary>
internal sealed class Lines
{
    private readonly Arithmetic math;
    private readonly NumberArray array;
    private readonly int dimension;

    /// <param name="math">The arithmetic.</param>
    /// <param name="a">The array.</param>
    /// <param name="options">A dimension or 'all', and then 'omitnan' or 'includenan'.</param>
    /// <param name="omitsNaN">What holds where neither is given.</param>
    public Lines(Arithmetic math, Value a, Value[] options, bool omitsNaN = false)
    {
        this.math = math;
        array = NumberArray.From(a);
        OmitsNaN = omitsNaN;
        if (options is [.. var others, var flag] && OmitsByFlag(flag.Word()) is { } omits)
        {
            OmitsNaN = omits;
            options = others;
        }

        if (options is [_, var extra, ..])
        {
            throw extra.NotUnderstood();
        }

        IsChosen = options is [_];
        if (options is [var all] && all.Word() == "all")
        {
            array = array with { Size = new Extents(array.Items.Length, 1) };
            options = [Matrix.Of(1)];
        }

        dimension = options is [var given] ? math.Positive(given) : array.Size.LeadingDimension;
    }

    public bool OmitsNaN { get; }

    /// <summary>The number of items in a line.</summary>
    public int Length => array.Size[dimension];

    private bool IsChosen { get; }

    /// <summary>One number for each line. The 0 by 0 matrix counts as one empty line.</summary>
    public NumberArray Reduce(Func<Term[], Term> reduction)
    {
        bool isOneLine = !IsChosen && array.Size == new Extents(0, 0);
        NumberArray lines = isOneLine ? array with { Size = new Extents(0, 1) } : array;
        return lines.Along(math, dimension, 1, line => [reduction(Kept(line))]);
    }

    /// <summary>A new line for each. It is for the change to heed <see cref="OmitsNaN"/>.</summary>
    public NumberArray Change(int length, Func<Term[], Term[]> change) =>
        array.Along(math, dimension, length, change);

    /// <summary>Each line's extreme and its place, where a quick loop can find them; else null.</summary>
    public Value[]? PlainExtremes(Operation operation)
    {
        Value whole = array.ToValue();
        if (!OmitsNaN || dimension > 2 || !PlainArrays.Fits(whole))
        {
            return null;
        }

        (Matrix extremes, Matrix places) = PlainArrays.Extremes(
            math,
            whole.AsMatrix(),
            operation,
            dimension
        );
        return [extremes, places];
    }

    public Value Sums()
    {
        Value whole = array.ToValue();
        return !OmitsNaN && dimension <= 2 && PlainArrays.Fits(whole)
            ? PlainArrays.Sums(math, whole.AsMatrix(), dimension)
            : Reduce(Term.Sum).ToValue();
    }

    public Term[] Kept(Term[] line) => OmitsNaN ? Array.FindAll(line, x => !x.IsNaN) : line;

    private static bool? OmitsByFlag(string? flag) =>
        flag switch
        {
            "omitnan" or "omitmissing" => true,
            "includenan" or "includemissing" => false,
            _ => null,
        };
}
