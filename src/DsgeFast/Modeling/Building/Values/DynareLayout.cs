using System.Globalization;
using DsgeFast.Numerics.Symbolic;

namespace DsgeFast.Modeling.Building.Values;

/// <summary>
/// The orders in which Dynare keeps a model's variables: that of <c>M_.endo_names</c>, and that of
/// the decision rule (Villemot, 2011). A variable is given by our own index for it.
/// </summary>
internal sealed class DynareLayout
{
    private readonly SymbolTable symbols;
    private readonly HashSet<int> lagged = [];
    private readonly HashSet<int> current = [];
    private readonly HashSet<int> led = [];
    private readonly int[] places;

    public DynareLayout(ModelFile file)
    {
        symbols = file.Symbols;
        RandomShocks = symbols.Shocks.Count(shock => !shock.IsDeterministicShock);
        foreach (Equation equation in file.Equations.Dynamic)
        {
            NoteTimings(file.Equations.Graph.Leaves(equation.Residual));
        }

        int declared = symbols.Variables.Count;
        IEnumerable<AuxiliaryRole> roles = file.Equations.Auxiliaries.Select(auxiliary =>
            AuxiliaryRole.Of(auxiliary, symbols)
        );
        Auxiliaries = [.. roles.OrderBy(role => role.Kind)];
        Variables = [.. Enumerable.Range(0, declared), .. Auxiliaries.Select(role => role.Index)];
        Names = [.. symbols.Variables.Select(each => each.Name), .. Auxiliaries.Select(NameOf)];
        places = new int[Variables.Length];
        foreach ((int place, int variable) in Variables.Index())
        {
            places[variable] = place;
        }

        Static = [.. Variables.Where(i => !lagged.Contains(i) && !led.Contains(i))];
        Backward = [.. Variables.Where(i => lagged.Contains(i) && !led.Contains(i))];
        Mixed = [.. Variables.Where(i => lagged.Contains(i) && led.Contains(i))];
        Forward = [.. Variables.Where(i => !lagged.Contains(i) && led.Contains(i))];
    }

    /// <summary>The variable at each place of <c>M_.endo_names</c>.</summary>
    public int[] Variables { get; }

    /// <summary><c>M_.endo_names</c>: the declared variables, then the auxiliary ones.</summary>
    public string[] Names { get; }

    public AuxiliaryRole[] Auxiliaries { get; }

    /// <summary><c>M_.exo_nbr</c>. The deterministic shocks come after these.</summary>
    public int RandomShocks { get; }

    /// <summary>Those with neither a lag nor a lead.</summary>
    public int[] Static { get; }

    public int[] Backward { get; }

    /// <summary>Those with both a lag and a lead.</summary>
    public int[] Mixed { get; }

    public int[] Forward { get; }

    /// <summary>The rows of <c>oo_.dr.ghx</c>.</summary>
    public int[] DecisionOrder => field ??= [.. Static, .. Backward, .. Mixed, .. Forward];

    /// <summary>The columns of <c>oo_.dr.ghx</c>.</summary>
    public int[] States => field ??= [.. Backward, .. Mixed];

    public int MaximumLag => Math.Min(lagged.Count, 1);

    public int MaximumLead => Math.Min(led.Count, 1);

    /// <summary>A variable's place in <c>M_.endo_names</c>, from 0.</summary>
    public int PlaceOf(int variable) => places[variable];

    /// <summary>Whether some equation holds a variable at a shift of -1, 0 or 1.</summary>
    public bool Appears(int variable, int shift) => AtShift(shift).Contains(variable);

    private HashSet<int> AtShift(int shift) =>
        shift switch
        {
            < 0 => lagged,
            0 => current,
            _ => led,
        };

    private void NoteTimings(IEnumerable<Node> leaves)
    {
        foreach (Node leaf in leaves.Where(leaf => leaf.Operation == Operation.Variable))
        {
            AtShift(leaf.Shift).Add(leaf.Index);
        }
    }

    /// <summary>
    /// A lag has Dynare's name, which counts the variables and then the shocks from 0. Dynare names
    /// the others after nodes of its own syntax tree, so only the start of those names agrees.
    /// </summary>
    private string NameOf(AuxiliaryRole role)
    {
        int origin = role.Origin?.Index ?? role.Index;
        if (role.Origin?.Kind == SymbolKind.Shock)
        {
            origin += symbols.Variables.Count;
        }

        string suffix = string.Create(
            CultureInfo.InvariantCulture,
            $"{origin}_{Math.Abs(role.Shift)}"
        );
        return role.Kind switch
        {
            AuxiliaryKind.Logarithm => role.Name,
            AuxiliaryKind.Expectation => $"AUX_EXPECT_{suffix}",
            AuxiliaryKind.VariableLead => $"AUX_ENDO_LEAD_{suffix}",
            AuxiliaryKind.ShockLead => $"AUX_EXO_LEAD_{suffix}",
            AuxiliaryKind.VariableLag => $"AUX_ENDO_LAG_{suffix}",
            _ => $"AUX_EXO_LAG_{suffix}",
        };
    }
}
