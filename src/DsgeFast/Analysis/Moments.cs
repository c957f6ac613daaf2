using DsgeFast.Analysis;
using DsgeFast.Analysis.Catalog;
using DsgeFast.Solving.Linear.Covariances;

namespace DsgeFast;

/// <summary>
/// Theoretical moments. Where a unit root moves a variable, its unfiltered moments are NaN.
/// </summary>
public static class Moments
{
    private static readonly Setting<int?> Lags = new(
        "lags",
        "N",
        "The number of auto- and cross-correlations (default 5)."
    );

    private static readonly Setting<double?> Smoothness = new(
        "hp",
        "LAMBDA",
        "Applies the Hodrick-Prescott filter first."
    );

    private static readonly Setting<string?> Band = new(
        "band",
        "6,32",
        "Keeps only the cycles between these lengths."
    );

    private static readonly Setting<string?> Horizons = new(
        "horizons",
        "1,4,8",
        "Adds variance decompositions at these horizons."
    );

    private static readonly Setting<string?> Reference = new(
        "relative-to",
        "NAME",
        "The variable of ratios and cross-correlations (default: output)."
    );

    private static readonly Setting<bool> Spectrum = new(
        "spectrum",
        Placeholder: null,
        "Adds the spectral density."
    );

    internal static readonly Question Question = new(
        "moments",
        "Prints moments and variance decompositions, beside the data's where there are data.",
        DataUse.WhereNamed,
        [Lags, Smoothness, Band, Horizons, Reference, Spectrum],
        Answer
    );

    /// <summary>
    /// The tables <c>moments</c>, <c>correlations</c>, <c>autocorrelations</c>,
    /// <c>cross_correlations</c> and <c>variance_decomposition</c> (in percent), those that the
    /// options add, and <c>model_and_data</c> where the solution has data.
    /// </summary>
    public static IReadOnlyList<Table> ComputeMoments(
        this Solution solution,
        MomentOptions? options = null
    ) => Analyse(solution, options ?? new MomentOptions()).Tables;

    internal static TheoreticalMoments Analyse(Solution solution, MomentOptions options)
    {
        Validate(options);
        int[] shown = solution.Choose(options.Variables);
        int output = OutputVariable(solution, options.Output, shown[0]);
        int[] observed = solution.Problem?.Observed ?? [];
        string[] names = solution.NamesOf(shown);

        // Those shown come first, so that row i of a table is variable i of the dynamics.
        using Dynamics model = new(solution, [.. shown.Union([output, .. observed])]);
        CycleFilter? filter = CycleFilter.Of(options);
        int lags = Math.Max(options.Lags, 1);
        SecondMoments moments = filter is null
            ? SecondMoments.Raw(model, lags, byShock: true)
            : new SpectrumIntegral(
                model,
                lags,
                filter.LowFrequency,
                filter.HighFrequency,
                filter.Gain
            ).Converge();

        MomentTables theory = new(solution, model.Variables, names, moments, filter?.Label ?? "");
        List<Table> tables =
        [
            theory.Summary(output),
            theory.Correlations(),
            theory.Autocorrelations(options.Lags),
            theory.CrossCorrelations(output, options.Lags),
            theory.VarianceDecomposition(),
            .. ForecastErrorVariance.Decompose(solution, model, names, options.Horizons),
        ];
        if (options.Spectrum)
        {
            tables.Add(SpectralDensity.Of(model, names, filter));
        }

        if (solution.Problem is { } problem)
        {
            tables.Add(ModelAndData.Compare(solution, problem, model.Variables, moments, filter));
        }

        return new TheoreticalMoments(tables, theory.Matrices(options.Lags));
    }

    private static void Validate(MomentOptions options)
    {
        bool hasLags = options.Lags is >= 0 and <= 1000;
        bool hasHorizons = options.Horizons.All(horizon => horizon is >= 1 and <= 10_000);
        bool hasFilter = (options.HodrickPrescott, options.BandPass) switch
        {
            (null, null) => true,
            ({ } lambda, null) => lambda is > 0 and < 1e12,
            (null, var (shortest, longest)) => shortest >= 2 && longest > shortest && longest < 1e6,
            _ => false,
        };
        if (!(hasLags && hasHorizons && hasFilter))
        {
            throw new InputException(
                "Moments take up to 1,000 lags, horizons from 1 to 10,000, and one filter: "
                    + "HP with a positive parameter, or a band from at least 2 periods to more."
            );
        }
    }

    private static int OutputVariable(Solution solution, string? named, int otherwise)
    {
        if (named is not null)
        {
            return solution.VariableNamed(named);
        }

        return solution.DeclaredVariables().FirstOrDefault(IsOutput, otherwise);

        bool IsOutput(int variable) =>
            solution.Definition.Variables[variable].Name.ToLowerInvariant()
                is "y"
                    or "output"
                    or "gdp";
    }

    private static IReadOnlyList<Table> Answer(Request request)
    {
        MomentOptions options = new()
        {
            Variables = request.Variables,
            Lags = request.Get(Lags) ?? 5,
            HodrickPrescott = request.Get(Smoothness),
            BandPass = request.Get(Band) is { } lengths ? ReadBand(lengths) : null,
            Horizons = request.Get(Horizons) is { } list ? ReadHorizons(list) : [],
            Output = request.Get(Reference),
            Spectrum = request.Get(Spectrum),
        };
        return request.Study.Ask(solution => solution.ComputeMoments(options));
    }

    private static (double Shortest, double Longest) ReadBand(string lengths)
    {
        if (SettingText.Numbers(lengths) is not [var shortest, var longest])
        {
            throw new InputException("--band takes two numbers, as in 6,32.");
        }

        return (shortest, longest);
    }

    /// <summary>One that is not a whole number becomes 0, which is then refused.</summary>
    private static int[] ReadHorizons(string list) =>
        [.. SettingText.Numbers(list).Select(value => double.IsInteger(value) ? (int)value : 0)];
}
