using System.Buffers.Binary;
using System.Text;
using ExcelDataReader;

namespace DsgeFast.Data.Workbooks;

/// <summary>An .xls file: a stream of records, as in Microsoft's MS-XLS.</summary>
/// <remarks>
/// ExcelDataReader gives the values. It shows an error as an empty cell and keeps the date system
/// to itself, so those two are read here from the records.
/// </remarks>
internal sealed class XlsFile : IWorkbookFile
{
    private const int Formula = 0x0006;
    private const int EndOfPart = 0x000A;
    private const int DateSystem = 0x0022;
    private const int Password = 0x002F;
    private const int Author = 0x005C;
    private const int SheetEntry = 0x0085;
    private const int BoolOrError = 0x0205;

    /// <summary>A cell's record starts with its row, its column and its style.</summary>
    private const int ValueAt = 6;

    private const int MostRows = 1 << 16;

    private readonly byte[] stream;
    private readonly IExcelDataReader reader;

    /// <summary>Where each worksheet's records start; none if they are encrypted.</summary>
    private readonly List<int> starts = [];

    /// <summary>That program computes nothing, and stores an empty text for each formula.</summary>
    private readonly bool isFromXlwt;

    public XlsFile(byte[] bytes)
    {
        stream = CompoundFile.IsOne(bytes) ? WorkbookIn(new CompoundFile(bytes)) : bytes;
        foreach ((int type, byte[] data) in Records(0).TakeWhile(record => record.Type != Password))
        {
            Is1904 |= type == DateSystem && data is [1, ..];
            isFromXlwt |= type == Author && data.AsSpan().StartsWith("None "u8);
            if (type == SheetEntry && data is [_, _, _, _, _, 0, ..])
            {
                starts.Add(BinaryPrimitives.ReadInt32LittleEndian(data));
            }
        }

        // The library needs the legacy code pages.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        reader = ExcelReaderFactory.CreateBinaryReader(new MemoryStream(stream));
        List<string> names = [];
        for (bool more = reader.ResultsCount > 0; more; more = reader.NextResult())
        {
            names.Add(reader.Name);
        }

        Names = names;
    }

    public IReadOnlyList<string> Names { get; }

    public bool Is1904 { get; }

    public void Dispose() => reader.Dispose();

    public List<SheetCell> Cells(int sheet)
    {
        const int MostColumns = 256;
        reader.Reset();
        for (int skipped = 0; skipped < sheet; skipped++)
        {
            reader.NextResult();
        }

        if (reader.RowCount is < 0 or > MostRows + 1 || reader.FieldCount > MostColumns + 1)
        {
            throw new InvalidDataException("a sheet is larger than the format allows");
        }

        List<SheetCell> cells = [];
        for (int row = 1; reader.Read(); row++)
        {
            for (int column = 0; column < reader.FieldCount; column++)
            {
                if (ValueOf(reader.GetValue(column)) is { } value)
                {
                    cells.Add(new SheetCell(row, column + 1, value));
                }
            }
        }

        return starts.Count == Names.Count ? [.. cells, .. Faults(starts[sheet])] : cells;
    }

    private static byte[] WorkbookIn(CompoundFile container)
    {
        byte[]? found = container.Stream("Workbook") ?? container.Stream("Book");
        if (found is null)
        {
            throw new InvalidDataException("it holds no worksheets, or needs a password");
        }

        return found;
    }

    private static object? ValueOf(object? value) =>
        value switch
        {
            "" => null,
            int whole => (double)whole,
            TimeSpan time => time.TotalDays,
            DateTime date => SheetDate.Of(date),
            _ => value,
        };

    /// <summary>
    /// A formula's value is a number unless it ends in two bytes of 255. Then its first byte is 2
    /// for an error, or 3 for an empty text.
    /// </summary>
    private SheetFault? FaultOf(int type, byte[] value) =>
        (type, value) switch
        {
            (BoolOrError, [byte code, 1, ..]) => ErrorOf(code),
            (Formula, [2, _, byte code, _, _, _, 255, 255, ..]) => ErrorOf(code),
            (Formula, [3, _, _, _, _, _, 255, 255, ..]) when isFromXlwt => new(
                "=",
                IsUncomputed: true
            ),
            _ => null,
        };

    private static SheetFault ErrorOf(byte code) =>
        new(
            code switch
            {
                0x00 => "#NULL!",
                0x07 => "#DIV/0!",
                0x0F => "#VALUE!",
                0x17 => "#REF!",
                0x1D => "#NAME?",
                0x24 => "#NUM!",
                _ => "#N/A",
            }
        );

    private IEnumerable<SheetCell> Faults(int start)
    {
        foreach ((int type, byte[] data) in Records(start))
        {
            if (data.Length > ValueAt && FaultOf(type, data[ValueAt..]) is { } fault)
            {
                int row = BinaryPrimitives.ReadUInt16LittleEndian(data);
                int column = BinaryPrimitives.ReadUInt16LittleEndian(data.AsSpan(sizeof(ushort)));
                yield return new SheetCell(row + 1, column + 1, fault);
            }
        }
    }

    /// <summary>Up to the end of that part. Each starts with its type and its length.</summary>
    private IEnumerable<(int Type, byte[] Data)> Records(int start)
    {
        const int Head = 2 * sizeof(ushort);
        int place = start;
        while (place >= 0 && place <= stream.Length - Head)
        {
            int type = BinaryPrimitives.ReadUInt16LittleEndian(stream.AsSpan(place));
            int length = BinaryPrimitives.ReadUInt16LittleEndian(
                stream.AsSpan(place + sizeof(ushort))
            );
            int end = place + Head + length;
            if (type == EndOfPart || end > stream.Length)
            {
                yield break;
            }

            yield return (type, stream[(place + Head)..end]);
            place = end;
        }
    }
}
