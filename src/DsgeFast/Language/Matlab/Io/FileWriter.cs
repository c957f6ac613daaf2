using System.Text;
using DsgeFast.Language.Files;
using DsgeFast.Language.Matlab.Execution;
using DsgeFast.Language.Matlab.Printing;

namespace DsgeFast.Language.Matlab.Io;

/// <summary>
/// What the functions that write a whole file share. Names are as code gives them.
/// </summary>
internal sealed class FileWriter(Machine machine, SourcePosition position)
{
    /// <summary>A file holds numbers and no formulas, so reading it back would lose them.</summary>
    public static void RequirePlain(IEnumerable<Value> values)
    {
        if (values.SelectMany(ValueTree.NumbersOf).Any(item => item.Trace is not null))
        {
            throw new MatlabException("what it writes changes with the parameters");
        }
    }

    public void Save(string name, Dictionary<string, Value> variables)
    {
        SavedVariables saved = new(variables) { Writer = machine.Math };
        machine.Math.Spend(WorkCost.Loading((int)Math.Min(saved.Size, Limits.FileBytes) / 16));
        Put(name, saved);
    }

    public void WriteText(string name, string text, bool appends = false)
    {
        byte[] earlier = appends ? ContentsOf(name) : [];
        WriteBytes(name, [.. earlier, .. Encoding.UTF8.GetBytes(text)]);
    }

    public void WriteBytes(string name, byte[] bytes)
    {
        machine.Math.Spend(WorkCost.Loading(bytes.Length));
        Put(name, new WrittenBytes(bytes));
    }

    /// <summary>Empty for a file that is not there.</summary>
    public byte[] ContentsOf(string name) =>
        machine.Files.FindHere(name) is { } path ? TextFile.ReadBytes(path, position) : [];

    /// <summary><c>sprintf(format, values{:})</c>.</summary>
    public string Format(string format, params Value[] values)
    {
        RequirePlain(values);
        return new Formatter(machine.Math).Format([Matrix.Of(format), .. values]);
    }

    /// <summary>A line for each row of a matrix, with each number in the format.</summary>
    public string Rows(Value value, string format, string delimiter)
    {
        Matrix matrix = value.AsMatrix();
        string between = delimiter.Replace("%", "%%");
        string line = string.Join(between, Enumerable.Repeat(format, matrix.Columns)) + "\n";
        StringBuilder text = new();
        for (int row = 0; row < matrix.Rows && matrix.Columns > 0; row++)
        {
            text.Append(Format(line, Matrix.Of(1, matrix.Columns, (_, j) => matrix[row, j])));
            if (text.Length > Limits.FileBytes)
            {
                throw new MatlabException($"a written file may have {Limits.FileBytes:N0} bytes");
            }
        }

        return text.ToString();
    }

    private void Put(string name, WrittenFile file)
    {
        if (Path.GetFileName(name) == "")
        {
            throw MatlabException.Raised($"'{name}' is not the name of a file");
        }

        SearchPath.Written.Put(machine.Files.PathOf(name), file, position);
    }
}
