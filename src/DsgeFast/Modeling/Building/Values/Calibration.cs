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
    private readonly OverruledValues overruled = new();

    /// <summary>The parameters that were set to NaN, unlike those that were never set.</summary>
    private readonly Dictionary<int, Unknown> notReal = [];

    /// <summary>The last <c>steady</c> that failed, and the levels that it started from.</summary>
    private (Unknown Cause, Value[] Guesses)? failedSearch;

    /// <param name="symbols">The file's declarations.</param>
    /// <param name="overrides">The caller's values, which no statement changes.</param>
    public Calibration(SymbolTable symbols, IReadOnlyDictionary<string, double> overrides)
    {
        this.symbols = symbols;
        this.overrides = overrides.ToDictionary();
        Parameters = [.. symbols.Parameters.Select(OverrideOrNaN)];
        Levels = [.. symbols.Variables.Select(_ => Matrix.Of(0))];
        ShockLevels = [.. symbols.Shocks.Select(_ => Matrix.Of(0))];
        Noise = new NoiseCalibration(symbols, this.overrides, overruled);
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

    /// <summary>
    /// Puts the caller's shock sizes in force for a command. Returns the held names that the file
    /// has tried to change since the last one.
    /// </summary>
    public string[] ApplyOverrides()
    {
        Noise.RestoreOverrides();
        return overruled.PassCommand();
    }

    /// <summary>Lets the caller's values of these names give way, as they do to estimates.</summary>
    public void Release(IEnumerable<string> names)
    {
        foreach (string name in names)
        {
            overrides.Remove(name);
        }
    }

    /// <summary>
    /// Why a parameter that the file has set has no number; null if it has one, or was never set.
    /// </summary>
    public Unknown? WhyUnknown(int index) =>
        Parameters[index] as Unknown ?? notReal.GetValueOrDefault(index);

    /// <summary>Where a search for a variable's steady state starts.</summary>
    public Value GuessOf(int variable) =>
        failedSearch is (Unknown cause, Value[] guesses) && ReferenceEquals(Levels[variable], cause)
            ? guesses[variable]
            : Levels[variable];

    /// <param name="index">The parameter.</param>
    /// <param name="value">Its new value.</param>
    /// <param name="position">Where it is set, if that is known.</param>
    public void SetParameter(int index, Value value, SourcePosition? position = null)
    {
        DeclaredSymbol parameter = symbols.Parameters[index];
        if (IsOverridden(parameter.Name))
        {
            overruled.Note(parameter.Name, value.NumberOrNaN());
            return;
        }

        Parameters[index] = value is Unknown ? value : Matrix.Of(value.AsScalar().Number);
        notReal.Remove(index);
        if (value is not Unknown && double.IsNaN(value.AsScalar().Number))
        {
            const string Reason = "its value is not a real number";
            notReal[index] = new(position ?? parameter.Position, $"{parameter.Name} = ...", Reason);
        }
    }

    /// <summary>Sets them all, as a write to <c>M_.params</c> does. An old value is no news.</summary>
    public void SetParameters(Value[] values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] is not Matrix { Items: [var item] } || !Has(i, item.Number))
            {
                SetParameter(i, values[i]);
            }
        }
    }

    /// <summary>
    /// Notes that <c>steady</c> found nothing, so that no later statement reads the starting values
    /// for the steady state. Later searches still start from them.
    /// </summary>
    public void NoteFailedSearch(SourcePosition position)
    {
        Unknown cause = new(position, "steady", "no steady state was found");
        failedSearch = (cause, [.. Levels.Select((_, variable) => GuessOf(variable))]);
        Array.Fill(Levels, cause);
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
            if (!double.IsNaN(parameters[i]) && !Has(i, parameters[i]))
            {
                SetParameter(i, Matrix.Of(parameters[i]));
            }
        }
    }

    private bool Has(int parameter, double number) =>
        Parameters[parameter] is Matrix { Items: [var item] } && item.Number.Equals(number);

    private Matrix OverrideOrNaN(DeclaredSymbol parameter) =>
        Matrix.Of(overrides.GetValueOrDefault(parameter.Name, double.NaN));
}
