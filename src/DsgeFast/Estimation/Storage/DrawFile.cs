using System.Runtime.InteropServices;
using System.Text;

namespace DsgeFast.Estimation.Storage;

/// <summary>The draws of one chain, a row each, in NumPy's .npy format, on disk or in memory. Rows are streamed both ways.</summary>
internal sealed class DrawFile(Stream stream, int columns, long rows) : IDisposable
{
    private const int HeaderBytes = 128;

    private readonly double[] buffer = new double[columns * Math.Max(1, 8192 / columns)];
    private int buffered;

    public long Rows { get; private set; } = rows;

    public int Columns => columns;

    public void Append(ReadOnlySpan<double> row)
    {
        row.CopyTo(buffer.AsSpan(buffered));
        Rows++;
        if ((buffered += columns) == buffer.Length)
        {
            WriteBuffer();
        }
    }

    /// <summary>Makes the file whole: all rows are written, and then the header that counts them.</summary>
    public void Flush()
    {
        WriteBuffer();
        stream.Position = 0;
        stream.Write([0x93, .. "NUMPY"u8, 1, 0, HeaderBytes - 10, 0]);
        stream.Write(Encoding.ASCII.GetBytes($"{{'descr': '<f8', 'fortran_order': False, 'shape': ({Rows}, {columns}), }}".PadRight(HeaderBytes - 11) + "\n"));
        (stream as FileStream)?.Flush(flushToDisk: true);
    }

    /// <summary>Each row in turn, in one buffer that is reused. The file must have been flushed.</summary>
    public IEnumerable<ReadOnlyMemory<double>> ReadRows()
    {
        double[] chunk = new double[buffer.Length];
        for (long first = 0; first < Rows; first += chunk.Length / columns)
        {
            int count = (int)Math.Min(chunk.Length / columns, Rows - first);
            lock (buffer)
            {
                stream.Position = OffsetOf(first);
                stream.ReadExactly(MemoryMarshal.AsBytes(chunk.AsSpan(0, count * columns)));
            }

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

    private long OffsetOf(long row) => HeaderBytes + row * columns * sizeof(double);

    private void WriteBuffer()
    {
        stream.Position = OffsetOf(Rows - buffered / columns);
        stream.Write(MemoryMarshal.AsBytes(buffer.AsSpan(0, buffered)));
        buffered = 0;
    }
}
