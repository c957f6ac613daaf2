using System.Globalization;

namespace DsgeFast.Estimation.Storage;

/// <summary>The sample of a stored run, to compare with another's without either model.</summary>
/// <param name="Folder">The run's folder.</param>
/// <param name="Hash">Its <see cref="RunIdentity.DataHash"/>.</param>
internal sealed record StoredSample(string Folder, string Hash)
{
    /// <summary>One of the two may be in another of the <see cref="StoredNumbers"/>.</summary>
    public bool IsSameAs(StoredSample other) =>
        Hash == other.Hash || CanBeRespeltAs(other) || other.CanBeRespeltAs(this);

    /// <summary>Only the hash records it. Null where the text is not the one hashed.</summary>
    public int? PresampleOf(string csv)
    {
        int lines = csv.AsSpan().Count('\n');
        for (int presample = 0; presample < lines; presample++)
        {
            if (RunIdentity.HashOfData(csv, presample) == Hash)
            {
                return presample;
            }
        }

        return null;
    }

    private bool CanBeRespeltAs(StoredSample other)
    {
        using RunFolder files = new(Folder);
        if (files.ReadData() is not { } csv || PresampleOf(csv) is not { } presample)
        {
            return false;
        }

        IEnumerable<string> spellings = StoredNumbers.Formats().Select(to => Respell(csv, to));
        return spellings.Any(text => RunIdentity.HashOfData(text, presample) == other.Hash);
    }

    /// <summary>From the invariant format. The first line holds names.</summary>
    private static string Respell(string csv, NumberFormatInfo format)
    {
        string[] lines = csv.Split('\n');
        for (int i = 1; i < lines.Length; i++)
        {
            lines[i] = string.Join(',', lines[i].Split(',').Select(RespellCell));
        }

        return string.Join('\n', lines);

        string RespellCell(string cell)
        {
            bool isNumber = double.TryParse(cell, CultureInfo.InvariantCulture, out double value);
            return isNumber ? value.ToString(format) : cell;
        }
    }
}
