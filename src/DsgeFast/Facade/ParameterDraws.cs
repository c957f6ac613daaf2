using DsgeFast.Estimation;

namespace DsgeFast;

/// <summary>Vectors of the estimated parameters, drawn from the prior or the posterior.</summary>
public sealed class ParameterDraws
{
    /// <summary>How many are kept for analysis unless a caller says otherwise.</summary>
    public const int Usual = ThinnedDraws.Usual;

    /// <summary>Has the status of each draw from a prior; null where all are determinate.</summary>
    private readonly PriorSample? fromPrior;

    /// <summary>
    /// Draws from elsewhere, such as a sampler of your own, or a single point. They are copied.
    /// </summary>
    public ParameterDraws(Posterior posterior, IEnumerable<IEnumerable<double>> vectors)
        : this(posterior.ParameterNames, [.. vectors.Select(vector => vector.ToArray())]) { }

    internal ParameterDraws(
        IReadOnlyList<string> names,
        double[][] vectors,
        PriorSample? fromPrior = null
    )
    {
        Names = names;
        Vectors = vectors;
        this.fromPrior = fromPrior;
    }

    /// <summary>The parameters, in the order of each vector.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The draws.</summary>
    public IReadOnlyList<double[]> Vectors { get; }

    /// <summary>
    /// The number of chains that they come from, one after the other in equal parts.
    /// </summary>
    public int Chains { get; internal init; } = 1;

    /// <summary>
    /// The share of the draws that have a status. All of a posterior's are determinate.
    /// </summary>
    public double Share(SolveStatus status)
    {
        if (fromPrior is null)
        {
            return status == SolveStatus.Determinate ? 1 : 0;
        }

        return fromPrior.Share(status);
    }

    /// <summary>Goes through the draws again as often as it takes to have so many.</summary>
    internal ParameterDraws Repeated(int least)
    {
        double[][] repeated = new double[Math.Max(least, Vectors.Count)][];
        for (int k = 0; k < repeated.Length; k++)
        {
            repeated[k] = Vectors[k % Vectors.Count];
        }

        return new ParameterDraws(Names, repeated);
    }

    /// <summary>At most so many, evenly spaced.</summary>
    internal ParameterDraws Thinned(int most)
    {
        if (most >= Vectors.Count)
        {
            return this;
        }

        IEnumerable<long> places = Enumerable
            .Range(0, most)
            .Select(k => (long)k * Vectors.Count / most);
        return new ParameterDraws(Names, [.. places.Select(place => Vectors[(int)place])]);
    }

    /// <summary>The draws of one parameter.</summary>
    internal double[] Column(int parameter) => [.. Vectors.Select(vector => vector[parameter])];
}
