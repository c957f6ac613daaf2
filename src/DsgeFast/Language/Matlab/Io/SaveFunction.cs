using DsgeFast.Language.Matlab.Execution;
using DsgeFast.Language.Matlab.Functions;

namespace DsgeFast.Language.Matlab.Io;

/// <summary><c>save</c>: variables into a .mat file, or under <c>-ascii</c> into a table.</summary>
internal sealed class SaveFunction(Machine machine, FunctionCall call)
{
    /// <summary>All versions hold the same values, so one format serves for them.</summary>
    private static readonly HashSet<string> Switches = Keywords.Words(
        "-append -struct -regexp -ascii -double -tabs -nocompression -z -zip -mat -text -binary "
            + "-hdf5 -mat-binary -mat4-binary -mat7-binary -v4 -v6 -v7 -v7.3 -4 -6 -7"
    );

    private static readonly string[] DynareStructures = ["M_", "oo_", "options_", "estim_params_"];

    private readonly FileWriter writer = new(machine, call.Position);

    /// <summary>MATLAB adds .mat to a name with no extension, unless it writes text.</summary>
    public static string FileOf(VariableChoice choice) =>
        Path.HasExtension(choice.File) || choice.Switches.Contains("-ascii")
            ? choice.File
            : choice.File + ".mat";

    public Value[] Run()
    {
        VariableChoice choice = new(call.Arguments.SelectMany(word => word.AsTexts()));
        choice.RequireSwitchesAmong(Switches);
        Dictionary<string, Value> variables = Collect(choice);
        string name = FileOf(choice);
        bool appends = choice.Switches.Contains("-append");
        if (choice.Switches.Contains("-ascii"))
        {
            writer.WriteText(name, AsTable(variables.Values, choice.Switches), appends);
        }
        else
        {
            writer.Save(name, appends ? AddedTo(name, variables) : variables);
        }

        return [];
    }

    /// <summary>One that is not defined may be Dynare's, so it spoils only itself.</summary>
    private Dictionary<string, Value> Collect(VariableChoice choice)
    {
        if (choice.Structure is { } name)
        {
            Dictionary<string, Value> fields = Variable(name).AsStruct().Fields;
            return choice.Among(fields.Keys).ToDictionary(field => field, Field);

            Value Field(string field) => fields.GetValueOrDefault(field) ?? Missing(field);
        }

        IEnumerable<string> available = choice.IsExplicit ? [] : WorkspaceNames();
        return choice.Among(available).ToDictionary(variable => variable, Variable);
    }

    private IEnumerable<string> WorkspaceNames()
    {
        Scope scope = machine.Workspace.Current;
        IEnumerable<string> shared = scope.Globals.Concat(DynareStructures);
        return scope
            .Variables.Keys.Except(["nargin", "nargout"])
            .Concat(shared.Where(name => machine.Workspace.Find(name) is not null));
    }

    private Value Variable(string name) => machine.Workspace.Find(name) ?? Missing(name);

    private Unknown Missing(string name) =>
        new(call.Position, $"save {name}", $"'{name}' is not defined");

    private Dictionary<string, Value> AddedTo(string name, Dictionary<string, Value> variables)
    {
        if (machine.Files.FindHere(name) is not { } path)
        {
            return variables;
        }

        if (LoadFunction.ReadVariables(machine, path, call.Position) is not { } all)
        {
            throw new MatlabException($"'{name}' is not a .mat file");
        }

        foreach ((string variable, Value value) in variables)
        {
            all[variable] = value;
        }

        return all;
    }

    /// <summary>With 8 digits, or 17 under <c>-double</c>, as MATLAB writes them.</summary>
    private string AsTable(IEnumerable<Value> values, HashSet<string> switches)
    {
        string format = switches.Contains("-double") ? "%25.16e" : "%16.7e";
        string delimiter = switches.Contains("-tabs") ? "\t" : "";
        return string.Concat(values.Select(value => writer.Rows(value, format, delimiter)));
    }
}
