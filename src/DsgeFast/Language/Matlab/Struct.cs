namespace DsgeFast.Language.Matlab;

/// <summary>A single structure. Several make a <see cref="StructArray"/>.</summary>
internal sealed record Struct(Dictionary<string, Value> Fields) : Value;
