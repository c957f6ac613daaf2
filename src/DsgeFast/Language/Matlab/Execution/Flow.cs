namespace DsgeFast.Language.Matlab.Execution;

/// <summary>Where control goes after a statement.</summary>
internal enum Flow
{
    Next,
    Break,
    Continue,
    Return,

    /// <summary>A <c>break</c> or a <c>continue</c> may or may not have been reached.</summary>
    MayLeaveRound,

    /// <summary>A <c>return</c> may or may not have been reached.</summary>
    MayReturn,
}
