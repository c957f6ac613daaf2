using System.Text;
using DsgeFast.Language.Matlab.Execution;
using DsgeFast.Language.Matlab.Functions;

namespace DsgeFast.Language.Matlab.Io;

/// <summary>Dynare's functions that write what <c>M_</c> and <c>oo_</c> hold into a file.</summary>
internal sealed class DynareWriting(Machine machine, FunctionCall call)
{
    /// <summary>
    /// Dynare keeps eight digits of a series, and an estimation on it sees no more.
    /// </summary>
    private const string SeriesFormat = "%15.8g\n";

    private readonly FileWriter writer = new(machine, call.Position);

    private Struct Model => field ??= Structure("M_");

    private Struct Results => field ??= Structure("oo_");

    public Value[]? Run()
    {
        if (call.Arguments is not [Value file, .. Value[] rest])
        {
            return null;
        }

        string name = file.AsText();
        switch (call.Name)
        {
            case "datatomfile":
                string[] variables = OrAll(TextsOf(rest.Take(1)));
                string[] labels = rest.Length > 1 ? rest[1].AsTexts() : variables;
                writer.WriteText(name + ".m", Script(variables, labels));
                break;
            case "dynasave":
                string path = Path.HasExtension(name) ? name : name + ".mat";
                writer.Save(path, OrAll(TextsOf(rest)).Distinct().ToDictionary(v => v, Simulated));
                break;
            case "dynatype":
                writer.WriteText(name, string.Concat(OrAll(TextsOf(rest)).Select(Listing)));
                break;
            default:
                writer.WriteText(name, ParametersAndSteadyState());
                break;
        }

        return [];
    }

    private static string[] TextsOf(IEnumerable<Value> lists) =>
        [.. lists.Where(list => list.Size().Count > 0).SelectMany(list => list.AsTexts())];

    private static Value Field(Struct structure, string name) =>
        structure.Fields.GetValueOrDefault(name, Matrix.Empty);

    private Struct Structure(string name)
    {
        if (machine.Workspace.Find(name) is not { } structure)
        {
            throw new MatlabException($"{call.Name} needs a model");
        }

        return structure.AsStruct();
    }

    private string[] Names(string list) => TextsOf([Field(Model, list)]);

    private string[] OrAll(string[] variables)
    {
        int declared = machine.Math.Integer(Field(Model, "orig_endo_nbr").AsScalar());
        return variables.Length > 0 ? variables : [.. Names("endo_names").Take(declared)];
    }

    /// <summary>
    /// A variable's row of <c>endo_simul</c>, or a shock's column of <c>exo_simul</c>.
    /// </summary>
    private Value Simulated(string name)
    {
        int variable = Array.IndexOf(Names("endo_names"), name);
        int shock = Array.IndexOf(Names("exo_names"), name);
        if (variable < 0 && shock < 0)
        {
            throw MatlabException.Raised($"'{name}' is not a variable of the model");
        }

        Matrix paths = Field(Results, variable >= 0 ? "endo_simul" : "exo_simul").AsMatrix();
        if (paths.Items.Length == 0 || variable >= paths.Rows || shock >= paths.Columns)
        {
            throw new MatlabException("no series has been simulated before it");
        }

        return variable >= 0
            ? Matrix.Of(1, paths.Columns, (_, t) => paths[variable, t])
            : Matrix.Of(paths.Rows, 1, (t, _) => paths[t, shock]);
    }

    private string Listing(string name) =>
        $"{name}\n{writer.Format(SeriesFormat, Simulated(name))}";

    private string Script(string[] variables, string[] labels)
    {
        if (labels.Length != variables.Length)
        {
            throw MatlabException.Raised("it needs as many names as variables");
        }

        StringBuilder text = new($"% Simulated by {Field(Model, "fname").AsText()}.mod\n");
        foreach ((string variable, string label) in variables.Zip(labels))
        {
            text.Append(label).Append(" = [\n");
            text.Append(writer.Format(SeriesFormat, Simulated(variable))).Append("];\n\n");
        }

        return text.ToString();
    }

    private string ParametersAndSteadyState() =>
        Lines("param_names", Field(Model, "params"))
        + Lines("endo_names", Field(Results, "steady_state"))
        + Lines("exo_names", Field(Results, "exo_steady_state"))
        + Lines("exo_det_names", Field(Results, "exo_det_steady_state"));

    /// <summary>A name and its value on each line.</summary>
    private string Lines(string list, Value vector)
    {
        string[] names = Names(list);
        Scalar[] values = vector.AsMatrix().Items;
        if (values.Length < names.Length)
        {
            throw new MatlabException($"not all of M_.{list} have a value");
        }

        return string.Concat(names.Zip(values, Line));

        string Line(string name, Scalar x) => $"{name} {writer.Format("%.16g", Matrix.Of(x))}\n";
    }
}
