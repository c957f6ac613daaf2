using DsgeFast.Language.Files;
using DsgeFast.Language.Matlab.MatFiles;

namespace DsgeFast.Language.Matlab;

/// <summary>
/// Reads MATLAB's binary files, versions 4 to 7, as MathWorks' "MAT-File Format" lays them out. A
/// variable of a kind that is not supported is <see cref="Unknown"/>.
/// </summary>
internal static class MatFile
{
    public static Dictionary<string, Value> Read(string path, SourcePosition referrer)
    {
        if (WrittenFiles.Current?.Find(path) is SavedVariables saved)
        {
            return new Dictionary<string, Value>(saved.Variables);
        }

        byte[] bytes = TextFile.ReadBytes(path, referrer);
        if (UnsupportedFormat(bytes) is { } format)
        {
            string message = $"'{path}' is in {format}. Save it again with the option -v7.";
            throw new InputException(message, new SourcePosition(path));
        }

        try
        {
            return IsLevel4(bytes)
                ? Level4Reader.Read(path, bytes)
                : Level5Reader.Read(path, bytes);
        }
        catch (Exception error) when (ShowsDamage(error))
        {
            string message = $"'{path}' is damaged, or is not a MATLAB file.";
            throw new InputException(message, new SourcePosition(path));
        }
    }

    /// <summary>A file of level 5, which MATLAB, Octave and SciPy read.</summary>
    /// <param name="variables">By name.</param>
    /// <param name="omitted">
    /// Gets the path, such as <c>oo_.dr.ghx</c>, of each value that is left out because it is
    /// unknown or a function.
    /// </param>
    public static byte[] ToBytes(
        IEnumerable<KeyValuePair<string, Value>> variables,
        ICollection<string> omitted
    )
    {
        using MemoryStream bytes = new();
        using BinaryWriter file = new(bytes);
        new Level5Writer(file, omitted).Write(variables);
        return bytes.ToArray();
    }

    private static string? UnsupportedFormat(ReadOnlySpan<byte> bytes)
    {
        if (bytes.StartsWith("MATLAB 7.3"u8))
        {
            return "format 7.3 (HDF5)";
        }

        return bytes.StartsWith("# "u8) ? "Octave's text format" : null;
    }

    /// <summary>A level 4 file begins with a small integer, and later ones with text.</summary>
    private static bool IsLevel4(ReadOnlySpan<byte> bytes) =>
        bytes[..sizeof(int)].Contains((byte)0);

    /// <summary>The readers leave the runtime to check the lengths that a file gives.</summary>
    private static bool ShowsDamage(Exception error) =>
        error switch
        {
            ArgumentException or IndexOutOfRangeException or OverflowException => true,
            InvalidDataException or IOException => true,
            _ => false,
        };
}
