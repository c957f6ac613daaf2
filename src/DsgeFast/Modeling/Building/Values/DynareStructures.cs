using DsgeFast.Language.Matlab;
using DsgeFast.Modeling.Building.Equations;

namespace DsgeFast.Modeling.Building.Values;

/// <summary>
/// Dynare's structures <c>M_</c> and <c>oo_</c>, through which MATLAB code reads and changes the
/// calibration.
/// </summary>
internal sealed class DynareStructures(
    ModelFile file,
    Calibration calibration,
    DynareResults results
)
{
    /// <summary>
    /// A field of <c>oo_</c> that is there while <c>oo_.steady_state</c> holds logarithms, as it
    /// does after <c>stoch_simul(loglinear)</c>.
    /// </summary>
    public const string InLogsField = "steady_state_in_logs";

    /// <summary>
    /// Followed by a parameter's name, it is how the interpreter asks for its value.
    /// </summary>
    private const string ParameterPrefix = "M_.params.";

    private readonly SymbolTable symbols = file.Symbols;
    private readonly CovarianceBuilder shocks = calibration.Noise.Shocks;
    private readonly CovarianceBuilder errors = calibration.Noise.Errors;

    public DynareLayout Layout => field ??= new DynareLayout(file);

    private int RandomShocks => Layout.RandomShocks;

    private Dictionary<string, Value> Description => field ??= ModelDescription.Of(file, Layout);

    private bool IsSteadyStateInLogs => results.Find(InLogsField) is not null;

    /// <summary>Null for a name that is not one of these structures'.</summary>
    /// <param name="name">The name that the code reads.</param>
    /// <param name="parameters">The calibration's, or those that steady-state code sees.</param>
    public Value? Read(string name, Value[] parameters) =>
        name switch
        {
            "M_" => ModelStructure(parameters),
            "oo_" => ResultStructure(),
            _ => ParameterAt(name) is { } parameter ? parameters[parameter.Index] : null,
        };

    public Struct ModelStructure(Value[] parameters)
    {
        Dictionary<string, Value> fields = new(Description)
        {
            ["params"] = parameters.ToColumn(),
            ["Sigma_e"] = shocks.Read(RandomShocks),
            ["H"] = errors.Size == 0 ? Matrix.Of(0) : errors.Read(errors.Size),
            ["Correlation_matrix"] = shocks.ReadCorrelations(RandomShocks),
            ["Correlation_matrix_ME"] = errors.ReadCorrelations(Math.Max(errors.Size, 1)),
        };
        return new Struct(fields);
    }

    public Struct ResultStructure()
    {
        Dictionary<string, Value> fields = new(results.Read().Fields)
        {
            ["steady_state"] = SteadyState(),
            ["exo_steady_state"] = calibration.ShockLevels[..RandomShocks].ToColumn(),
            ["exo_det_steady_state"] = calibration.ShockLevels[RandomShocks..].ToColumn(),
        };
        return results.Read() with { Fields = fields };
    }

    /// <summary>Sets a field of <c>M_</c>. False for one that cannot be changed.</summary>
    public bool TryWriteModel(string name, Value value)
    {
        switch (name)
        {
            case "params":
                calibration.SetParameters(value.Split(calibration.Parameters.Length));
                return true;
            case "Sigma_e":
                shocks.Write(value, RandomShocks);
                return true;
            case "H":
                errors.Write(value, errors.Size);
                return true;
            case "Correlation_matrix":
                return TryWriteCorrelations(shocks, value, RandomShocks);
            case "Correlation_matrix_ME":
                return TryWriteCorrelations(errors, value, Math.Max(errors.Size, 1));
            case "sigma_e_is_diagonal":
            case "dname" or "endo_names_long" or "exo_names_long" or "param_names_long":
            case "endo_names_tex" or "exo_names_tex" or "param_names_tex":
                Description[name] = value;
                return true;
            default:
                return false;
        }
    }

    /// <summary>Sets a field of <c>oo_</c>, by its path.</summary>
    public void WriteResult(string path, Value value)
    {
        Value[] shockLevels = calibration.ShockLevels;
        switch (path)
        {
            case "steady_state":
                WriteSteadyState(value);
                break;
            case "exo_steady_state":
                value.Split(RandomShocks).CopyTo(shockLevels, 0);
                break;
            case "exo_det_steady_state":
                value.Split(shockLevels.Length - RandomShocks).CopyTo(shockLevels, RandomShocks);
                break;
            default:
                results.Set(path, value);
                break;
        }
    }

    /// <summary>Carries out <c>oo_ = whole</c>.</summary>
    public void WriteResults(Struct whole)
    {
        results.Replace(whole);
        foreach ((string name, Value value) in whole.ChangedSince(ResultStructure()))
        {
            WriteResult(name, value);
        }
    }

    /// <summary>
    /// Carries out <c>options_.logged_steady_state = 0</c>: what <c>oo_.steady_state</c> holds is
    /// taken for levels from here on.
    /// </summary>
    public void ForgetLogarithms()
    {
        if (IsSteadyStateInLogs)
        {
            Value asItReads = SteadyState();
            results.Remove(InLogsField);
            WriteSteadyState(asItReads);
        }
    }

    /// <summary>Only an estimation needs them, so without one they may be unknown.</summary>
    private bool TryWriteCorrelations(CovarianceBuilder matrix, Value value, int size)
    {
        matrix.WriteCorrelations(value, size);
        return value is not Unknown || !file.HasEstimation;
    }

    /// <summary>The declared variables' levels, and what they imply for the auxiliary ones.</summary>
    private Value SteadyState()
    {
        if (calibration.Levels.ToColumn() is Unknown cause)
        {
            return cause;
        }

        ModelEquations equations = file.Equations;
        double[] levels = new double[equations.Variables.Length];
        Numbers(calibration.Levels).CopyTo(levels, 0);
        StaticPoint point = new(
            levels,
            Numbers(calibration.ShockLevels),
            Numbers(calibration.Parameters)
        );
        foreach (Auxiliary each in equations.Auxiliaries)
        {
            levels[each.Index] = equations.Graph.Evaluate(each.SteadyState, point.ValueOf);
        }

        bool isInLogs = IsSteadyStateInLogs;
        return Matrix.Column(Layout.Variables.Select(AsReported));

        double AsReported(int i) =>
            isInLogs && !equations.Variables[i].StaysInLevels ? Math.Log(levels[i]) : levels[i];
    }

    private static double[] Numbers(Value[] values) =>
        Array.ConvertAll(values, value => value.NumberOrNaN());

    private void WriteSteadyState(Value vector)
    {
        if (IsSteadyStateInLogs && vector is Matrix logarithms)
        {
            vector = logarithms.Map(item => Math.Exp(item.Number));
        }

        vector.Split(calibration.Levels.Length).CopyTo(calibration.Levels, 0);
    }

    private DeclaredSymbol? ParameterAt(string path) =>
        path.StartsWith(ParameterPrefix, StringComparison.Ordinal)
            ? symbols.FindParameter(path[ParameterPrefix.Length..])
            : null;
}
