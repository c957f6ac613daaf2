using DsgeFast.Language;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling.Options;

namespace DsgeFast.Running.History;

/// <summary>
/// The smoothed series in <c>oo_</c>, or in that of a results file, by name and in levels.
/// </summary>
internal sealed class StoredSeries
{
    private readonly Dictionary<string, Value> variables;
    private readonly Dictionary<string, Value> shocks;
    private readonly bool isInLogs;

    public StoredSeries(FileCommand command)
    {
        Dictionary<string, Value> results = ResultsOf(command);
        if (!results.ContainsKey("SmoothedVariables"))
        {
            throw new InputException(
                "smoother2histval finds no smoothed variables. "
                    + "It needs a calib_smoother, or an estimation with the option smoother."
            );
        }

        bool takesMedian = command.AllOptions.Get(FilterRows.ParameterSet) == "posterior_median";
        string statistic = takesMedian ? "Median" : "Mean";
        variables = AtStatistic(FieldsOf(results, "SmoothedVariables"), statistic);
        shocks = AtStatistic(FieldsOf(results, "SmoothedShocks"), statistic);
        isInLogs =
            FieldsOf(results, "Smoother").GetValueOrDefault("loglinear")
                is Matrix { Items: [{ Number: 1 }] };
    }

    public IEnumerable<string> Names => [.. variables.Keys, .. shocks.Keys];

    public double[] this[string name]
    {
        get
        {
            // Under var(log) x the state is LOG_x, and the smoothed x only its linear image.
            if (variables.TryGetValue($"LOG_{name}", out Value? logarithm))
            {
                return Array.ConvertAll(Numbers(logarithm, name), Math.Exp);
            }

            if (!variables.TryGetValue(name, out Value? variable))
            {
                return Numbers(shocks[name], name);
            }

            double[] values = Numbers(variable, name);
            return isInLogs ? Array.ConvertAll(values, Math.Exp) : values;
        }
    }

    private static Dictionary<string, Value> ResultsOf(FileCommand command)
    {
        if (command.OwnOptions.Get(FilterRows.InFile) is not { } name)
        {
            return command.Values.Results.Read().Fields;
        }

        string path = TextFile.Resolve(command.Model.File.Path, name);
        string file = Path.HasExtension(path) ? path : path + ".mat";
        return FieldsOf(MatFile.Read(file, command.Position), "oo_");
    }

    /// <summary>Those of an inner structure; none where there is no such structure.</summary>
    private static Dictionary<string, Value> FieldsOf(Dictionary<string, Value> outer, string name)
    {
        Value? inner = outer.GetValueOrDefault(name);
        if (inner is Unknown cause)
        {
            throw cause.Refusal("smoother2histval");
        }

        return inner is Struct structure ? structure.Fields : [];
    }

    /// <summary>Over posterior draws, the series stand one level down.</summary>
    private static Dictionary<string, Value> AtStatistic(
        Dictionary<string, Value> fields,
        string statistic
    ) => fields.GetValueOrDefault(statistic) is Struct inner ? inner.Fields : fields;

    private static double[] Numbers(Value series, string name)
    {
        if (series is Unknown cause)
        {
            throw cause.Refusal($"The smoothed '{name}'");
        }

        if (series is not Matrix { IsVector: true } vector)
        {
            throw new InputException($"The smoothed '{name}' is not a vector of numbers.");
        }

        return Array.ConvertAll(vector.Items, item => item.Number);
    }
}
