using System.Globalization;
using DsgeFast.Language.Matlab;
using DsgeFast.Language.Matlab.Arrays;

namespace DsgeFast.Tests.Language.Functions;

/// <summary>A line that Expected/Functions/record.py wrote: a call, and Octave's answer.</summary>
internal static class RecordedCall
{
    private const double Tolerance = 1e-9;

    /// <summary>How our answer differs, or null.</summary>
    public static string? Difference(string line)
    {
        string[] fields = line.Split('\t');
        int outputs = int.Parse(fields[0], CultureInfo.InvariantCulture);
        Value[] values = new Workbench().Evaluate(fields[1], outputs);
        string[] expected = fields[2..];
        string[] actual = Array.ConvertAll(values, Written);
        bool agrees = expected is ["error"]
            ? values[0] is Unknown
            : expected.Zip(actual).All(Agree);
        return agrees
            ? null
            : $"{fields[1]} is {string.Join(" & ", expected)}, not {string.Join(" & ", actual)}";
    }

    private static string Written(Value value)
    {
        if (value is Unknown failure)
        {
            return $"error: {failure.Reason}";
        }

        char kind = value switch
        {
            ComplexMatrix => 'z',
            Matrix { IsText: true } => 'c',
            _ => NumberArray.IsLogical(value) ? 'l' : 'd',
        };
        IEnumerable<double> items = value is ComplexMatrix complex
            ? complex.Items.SelectMany(z => new[] { z.Real, z.Imaginary })
            : NumberArray.From(value).Items.Select(item => item.Number);
        IEnumerable<string> texts = items.Select(x => x.ToString(CultureInfo.InvariantCulture));
        return $"{kind} {string.Join(' ', value.Dimensions())}: {string.Join(' ', texts)}";
    }

    private static bool Agree((string Expected, string Actual) pair)
    {
        string[] expected = pair.Expected.Split(':');
        string[] actual = pair.Actual.Split(':');
        return expected[0] == actual[0]
            && Numbers(expected[1]).Zip(Numbers(actual[1])).All(AreNear);
    }

    private static IEnumerable<double> Numbers(string text) =>
        text.Replace("Infinity", "Inf", StringComparison.Ordinal)
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(Number);

    private static double Number(string text) =>
        text switch
        {
            "Inf" => double.PositiveInfinity,
            "-Inf" => double.NegativeInfinity,
            "NA" => double.NaN,
            _ => double.Parse(text, CultureInfo.InvariantCulture),
        };

    private static bool AreNear((double Expected, double Actual) pair)
    {
        double scale = Math.Max(1e-3, Math.Min(Math.Abs(pair.Expected), Math.Abs(pair.Actual)));
        return pair.Expected.Equals(pair.Actual)
            || Math.Abs(pair.Expected - pair.Actual) <= Tolerance * scale;
    }
}
