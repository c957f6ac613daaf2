using DsgeFast.Language.Matlab;
using DsgeFast.Modeling;
using DsgeFast.Modeling.Building.Values;

namespace DsgeFast.Running.Estimates;

/// <summary>
/// The estimated parameters as Dynare orders and names them. Each method takes values in the order
/// of <c>estimated_params</c>.
/// </summary>
internal sealed class DynareVector(IReadOnlyList<EstimatedParameter> lines)
{
    private readonly int[] order = EstimatedStructure.DynareOrder(lines);

    /// <summary><c>bayestopt_.name</c>.</summary>
    public Cells Names => Cells.Column(order.Select(i => Label(lines[i])));

    /// <summary>Its path in a field such as <c>oo_.posterior_mode</c>: <c>shocks_std.e</c>.</summary>
    public static string FieldOf(EstimatedParameter line) =>
        $"{GroupOf(line.Kind)}.{string.Join('_', line.Subjects)}";

    public Matrix Column(Func<int, double> value) => Matrix.Column(order.Select(value));

    public Matrix Square(Func<int, int, double> entry) =>
        Matrix.Of(order.Length, order.Length, (i, j) => entry(order[i], order[j]));

    /// <summary>Fills a field with a value for each parameter.</summary>
    public void SetByName(DynareResults results, string field, Func<int, Matrix> value)
    {
        foreach ((int i, EstimatedParameter line) in lines.Index())
        {
            results.Set($"{field}.{FieldOf(line)}", value(i));
        }
    }

    private static string GroupOf(EstimatedKind kind) =>
        kind switch
        {
            EstimatedKind.ShockDeviation => "shocks_std",
            EstimatedKind.ShockCorrelation => "shocks_corr",
            EstimatedKind.ErrorDeviation => "measurement_errors_std",
            EstimatedKind.ErrorCorrelation => "measurement_errors_corr",
            _ => "parameters",
        };

    private static string Label(EstimatedParameter line) =>
        (line.IsCorrelation ? "corr " : "") + string.Join(", ", line.Subjects);
}
