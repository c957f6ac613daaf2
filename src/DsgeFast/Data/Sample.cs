namespace DsgeFast.Data;

/// <summary>The observations that a likelihood is evaluated on. Immutable once built.</summary>
/// <param name="Periods">The number of periods, presample included.</param>
/// <param name="Observables">The number of series.</param>
/// <param name="Values">Periods by observables, row-major; NaN where a value is missing.</param>
internal sealed record Sample(int Periods, int Observables, double[] Values)
{
    /// <summary>The time that multiplies the observables' trends in the first period.</summary>
    public double TrendOrigin { get; init; }

    /// <summary>The label of each period, where the data have dates.</summary>
    public string[]? Dates { get; init; }
}
