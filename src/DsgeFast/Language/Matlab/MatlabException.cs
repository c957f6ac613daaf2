namespace DsgeFast.Language.Matlab;

/// <summary>Why a statement could not be run. It spoils only what depends on that one.</summary>
internal sealed class MatlabException(string reason, Unknown? earlier = null) : Exception(reason)
{
    /// <summary>The earlier failure behind this one, if any.</summary>
    public Unknown? Earlier { get; } = earlier;

    /// <summary>Whether MATLAB fails here too. Only then does <c>catch</c> take over.</summary>
    public bool IsRaised { get; private init; }

    /// <summary>What the code gave to <c>error</c> before its message.</summary>
    public string Identifier { get; private init; } = "";

    /// <summary>A failure that MATLAB has too, such as an index out of range.</summary>
    public static MatlabException Raised(string reason, string identifier = "") =>
        new(reason) { IsRaised = true, Identifier = identifier };

    public static MatlabException ArrayTooLarge() =>
        new($"an array exceeds the limit of {Limits.ArrayElements:N0} elements");
}
