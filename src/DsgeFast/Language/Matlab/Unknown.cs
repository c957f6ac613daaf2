namespace DsgeFast.Language.Matlab;

/// <summary>The result of a statement that could not be run.</summary>
internal sealed record Unknown(SourcePosition Position, string Statement, string Reason) : Value
{
    private const int LongestQuote = 80;

    /// <summary>A sentence that names the statement and the reason.</summary>
    public string Explanation => $"The statement `{Quote}` cannot be run here: {Reason}.";

    private string Quote
    {
        get
        {
            bool isLong = Statement.Length > LongestQuote;
            return (isLong ? Statement[..LongestQuote] + "..." : Statement).Replace('\n', ' ');
        }
    }

    /// <summary>The error for a result, such as "The steady state", that needs this.</summary>
    public InputException Refusal(string what)
    {
        string message =
            $"{what} depends on the statement `{Quote}`, which cannot be run here: {Reason}.";
        return new InputException(message, Position);
    }
}
