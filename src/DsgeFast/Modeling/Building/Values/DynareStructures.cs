using DsgeFast.Language.Matlab;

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
    /// Followed by a parameter's name, it is how the interpreter asks for its value.
    /// </summary>
    private const string ParameterPrefix = "M_.params.";

    private readonly SymbolTable symbols = file.Symbols;
    private readonly CovarianceBuilder shocks = calibration.Noise.Shocks;
    private readonly CovarianceBuilder errors = calibration.Noise.Errors;

    // Deterministic shocks are not among Dynare's exogenous variables.
    private readonly int randomShocks = file.Symbols.Shocks.Count(shock =>
        !shock.IsDeterministicShock
    );

    /// <summary>The fields of <c>M_</c> that no statement changes.</summary>
    private Dictionary<string, Value> FixedFields => field ??= NamesAndCounts();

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
        Dictionary<string, Value> fields = new(FixedFields)
        {
            ["params"] = parameters.ToColumn(),
            ["Sigma_e"] = shocks.Read(randomShocks),
            ["H"] = errors.Read(errors.Size),
        };
        return new Struct(fields);
    }

    /// <summary>False for a field that we do not keep.</summary>
    public bool TryWrite(string path, Value value)
    {
        switch (path)
        {
            case "M_.params":
                WriteParameters(value);
                return true;
            case "M_.Sigma_e":
                shocks.Write(value, randomShocks);
                return true;
            case "M_.H":
                errors.Write(value, errors.Size);
                return true;
            case "oo_.steady_state":
                value.Split(calibration.Levels.Length).CopyTo(calibration.Levels, 0);
                return true;
            case "oo_.exo_steady_state":
                value.Split(randomShocks).CopyTo(calibration.ShockLevels, 0);
                return true;
            case ['o', 'o', '_', '.', .. string inside]:
                results.Set(inside, value);
                return true;
            default:
                return false;
        }
    }

    private Struct ResultStructure()
    {
        Dictionary<string, Value> fields = new(results.Read().Fields)
        {
            ["steady_state"] = calibration.Levels.ToColumn(),
            ["exo_steady_state"] = calibration.ShockLevels[..randomShocks].ToColumn(),
        };
        return new Struct(fields);
    }

    private Dictionary<string, Value> NamesAndCounts() =>
        new()
        {
            ["fname"] = Matrix.Of(Path.GetFileNameWithoutExtension(file.Path)),
            ["param_names"] = Cells.Column(symbols.Parameters.Select(parameter => parameter.Name)),
            ["endo_names"] = Cells.Column(symbols.Variables.Select(variable => variable.Name)),
            ["exo_names"] = Cells.Column(shocks.Names.Take(randomShocks)),
            ["param_nbr"] = Matrix.Of(symbols.Parameters.Count),
            ["endo_nbr"] = Matrix.Of(symbols.Variables.Count),
            ["orig_endo_nbr"] = Matrix.Of(symbols.Variables.Count),
            ["exo_nbr"] = Matrix.Of(randomShocks),
        };

    private DeclaredSymbol? ParameterAt(string path) =>
        path.StartsWith(ParameterPrefix, StringComparison.Ordinal)
            ? symbols.FindParameter(path[ParameterPrefix.Length..])
            : null;

    private void WriteParameters(Value vector)
    {
        Value[] values = vector.Split(calibration.Parameters.Length);
        for (int i = 0; i < values.Length; i++)
        {
            calibration.SetParameter(i, values[i]);
        }
    }
}
