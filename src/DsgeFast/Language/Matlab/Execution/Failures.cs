namespace DsgeFast.Language.Matlab.Execution;

/// <summary>
/// Decides what becomes of a failure: a <c>catch</c> takes it, or it leaves values unknown and the
/// user is told.
/// </summary>
internal sealed class Failures(Machine machine)
{
    private const int MostWarnings = 10;

    /// <summary>Where the causes lie that need no further warning.</summary>
    private readonly HashSet<SourcePosition> told = [];

    private int warnings;

    /// <summary>Whether a <c>try</c> waits for the errors that MATLAB would raise.</summary>
    public bool IsCatching { get; set; }

    /// <summary>The cause of the last failure that no <c>catch</c> took.</summary>
    public Unknown? Latest { get; set; }

    /// <summary>How many failures no <c>catch</c> has taken.</summary>
    public int Count { get; private set; }

    /// <summary>Whether those failures alone have used half of the limit on work.</summary>
    public bool AreTooMany => Count * WorkCost.Failure > machine.Math.Limit / 2;

    /// <summary>The last error that a <c>catch</c> took.</summary>
    public MatlabException? LastCaught { get; set; }

    /// <summary>
    /// Does one statement's work, and returns why it failed, or null. An error that ends the whole
    /// run gets the statement's position if it has none.
    /// </summary>
    public Unknown? Attempt(SourcePosition position, string statement, Action work)
    {
        try
        {
            return AttemptAnywhere(position, statement, work);
        }
        catch (InputException error) when (error.Position.File is null)
        {
            throw new InputException(error.Message, position);
        }
    }

    /// <summary>Counts work that is done for a statement, outside an attempt.</summary>
    public void Spend(long cost, SourcePosition position) =>
        Attempt(position, statement: "", () => machine.Math.Spend(cost));

    /// <summary>Tells the host of a statement that may have changed anything.</summary>
    public void Obstruct(Unknown cause)
    {
        Silence(cause);
        machine.Host.Obstruct(cause);
    }

    public void Silence(Unknown cause) => told.Add(cause.Position);

    /// <summary>Notes a failure. It warns once of each cause, however much that spoils.</summary>
    public void Report(Unknown cause, SourcePosition user)
    {
        Latest = cause;
        SourcePosition position = cause.Position.File is null ? user : cause.Position;
        if (warnings > MostWarnings || !told.Add(position))
        {
            return;
        }

        warnings++;
        string message =
            warnings > MostWarnings
                ? "More MATLAB statements, from here on, cannot be run and are left out."
                : $"{cause.Explanation} It is left out, and so is what depends on it.";
        machine.Host.WarnOfFailure(new InputWarning(message, position));
    }

    private Unknown? AttemptAnywhere(SourcePosition position, string statement, Action work)
    {
        MatlabException failure;
        try
        {
            machine.Math.Spend(WorkCost.Statement);
            work();
            return null;
        }
        catch (MatlabException caught) when (!(caught.IsRaised && IsCatching))
        {
            failure = caught;
        }

        Count++;
        machine.Math.Spend(WorkCost.Failure);
        Latest = failure.Earlier ?? new Unknown(position, statement, failure.Message);
        return Latest;
    }
}
