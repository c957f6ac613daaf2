namespace DsgeFast;

/// <summary>Vectors of the estimated parameters, drawn from the prior or the posterior.</summary>
public sealed class ParameterDraws
{
    /// <summary>How many are kept for analysis unless a caller says otherwise.</summary>
    public const int Usual = 1000;

    private readonly SolveStatus[]? statuses;

    internal ParameterDraws(IReadOnlyList<string> names, double[][] vectors, SolveStatus[]? statuses = null) => (Names, Vectors, this.statuses) = (names, vectors, statuses);

    /// <summary>The parameters, in the order of each vector.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The draws.</summary>
    public IReadOnlyList<double[]> Vectors { get; }

    /// <summary>The share of the draws that have a status. All of a posterior's are determinate.</summary>
    public double Share(SolveStatus status) => statuses is null ? (status == SolveStatus.Determinate ? 1 : 0) : (double)statuses.Count(status) / statuses.Length;

    internal double[] Column(int parameter) => [.. Vectors.Select(vector => vector[parameter])];
}
