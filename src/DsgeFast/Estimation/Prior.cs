using System.Runtime.CompilerServices;
using DsgeFast.Estimation.Priors;
using DsgeFast.Modeling;
using DsgeFast.Modeling.Options;
using DsgeFast.Numerics;

namespace DsgeFast.Estimation;

/// <summary>
/// The joint prior of the estimated parameters, which are independent. Under maximum likelihood it
/// is empty, and its log density is zero.
/// </summary>
internal sealed class Prior
{
    /// <summary>After so many draws outside its bounds, a parameter is given up as NaN.</summary>
    private const int MostAttempts = 10_000;

    /// <summary>The step of a central difference, as a share of the prior's spread.</summary>
    private const double DifferenceStep = 1e-6;

    /// <summary>
    /// Without a prior, a parameter ranges as far as its size, or this near zero.
    /// </summary>
    private const double LeastSpread = 0.01;

    /// <summary>Keeps a spread positive, however close the bounds are.</summary>
    private const double LeastWidth = 1e-12;

    private readonly double[] spreads;

    private readonly EstimatedParameter[] parameters;

    /// <param name="parameters">The lines of <c>estimated_params</c>.</param>
    /// <param name="tailMass">
    /// Dynare's <c>prior_trunc</c>: the mass that is left out at each end of each prior.
    /// </param>
    /// <param name="read">Gives a line's density, where that is not the usual one.</param>
    public Prior(
        EstimatedParameter[] parameters,
        double tailMass = PriorDistribution.NegligibleTail,
        Converter<EstimatedParameter, PriorDistribution>? read = null
    )
    {
        this.parameters = parameters;
        TailMass = tailMass;
        Untrimmed = DistributionsOf(parameters, read ?? PriorDistribution.Of);
        Distributions = IsTrimmed ? [.. Untrimmed.Select(Trim)] : Untrimmed;
        Means = Array.ConvertAll(Distributions, prior => prior.Mean);
        spreads = Array.ConvertAll(Distributions, prior => prior.Spread);
        Support = IsProper ? SupportOf(Distributions) : NaturalRanges(parameters);
        RequireRoom(WithinStatedBounds(Support));
    }

    public Prior(ModelDefinition model)
        : this(
            model.Estimated,
            model.Options.InForce.Get(EstimationRows.PriorTrunc) ?? PriorDistribution.NegligibleTail
        ) { }

    public PriorDistribution[] Distributions { get; }

    /// <summary>As the lines state them, whatever <c>prior_trunc</c> is.</summary>
    public PriorDistribution[] Untrimmed { get; }

    /// <summary>The mass that is left out at each end of each prior.</summary>
    public double TailMass { get; }

    /// <summary>
    /// Whether the tails are cut off the densities. Negligible ones only bound the search for the
    /// mode.
    /// </summary>
    public bool IsTrimmed => TailMass > PriorDistribution.NegligibleTail && Untrimmed.Length > 0;

    /// <summary>The parameters whose prior goes on beyond its fourth number.</summary>
    public IEnumerable<string> WithIgnoredEnd =>
        from pair in parameters.Zip(Untrimmed)
        where pair.First.Prior is { HasIdleFourth: true } && double.IsInfinity(pair.Second.Upper)
        select pair.First.Name;

    public double[] Means { get; }

    public bool IsProper => Distributions.Length > 0;

    /// <summary>Whether a bound cuts some density off.</summary>
    public bool IsCut => Distributions.Any(prior => prior.IsCut);

    public Bounds Support { get; }

    /// <summary>The support without the tails of <see cref="TailMass"/>.</summary>
    public Bounds Bulk => field ??= IsProper && !IsTrimmed ? BulkOfUntrimmed() : Support;

    /// <summary>
    /// The bulk within the file's bounds. As in Dynare, those bind the mode search and not the
    /// samplers.
    /// </summary>
    public Bounds SearchBounds => field ??= RequireRoom(WithinStatedBounds(Bulk));

    /// <summary><c>log p(x) = sum of log p_i(x_i)</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogDensity(ReadOnlySpan<double> point)
    {
        double sum = 0;
        for (int i = 0; i < Distributions.Length; i++)
        {
            sum += Distributions[i].LogDensity(point[i]);
        }

        return sum;
    }

    /// <summary>The gradient of <see cref="LogDensity"/>.</summary>
    public void Gradient(ReadOnlySpan<double> point, Span<double> gradient)
    {
        gradient.Clear();
        for (int i = 0; i < Distributions.Length; i++)
        {
            gradient[i] = Distributions[i].Slope(point[i]);
        }
    }

    /// <summary>Minus the second derivative of each log density.</summary>
    public double[] Information(double[] point)
    {
        double[] information = new double[Distributions.Length];
        for (int i = 0; i < information.Length; i++)
        {
            double step = DifferenceStep * spreads[i];
            double slopeBelow = Distributions[i].Slope(point[i] - step);
            double slopeAbove = Distributions[i].Slope(point[i] + step);
            information[i] = (slopeBelow - slopeAbove) / (2 * step);
        }

        return information;
    }

    /// <summary>A plausible range of each parameter around a point.</summary>
    public double[] Spreads(double[] point)
    {
        if (IsProper)
        {
            return spreads;
        }

        double[] ranges = new double[point.Length];
        for (int i = 0; i < point.Length; i++)
        {
            double magnitude = Math.Max(Math.Abs(point[i]), LeastSpread);
            double width = SearchBounds.Upper[i] - SearchBounds.Lower[i];
            ranges[i] = Math.Min(magnitude, width + LeastWidth);
        }

        return ranges;
    }

    /// <summary>A value may fall outside bounds that only cut its density off.</summary>
    public double[] Draw(RandomStream random) =>
        Array.ConvertAll(Distributions, prior => prior.Draw(random));

    /// <summary>Seeded vectors. A value that falls outside such bounds is drawn again.</summary>
    public double[][] DrawInside(int count, long seed)
    {
        RandomStream random = new(seed, RandomStream.PriorDraws);
        double[][] vectors = new double[count][];
        for (int i = 0; i < count; i++)
        {
            vectors[i] = Array.ConvertAll(Distributions, prior => DrawInside(prior, random));
        }

        return vectors;
    }

    private static double DrawInside(PriorDistribution prior, RandomStream random)
    {
        for (int attempt = 0; attempt < MostAttempts; attempt++)
        {
            double value = prior.Draw(random);
            if (double.IsFinite(prior.LogDensity(value)))
            {
                return value;
            }
        }

        return double.NaN;
    }

    /// <summary>Either every parameter has a prior, or none has.</summary>
    private static PriorDistribution[] DistributionsOf(
        EstimatedParameter[] parameters,
        Converter<EstimatedParameter, PriorDistribution> read
    )
    {
        if (parameters.All(parameter => parameter.Prior is null))
        {
            return [];
        }

        if (Array.Find(parameters, parameter => parameter.Prior is null) is { } without)
        {
            throw new InputException(
                $"'{without.Name}' has no prior, but other estimated parameters have one.",
                without.Position
            );
        }

        return Array.ConvertAll(parameters, read);
    }

    private static Bounds SupportOf(PriorDistribution[] distributions)
    {
        double[] lower = Array.ConvertAll(distributions, prior => prior.Lower);
        double[] upper = Array.ConvertAll(distributions, prior => prior.Upper);
        return new Bounds(lower, upper);
    }

    /// <summary>Without priors, only what a parameter stands for limits it.</summary>
    private static Bounds NaturalRanges(EstimatedParameter[] parameters)
    {
        double[] lower = new double[parameters.Length];
        double[] upper = new double[parameters.Length];
        for (int i = 0; i < parameters.Length; i++)
        {
            (lower[i], upper[i]) = NaturalRange(parameters[i].Kind);
        }

        return new Bounds(lower, upper);
    }

    private static (double Lower, double Upper) NaturalRange(EstimatedKind kind) =>
        kind switch
        {
            EstimatedKind.ShockCorrelation or EstimatedKind.ErrorCorrelation => (-1, 1),
            EstimatedKind.Parameter => (double.NegativeInfinity, double.PositiveInfinity),
            _ => (0, double.PositiveInfinity), // a standard deviation
        };

    private TrimmedPrior Trim(PriorDistribution whole)
    {
        (double lower, double upper) = whole.WithoutTails(TailMass);
        return new TrimmedPrior(whole, lower, upper);
    }

    /// <summary>A normal prior may be cut to a stretch that lies wholly in a tail. It stays.</summary>
    private Bounds BulkOfUntrimmed()
    {
        double[] lower = [.. Support.Lower];
        double[] upper = [.. Support.Upper];
        foreach ((int i, PriorDistribution prior) in Untrimmed.Index())
        {
            (double from, double to) = prior.WithoutTails(TailMass);
            if (from < to)
            {
                lower[i] = from;
                upper[i] = to;
            }
        }

        return new Bounds(lower, upper);
    }

    /// <summary>A correlation is never sought beyond 1, whatever its prior.</summary>
    private Bounds WithinStatedBounds(Bounds box)
    {
        double[] lower = new double[parameters.Length];
        double[] upper = new double[parameters.Length];
        foreach ((int i, EstimatedParameter parameter) in parameters.Index())
        {
            double reach = parameter.IsCorrelation ? 1 : double.PositiveInfinity;
            lower[i] = Math.Max(Math.Max(parameter.Lower, box.Lower[i]), -reach);
            upper[i] = Math.Min(Math.Min(parameter.Upper, box.Upper[i]), reach);
        }

        return new Bounds(lower, upper);
    }

    private Bounds RequireRoom(Bounds box)
    {
        foreach ((int i, EstimatedParameter parameter) in parameters.Index())
        {
            if (box.Lower[i] >= box.Upper[i])
            {
                string others = IsProper ? ", with its prior and prior_trunc," : "";
                throw new InputException(
                    $"The bounds of '{parameter.Name}'{others} leave it no room. "
                        + "Calibrate it instead.",
                    parameter.Position
                );
            }
        }

        return box;
    }
}
