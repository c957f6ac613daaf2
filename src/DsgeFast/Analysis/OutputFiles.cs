namespace DsgeFast.Analysis;

/// <summary>Writes results as files in a folder, which is made if need be.</summary>
internal static class OutputFiles
{
    /// <summary>Each table as CSV, named after it. Returns the paths.</summary>
    public static string[] SaveTables(string folder, IEnumerable<Table> tables, string prefix = "")
    {
        return [.. tables.Select(table => Save(folder, NameOf(table), table.WriteCsv))];

        string NameOf(Table table) => $"{prefix}{table.Name.Replace('/', '-')}.csv";
    }

    /// <summary>
    /// Returns the file's path. A failure leaves an earlier file of that name whole.
    /// </summary>
    public static string Save(string folder, string name, Action<TextWriter> write)
    {
        return Replace(folder, name, WriteText);

        void WriteText(string path)
        {
            using StreamWriter file = new(path);
            write(file);
        }
    }

    /// <inheritdoc cref="Save"/>
    public static string SaveBytes(string folder, string name, byte[] bytes) =>
        Replace(folder, name, path => File.WriteAllBytes(path, bytes));

    private static string Replace(string folder, string name, Action<string> writeTo)
    {
        string path = Path.Combine(Directory.CreateDirectory(folder).FullName, name);
        string unfinished = path + ".new";
        try
        {
            writeTo(unfinished);
            File.Move(unfinished, path, overwrite: true);
            return path;
        }
        finally
        {
            File.Delete(unfinished);
        }
    }
}
