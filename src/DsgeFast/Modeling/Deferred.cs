namespace DsgeFast.Modeling;

/// <summary>
/// A value that only some commands need, or the reason why the file does not give it. The others
/// are then not refused for it.
/// </summary>
internal sealed class Deferred<T>
    where T : class
{
    private readonly T? value;
    private readonly InputWarning fault = new("");

    /// <summary>Computes the value now, with the values that are in force now.</summary>
    public Deferred(Func<T> compute)
    {
        try
        {
            value = compute();
        }
        catch (InputException error)
        {
            fault = new InputWarning(error.Message, error.Position);
        }
    }

    /// <exception cref="InputException">It could not be computed.</exception>
    public T Value
    {
        get
        {
            if (value is null)
            {
                throw fault.AsError();
            }

            return value;
        }
    }
}
