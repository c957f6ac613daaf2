using DsgeFast.Language.Matlab;
using DsgeFast.Language.Matlab.Functions;

namespace DsgeFast.Modeling.Building.Values;

/// <summary>Dynare's functions that fetch a result or a value by name.</summary>
internal sealed class ResultFunctions(ValueFollower values)
{
    /// <summary>Null for a call that is none of these.</summary>
    public Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("get_shock_stderr_by_name", [var name]) => [DeviationOf(name)],
            ("set_shock_stderr_value", [var name, var size]) => SetDeviation(name, size),
            ("get_mean", [_, ..] and [.., Matrix { IsText: true }]) => [Means(call.Arguments)],
            ("get_irf", [var shock, _, ..]) => [Responses(shock.AsText(), call.Arguments[1..])],
            ("get_smooth", [_, ..]) =>
            [
                Columns(call.Arguments, "SmoothedVariables", "SmoothedShocks"),
            ],
            ("get_update", [_, ..]) => [Columns(call.Arguments, "UpdatedVariables")],
            ("print_info", [var info, var isQuiet, ..]) => Report(info, isQuiet),
            ("send_irfs_to_workspace", []) => SendResponses(),
            ("send_endogenous_variables_to_workspace", []) => SendSeries("endo", call),
            ("send_exogenous_variables_to_workspace", []) => SendSeries("exo", call),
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
        Struct responses = values.Results.Find("irfs") as Struct ?? new Struct([]);
        foreach ((string name, Value path) in responses.Fields)
        {
            values.Results.SetVariable(name, path is Matrix row ? row.Transposed() : path);
        }

        return [];
    }

    /// <summary>
    /// The variables are the rows of their matrix, and the shocks the columns of theirs. Where no
    /// command has filled it, each is unknown.
    /// </summary>
    private Value[] SendSeries(string kind, FunctionCall call)
    {
        Unknown missing = new(call.Position, call.Name, $"no command has set oo_.{kind}_simul");
        Matrix? stored = values.Results.Find($"{kind}_simul") as Matrix;
        Matrix? columns = kind == "endo" ? stored?.Transposed() : stored;
        Struct model = values.Structures.ModelStructure(values.Calibration.Parameters);
        foreach ((int place, string name) in model.Fields[$"{kind}_names"].AsTexts().Index())
        {
            Value series =
                place < columns?.Columns
                    ? Matrix.Of(columns.Rows, 1, (t, _) => columns[t, place])
                    : missing;
            values.Results.SetVariable(name, series);
        }

        return [];
    }
}
