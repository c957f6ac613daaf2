using System.Buffers.Binary;
using System.Text;
using DsgeFast.Language.Files;
using DsgeFast.Language.Matlab.Arrays;

namespace DsgeFast.Language.Matlab.MatFiles;

/// <summary>
/// Writes the format of MATLAB 5 and 6: little-endian, uncompressed and with no date, so that the
/// same values always give the same bytes.
/// </summary>
/// <param name="file">Takes the bytes. Its stream must be able to seek.</param>
/// <param name="omitted">Gets the path of each value that the format cannot hold.</param>
internal sealed class Level5Writer(BinaryWriter file, ICollection<string> omitted)
{
    private const int DescriptionBytes = 116;
    private const int Alignment = 8;

    /// <summary>MATLAB pads the names of fields to at least this.</summary>
    private const int UsualNameWidth = 32;

    private int depth;

    public void Write(IEnumerable<KeyValuePair<string, Value>> variables)
    {
        const string Description = "MATLAB 5.0 MAT-file, written by DsgeFast";
        file.Write(Encoding.ASCII.GetBytes(Description.PadRight(DescriptionBytes)));

        // No subsystem data; the version; the mark of the byte order.
        file.Write(0L);
        file.Write((ushort)0x0100);
        file.Write("IM"u8);
        foreach ((string name, Value value) in variables)
        {
            if (IsStored(value, path: name))
            {
                WriteArray(name, value, path: name);
            }
        }
    }

    private bool IsStored(Value value, string path)
    {
        bool isData =
            value
            is Matrix
                or Cube
                or IntegerArray
                or ComplexMatrix
                or Cells
                or Struct
                or StructArray;
        if (isData && depth <= Limits.CallDepth)
        {
            return true;
        }

        omitted.Add(path);
        return false;
    }

    /// <summary>Where a place must be filled, a value that cannot be stored leaves [].</summary>
    private void WriteItem(Value value, string path) =>
        WriteArray(name: "", IsStored(value, path) ? value : Matrix.Empty, path);

    private void WriteArray(string name, Value value, string path)
    {
        long start = Open(MatType.Array);
        WriteIntegers(MatType.UInt32, [FlagsOf(value), 0]);
        WriteIntegers(MatType.Int32, IntegerArray.AsDoubles(value).Dimensions());
        WriteBytes(MatType.Int8, Encoding.UTF8.GetBytes(name));

        depth++;
        WriteContents(value, path);
        depth--;
        Close(start);
    }

    private static int FlagsOf(Value value) =>
        value switch
        {
            Matrix { IsText: true } => (int)ArrayClass.Char,
            _ when NumberArray.IsLogical(value) => (int)ArrayClass.UInt8 | ArrayFlags.Logical,
            Matrix or Cube => (int)ArrayClass.Double,
            IntegerArray integers => (int)integers.Class,
            ComplexMatrix => (int)ArrayClass.Double | ArrayFlags.Complex,
            Cells => (int)ArrayClass.Cell,
            _ => (int)ArrayClass.Struct,
        };

    private void WriteContents(Value value, string path)
    {
        switch (value)
        {
            case Matrix { IsText: true } text:
                WriteEach(MatType.Utf16, text.Items, code => file.Write((ushort)code));
                break;
            case Matrix or Cube when NumberArray.IsLogical(value):
                WriteEach(MatType.UInt8, ValueTree.NumbersOf(value), x => file.Write(x != 0));
                break;
            case Matrix or Cube:
                WriteEach(MatType.Double, ValueTree.NumbersOf(value), file.Write);
                break;
            case IntegerArray integers:
                WriteInOwnType(integers);
                break;
            case ComplexMatrix { Items: var items }:
                WriteEach(MatType.Double, [.. items.Select(z => new Scalar(z.Real))], file.Write);
                WriteEach(
                    MatType.Double,
                    [.. items.Select(z => new Scalar(z.Imaginary))],
                    file.Write
                );
                break;
            case Cells cells:
                WriteCells(cells, path);
                break;
            case Struct structure:
                WriteStruct(structure, path);
                break;
            case StructArray structures:
                WriteStructs(structures, path);
                break;
        }
    }

    /// <summary>Octave reads integers as zeros if they are stored as doubles.</summary>
    private void WriteInOwnType(IntegerArray integers)
    {
        MatType type = Enum.Parse<MatType>($"{integers.Class}");
        byte[] bytes = new byte[sizeof(long)];
        WriteEach(type, ValueTree.NumbersOf(integers.Numbers), WriteLowBytes);

        void WriteLowBytes(double x)
        {
            long bits = type == MatType.UInt64 ? (long)(ulong)x : (long)x;
            BinaryPrimitives.WriteInt64LittleEndian(bytes, bits);
            file.Write(bytes, 0, MatDecoder.Width(type));
        }
    }

    private void WriteCells(Cells cells, string path)
    {
        for (int k = 0; k < cells.Items.Length; k++)
        {
            WriteItem(cells.Items[k], $"{path}{{{k + 1}}}");
        }
    }

    /// <summary>A field that cannot be stored is left out, so that reading it fails.</summary>
    private void WriteStruct(Struct structure, string path)
    {
        Dictionary<string, Value> fields = structure.Fields;
        string[] names = [.. fields.Keys.Where(name => IsStored(fields[name], $"{path}.{name}"))];
        WriteFieldNames(names);
        foreach (string name in names)
        {
            WriteArray(name: "", fields[name], $"{path}.{name}");
        }
    }

    private void WriteStructs(StructArray structures, string path)
    {
        string[] names = structures.Names;
        WriteFieldNames(names);
        for (int k = 0; k < structures.Items.Length; k++)
        {
            foreach (string name in names)
            {
                WriteItem(structures.Items[k].Fields[name], $"{path}({k + 1}).{name}");
            }
        }
    }

    /// <summary>The width of a name with its closing zero, then all names padded to it.</summary>
    private void WriteFieldNames(string[] names)
    {
        byte[][] encoded = Array.ConvertAll(names, Encoding.UTF8.GetBytes);
        int width = encoded.Select(name => name.Length + 1).Append(UsualNameWidth).Max();
        byte[] padded = new byte[width * names.Length];
        for (int k = 0; k < names.Length; k++)
        {
            encoded[k].CopyTo(padded, k * width);
        }

        // MATLAB wants the width as a small element, whose length shares the word of its type.
        file.Write((ushort)MatType.Int32);
        file.Write((ushort)sizeof(int));
        file.Write(width);
        WriteBytes(MatType.Int8, padded);
    }

    private void WriteEach(MatType type, Scalar[] items, Action<double> write)
    {
        long start = Open(type);
        Array.ForEach(items, item => write(item.Number));
        Close(start);
    }

    private void WriteIntegers(MatType type, int[] words)
    {
        long start = Open(type);
        Array.ForEach(words, file.Write);
        Close(start);
    }

    private void WriteBytes(MatType type, byte[] bytes)
    {
        long start = Open(type);
        file.Write(bytes);
        Close(start);
    }

    /// <summary>Writes a tag whose length is yet to come. Returns where the data begin.</summary>
    private long Open(MatType type)
    {
        file.Write((int)type);
        file.Write(0);
        return file.BaseStream.Position;
    }

    private void Close(long start)
    {
        long end = file.BaseStream.Position;
        file.BaseStream.Position = start - sizeof(int);
        file.Write(checked((int)(end - start)));
        file.BaseStream.Position = end;
        while (file.BaseStream.Position % Alignment != 0)
        {
            file.Write((byte)0);
        }
    }
}
