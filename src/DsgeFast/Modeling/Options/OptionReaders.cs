using System.Globalization;
using DsgeFast.Language;

namespace DsgeFast.Modeling.Options;

/// <summary>From the text of an option to its value, for each type that options have.</summary>
internal static class OptionReaders
{
    private const int LongestRange = 10_000;

    /// <summary>A round number that fits an <see cref="int"/>.</summary>
    private const double LargestWhole = 1e9;

    /// <summary>An option without a value is on.</summary>
    public static bool Flag(Option option) =>
        option.Value?.ToLowerInvariant() switch
        {
            null or "true" => true,
            "false" => false,
            _ => Number(option, double.IsFinite, "0 or 1") != 0,
        };

    public static string Text(Option option)
    {
        if (option.Value is null)
        {
            throw new InputException($"The option {option.Name} needs a value.", option.Position);
        }

        return option.Value.Trim('[', ']');
    }

    public static Func<Option, int?> WholeFrom(int least)
    {
        string wanted = $"a whole number from {least}";
        return option => (int)Number(option, IsValid, wanted);

        bool IsValid(double value) =>
            double.IsInteger(value) && value >= least && value <= LargestWhole;
    }

    public static double? Positive(Option option) =>
        Number(option, value => value > 0 && double.IsFinite(value), "a positive number");

    public static double? Share(Option option) =>
        Number(option, value => value is >= 0 and < 1, "at least 0 and below 1");

    /// <summary>The share that a band or an interval holds.</summary>
    public static double? Coverage(Option option) =>
        Number(option, value => value is > 0 and < 1, "above 0 and below 1, as in 0.9");

    /// <summary>
    /// Null where it names a function of the user's, not one of Dynare's optimisers.
    /// </summary>
    public static int? Optimizer(Option option) =>
        int.TryParse(Text(option), CultureInfo.InvariantCulture, out int number) ? number : null;

    public static SamplingMethod? Sampling(Option option) =>
        option.Value switch
        {
            null or "" => null,
            "random_walk_metropolis_hastings" => SamplingMethod.RandomWalk,
            "hssmc" or "dsmh" => SamplingMethod.SequentialMonteCarlo,
            _ => SamplingMethod.Other,
        };

    /// <summary>The name of a <c>shock_groups</c> block. One without a name is "default".</summary>
    public static string GroupsName(Option option) =>
        option.Value is null or "1" ? "default" : option.Value;

    /// <summary>A list such as <c>(e, u)</c>; null where the option is switched off.</summary>
    public static string[]? Names(Option option) => IsOff(option) ? null : Items(option);

    /// <summary>
    /// A number, or a list with ranges such as <c>[1:4 8]</c>; null where the option is switched
    /// off.
    /// </summary>
    public static double[]? Numbers(Option option)
    {
        if (IsOff(option))
        {
            return null;
        }

        double[] values = [.. Items(option).SelectMany(Expand)];
        if (values.Length == 0 || !values.All(double.IsFinite))
        {
            throw new InputException($"The option {option.Name} takes numbers.", option.Position);
        }

        return values;
    }

    /// <summary>Whether the option holds a vector, as <c>nobs=[80:100]</c> does.</summary>
    public static bool IsVector(Option option) =>
        option.Value is ['[', ..] text && text.AsSpan().ContainsAny(": ,");

    private static double Number(Option option, Func<double, bool> isValid, string wanted)
    {
        string text = Text(option);
        double value = ParseOrNaN(text);
        if (!isValid(value))
        {
            string message = $"The option {option.Name} must be {wanted}, not '{text}'.";
            throw new InputException(message, option.Position);
        }

        return value;
    }

    private static bool IsOff(Option option) => option.Value is "0" or "false";

    private static string[] Items(Option option)
    {
        char[] separators = [' ', ',', '(', ')', '[', ']'];
        return Text(option).Split(separators, StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>The numbers of <c>4</c> or <c>1:4</c>; NaN for anything else.</summary>
    public static IEnumerable<double> Expand(string item)
    {
        double[] ends = Array.ConvertAll(item.Split(':'), ParseOrNaN);
        if (ends is [var first, var last] && last - first is >= 0 and < LongestRange)
        {
            return Enumerable.Range(0, (int)(last - first) + 1).Select(step => first + step);
        }

        return ends.Length == 1 ? ends : [double.NaN];
    }

    private static double ParseOrNaN(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : double.NaN;
}
