using DsgeFast.Analysis;
using DsgeFast.Foundation;
using DsgeFast.Modeling.Options;

namespace DsgeFast.Running;

/// <summary>
/// The output that <c>stoch_simul</c> or <c>estimation</c> asks for, with Dynare's defaults.
/// </summary>
internal sealed record OutputOptions
{
    private const int UsualResponsePeriods = 40;
    private const int UsualLags = 5;

    /// <summary>The business cycle, in quarters.</summary>
    private static readonly (double Shortest, double Longest) UsualBand = (6, 32);

    public OutputOptions(FileCommand command)
    {
        OptionValues given = command.AllOptions;
        ResponsePeriods = command.Model.Definition.Options.ResponsePeriods ?? UsualResponsePeriods;
        ResponseShocks = ShocksOf(given, command.Model.Shocks);
        MomentOptions moments = MomentsOf(given);
        Moments = given.Get(OutputRows.NoMoments) ? null : moments;
        Filter = CycleFilter.Of(moments);
        AreResponsesRelative = given.Get(OutputRows.RelativeIrf);
        HasCorrelations = !given.Get(OutputRows.NoCorr);
        HasVarianceDecomposition = !given.Get(OutputRows.NoDecomposition);
        SimulatedPeriods = given.Get(OutputRows.Periods) ?? 0;
        Prints = !given.Get(OutputRows.NoPrint);
        PrintsRule = !given.Get(OutputRows.NoFunctions);
        HasPosteriorResponses = given.Get(OutputRows.BayesianIrf);
        HasPosteriorMoments = given.Get(OutputRows.MomentsVarendo);
    }

    /// <summary>0 for no responses. Likewise the other numbers of periods.</summary>
    public int ResponsePeriods { get; }

    /// <summary>Null for all shocks.</summary>
    public string[]? ResponseShocks { get; }

    /// <summary>Null for no moments.</summary>
    public MomentOptions? Moments { get; }

    /// <summary>That of the moments and the spectrum; null for none.</summary>
    public CycleFilter? Filter { get; }

    /// <summary>Whether each shock has the size 100, and not one standard deviation.</summary>
    public bool AreResponsesRelative { get; }

    public bool HasCorrelations { get; }

    public bool HasVarianceDecomposition { get; }

    public int SimulatedPeriods { get; }

    public bool Prints { get; }

    public bool PrintsRule { get; }

    public bool HasPosteriorResponses { get; }

    public bool HasPosteriorMoments { get; }

    /// <summary>A warning for each thing that a command asks for and does not get.</summary>
    public static IEnumerable<InputWarning> Omissions(FileCommand command)
    {
        OptionValues given = command.AllOptions;
        foreach (DynareOption row in OptionTable.All.Where(row => row.Use == OptionUse.LeftOut))
        {
            if (given.Find(row) is { } option && OptionReaders.Flag(option))
            {
                yield return new(
                    $"What the option {row.Name} asks for is left out.",
                    option.Position
                );
            }
        }

        bool asksForHorizons = given.Get(OutputRows.ConditionalVarianceDecomposition) is not null;
        if (command.Name == "stoch_simul" && asksForHorizons && given.Get(OutputRows.Periods) > 0)
        {
            const string Message =
                "A simulation has no conditional variance decomposition. "
                + "The theoretical one is in the JSON and under --out.";
            yield return new(Message, command.Position);
        }
    }

    public IEnumerable<Table> ResponseTables(Solution solution, IReadOnlyList<string> variables)
    {
        if (ResponsePeriods == 0)
        {
            return [];
        }

        IReadOnlyList<Table> all = solution.Responses(ResponsePeriods, variables: variables);
        return all.Where(IsListed);

        bool IsListed(Table responses) =>
            ResponseShocks is null
            || ResponseShocks.Any(shock => responses.Name == $"irfs/{shock}");
    }

    /// <summary>Whether a table of moments is left after <c>nocorr</c> and its like.</summary>
    public bool IsWanted(Table table) =>
        table.Name switch
        {
            "correlations" or "cross_correlations" or "simulated_correlations" => HasCorrelations,
            "variance_decomposition" => HasVarianceDecomposition,
            _ => true,
        };

    /// <summary>
    /// Under <c>relative_irf</c>, each response times 100 over the size of its orthogonalised shock.
    /// </summary>
    public Table[] RelativeResponses(Solution solution, IEnumerable<Table> responses)
    {
        return AreResponsesRelative ? [.. responses.Select(Rescaled)] : [];

        Table Rescaled(Table usual)
        {
            string shock = usual.Name.Split('/')[1];
            int k = Array.IndexOf(solution.ShockNames, shock);
            double factor = 100 / solution.ShockFactor[k * solution.ShockNames.Length + k];
            string title = $"Response to {shock} of size 100";
            return new Table($"relative_irfs/{shock}", title, usual.Rows, usual.Columns, (t, i) =>
                factor * usual[t, i]
            )
            {
                IsSeries = true,
            };
        }
    }

    private static string[]? ShocksOf(OptionValues given, IReadOnlyList<string> shocks)
    {
        string[]? names = given.Get(OutputRows.IrfShocks);
        if (names?.Except(shocks).FirstOrDefault() is { } stranger)
        {
            string message =
                $"'{stranger}' in irf_shocks is not a shock.{Spelling.Suggest(stranger, shocks)}";
            throw new InputException(message, given.PositionOf(OutputRows.IrfShocks));
        }

        return names;
    }

    public static MomentOptions MomentsOf(OptionValues given) =>
        new()
        {
            Lags = given.Get(OutputRows.Ar) ?? UsualLags,
            HodrickPrescott = SmoothnessOf(given),
            BandPass = BandOf(given),
            Horizons = HorizonsOf(given),
            Spectrum = given.Get(OutputRows.SpectralDensity),
        };

    private static double? SmoothnessOf(OptionValues given) =>
        given.Get(OutputRows.HpFilter) switch
        {
            null => null,
            [var lambda] => lambda,
            _ => throw Malformed(given, OutputRows.HpFilter, "one number"),
        };

    private static (double Shortest, double Longest)? BandOf(OptionValues given)
    {
        if (!given.Get(OutputRows.BandPass))
        {
            return null;
        }

        if (given.Get(OutputRows.PassBand) is not { } band)
        {
            return UsualBand;
        }

        if (band is not [var shortest, var longest])
        {
            const string Message = "The option bandpass_filter takes two numbers, as in [6 32].";
            throw new InputException(Message, given.PositionOf(OutputRows.PassBand));
        }

        return (shortest, longest);
    }

    private static int[] HorizonsOf(OptionValues given)
    {
        DynareOption<double[]?> option = OutputRows.ConditionalVarianceDecomposition;
        double[] horizons = given.Get(option) ?? [];
        if (!horizons.All(double.IsInteger))
        {
            throw Malformed(given, option, "whole numbers");
        }

        return Array.ConvertAll(horizons, horizon => (int)horizon);
    }

    private static InputException Malformed(
        OptionValues given,
        DynareOption option,
        string wanted
    ) => new($"The option {option.Name} takes {wanted}.", given.PositionOf(option));
}
