using DsgeFast.Foundation;
using DsgeFast.Language;
using DsgeFast.Language.Matlab;

namespace DsgeFast.Modeling.Building.Values;

/// <summary>
/// An entry of the covariance matrix of the shocks, or of the measurement errors.
/// </summary>
internal sealed record NoiseEntry(CovarianceBuilder Builder, int Row, int Column)
{
    public bool IsVariance => Row == Column;

    /// <summary>Its name among estimated parameters and the caller's values.</summary>
    public string Name =>
        IsVariance
            ? $"SE_{Builder.Names[Row]}"
            : $"CC_{Builder.Names[Row]}_{Builder.Names[Column]}";
}

/// <summary>
/// The covariances of the shocks and of the measurement errors, and the names of their entries.
/// </summary>
internal sealed class NoiseCalibration(
    SymbolTable symbols,
    IReadOnlyDictionary<string, double> overrides,
    OverruledValues overruled
)
{
    public CovarianceBuilder Shocks { get; } = new([.. symbols.Shocks.Select(shock => shock.Name)]);

    /// <summary>Of the measurement errors, one for each name of <c>varobs</c>.</summary>
    public CovarianceBuilder Errors { get; } = new([.. symbols.Observed.Select(name => name.Name)]);

    /// <summary>That of the matrix which an estimated parameter belongs to, if any.</summary>
    public CovarianceBuilder? BuilderOf(EstimatedKind kind) =>
        kind switch
        {
            EstimatedKind.ShockDeviation or EstimatedKind.ShockCorrelation => Shocks,
            EstimatedKind.ErrorDeviation or EstimatedKind.ErrorCorrelation => Errors,
            _ => null,
        };

    /// <summary>The entry that a statement means by one name, or by two.</summary>
    public NoiseEntry EntryOf(NameSyntax first, NameSyntax? second)
    {
        NoiseEntry ofFirst = VarianceOf(first);
        if (second is null)
        {
            return ofFirst;
        }

        NoiseEntry ofSecond = VarianceOf(second);
        if (ofFirst.Builder != ofSecond.Builder)
        {
            const string Message = "A shock and a measurement error cannot be correlated.";
            throw new InputException(Message, first.Position);
        }

        if (ofFirst == ofSecond)
        {
            throw new InputException($"'{first.Name}' is named twice.", second.Position);
        }

        return new NoiseEntry(ofFirst.Builder, ofFirst.Row, ofSecond.Row);
    }

    /// <summary>
    /// Sets the standard deviations (<c>SE_</c>) and correlations (<c>CC_</c>) among some values.
    /// It passes over parameters, and refuses any other name.
    /// </summary>
    public void SetByName(IReadOnlyDictionary<string, double> values)
    {
        foreach ((string name, double value) in values)
        {
            if (symbols.FindParameter(name) is null)
            {
                Set(EntryNamed(name), value);
            }
        }
    }

    /// <summary>Puts the caller's values back, so that later code reads them and not the file's.</summary>
    public void RestoreOverrides()
    {
        foreach ((string name, double held) in overrides)
        {
            // A zero before any other value is a shocks block that is still to come.
            double stated = symbols.FindParameter(name) is null ? ValueOf(name) : held;
            if (stated != held && (stated != 0 || overruled.Has(name)))
            {
                overruled.Note(name, stated);
            }
        }

        SetByName(overrides);
    }

    /// <summary>A standard deviation or a correlation.</summary>
    private double ValueOf(string name)
    {
        (CovarianceBuilder matrix, int row, int column) = EntryNamed(name);
        return row == column ? Math.Sqrt(matrix.Variance(row)) : matrix.Correlation(row, column);
    }

    /// <summary>That of a shock, or of the measurement error of an observable.</summary>
    private NoiseEntry VarianceOf(NameSyntax name)
    {
        int observable = Array.IndexOf(Errors.Names, name.Name);
        if (observable >= 0)
        {
            return new NoiseEntry(Errors, observable, observable);
        }

        DeclaredSymbol symbol = symbols.Require(name);
        if (symbol.Kind != SymbolKind.Shock)
        {
            string message =
                $"'{name.Name}' is neither a shock nor listed in varobs, "
                + "so it has no variance to set.";
            throw new InputException(message, name.Position);
        }

        RequireRandom(symbol, name.Position);
        return new NoiseEntry(Shocks, symbol.Index, symbol.Index);
    }

    private static void RequireRandom(DeclaredSymbol shock, SourcePosition position)
    {
        if (shock.IsDeterministicShock)
        {
            string message = $"'{shock.Name}' is a varexo_det, so it has a path but no variance.";
            throw new InputException(message, position);
        }
    }

    private static void Set(NoiseEntry entry, double value)
    {
        if (!entry.IsVariance)
        {
            entry.Builder.SetCorrelation(entry.Row, entry.Column, Matrix.Of(value));
            entry.Builder.ApplyCorrelations();
            return;
        }

        if (value is < 0 or double.NaN)
        {
            string message = $"Cannot set '{entry.Name}': a standard deviation is not negative.";
            throw new InputException(message);
        }

        entry.Builder.Rescale(entry.Row, variance: value * value);
    }

    private NoiseEntry EntryNamed(string name)
    {
        if (FindEntry(name, Shocks) is { } ofShocks)
        {
            RequireRandom(symbols.Shocks[Math.Max(ofShocks.Row, ofShocks.Column)], default);
            return ofShocks;
        }

        if (FindEntry(name, Errors) is { } entry)
        {
            return entry;
        }

        IEnumerable<string> parameters = symbols.Parameters.Select(parameter => parameter.Name);
        IEnumerable<string> deviations = Shocks.Names.Select(shock => $"SE_{shock}");
        string message =
            $"Cannot set '{name}': the model has no such parameter, SE_shock or CC_shock_shock."
            + Spelling.Suggest(name, parameters.Concat(deviations));
        throw new InputException(message);
    }

    /// <summary>A shock's name may hold underscores, so the entries are tried in turn.</summary>
    private static NoiseEntry? FindEntry(string name, CovarianceBuilder matrix)
    {
        for (int row = 0; row < matrix.Size; row++)
        {
            if (!name.Contains(matrix.Names[row]))
            {
                continue;
            }

            for (int column = 0; column < matrix.Size; column++)
            {
                NoiseEntry entry = new(matrix, row, column);
                if (entry.Name == name)
                {
                    return entry;
                }
            }
        }

        return null;
    }
}
