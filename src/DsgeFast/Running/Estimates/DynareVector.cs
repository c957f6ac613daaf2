using DsgeFast.Language.Matlab;
using DsgeFast.Modeling;
using DsgeFast.Modeling.Building.Values;

namespace DsgeFast.Running.Estimates;

/// <summary>
/// The estimated parameters as Dynare orders and names them. Each method takes values in the order
/// of <c>estimated_params</c>.
/// </summary>
internal sealed class DynareVector(ModelDefinition model)
{
    private readonly int[] order = EstimatedStructure.DynareOrder(model.Estimated);

    /// <summary><c>bayestopt_.name</c>.</summary>
    public Cells Names => Cells.Column(order.Select(i => Label(model.Estimated[i])));

    public Matrix Column(Func<int, double> value) => Matrix.Column(order.Select(value));

    public Matrix Square(Func<int, int, double> entry) =>
        Matrix.Of(order.Length, order.Length, (i, j) => entry(order[i], order[j]));

    /// <summary>Sets a field for each parameter, such as <c>posterior_mode.shocks_std.e</c>.</summary>
    public void SetByName(DynareResults results, string field, Func<int, Matrix> value)
    {
        foreach ((int i, EstimatedParameter line) in model.Estimated.Index())
        {
            results.Set(
                $"{field}.{GroupOf(line.Kind)}.{string.Join('_', Subjects(line))}",
                value(i)
            );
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

    private string Label(EstimatedParameter line) =>
        (line.IsCorrelation ? "corr " : "") + string.Join(", ", Subjects(line));

    /// <summary>The parameter, shock or observable, or the two of a correlation.</summary>
    private string[] Subjects(EstimatedParameter line)
    {
        int[] indices = line.IsCorrelation ? [line.Index, line.SecondIndex] : [line.Index];
        return Array.ConvertAll(indices, NameAt);

        string NameAt(int index) =>
            line.Kind switch
            {
                EstimatedKind.Parameter => line.Name,
                EstimatedKind.ShockDeviation or EstimatedKind.ShockCorrelation => model
                    .Shocks[index]
                    .Name,
                _ => model.Variables[model.Observed[index]].Name,
            };
    }
}
