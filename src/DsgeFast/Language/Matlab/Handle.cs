namespace DsgeFast.Language.Matlab;

/// <summary>A function as a value.</summary>
/// <param name="Call">The function.</param>
/// <param name="Text">As written, from its <c>@</c>.</param>
/// <param name="IsContained">Tells whether a call would change nothing but its outputs.</param>
internal sealed record Handle(Handle.Function Call, string Text, Func<bool> IsContained) : Value
{
    /// <summary>Gives at least as many values as the outputs wanted.</summary>
    public delegate Value[] Function(Value[] arguments, int outputs);
}
