using System.Globalization;
using DsgeFast.Modeling.Building.Equations;

namespace DsgeFast.Modeling.Building.Values;

/// <summary>What an auxiliary variable holds, in the order in which Dynare adds them.</summary>
internal enum AuxiliaryKind
{
    Logarithm,
    Expectation,
    VariableLead,
    ShockLead,
    VariableLag,
    ShockLag,
}

/// <summary>An auxiliary variable, as <c>M_.aux_vars</c> describes it.</summary>
/// <param name="Index">Its place among our variables.</param>
/// <param name="Name">Our name, which says what it holds, as <c>y(-2)</c> does.</param>
/// <param name="Held">That name without its date.</param>
/// <param name="Kind">Its kind.</param>
/// <param name="Origin">The declared variable or shock that it holds, if it holds one.</param>
/// <param name="Shift">The date at which it holds that.</param>
internal sealed record AuxiliaryRole(
    int Index,
    string Name,
    string Held,
    AuxiliaryKind Kind,
    DeclaredSymbol? Origin,
    int Shift
)
{
    /// <summary>Dynare's code for the kind.</summary>
    public int TypeCode =>
        Kind switch
        {
            AuxiliaryKind.VariableLead => 0,
            AuxiliaryKind.VariableLag => 1,
            AuxiliaryKind.ShockLead => 2,
            AuxiliaryKind.ShockLag => 3,
            AuxiliaryKind.Expectation => 4,
            _ => 7,
        };

    public static AuxiliaryRole Of(Auxiliary auxiliary, SymbolTable symbols)
    {
        string name = auxiliary.Symbol.Name;
        string[] parts = name.Split('(', ')');
        int shift = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        DeclaredSymbol? origin = symbols.Find(parts[0]);
        bool isLogarithm = symbols.FindByLogarithm(name) is not null;
        AuxiliaryKind kind = (origin?.Kind, shift) switch
        {
            (SymbolKind.Shock, > 0) => AuxiliaryKind.ShockLead,
            (SymbolKind.Shock, _) => AuxiliaryKind.ShockLag,
            (_, > 0) => AuxiliaryKind.VariableLead,
            (_, < 0) => AuxiliaryKind.VariableLag,
            _ => isLogarithm ? AuxiliaryKind.Logarithm : AuxiliaryKind.Expectation,
        };
        return new AuxiliaryRole(auxiliary.Index, name, Held: parts[0], kind, origin, shift);
    }
}
