namespace DsgeFast.Language.Matlab.Io;

/// <summary>
/// Arguments in pairs of a name and a value. A name that is not known is refused.
/// </summary>
internal sealed class NamedOptions
{
    private readonly Dictionary<string, Value> values = new(StringComparer.OrdinalIgnoreCase);

    public NamedOptions(Value[] pairs, params string[] known)
    {
        foreach (Value[] pair in pairs.Chunk(2))
        {
            string name = pair[0].AsText();
            if (pair.Length < 2 || !known.Contains(name, StringComparer.OrdinalIgnoreCase))
            {
                throw new MatlabException($"the option '{name}' is not supported");
            }

            values[name] = pair[1];
        }
    }

    public Value? this[string name] => values.GetValueOrDefault(name);

    /// <summary>A delimiter as people give it: itself, its escape or its name.</summary>
    public static string? Delimiter(Value? given) =>
        given is null or Matrix { Items: [] }
            ? null
            : given.AsText() switch
            {
                "\\t" or "tab" => "\t",
                "comma" => ",",
                "space" => " ",
                "semi" or "semicolon" => ";",
                "bar" => "|",
                string other => other,
            };
}
