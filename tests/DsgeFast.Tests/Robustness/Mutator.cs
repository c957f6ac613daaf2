using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace DsgeFast.Tests.Robustness;

/// <summary>Damages a file by a few seeded edits: of tokens in text, else of bytes.</summary>
internal sealed partial class Mutator(int seed, bool isText)
{
    private const int MostEdits = 3;
    private const int LongestSpan = 12;

    private static readonly string[] OddTokens =
    [
        .. "0 -1 1e308 1e-320 2147483647 99999999999 0.5 NaN Inf".Split(' '),
        .. """[] '' "" {} null end ; , : ( ) [ ] { } ' " = ^ @ @# @{ % /* ... . # é""".Split(' '),
        "\n",
        "\0",
    ];

    /// <summary>The empty one removes the value.</summary>
    private static readonly string[] OddJson =
    [
        "",
        .. "0 1 2 -1 0.5 1e308 -1e308 1e999 2147483647 9223372036854775807 null true false".Split(
            ' '
        ),
        .. """[] {} [null] [1] [[1,1]] "" "nuts" "smc" "rwmh" "none" """.Split(' '),
    ];

    /// <summary>The extremes, and the tags of a .mat file's elements.</summary>
    private static readonly int[] OddBytes = [0, 1, 5, 14, 15, 127, 128, 255];

    /// <summary>The extremes of whole numbers, and the bits of those of doubles.</summary>
    private static readonly long[] OddWords =
    [
        0,
        1,
        -1,
        int.MaxValue,
        long.MaxValue,
        long.MinValue,
        .. new[]
        {
            double.PositiveInfinity,
            double.NegativeInfinity,
            1e308,
            -1e308,
            -1,
            1e-300,
        }.Select(BitConverter.DoubleToInt64Bits),
    ];

    private static readonly string[] Bytes =
    [
        .. Enumerable.Range(0, 256).Select(b => $"{(char)b}"),
    ];

    private readonly Random random = new(seed);

    public byte[] Mutate(byte[] original)
    {
        // Latin-1 has one character for each byte, so it carries any file there and back.
        List<string> parts = Split(Encoding.Latin1.GetString(original));
        int edits = 1 + random.Next(MostEdits);
        for (int i = 0; i < edits && parts.Count > 1; i++)
        {
            Edit(parts);
        }

        return Encoding.Latin1.GetBytes(string.Concat(parts));
    }

    /// <summary>
    /// Replaces or removes one value at any depth, so that the syntax stays whole.
    /// </summary>
    public byte[] MutateJson(byte[] original)
    {
        JsonNode root = JsonNode.Parse(original) ?? new JsonObject();
        JsonNode chosen = random.GetItems([.. Descendants(root)], 1)[0];
        string odd = random.GetItems(OddJson, 1)[0];
        if (odd != "")
        {
            chosen.ReplaceWith(JsonNode.Parse(odd));
        }
        else if (chosen.Parent is JsonArray list)
        {
            list.Remove(chosen);
        }
        else
        {
            chosen.Parent?.AsObject().Remove(chosen.GetPropertyName());
        }

        return Encoding.UTF8.GetBytes(root.ToJsonString());
    }

    private static IEnumerable<JsonNode> Descendants(JsonNode node)
    {
        IEnumerable<JsonNode?> children = node switch
        {
            JsonObject fields => fields.Select(field => field.Value),
            JsonArray items => items,
            _ => [],
        };
        return children.OfType<JsonNode>().SelectMany(child => Descendants(child).Prepend(child));
    }

    private List<string> Split(string file) =>
        isText
            ? [.. Tokens().Matches(file).Select(match => match.Value)]
            : [.. file.Select(character => Bytes[character])];

    /// <summary>Most edits of a binary file replace a byte, leaving the rest in place.</summary>
    private void Edit(List<string> parts)
    {
        int place = PlaceIn(parts);
        int span = Math.Min(1 + random.Next(LongestSpan), parts.Count - place);
        string odd = isText ? OddTokens[random.Next(OddTokens.Length)] : OddByte();
        switch (random.Next(isText ? 8 : 16))
        {
            case 0:
                parts.RemoveRange(place, span);
                break;
            case 1:
                parts.RemoveAt(place);
                break;
            case 2:
                parts.InsertRange(place, parts.GetRange(place, span));
                break;
            case 3:
                parts[place] = parts[random.Next(parts.Count)];
                break;
            case 4:
                bool cutsOffTheRest = random.Next(4) == 0;
                parts.RemoveRange(place, cutsOffTheRest ? parts.Count - place : 0);
                parts.Insert(place, odd);
                break;
            case >= 12:
                ReplaceWord(parts, first: place - place % sizeof(double));
                break;
            default:
                parts[place] = odd;
                break;
        }
    }

    private void ReplaceWord(List<string> parts, int first)
    {
        byte[] word = BitConverter.GetBytes(OddWords[random.Next(OddWords.Length)]);
        for (int k = 0; k < word.Length && first + k < parts.Count; k++)
        {
            parts[first + k] = Bytes[word[k]];
        }
    }

    /// <summary>Near a byte that is not zero, since most of an HDF5 file is padding.</summary>
    private int PlaceIn(List<string> parts)
    {
        int place = random.Next(parts.Count);
        for (int tries = 0; tries < 20 && IsPadding(place); tries++)
        {
            place = random.Next(parts.Count);
        }

        return place;

        bool IsPadding(int k) => parts.Skip(k - 7).Take(8).All(part => part == "\0");
    }

    private string OddByte()
    {
        int[] choices = [.. OddBytes, random.Next(256)];
        int chosen = random.GetItems(choices, 1)[0];
        return $"{(char)chosen}";
    }

    /// <summary>A word, a number or any one character, with the space after it.</summary>
    [GeneratedRegex(@"[\w.]+\s*|.\s*", RegexOptions.Singleline)]
    private static partial Regex Tokens();
}
