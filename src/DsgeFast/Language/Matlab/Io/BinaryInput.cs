using System.Runtime.InteropServices;

namespace DsgeFast.Language.Matlab.Io;

/// <summary>A file that is open to be read, from which <c>fread</c> takes doubles.</summary>
internal sealed class BinaryInput(string path)
{
    private long taken;

    /// <summary>
    /// The next numbers, as a column or in the given rows and columns. The last size may be Inf.
    /// </summary>
    public Matrix Read(Matrix size, string precision, SourcePosition position)
    {
        if (precision is not ("float64" or "double") || size.Items.Length is not (1 or 2))
        {
            throw new MatlabException("fread reads only doubles, into a vector or a matrix");
        }

        double[] all = MemoryMarshal
            .Cast<byte, double>(TextFile.ReadBytes(path, position))
            .ToArray();
        double rows = size.IsScalar ? 1 : size.Items[0].Number;
        double columns = size.Items[^1].Number;
        if (double.IsPositiveInfinity(columns))
        {
            columns = (all.Length - taken) / rows;
        }

        bool isWhole =
            double.IsInteger(rows) && double.IsInteger(columns) && rows > 0 && columns > 0;
        if (!isWhole || rows * columns > all.Length - taken)
        {
            throw new MatlabException("the file does not hold the numbers that fread asks for");
        }

        long first = taken;
        Matrix read = Matrix.Of((int)rows, (int)columns, (i, j) => all[first + j * (long)rows + i]);
        taken += read.Items.Length;
        return size.IsScalar ? read.Transposed() : read;
    }
}
