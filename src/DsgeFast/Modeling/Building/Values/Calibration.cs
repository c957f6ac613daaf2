using DsgeFast.Language.Matlab;

namespace DsgeFast.Modeling.Building.Values;

/// <summary>
/// The numbers that a file has set so far. Each value is a single number, or else unknown because
/// the statement that set it could not be run.
/// </summary>
internal sealed class Calibration
{
    private readonly SymbolTable symbols;
    private readonly Dictionary<string, double> overrides;

    /// <param name="symbols">The file's declarations.</param>
    /// <param name="overrides">The caller's values, which no statement changes.</param>
    public Calibration(SymbolTable symbols, IReadOnlyDictionary<string, double> overrides)
    {
        this.symbols = symbols;
        this.overrides = overrides.ToDictionary();
        Parameters = [.. symbols.Parameters.Select(OverrideOrNaN)];
        Levels = [.. symbols.Variables.Select(_ => Matrix.Of(0))];
        ShockLevels = [.. symbols.Shocks.Select(_ => Matrix.Of(0))];
        Noise = new NoiseCalibration(symbols);
    }

    /// <summary>NaN where never set.</summary>
    public Value[] Parameters { get; }

    /// <summary>
    /// The declared variables' starting values, or their steady state once it is found.
    /// </summary>
    public Value[] Levels { get; }

    /// <summary>The shocks' values in the steady state.</summary>
    public Value[] ShockLevels { get; }

    public NoiseCalibration Noise { get; }

    /// <summary>The caller's values that still hold.</summary>
    public IReadOnlyDictionary<string, double> Overrides => overrides;

    public bool IsOverridden(string name) => overrides.ContainsKey(name);

    /// <summary>Lets the caller's values of these names give way, as they do to estimates.</summary>
    public void Release(IEnumerable<string> names)
    {
        foreach (string name in names)
        {
            overrides.Remove(name);
        }
    }

    public void SetParameter(int index, Value value)
    {
        if (!IsOverridden(symbols.Parameters[index].Name))
        {
            Parameters[index] = value is Unknown ? value : Matrix.Of(value.AsScalar().Number);
        }
    }

    /// <summary>
    /// Sets a parameter, or the level of a variable or a shock. A trend has no value.
    /// </summary>
    public void Set(DeclaredSymbol symbol, Value value)
    {
        switch (symbol.Kind)
        {
            case SymbolKind.Parameter:
                SetParameter(symbol.Index, value);
                break;
            case SymbolKind.Variable:
                Levels[symbol.Index] = value;
                break;
            case SymbolKind.Shock:
                ShockLevels[symbol.Index] = value;
                break;
        }
    }

    /// <summary>
    /// Takes the steady state that a command found, and the parameters it came with.
    /// </summary>
    public void AdoptSteadyState(ReadOnlySpan<double> levels, ReadOnlySpan<double> parameters)
    {
        for (int i = 0; i < Levels.Length; i++)
        {
            Levels[i] = Matrix.Of(levels[i]);
        }

        for (int i = 0; i < parameters.Length; i++)
        {
            if (!double.IsNaN(parameters[i]))
            {
                SetParameter(i, Matrix.Of(parameters[i]));
            }
        }
    }

    private Matrix OverrideOrNaN(DeclaredSymbol parameter) =>
        Matrix.Of(overrides.GetValueOrDefault(parameter.Name, double.NaN));
}
