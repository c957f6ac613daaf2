using DsgeFast.Language.Files;

namespace DsgeFast.Language.Matlab.Io;

/// <summary>A file that is open to be read, from which <c>fread</c> takes doubles.</summary>
internal sealed class BinaryInput(string path, Arithmetic math)
{
    private byte[]? bytes;

    /// <summary>What code had written under the path when the bytes were read.</summary>
    private WrittenFile? version;

    private int taken;

    /// <summary>
    /// The next numbers, as a column or in the given rows and columns. The last size may be Inf.
    /// </summary>
    public Matrix Read(Matrix size, string precision, SourcePosition position)
    {
        if (precision is not ("float64" or "double") || size.Items.Length is not (1 or 2))
        {
            throw new MatlabException("fread reads only doubles, into a vector or a matrix");
        }

        byte[] all = Contents(position);
        int left = all.Length / sizeof(double) - taken;
        double rows = size.IsScalar ? 1 : math.Fix(size.Items[0]);
        double columns = math.Fix(size.Items[^1]);
        if (double.IsPositiveInfinity(columns))
        {
            columns = left / rows;
        }

        bool isWhole =
            double.IsInteger(rows) && double.IsInteger(columns) && rows > 0 && columns > 0;
        if (!isWhole || rows * columns > left)
        {
            throw new MatlabException("the file does not hold the numbers that fread asks for");
        }

        Matrix read = Matrix.Of((int)rows, (int)columns, (i, j) => NumberAt(j * (int)rows + i));
        math.Spend(WorkCost.Returning(read.Items.Length));
        taken += read.Items.Length;
        return size.IsScalar ? read.Transposed() : read;

        double NumberAt(int k) => BitConverter.ToDouble(all, sizeof(double) * (taken + k));
    }

    /// <summary>Read again only if code has written the file since.</summary>
    private byte[] Contents(SourcePosition position)
    {
        WrittenFile? present = WrittenFiles.Current?.Find(path);
        if (bytes is null || !ReferenceEquals(present, version))
        {
            bytes = TextFile.ReadBytes(path, position);
            version = present;
            math.Spend(WorkCost.Loading(bytes.Length));
        }

        return bytes;
    }
}
