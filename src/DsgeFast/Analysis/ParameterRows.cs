using DsgeFast.Data.Dates;
using DsgeFast.Estimation.Sampling;
using DsgeFast.Foundation;

namespace DsgeFast.Analysis;

/// <summary>
/// Parameter vectors from a file that has a column for some of the estimated parameters, in any
/// letter case. Other columns, such as those that <c>export</c> adds, are passed over.
/// </summary>
/// <param name="Count">The number of vectors.</param>
/// <param name="Points">
/// One after the other. What the file leaves out is at its starting value.
/// </param>
internal sealed record ParameterRows(int Count, double[] Points)
{
    public static ParameterRows Read(string path, Posterior posterior, Action<InputWarning> warn)
    {
        SourcePosition file = new(path);
        DataSet table = DataSet.Load(path);
        IReadOnlyList<string> parameters = posterior.ParameterNames;
        string?[] columns = [.. parameters.Select(name => ColumnOf(name, table, posterior))];
        string[] absent = [.. parameters.Where((_, place) => columns[place] is null)];
        foreach (string extra in table.Names.Except(columns.OfType<string>()))
        {
            if (DoubtAbout(extra, absent, posterior) is { } doubt)
            {
                warn(new InputWarning($"The column '{extra}' is passed over: {doubt}", file));
            }
        }

        if (absent.Length == parameters.Count)
        {
            throw new InputException(
                $"No column is an estimated parameter. The file has {Spelling.List(table.Names)}, "
                    + $"and the model estimates {Spelling.List(parameters)}.",
                file
            );
        }

        double[]?[] given = Array.ConvertAll(columns, name =>
            name is null ? null : InFileOrder(table, name)
        );
        int count = given.Max(values => values?.Length ?? 0);
        double[] start = posterior.StartingValues.ToArray();
        double[] points = new double[count * parameters.Count];
        foreach ((int place, double[]? values) in given.Index())
        {
            if (values is not null && (values.Length != count || values.Contains(double.NaN)))
            {
                throw new InputException(
                    $"The column '{columns[place]}' has missing values.",
                    file
                );
            }

            for (int row = 0; row < count; row++)
            {
                points[row * parameters.Count + place] = values?[row] ?? start[place];
            }
        }

        return new ParameterRows(count, points);
    }

    /// <summary>Another letter case will do, unless it spells another of the model's names.</summary>
    private static string? ColumnOf(string parameter, DataSet table, Posterior posterior)
    {
        if (table.Names.Contains(parameter))
        {
            return parameter;
        }

        IEnumerable<string> taken = posterior.ParameterNames.Concat(Calibrated(posterior));
        string[] fitting = [.. table.Names.Except(taken).Where(IsAlike)];
        int rivals = posterior.ParameterNames.Except(table.Names).Count(IsAlike);
        if (fitting.Length > 1 || (fitting.Length == 1 && rivals > 1))
        {
            throw table.Table.Error(
                $"The column '{fitting[0]}' could be '{parameter}', but so could another name in "
                    + "another letter case. Spell the names as the model does."
            );
        }

        return fitting.FirstOrDefault();

        bool IsAlike(string name) => name.Equals(parameter, StringComparison.OrdinalIgnoreCase);
    }

    private static IEnumerable<string> Calibrated(Posterior posterior) =>
        posterior
            .Model.Definition.Parameters.Select(symbol => symbol.Name)
            .Concat(posterior.Model.Shocks.Select(shock => $"SE_{shock}"))
            .Except(posterior.ParameterNames);

    /// <summary>Why the user may have meant the column to count; null if nothing suggests it.</summary>
    private static string? DoubtAbout(string column, string[] absent, Posterior posterior)
    {
        if (Calibrated(posterior).Contains(column, StringComparer.OrdinalIgnoreCase))
        {
            return "that parameter is not estimated, and keeps its value. --set changes it.";
        }

        bool isOfExport = column is "chain" or "draw" || DrawRow.ExtraNames.Contains(column);
        if (absent.Length == 0 || isOfExport)
        {
            return null;
        }

        string suggestion = Spelling.Suggest(column, absent);
        string kept = $"Without a column, {Spelling.List(absent)} will not move from the start.";
        return $"it is not an estimated parameter.{suggestion} {kept}";
    }

    /// <summary>The rows are no periods, so a column of dates must not sort them.</summary>
    private static double[] InFileOrder(DataSet table, string name)
    {
        double[] values = table[name];
        if (table.Table.For([name]).Timeline is not { } timeline)
        {
            return values;
        }

        IEnumerable<(Moment Moment, double Value)> dated = timeline.Moments.Zip(values);
        return
        [
            .. dated
                .Where(pair => pair.Moment.Row is not null)
                .OrderBy(pair => pair.Moment.Row)
                .Select(pair => pair.Value),
        ];
    }
}
