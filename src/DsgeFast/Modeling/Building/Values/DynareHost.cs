using DsgeFast.Data.Readers;
using DsgeFast.Language;
using DsgeFast.Language.Matlab;
using DsgeFast.Language.Matlab.Functions;

namespace DsgeFast.Modeling.Building.Values;

/// <summary>
/// Dynare as a model file's MATLAB code sees it: its structures, its functions and its statements.
/// </summary>
internal sealed class DynareHost(ModelFile file, ValueFollower values, Surroundings surroundings)
    : IMatlabHost
{
    private readonly List<Unknown> obstacles = [];
    private readonly HistoryField history = new(values);
    private long fileSeed;
    private long simulations;

    /// <summary>The statements that could not be run and may have changed anything.</summary>
    public IReadOnlyList<Unknown> Obstacles => obstacles;

    /// <summary>The first of them.</summary>
    public Unknown? Obstacle => obstacles.FirstOrDefault();

    public long Seed => surroundings.Seed;

    public void Reseed(long seed)
    {
        fileSeed = seed;
        simulations = 0;
    }

    /// <summary>
    /// Each simulation has shocks of its own, until the file seeds them again. The first has the
    /// run's own seed.
    /// </summary>
    public long NextSimulationSeed()
    {
        // Odd and far apart, so that no two pairs of small counts give one seed.
        const long FileStep = 0x2545F4914F6CDD1D;
        const long SimulationStep = 0x1B873593CC9E2D51;
        long seed = Seed + fileSeed * FileStep + simulations * SimulationStep;
        simulations++;
        return seed;
    }

    public Value? Read(string name) =>
        name switch
        {
            "M_" => ReadModel(),
            "options_" => values.Options.Read(),
            "estim_params_" => values.Estimated.Structure(),
            _ => values.Structures.Read(name, values.Calibration.Parameters),
        };

    public void Write(string path, Value value, SourcePosition position)
    {
        string[] parts = path.Split('.', count: 2);
        string inside = parts.ElementAtOrDefault(1) ?? "";
        if (!TryWrite(parts[0], inside, value, position))
        {
            Unknown unsupported = new(position, $"{path} = ...", $"{path} cannot be set");
            Obstruct(value as Unknown ?? unsupported);
        }
    }

    /// <summary>As in Dynare, the MATLAB variable of the parameter's name is set too.</summary>
    public void SetParameter(string name, Value value) =>
        values.Results.SetForFile(name, SetInModel(name, value));

    /// <summary>Sets <c>M_.params</c> alone, and gives the value that the parameter now has.</summary>
    public Value SetInModel(string name, Value value)
    {
        if (file.Symbols.FindParameter(name) is not { } parameter)
        {
            throw new InputException($"set_param_value: there is no parameter '{name}'.");
        }

        values.Calibration.SetParameter(parameter.Index, value);
        return values.Calibration.Parameters[parameter.Index];
    }

    public Value[]? Call(FunctionCall call) =>
        WorkbookCall.Answer(call)
        ?? new ResultFunctions(values).Call(call)
        ?? surroundings.Functions?.Invoke(call, values);

    public void Print(string text) => surroundings.Print?.Invoke(text);

    public void Warn(InputWarning warning)
    {
        if (!values.Warnings.Contains(warning))
        {
            values.Warnings.Add(warning);
            surroundings.Warn?.Invoke(warning);
        }
    }

    public bool Execute(Statement statement, Unknown? doubt) => values.Execute(statement, doubt);

    public void Obstruct(Unknown cause)
    {
        if (!obstacles.Exists(known => known.Position == cause.Position))
        {
            obstacles.Add(cause);
        }
    }

    /// <summary>An empty path stands for the whole structure.</summary>
    private bool TryWrite(string structure, string path, Value value, SourcePosition position)
    {
        switch (structure, path, value)
        {
            case ("bayestopt_", _, not Unknown):
                // Dynare makes it anew before each use.
                return true;
            case ("M_", HistoryField.Name, not Unknown):
                history.Write(value);
                return true;
            case (_, "", not Struct):
                return false;
            case ("options_", "logged_steady_state", Matrix { Items: [{ Number: 0 }] }):
                values.Structures.ForgetLogarithms();
                values.Options.Show(path, value);
                return true;
            case ("options_", _, _):
                values.Options.Write(path, value, position);
                return true;
            case ("oo_", "", Struct whole):
                values.Structures.WriteResults(whole);
                return true;
            case ("oo_", _, _):
                WarnIfUnheeded(path, position);
                values.Structures.WriteResult(path, value);
                return true;
            case ("M_", "", Struct whole):
                WriteModel(whole, position);
                return true;
            case ("M_", _, _):
                return values.Structures.TryWriteModel(path, value);
            default:
                return false;
        }
    }

    /// <summary>Dynare's forecasts and decompositions read these fields, and ours solve anew.</summary>
    private void WarnIfUnheeded(string path, SourcePosition position)
    {
        string[] starts = ["dr.gh", "dr.ys", "posterior_m", "mle_mode"];
        bool isReadByDynare = starts.Any(start => path.StartsWith(start, StringComparison.Ordinal));
        if (isReadByDynare && file.AllStatements.OfType<Command>().Any(IsAnalysis))
        {
            string message = $"Forecasts and decompositions do not follow a change to oo_.{path}.";
            Warn(new InputWarning(message, position));
        }

        static bool IsAnalysis(Command command) =>
            command.Keyword.EndsWith("forecast", StringComparison.Ordinal)
            || command.Keyword.EndsWith("decomposition", StringComparison.Ordinal);
    }

    private Struct ReadModel()
    {
        Struct model = values.Structures.ModelStructure(values.Calibration.Parameters);
        if (history.Read() is { } start)
        {
            model.Fields[HistoryField.Name] = start;
        }

        return model;
    }

    private void WriteModel(Struct whole, SourcePosition position)
    {
        foreach ((string name, Value value) in whole.ChangedSince(ReadModel()))
        {
            Write($"M_.{name}", value, position);
        }
    }
}
