using System.Runtime.InteropServices;

namespace DsgeFast.Numerics;

/// <summary>
/// Saves or restores an object's numbers bit for bit. One method lists them for both directions, so
/// the two cannot drift apart.
/// </summary>
internal sealed class SavedState(Stream stream, bool isRestoring)
{
    /// <summary>The bytes of all that the method visits, in its order.</summary>
    public static byte[] Save(Action<SavedState> visit)
    {
        using MemoryStream bytes = new();
        visit(new SavedState(bytes, isRestoring: false));
        return bytes.ToArray();
    }

    /// <summary>Overwrites all that the method visits.</summary>
    public static void Restore(byte[] state, Action<SavedState> visit)
    {
        using MemoryStream bytes = new(state);
        visit(new SavedState(bytes, isRestoring: true));
    }

    /// <summary>Likewise, for a state from outside. False where it is not a possible one.</summary>
    public static bool TryRestore(byte[] state, Action<SavedState> visit)
    {
        try
        {
            Restore(state, visit);
            return true;
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    /// <summary>
    /// Refuses a restored state in which something that was visited is impossible.
    /// </summary>
    /// <exception cref="InvalidDataException">It is being restored, and this is false.</exception>
    public void Require(bool isPossible)
    {
        if (isRestoring && !isPossible)
        {
            throw new InvalidDataException();
        }
    }

    /// <summary>Likewise for numbers that are always finite.</summary>
    public void RequireFinite(params ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            Require(double.IsFinite(value));
        }
    }

    public void Visit<T>(Span<T> values)
        where T : unmanaged
    {
        Span<byte> bytes = MemoryMarshal.AsBytes(values);
        if (isRestoring)
        {
            stream.ReadExactly(bytes);
        }
        else
        {
            stream.Write(bytes);
        }
    }

    public void Visit<T>(ref T value)
        where T : unmanaged => Visit(new Span<T>(ref value));
}
