using DsgeFast.Language.Matlab;

namespace DsgeFast.Modeling.Building.Values;

/// <summary>The fields of <c>M_</c> that no statement changes: names, counts and timing.</summary>
internal static class ModelDescription
{
    public static Dictionary<string, Value> Of(ModelFile file, DynareLayout layout)
    {
        SymbolTable symbols = file.Symbols;
        Matrix name = Matrix.Of(Path.GetFileNameWithoutExtension(file.Path));
        Dictionary<string, Value> fields = new() { ["fname"] = name, ["dname"] = name };

        IEnumerable<Symbol> auxiliaries = layout
            .Names.Skip(symbols.Variables.Count)
            .Select(each => new Symbol(each, Position: default));
        Symbol[] shocks = [.. symbols.Shocks.Select(shock => shock.Symbol)];
        AddNames(
            fields,
            "endo",
            [.. symbols.Variables.Select(each => each.Symbol), .. auxiliaries]
        );
        AddNames(fields, "exo", shocks[..layout.RandomShocks]);
        AddNames(fields, "exo_det", shocks[layout.RandomShocks..]);
        AddNames(fields, "param", [.. symbols.Parameters.Select(each => each.Symbol)]);

        fields["orig_endo_nbr"] = Matrix.Of(symbols.Variables.Count);
        fields["eq_nbr"] = Matrix.Of(layout.Variables.Length);
        fields["aux_vars"] = AuxiliaryVariables(layout);
        AddTiming(fields, layout);
        return fields;
    }

    /// <summary>Where the file gives no other name, Dynare repeats the plain one.</summary>
    private static void AddNames(Dictionary<string, Value> fields, string kind, Symbol[] symbols)
    {
        fields[$"{kind}_names"] = Cells.Column(symbols.Select(symbol => symbol.Name));
        fields[$"{kind}_names_tex"] = Cells.Column(symbols.Select(TexName));
        fields[$"{kind}_names_long"] = Cells.Column(
            symbols.Select(symbol => symbol.LongName ?? symbol.Name)
        );
        fields[$"{kind}_nbr"] = Matrix.Of(symbols.Length);
    }

    private static string TexName(Symbol symbol) =>
        symbol.TexName ?? symbol.Name.Replace("_", "\\_");

    private static void AddTiming(Dictionary<string, Value> fields, DynareLayout layout)
    {
        int forward = layout.Mixed.Length + layout.Forward.Length;
        Dictionary<string, int> counts = new()
        {
            ["nstatic"] = layout.Static.Length,
            ["npred"] = layout.Backward.Length,
            ["nboth"] = layout.Mixed.Length,
            ["nfwrd"] = layout.Forward.Length,
            ["nspred"] = layout.States.Length,
            ["nsfwrd"] = forward,
            ["ndynamic"] = layout.Backward.Length + forward,
            ["maximum_lag"] = layout.MaximumLag,
            ["maximum_lead"] = layout.MaximumLead,
            ["maximum_endo_lag"] = layout.MaximumLag,
            ["maximum_endo_lead"] = layout.MaximumLead,

            // Auxiliary variables hold the shocks' leads and lags.
            ["maximum_exo_lag"] = 0,
            ["maximum_exo_lead"] = 0,
        };
        foreach ((string name, int count) in counts)
        {
            fields[name] = Matrix.Of(count);
        }

        int[] states = [.. layout.States.Select(layout.PlaceOf).Order()];
        fields["state_var"] = Matrix.Of(1, states.Length, (_, j) => states[j] + 1);
        fields["lead_lag_incidence"] = Incidence(layout);
    }

    /// <summary>A row a date, which numbers the variables that appear, and has 0 elsewhere.</summary>
    private static Matrix Incidence(DynareLayout layout)
    {
        int dates = layout.MaximumLag + 1 + layout.MaximumLead;
        int[,] numbers = new int[dates, layout.Variables.Length];
        int count = 0;
        for (int date = 0; date < dates; date++)
        {
            foreach ((int place, int variable) in layout.Variables.Index())
            {
                if (layout.Appears(variable, shift: date - layout.MaximumLag))
                {
                    count++;
                    numbers[date, place] = count;
                }
            }
        }

        return Matrix.Of(dates, layout.Variables.Length, (date, place) => numbers[date, place]);
    }

    private static Value AuxiliaryVariables(DynareLayout layout)
    {
        if (layout.Auxiliaries.Length == 0)
        {
            return Matrix.Empty;
        }

        return StructArray.Row(Array.ConvertAll(layout.Auxiliaries, Describe));

        Struct Describe(AuxiliaryRole role)
        {
            Dictionary<string, Value> fields = new()
            {
                ["endo_index"] = Matrix.Of(layout.PlaceOf(role.Index) + 1),
                ["type"] = Matrix.Of(role.TypeCode),
                ["orig_expr"] = Matrix.Of(role.Name),
            };
            if (role.Origin is { } origin)
            {
                fields["orig_index"] = Matrix.Of(origin.Index + 1);
                fields["orig_lead_lag"] = Matrix.Of(role.Shift);
            }

            return new Struct(fields);
        }
    }
}
