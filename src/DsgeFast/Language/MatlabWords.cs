namespace DsgeFast.Language;

/// <summary>The words of MATLAB's grammar, with Octave's.</summary>
internal static class MatlabWords
{
    private static readonly HashSet<string> Closers = Keywords.Words(
        """
        end endif endfor endparfor endwhile endswitch endfunction end_try_catch else elseif case
        otherwise catch
        """
    );

    /// <summary>Whether it ends a block or one of its branches.</summary>
    public static bool ClosesBlock(Token token) => token.IsName && Closers.Contains(token.Text);
}
