namespace DsgeFast.Language.Matlab;

/// <summary>A function as a value.</summary>
internal sealed record Handle(Handle.Function Call) : Value
{
    /// <summary>As written, from its <c>@</c>.</summary>
    public string Text { get; init; } = "";

    /// <summary>Gives at least as many values as the outputs wanted.</summary>
    public delegate Value[] Function(Value[] arguments, int outputs);
}
