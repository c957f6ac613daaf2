using System.Globalization;
using System.Text.RegularExpressions;
using DsgeFast.Language;

namespace DsgeFast.Estimation.Storage;

/// <summary>
/// How a model with its data differs from that of a stored run, whose draws are to be used with it.
/// Values and data may differ. The model's text may differ only in its comments, its spacing and
/// the options that choose the sample.
/// </summary>
internal sealed class RunDifferences
{
    /// <summary>A comment, or else in group 1 a quoted text, a word or number, or one sign.</summary>
    private const string Token = """/\*.*?\*/|(?://|%)[^\n]*|('[^'\n]*'|"[^"\n]*"|[\w.]+|\S)""";

    /// <summary>Two ways to compute one number differ by less than this share of it.</summary>
    private const double Rounding = 1e-13;

    private static readonly HashSet<string> SampleOptions = Keywords.Words(
        "datafile file xls_sheet xls_range first_obs last_obs nobs presample"
    );

    private readonly RunIdentity stored;
    private readonly RunIdentity current;
    private readonly bool isOfFirstFormat;

    private RunDifferences(RunIdentity stored, RunIdentity current, bool isOfFirstFormat)
    {
        this.isOfFirstFormat = isOfFirstFormat;
        this.stored = stored;
        this.current = current;
    }

    /// <summary>Whether the statements, and any prior restriction, are those of the run.</summary>
    public bool HasSameModel =>
        Essence(PartsOf(stored).Code).SequenceEqual(Essence(PartsOf(current).Code));

    /// <summary>Whether the text is the run's to the letter, and the numbers are its own.</summary>
    public bool AreNone =>
        PartsOf(stored).Code == PartsOf(current).Code && Values is [] && Data is null;

    /// <summary>The lines of values and priors that differ, each with what the run had.</summary>
    public string[] Values
    {
        get
        {
            string[] before = PartsOf(stored).Values;
            IEnumerable<string> changes =
                from line in PartsOf(current).Values.Except(before)
                where !before.Any(old => Agree(old, line) || WasUnused(old, line))
                select Change(line, before);
            return [.. changes];
        }
    }

    /// <summary>In words; null where the sample is that of the run.</summary>
    public string? Data
    {
        get
        {
            string[] before = PeriodsOf(stored);
            string[] now = PeriodsOf(current);
            int revised = before.Zip(now).Count(pair => !Agree(pair.First, pair.Second));
            if (before.Length == now.Length && revised == 0)
            {
                return stored.Presample == current.Presample ? null : "the presample differs";
            }

            int shared = Math.Min(before.Length, now.Length);
            string agreement =
                revised == 0
                    ? $"the first {shared} are the same"
                    : $"{revised} of the first {shared} differ";
            return $"the sample has {now.Length} periods and the run's had {before.Length}; "
                + agreement;
        }
    }

    /// <summary>Null where the run's own copies of its model and data are gone or changed.</summary>
    public static RunDifferences? Between(ModelSource source, RunManifest manifest, string folder)
    {
        using RunFolder files = new(folder);
        if (files.ReadModel() is not { } model || files.ReadData() is not { } data)
        {
            return null;
        }

        if (new StoredSample(folder, manifest.DataSha256).PresampleOf(data) is not { } presample)
        {
            return null;
        }

        RunIdentity stored = new(model, data, presample);
        if (stored.ModelHash != manifest.ModelSha256)
        {
            return null;
        }

        // The run may spell its numbers otherwise, and then that spelling differs least.
        return StoredNumbers
            .Formats()
            .Select(format => RunIdentity.Of(source, format, manifest.IsOfFirstFormat))
            .Select(current => new RunDifferences(stored, current, manifest.IsOfFirstFormat))
            .MinBy(differences => differences.Values.Length + differences.NewPeriods());
    }

    private int NewPeriods() => PeriodsOf(current).Except(PeriodsOf(stored)).Count();

    /// <summary>The release that wrote the first format rounded some MATLAB otherwise.</summary>
    private bool Agree(string before, string now)
    {
        string[] old = before.Split(' ', ',');
        string[] words = now.Split(' ', ',');
        bool mayBeRounded = isOfFirstFormat && old.Length == words.Length;
        return before == now || (mayBeRounded && old.Zip(words, AgreeUpToRounding).All(ok => ok));
    }

    /// <summary>It left NaN where it could not compute a value, so no likelihood used that.</summary>
    private bool WasUnused(string before, string now) =>
        isOfFirstFormat && before == $"{now.Split(' ')[0]} = NaN";

    private static bool AgreeUpToRounding(string before, string now) =>
        before == now
        || (
            double.TryParse(before, CultureInfo.InvariantCulture, out double was)
            && double.TryParse(now, CultureInfo.InvariantCulture, out double value)
            && Math.Abs(value - was) < Rounding * Math.Abs(was)
        );

    /// <summary>The first line holds names, and the last is empty.</summary>
    private static string[] PeriodsOf(RunIdentity identity) => identity.Data.Split('\n')[1..^1];

    private static (string Code, string[] Values) PartsOf(RunIdentity identity)
    {
        string[] parts = identity.Model.Split(RunIdentity.ValuesHeading, count: 2);
        string[] rest = parts[^1].Split(RunIdentity.RestrictionHeading, count: 2);
        string[] lines = rest[0].Split('\n', StringSplitOptions.RemoveEmptyEntries);
        string[] values = Array.ConvertAll(lines, line => line.TrimStart('/', ' '));
        return (parts[0] + rest.ElementAtOrDefault(1), values);
    }

    /// <summary>The tokens, without any <c>name = value</c> of the sample in a list.</summary>
    private static List<string> Essence(string code)
    {
        string[] tokens =
        [
            .. Regex
                .Matches(code, Token, RegexOptions.Singleline)
                .Where(match => match.Groups[1].Success)
                .Select(match => match.Value),
        ];
        List<string> kept = [];
        for (int i = 0; i < tokens.Length; i++)
        {
            bool opensOption = kept is [.., "(" or ","] && tokens.AsSpan(i + 1) is ["=", ..];
            if (!opensOption || !SampleOptions.Contains(tokens[i].ToLowerInvariant()))
            {
                kept.Add(tokens[i]);
                continue;
            }

            // The option goes with the comma after it, or if it is the last with the one before.
            int end = Array.FindIndex(tokens, i, token => token is "," or ")");
            if (end >= 0 && tokens[end] == ")")
            {
                kept.RemoveRange(kept.Count - 1, kept[^1] == "," ? 1 : 0);
                kept.Add(")");
            }

            i = Math.Max(i, end);
        }

        return kept;
    }

    /// <summary>A line begins with its subject, as in <c>beta = 0.99</c>.</summary>
    private static string Change(string line, string[] before)
    {
        string[] words = line.Split(' ');
        string? old = Array.Find(before, other =>
            other.StartsWith($"{words[0]} ", StringComparison.Ordinal)
        );
        return (words, old?.Split(' ')) switch
        {
            ([var name, "=", var value], [_, "=", var was]) => $"{name} is {value} and was {was}",
            ([var name, "~", ..], _) => $"the prior of {name} differs",
            (["covariances:", ..], _) => "the calibrated shock sizes differ",
            _ => line,
        };
    }
}
