using System.Runtime.InteropServices;
using DsgeFast.Estimation.Sampling;

namespace DsgeFast.Estimation.Storage;

/// <summary>
/// The draws of one chain, a row each, in NumPy's .npy format, on disk or in memory. Rows are
/// streamed both ways.
/// </summary>
internal sealed class DrawFile : IDisposable
{
    /// <summary>About so many values, in whole rows, are written or read at a time.</summary>
    private const int ValuesAtOnce = 8192;

    private readonly Stream stream;

    /// <summary>Null in memory.</summary>
    private readonly string? path;
    private readonly Lock reading = new();
    private readonly int columns;
    private readonly int rowsAtOnce;
    private readonly double[] buffer;
    private int bufferedRows;

    private DrawFile(Stream stream, int columns, long rows, string? path = null)
    {
        this.path = path;
        this.stream = stream;
        this.columns = columns;
        Rows = rows;
        rowsAtOnce = Math.Max(1, ValuesAtOnce / columns);
        buffer = new double[rowsAtOnce * columns];
    }

    public long Rows { get; private set; }

    public static DrawFile InMemory(int columns) => new(new MemoryStream(), columns, rows: 0);

    /// <summary>Opens for reading the rows that the header counts.</summary>
    public static DrawFile Open(Stream stream, int columns, string path)
    {
        int? rows = NpyHeader.ReadRows(stream, columns);
        if (rows is null || stream.Length < OffsetOf(rows.Value, columns))
        {
            stream.Dispose();
            throw Damaged(path);
        }

        return new DrawFile(stream, columns, rows.Value, path);
    }

    /// <summary>Keeps the first rows, for more to be appended.</summary>
    public static DrawFile Continue(Stream stream, int columns, long rows, string path)
    {
        long end = OffsetOf(rows, columns);
        if (rows > int.MaxValue || (rows != 0 && stream.Length < end))
        {
            stream.Dispose();
            throw Damaged(path);
        }

        DrawFile file = new(stream, columns, rows, path);
        file.Flush();
        stream.SetLength(end);
        return file;
    }

    public void Append(ReadOnlySpan<double> row)
    {
        row.CopyTo(buffer.AsSpan(bufferedRows * columns));
        Rows++;
        bufferedRows++;
        if (bufferedRows == rowsAtOnce)
        {
            WriteBuffer();
        }
    }

    /// <summary>
    /// Makes the file whole: first all rows, and then the header that counts them.
    /// </summary>
    public void Flush()
    {
        WriteBuffer();
        stream.Position = 0;
        stream.Write(NpyHeader.Of(Rows, columns));
        if (stream is FileStream file)
        {
            file.Flush(flushToDisk: true);
        }
    }

    /// <summary>Each row in turn, in one reused buffer. The file must have been flushed.</summary>
    public IEnumerable<ReadOnlyMemory<double>> ReadRows()
    {
        double[] chunk = new double[buffer.Length];
        for (long first = 0; first < Rows; first += rowsAtOnce)
        {
            int count = (int)Math.Min(rowsAtOnce, Rows - first);
            ReadFrom(first, chunk.AsSpan(0, count * columns));
            for (int row = 0; row < count; row++)
            {
                yield return chunk.AsMemory(row * columns, columns);
            }
        }
    }

    /// <summary>Some neighbouring columns, each on its first so many rows.</summary>
    public double[][] ReadColumns(int first, int count, int length)
    {
        double[][] result = [.. Enumerable.Range(0, count).Select(_ => new double[length])];
        foreach ((int row, ReadOnlyMemory<double> values) in ReadRows().Take(length).Index())
        {
            ReadOnlySpan<double> wanted = values.Span.Slice(first, count);
            for (int j = 0; j < count; j++)
            {
                result[j][row] = wanted[j];
            }
        }

        return result;
    }

    public void Dispose() => stream.Dispose();

    private void WriteBuffer()
    {
        stream.Position = OffsetOf(Rows - bufferedRows, columns);
        stream.Write(MemoryMarshal.AsBytes(buffer.AsSpan(0, bufferedRows * columns)));
        bufferedRows = 0;
    }

    /// <summary>Several threads may read at once, and the stream has only one position.</summary>
    private void ReadFrom(long firstRow, Span<double> values)
    {
        lock (reading)
        {
            stream.Position = OffsetOf(firstRow, columns);
            stream.ReadExactly(MemoryMarshal.AsBytes(values));
        }

        if (path is not null && !HasFiniteParameters(values))
        {
            throw Damaged(path);
        }
    }

    /// <summary>No sampler stores any others.</summary>
    private bool HasFiniteParameters(ReadOnlySpan<double> rows)
    {
        for (int first = 0; first < rows.Length; first += columns)
        {
            foreach (double parameter in rows.Slice(first, columns - DrawRow.ExtraColumns))
            {
                if (!double.IsFinite(parameter))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private static long OffsetOf(long row, int columns) =>
        NpyHeader.Length + row * columns * sizeof(double);

    private static InputException Damaged(string path) =>
        new("This file of draws is damaged or cut short.", new SourcePosition(path));
}
