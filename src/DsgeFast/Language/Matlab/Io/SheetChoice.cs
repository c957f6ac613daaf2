namespace DsgeFast.Language.Matlab.Io;

/// <summary>A sheet by its name, or else by its number from 1. A name may look like a number.</summary>
internal sealed record SheetChoice(string? Name = null, int Number = 1)
{
    /// <summary>The first, where nothing or an empty array is given.</summary>
    public static SheetChoice Of(Value? given, Arithmetic math) =>
        given switch
        {
            null or Matrix { Items: [] } => new(),
            Matrix { IsText: false } => new(Number: math.Integer(given.AsScalar())),
            _ => new(given.AsText()),
        };
}
