using DsgeFast.Language.Files;
using DsgeFast.Language.Matlab.Execution;
using DsgeFast.Language.Matlab.Functions;

namespace DsgeFast.Language.Matlab.Io;

/// <summary>
/// <c>load</c> sets the chosen variables. Where a value is asked for, it returns them instead: a
/// text file's matrix, or a .mat file's variables in a structure.
/// </summary>
internal sealed class LoadFunction(Machine machine, FunctionCall call)
{
    /// <summary>The format is told from the contents, so these change nothing.</summary>
    private static readonly HashSet<string> Switches = Keywords.Words(
        "-regexp -ascii -mat -text -binary -mat-binary -mat4-binary -hdf5 -force "
            + "-v4 -v6 -v7 -v7.3 -4 -6 -7"
    );

    /// <summary>The variables of a file that names them; null for a table of numbers.</summary>
    public static Dictionary<string, Value>? ReadVariables(
        Machine machine,
        string path,
        SourcePosition position
    )
    {
        if (WrittenFiles.Current?.Find(path) is SavedVariables saved)
        {
            machine.Math.Spend(WorkCost.Loading((int)saved.Size / 16));
            return saved.ReadBy(machine.Math);
        }

        byte[] bytes = TextFile.ReadBytes(path, position);
        machine.Math.Spend(WorkCost.Loading(bytes.Length));
        return MatFile.IsPlainText(bytes) ? null : MatFile.Decode(path, bytes);
    }

    public Value[] Run()
    {
        VariableChoice choice = new(call.Arguments.Select(word => word.AsText()));
        choice.RequireSwitchesAmong(Switches);
        string name = choice.File;
        string path =
            Path.HasExtension(name) || choice.Switches.Contains("-ascii")
                ? machine.Files.Require(name, name + ".mat")
                : machine.Files.Require(name + ".mat", name);

        if (ReadVariables(machine, path, call.Position) is { } variables)
        {
            Dictionary<string, Value> chosen = Choose(variables, choice, path);
            return call.Outputs > 0 ? [new Struct(chosen)] : Assign(chosen);
        }

        Matrix numbers = NumberTable.Parse(TextFile.Read(path, call.Position));
        return call.Outputs > 0 ? [numbers] : Assign(new() { [VariableOf(path)] = numbers });
    }

    /// <summary>A table is named after its file: <c>10-May.dat</c> gives <c>X10_May</c>.</summary>
    private static string VariableOf(string path)
    {
        string stem = Path.GetFileNameWithoutExtension(path);
        string name = string.Concat(stem.Select(c => char.IsAsciiLetterOrDigit(c) ? c : '_'));
        return name is [char first, ..] && char.IsAsciiLetter(first) ? name : "X" + name;
    }

    /// <summary>
    /// As in MATLAB, a name that the file lacks gets a warning and is left alone.
    /// </summary>
    private Dictionary<string, Value> Choose(
        Dictionary<string, Value> variables,
        VariableChoice choice,
        string path
    )
    {
        HashSet<string> wanted = [.. choice.Among(variables.Keys)];
        foreach (string name in wanted.Except(variables.Keys))
        {
            string message = $"'{path}' has no variable '{name}' to load.";
            machine.Host.Warn(new InputWarning(message, call.Position));
        }

        return variables.Where(variable => wanted.Contains(variable.Key)).ToDictionary();
    }

    private Value[] Assign(Dictionary<string, Value> variables)
    {
        foreach ((string name, Value value) in variables)
        {
            machine.Assigner.Assign(new NameSyntax(call.Position, name), value);
        }

        return [];
    }
}
