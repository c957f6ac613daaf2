namespace DsgeFast.Language.Matlab.Execution;

/// <summary>
/// None or several values: a call's outputs, or what <c>c{:}</c> stands for. It is never stored.
/// </summary>
internal sealed record ValueList(Value[] Values) : Value
{
    /// <summary>A single value is itself.</summary>
    public static Value Of(Value[] values) => values is [var only] ? only : new ValueList(values);
}
