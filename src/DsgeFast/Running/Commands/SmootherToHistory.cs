using System.Globalization;
using DsgeFast.Analysis;
using DsgeFast.Foundation;
using DsgeFast.Language;
using DsgeFast.Language.Files;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling.Options;
using DsgeFast.Running.History;
using DsgeFast.Running.Results;

namespace DsgeFast.Running.Commands;

/// <summary>
/// <c>smoother2histval</c>: the smoothed values of one period, and of those before it, become the
/// history that forecasts and simulations start from.
/// </summary>
internal sealed class SmootherToHistory
{
    private readonly FileCommand command;
    private readonly RunState run;
    private readonly Solution solution;

    /// <summary>By the name that takes them, the smoothed values up to the chosen period.</summary>
    private readonly OrderedDictionary<string, double[]> series = [];

    private SmootherToHistory(FileCommand command, RunState run, Solution solution)
    {
        this.command = command;
        this.run = run;
        this.solution = solution;
    }

    private IEnumerable<string> Declared => [.. command.Model.Variables, .. command.Model.Shocks];

    public static CommandResult Run(FileCommand command, RunState run)
    {
        Solution solution = ParameterSets.SolveWithMeans(command, run, values: null);
        SmootherToHistory history = new(command, run, solution);
        return CommandResult.OfAnalyses(command, solution, () => [history.Carry()]);
    }

    private Table Carry()
    {
        Dated[] states = [.. solution.States.Select(StateNamed)];
        ReadSeries(new StoredSeries(command));
        int lags = 1 - states.Select(state => state.Period).DefaultIfEmpty().Min();
        if (series.Values.Any(values => values.Length < lags))
        {
            throw new InputException(
                $"The model has {lags} lags, so smoother2histval needs period {lags} or later."
            );
        }

        WarnOfStates(states);
        IEnumerable<Dated> current = command.Model.Variables.Select(name => new Dated(name, 0));
        Dated[] dated = [.. current.Union(states)];
        if (command.OwnOptions.Get(FilterRows.OutFile) is { } file)
        {
            Save(file, lags);
        }
        else
        {
            command.Values.InitialValues.ReplaceHistory(
                dated.Select(line => (line.Name, line.Period, ValueOf(line)))
            );
        }

        string[] rows = [.. dated.Select(line => $"{line.Name}({line.Period})")];
        return new Table("history", "History", rows, ["value"], (i, _) => ValueOf(dated[i]));
    }

    /// <summary>The state <c>y(-2)</c> of the first period is <c>y(-1)</c> of the history.</summary>
    private Dated StateNamed(string state)
    {
        string[] parts = state.Split('(', ')');
        string name = Declared.FirstOrDefault(own => $"LOG_{own}" == parts[0], parts[0]);
        if (!Declared.Contains(name))
        {
            throw new InputException($"smoother2histval cannot set the lagged {parts[0]}.");
        }

        return new Dated(name, int.Parse(parts[1], CultureInfo.InvariantCulture) + 1);
    }

    private void ReadSeries(StoredSeries stored)
    {
        OptionValues given = command.OwnOptions;
        string[] sources = given.Get(FilterRows.InVars) ?? [.. Declared.Intersect(stored.Names)];
        string[] targets = given.Get(FilterRows.OutVars) ?? sources;
        if (sources.Length != targets.Length)
        {
            throw new InputException("invars and outvars must list equally many names.");
        }

        RequireAmong(sources, stored.Names, "has not been smoothed");
        if (given.Get(FilterRows.OutFile) is null)
        {
            RequireAmong(targets, Declared, "is neither a variable nor a shock");
        }

        foreach ((string source, string target) in sources.Zip(targets))
        {
            double[] values = stored[source];
            int period = given.Get(FilterRows.Period) ?? values.Length;
            if (period > values.Length)
            {
                string message = $"period={period} lies past the {values.Length} smoothed periods.";
                throw new InputException(message, given.PositionOf(FilterRows.Period));
            }

            series[target] = WithoutMean(source, values[..period]);
        }
    }

    /// <summary>
    /// The model knows nothing of the mean that <c>prefilter</c> took out, and would take it for a
    /// deviation. A forecast adds it again.
    /// </summary>
    private double[] WithoutMean(string name, double[] values)
    {
        if (!command.Model.Observables.Contains(name))
        {
            return values;
        }

        double mean = solution.PrefilterMean(solution.VariableNamed(name));
        return solution.Definition.Options.LogLinear
            ? Array.ConvertAll(values, value => value / Math.Exp(mean))
            : Array.ConvertAll(values, value => value - mean);
    }

    private static void RequireAmong(string[] names, IEnumerable<string> known, string fault)
    {
        if (names.Except(known).FirstOrDefault() is { } stranger)
        {
            throw new InputException($"'{stranger}' {fault}.{Spelling.Suggest(stranger, known)}");
        }
    }

    /// <summary>As in Dynare, what has no series starts at its steady state.</summary>
    private double ValueOf(Dated line)
    {
        if (series.TryGetValue(line.Name, out double[]? values))
        {
            return values[values.Length - 1 + line.Period];
        }

        int shock = Array.IndexOf(solution.ShockNames, line.Name);
        return shock >= 0
            ? solution.Definition.ShockLevels[shock]
            : RuleResults.LevelOf(solution, solution.VariableNamed(line.Name));
    }

    private void WarnOfStates(Dated[] states)
    {
        string[] names = [.. states.Select(state => state.Name).Distinct()];
        string[] missing = [.. names.Except(series.Keys)];
        if (missing.Length > 0 && command.OwnOptions.Get(FilterRows.InVars) is null)
        {
            Warn(
                $"The steady state stands in for {Spelling.List(missing)}, which were not smoothed."
            );
        }

        IEnumerable<string> trending = command.Model.Observables.Where(
            (_, i) => solution.System.ObservedTrend[i] != 0
        );
        if (trending.Intersect(names).Intersect(series.Keys).FirstOrDefault() is { } observed)
        {
            Warn(
                $"As in Dynare, the history of '{observed}' includes its observation trend, "
                    + "which the model takes for a deviation."
            );
        }

        void Warn(string message) => run.Warn([new InputWarning(message, command.Position)]);
    }

    /// <summary>As the <c>dseries</c> of years from 1 that <c>histval_file</c> reads.</summary>
    private void Save(string name, int lags)
    {
        if (Path.GetExtension(name) is not ("" or ".mat"))
        {
            throw new InputException("The outfile of smoother2histval must be a .mat file.");
        }

        double[][] columns = [.. series.Values.Select(values => values[^lags..])];
        Dictionary<string, Value> variables = new()
        {
            ["INIT__"] = Matrix.Of("1Y"),
            ["FREQ__"] = Matrix.Of(1),
            ["NAMES__"] = Cells.Column(series.Keys),
            ["TEX__"] = Cells.Column(series.Keys),
            ["DATA__"] = Matrix.Of(lags, columns.Length, (t, i) => columns[i][t]),
        };
        string path = TextFile.Resolve(command.Model.File.Path, Path.ChangeExtension(name, ".mat"));
        WrittenFiles.Current?.Save(path, variables, command.Position);
    }

    /// <summary>A variable or a shock in period 0, or before it.</summary>
    private readonly record struct Dated(string Name, int Period);
}
