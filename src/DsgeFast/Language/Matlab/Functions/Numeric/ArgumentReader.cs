using DsgeFast.Language.Matlab.Arrays;

namespace DsgeFast.Language.Matlab.Functions.Numeric;

/// <summary>Reads sizes, dimensions and words. What is not understood fails.</summary>
internal static class ArgumentReader
{
    /// <summary>A flag such as <c>'omitnan'</c>, in lower case. Null for anything else.</summary>
    public static string? Word(this Value argument) =>
        argument is Matrix { IsText: true, Rows: 1 } ? argument.AsText().ToLowerInvariant() : null;

    public static MatlabException NotUnderstood(this Value argument) =>
        argument.Word() is { } word
            ? new MatlabException($"the option '{word}' is not supported")
            : new MatlabException("an argument is not supported in its place");

    /// <summary>Numbers, where a word would be a mistake.</summary>
    public static Matrix AsNumbers(this Value argument)
    {
        if (argument is Matrix { IsText: true })
        {
            throw argument.NotUnderstood();
        }

        return argument.AsMatrix();
    }

    /// <summary>The same arguments, where no word but the allowed one is among them.</summary>
    public static Value[] WithoutWords(this Value[] arguments, string? allowed = null)
    {
        if (Array.Find(arguments, a => a.Word() is { } word && word != allowed) is { } other)
        {
            throw other.NotUnderstood();
        }

        return arguments;
    }

    public static Term[] Terms(this Arithmetic math, Value argument) =>
        Array.ConvertAll(NumberArray.From(argument).Items, item => new Term(math, item));

    public static double Number(this Arithmetic math, Value argument) =>
        new Term(math, argument.AsNumbers().AsScalar()).Fix();

    public static int Whole(this Arithmetic math, Value argument) =>
        math.Integer(argument.AsNumbers().AsScalar());

    public static int[] Wholes(this Arithmetic math, Value argument) =>
        Array.ConvertAll(argument.AsNumbers().Items, math.Integer);

    /// <summary>A dimension, a count or an order.</summary>
    public static int Positive(this Arithmetic math, Value argument)
    {
        int number = math.Whole(argument);
        if (number < 1)
        {
            throw MatlabException.Raised("a dimension or a count must be positive");
        }

        return number;
    }

    /// <summary>From (), (n), (m, n, ...) or ([m n ...]). A negative length counts as 0.</summary>
    public static Extents Size(this Arithmetic math, Value[] arguments)
    {
        Value[] given =
            arguments is [.. var rest, var kind] && kind.Word() == "double" ? rest : arguments;
        int[] lengths = given is [var only] ? math.Wholes(only) : [.. given.Select(math.Whole)];
        lengths = Array.ConvertAll(lengths, length => Math.Max(length, 0));
        return lengths switch
        {
            [] => given is [] ? new Extents(1, 1) : new Extents(0, 0),
            [var side] => new Extents(side, side),
            _ => Extents.Of(lengths),
        };
    }
}
