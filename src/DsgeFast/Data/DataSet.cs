using DsgeFast.Data;

namespace DsgeFast;

/// <summary>Named time series. A model picks its observables and its sample from them.</summary>
public sealed class DataSet
{
    /// <summary>
    /// Series from memory, oldest value first, with NaN where one is missing. They are copied.
    /// </summary>
    public DataSet(IReadOnlyDictionary<string, double[]> series)
        : this(CopyOf(series)) { }

    internal DataSet(SeriesTable table) => Table = table;

    /// <summary>The names of the series.</summary>
    public IReadOnlyList<string> Names => Table.Columns.ConvertAll(column => column.Name);

    internal SeriesTable Table { get; }

    /// <summary>A copy of one series, oldest value first, with NaN for a skipped period.</summary>
    /// <exception cref="InputException">
    /// There is no such series, or it holds something other than numbers.
    /// </exception>
    public double[] this[string name]
    {
        get
        {
            double[]? values = Table.Find(name);
            if (values is null)
            {
                throw Table.Lacks(name);
            }

            return [.. values];
        }
    }

    /// <summary>Reads a CSV, TSV, Excel, .mat or .m file.</summary>
    /// <param name="path">The file. Its extension may be left out.</param>
    /// <param name="sheet">The worksheet's name or number; the first by default.</param>
    /// <param name="range">Its cells, such as <c>B1:H200</c>; all by default.</param>
    /// <exception cref="InputException">The file is missing or cannot be understood.</exception>
    public static DataSet Load(string path, string? sheet = null, string? range = null)
    {
        SourcePosition nowhere = new(File: null);
        return new DataSet(DataFile.Read(path, sheet, range, referrer: nowhere));
    }

    private static SeriesTable CopyOf(IReadOnlyDictionary<string, double[]> series)
    {
        List<Series> columns = [];
        foreach ((string name, double[] values) in series)
        {
            double[] copy = [.. values];
            columns.Add(new Series(name, () => copy));
        }

        return new SeriesTable(File: null, columns);
    }
}
