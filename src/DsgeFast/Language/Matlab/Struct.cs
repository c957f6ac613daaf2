namespace DsgeFast.Language.Matlab;

/// <summary>A single structure. Several make a <see cref="StructArray"/>.</summary>
internal sealed record Struct(Dictionary<string, Value> Fields) : Value
{
    /// <summary>Why it may lack fields that it would have in MATLAB; null if it has them all.</summary>
    public Unknown? Gap { get; init; }
}
