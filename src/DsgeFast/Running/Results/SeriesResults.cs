using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using DsgeFast.Analysis;
using DsgeFast.Language;
using DsgeFast.Language.Files;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling.Building.Values;

namespace DsgeFast.Running.Results;

/// <summary>
/// Responses and simulated series, in <c>oo_</c> and as variables. Up to version 5 Dynare makes
/// those variables unasked, and since then only on request. So they are made, but one that the file
/// has set itself is kept.
/// </summary>
internal static class SeriesResults
{
    /// <summary>Sets <c>oo_.irfs.y_e</c> and <c>y_e</c>, from tables with a column a variable.</summary>
    public static void LeaveResponses(FileCommand command, Table[] tables)
    {
        command.Leave(results =>
        {
            foreach (Table table in tables)
            {
                string shock = table.Name.Split('/')[1];
                foreach ((int column, string variable) in table.Columns.Index())
                {
                    string name = $"{variable}_{shock}";
                    Matrix path = Matrix.Of(1, table.Rows.Count, (_, t) => table[t, column]);
                    results.Set($"irfs.{name}", path);
                    Offer(command, name, path.Transposed());
                }
            }
        });
    }

    /// <summary>Sets <c>oo_.endo_simul</c>, <c>oo_.exo_simul</c> and a column a variable.</summary>
    public static void LeaveSimulation(FileCommand command, SimulatedSample sample)
    {
        DynareLayout layout = command.Layout;
        long size = (long)sample.Periods * Math.Max(layout.Variables.Length, layout.RandomShocks);
        if (size > Limits.ArrayElements)
        {
            command.Leave(results => SetTooLong(results, command));
            return;
        }

        command.Leave(results =>
        {
            double[][] paths = sample.Paths(layout.Variables);
            double[][] shocks = sample.Shocks();
            results.Set(
                "endo_simul",
                Matrix.Of(paths.Length, sample.Periods, (i, t) => paths[i][t])
            );
            results.Set(
                "exo_simul",
                Matrix.Of(sample.Periods, layout.RandomShocks, (t, k) => shocks[k][t])
            );
            foreach ((int place, string name) in command.Model.Variables.Index())
            {
                Offer(command, name, Matrix.Column(paths[place]));
            }
        });
    }

    /// <summary>
    /// Under <c>simul_replic</c>, the file <c>MODEL_simul</c>: doubles by variable, then period, then
    /// replication.
    /// </summary>
    public static void LeaveReplications(FileCommand command, SimulatedSample sample, int count)
    {
        string name = Path.GetFileNameWithoutExtension(command.Values.File.Path);
        string path = command.OutputPath($"{name}_simul");
        int[] variables = command.Layout.Variables;
        if ((double)sizeof(double) * variables.Length * sample.Periods * count > Limits.FileBytes)
        {
            const string Reason = "its replications exceed the limit on a file's size";
            command.Values.Files.Spoil(path, new Unknown(command.Position, command.Name, Reason));
            return;
        }

        command.Leave(_ =>
        {
            double[] numbers = [.. sample.Replications(variables, count).SelectMany(ByPeriod)];
            byte[] bytes = MemoryMarshal.AsBytes(numbers.AsSpan()).ToArray();
            command.Values.Files.Put(path, new WrittenBytes(bytes), command.Position);
        });

        IEnumerable<double> ByPeriod(double[][] paths) =>
            Enumerable.Range(0, sample.Periods).SelectMany(t => paths.Select(series => series[t]));
    }

    private static void SetTooLong(DynareResults results, FileCommand command)
    {
        string reason = $"its simulation exceeds the limit of {Limits.ArrayElements:N0} elements";
        Unknown cause = new(command.Position, command.Name, reason);
        results.Set("endo_simul", cause);
        results.Set("exo_simul", cause);
        foreach (string name in command.Model.Variables)
        {
            Offer(command, name, cause);
        }
    }

    private static void Offer(FileCommand command, string name, Value value)
    {
        DynareResults results = command.Values.Results;
        if (!results.IsSetByFile(name))
        {
            results.SetVariable(name, value);
        }
        else if (IsNamedLater(command, name))
        {
            string message =
                $"The file's own variable '{name}' is kept, as in Dynare 6. "
                + $"Older versions replace it by the result of {command.Name}.";
            command.Values.Host.Warn(new InputWarning(message, command.Position));
        }
    }

    /// <summary>Whether MATLAB code after the command holds the name, other than as a field.</summary>
    private static bool IsNamedLater(FileCommand command, string name)
    {
        List<Statement> statements = command.Values.File.Statements;
        IEnumerable<Statement> later = statements.SkipWhile(statement =>
            statement.Position != command.Position
        );
        string pattern = $@"(?<![\w.']){Regex.Escape(name)}(?!\w)";
        return later
            .SelectMany(SyntaxParts.WithInner)
            .Any(one => Regex.IsMatch(TextOf(one), pattern));
    }

    private static string TextOf(Statement statement) =>
        statement switch
        {
            MatlabAction action => action.Text,
            MatlabLoop loop => loop.Text,
            MatlabChoice choice => choice.Text,
            _ => "",
        };
}
