namespace DsgeFast.Modeling.Building.Values;

/// <summary>The paths of <c>conditional_forecast_paths</c>.</summary>
internal sealed class ForecastPathsReader
{
    private readonly Deferred<Dictionary<string, double[]>> paths;

    public ForecastPathsReader(
        Deferred<Dictionary<string, double[]>> paths,
        NumberEvaluator _,
        bool __
    ) => this.paths = paths;

    public Dictionary<string, double[]> Read() => paths.Value;
}
