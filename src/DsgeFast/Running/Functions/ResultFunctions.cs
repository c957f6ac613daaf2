using DsgeFast.Language.Matlab;
using DsgeFast.Language.Matlab.Functions;
using DsgeFast.Modeling.Building;
using DsgeFast.Modeling.Building.Values;
using DsgeFast.Modeling.Options;
using DsgeFast.Running.Results;

namespace DsgeFast.Running.Functions;

/// <summary>Dynare's functions that fetch a result or a value by name.</summary>
internal sealed class ResultFunctions(RunState run, ValueFollower values)
{
    private DynareLayout Layout => values.Structures.Layout;

    /// <summary>Null for a call that is none of these.</summary>
    public Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("get_param_by_name", [var name]) =>
            [
                values.Calibration.Parameters[IndexOf(name, SymbolKind.Parameter)],
            ],
            ("get_shock_stderr_by_name", [var name]) => [DeviationOf(name)],
            ("set_shock_stderr_value", [var name, var size]) => SetDeviation(name, size),
            ("get_mean", [_, ..] and [.., Matrix { IsText: true }]) => [Means(call.Arguments)],
            ("get_irf", [var shock, _, ..]) => [Responses(shock.AsText(), call.Arguments[1..])],
            ("get_smooth", [_, ..]) =>
            [
                Columns(call.Arguments, "SmoothedVariables", "SmoothedShocks"),
            ],
            ("get_update", [_, ..]) => [Columns(call.Arguments, "UpdatedVariables")],
            ("get_simul_replications", [_, var options]) => [Replications(options)],
            ("set_state_space", [var rule, _, ..]) => [WithOrderings(rule)],
            ("print_info", [var info, var isQuiet, ..]) => Report(info, isQuiet),
            ("send_irfs_to_workspace", []) => SendResponses(),
            ("send_endogenous_variables_to_workspace", []) => SendSeries("endo"),
            ("send_exogenous_variables_to_workspace", []) => SendSeries("exo"),
            _ => null,
        };

    private int IndexOf(Value name, SymbolKind kind)
    {
        string text = name.AsText();
        if (values.File.Symbols.Find(text) is not { } symbol || symbol.Kind != kind)
        {
            throw MatlabException.Raised(
                $"there is no {kind.ToString().ToLowerInvariant()} '{text}'"
            );
        }

        return symbol.Index;
    }

    private Matrix Known(string path)
    {
        if (values.Results.Find(path) is not { } found)
        {
            throw new MatlabException($"no command has set oo_.{path}");
        }

        return found.AsMatrix();
    }

    private Matrix DeviationOf(Value name)
    {
        int shock = IndexOf(name, SymbolKind.Shock);
        CovarianceBuilder shocks = values.Calibration.Noise.Shocks;
        return Matrix.Of(Math.Sqrt(shocks.Read(shocks.Size).AsMatrix()[shock, shock].Number));
    }

    private Value[] SetDeviation(Value name, Value size)
    {
        int shock = IndexOf(name, SymbolKind.Shock);
        Value variance = size is Unknown ? size : Matrix.Of(Math.Pow(size.AsScalar().Number, 2));
        values.Calibration.Noise.Shocks.SetCovariance(shock, shock, variance);
        return [];
    }

    /// <summary>At first order the mean is the steady state.</summary>
    private Matrix Means(Value[] names)
    {
        Matrix levels = Known("dr.ys");
        return Matrix.Column(
            names.Select(name => levels.Items[IndexOf(name, SymbolKind.Variable)])
        );
    }

    /// <summary>A column a variable, in levels, with the steady state first.</summary>
    private Matrix Responses(string shock, Value[] names)
    {
        Matrix levels = values.Structures.ResultStructure().Fields["steady_state"].AsMatrix();
        Matrix[] paths = Array.ConvertAll(names, name => Known($"irfs.{name.AsText()}_{shock}"));
        return Matrix.Of(paths[0].Items.Length + 1, names.Length, (t, i) => At(t, i));

        double At(int t, int i)
        {
            double level = levels.Items[IndexOf(names[i], SymbolKind.Variable)].Number;
            return t == 0 ? level : level + paths[i].Items[t - 1].Number;
        }
    }

    /// <summary>A column for each name, from the first of some fields of oo_ that has it.</summary>
    private Matrix Columns(Value[] names, params string[] owners)
    {
        Matrix[] series = Array.ConvertAll(names, name => Find(name.AsText()));
        return Matrix.Of(series[0].Items.Length, series.Length, (t, i) => series[i].Items[t]);

        Matrix Find(string name)
        {
            string owner = owners.FirstOrDefault(
                each => values.Results.Find($"{each}.{name}") is not null,
                owners[0]
            );
            return Known($"{owner}.{name}");
        }
    }

    /// <summary>By variable, period and replication.</summary>
    private Value Replications(Value options)
    {
        if (run.LastSimulation is not { } sample)
        {
            throw new MatlabException("no stoch_simul has simulated anything");
        }

        int count = (int)options.AsStruct().Fields[OutputRows.Replications.Field].AsScalar().Number;
        int n = Layout.Variables.Length;
        Lazy<double[][][]> paths = new(() => sample.Replications(Layout.Variables, count));
        return Cube.Of(n, sample.Periods, count, (i, t, r) => paths.Value[r][i][t]);
    }

    private Struct WithOrderings(Value rule)
    {
        Dictionary<string, Value> fields = rule is Struct given ? new(given.Fields) : [];
        foreach ((string name, Value value) in RuleResults.Orderings(Layout))
        {
            fields[name] = value;
        }

        return new Struct(fields);
    }

    private static Value[] Report(Value info, Value isQuiet)
    {
        double code = info.AsMatrix().Items.FirstOrDefault().Number;
        if (code != 0 && isQuiet.AsScalar().Number == 0)
        {
            throw MatlabException.Raised($"the model has no usable solution: info is {code}");
        }

        return [];
    }

    private Value[] SendResponses()
    {
        Struct responses = values.Results.Find("irfs")?.AsStruct() ?? new Struct([]);
        foreach ((string name, Value path) in responses.Fields)
        {
            values.Results.SetVariable(name, path.AsMatrix().Transposed());
        }

        return [];
    }

    /// <summary>The variables are the rows of their matrix, and the shocks the columns of theirs.</summary>
    private Value[] SendSeries(string kind)
    {
        Matrix stored = Known($"{kind}_simul");
        Matrix columns = kind == "endo" ? stored.Transposed() : stored;
        Struct model = values.Structures.ModelStructure(values.Calibration.Parameters);
        foreach ((int place, string name) in model.Fields[$"{kind}_names"].AsTexts().Index())
        {
            values.Results.SetVariable(
                name,
                Matrix.Of(columns.Rows, 1, (t, _) => columns[t, place])
            );
        }

        return [];
    }
}
