using System.Runtime.CompilerServices;
using DsgeFast.Modeling;

namespace DsgeFast.Estimation;

/// <summary>The joint prior of the estimated parameters. Under maximum likelihood it is empty, and its log density is zero.</summary>
internal sealed class Prior
{
    public Prior(EstimatedParameter[] parameters)
    {
        if (parameters.Any(parameter => parameter.Prior is not null) && Array.Find(parameters, parameter => parameter.Prior is null) is { } without)
        {
            throw new InputException($"'{without.Name}' has no prior, but other estimated parameters have one.", without.Position);
        }

        Distributions = [.. parameters.Where(parameter => parameter.Prior is not null).Select(PriorDistribution.Of)];
        Support = new(new double[parameters.Length], new double[parameters.Length]);
        for (int i = 0; i < parameters.Length; i++)
        {
            (Support.Lower[i], Support.Upper[i]) = IsProper ? (Distributions[i].Lower, Distributions[i].Upper) : parameters[i].Kind switch
            {
                EstimatedKind.Parameter => (double.NegativeInfinity, double.PositiveInfinity),
                EstimatedKind.ShockDeviation or EstimatedKind.ErrorDeviation => (0, double.PositiveInfinity),
                _ => (-1, 1),
            };
        }

        SearchBounds = new(
            [.. parameters.Select((parameter, i) => Math.Max(parameter.Lower, Support.Lower[i]))],
            [.. parameters.Select((parameter, i) => Math.Min(parameter.Upper, Support.Upper[i]))]);
    }

    public PriorDistribution[] Distributions { get; }

    public bool IsProper => Distributions.Length > 0;

    public Bounds Support { get; }

    /// <summary>The support within the file's bounds. As in Dynare, they bind the mode search and not the samplers.</summary>
    public Bounds SearchBounds { get; }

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

    public void Gradient(ReadOnlySpan<double> point, Span<double> gradient)
    {
        gradient.Clear();
        for (int i = 0; i < Distributions.Length; i++)
        {
            gradient[i] = Distributions[i].Slope(point[i]);
        }
    }
}
