using DsgeFast.Language.Files;
using DsgeFast.Language.Matlab.MatFiles;
using DsgeFast.Language.Matlab.MatFiles.Hdf5;

namespace DsgeFast.Language.Matlab;

/// <summary>
/// Reads what MATLAB's and Octave's <c>save</c> write, whose format shows in the contents. A
/// variable of a kind that is not supported is <see cref="Unknown"/>.
/// </summary>
internal static class MatFile
{
    private static ReadOnlySpan<byte> GzipMark => [0x1F, 0x8B];

    public static Dictionary<string, Value> Read(string path, SourcePosition referrer) =>
        WrittenFiles.Current?.Find(path) is SavedVariables saved
            ? saved.ReadBy(reader: null)
            : Decode(path, TextFile.ReadBytes(path, referrer));

    /// <summary>The variables in the contents of a file. Its path is for messages.</summary>
    public static Dictionary<string, Value> Decode(string path, byte[] bytes)
    {
        try
        {
            bool isZipped = bytes.AsSpan().StartsWith(GzipMark);
            return DecodeUnzipped(path, isZipped ? new MatDecoder(path).Unzip(bytes) : bytes);
        }
        catch (NotSupportedException error)
        {
            string message =
                $"'{path}' holds {error.Message}, which cannot be read. "
                + "Save it again with the option -v7.";
            throw new InputException(message, new SourcePosition(path));
        }
        catch (Exception error) when (ShowsDamage(error))
        {
            throw new InputException(WhatIsWrong(path, bytes), new SourcePosition(path));
        }
    }

    /// <summary>Whether it is text that names no variable, as <c>save -ascii</c> writes.</summary>
    public static bool IsPlainText(byte[] bytes)
    {
        ReadOnlySpan<byte> start = bytes.AsSpan(
            0,
            Math.Min(bytes.Length, Level5Reader.HeaderBytes)
        );
        bool isWide = start is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..];
        bool isBinary = (start.Contains((byte)0) && !isWide) || start.StartsWith(GzipMark);
        return !isBinary && !OctaveTextReader.Fits(bytes);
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

    private static Dictionary<string, Value> DecodeUnzipped(string path, byte[] bytes)
    {
        if (OctaveTextReader.Fits(bytes))
        {
            return OctaveTextReader.Read(path, bytes);
        }

        if (OctaveBinaryReader.Fits(bytes))
        {
            return OctaveBinaryReader.Read(path, bytes);
        }

        if (Hdf5File.Fits(bytes))
        {
            return Hdf5Variables.Read(path, bytes);
        }

        // A level 4 file begins with a small integer, and later ones with text.
        bool isLevel4 = bytes.AsSpan(0, sizeof(int)).Contains((byte)0);
        return isLevel4 ? Level4Reader.Read(path, bytes) : Level5Reader.Read(path, bytes);
    }

    private static string WhatIsWrong(string path, byte[] bytes)
    {
        if (bytes.AsSpan().StartsWith("version https://git-lfs"u8))
        {
            return $"'{path}' only points to a file that Git LFS keeps. Fetch that file.";
        }

        return IsPlainText(bytes) && bytes is [not (byte)'M', ..]
            ? $"'{path}' is not a MATLAB file: it is text that names no variable."
            : $"'{path}' is damaged, or is not a MATLAB file.";
    }

    /// <summary>The readers leave the runtime to check the lengths that a file gives.</summary>
    private static bool ShowsDamage(Exception error) =>
        error switch
        {
            ArgumentException or IndexOutOfRangeException or OverflowException => true,
            InvalidDataException or IOException or FormatException => true,
            _ => false,
        };
}
