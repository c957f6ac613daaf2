namespace DsgeFast;

/// <summary>A place in a model or data file. Lines and columns count from 1; 0 means that the file as a whole is meant.</summary>
/// <param name="File">The file as the user named it, or null for input that came from no file.</param>
/// <param name="Line">The line.</param>
/// <param name="Column">The column.</param>
public readonly record struct SourcePosition(string? File, int Line = 0, int Column = 0)
{
    /// <summary>The place as <c>file:line:column</c>, without the parts that are unknown.</summary>
    public override string ToString() => Line == 0 ? File ?? "" : Column == 0 ? $"{File}:{Line}" : $"{File}:{Line}:{Column}";
}

/// <summary>Bad input: a model, data or option that cannot be honoured. A bad parameter draw is a <see cref="SolveStatus"/> instead.</summary>
/// <param name="message">The cause, as a sentence for the user, without the place.</param>
/// <param name="position">Where the cause lies.</param>
public sealed class InputException(string message, SourcePosition position = default) : Exception(message)
{
    /// <summary>Where the cause lies.</summary>
    public SourcePosition Position { get; } = position;
}

/// <summary>Something in the input that the user should know about, and that does not stop the work.</summary>
/// <param name="Message">The cause, as a sentence for the user, without the place.</param>
/// <param name="Position">Where the cause lies.</param>
public sealed record InputWarning(string Message, SourcePosition Position = default)
{
    internal InputException AsError() => new(Message, Position);
}
