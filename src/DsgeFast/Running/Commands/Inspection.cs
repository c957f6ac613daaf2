using DsgeFast.Analysis;
using DsgeFast.Modeling.Options;
using DsgeFast.Running.Results;

namespace DsgeFast.Running.Commands;

/// <summary>
/// The commands that look a model over: <c>resid</c>, <c>steady</c> and <c>check</c>.
/// </summary>
internal static class Inspection
{
    /// <summary>Dynare shows a smaller residual as zero.</summary>
    private const double ZeroResidual = 6e-8;

    public static CommandResult Residuals(FileCommand command, RunState _)
    {
        Table all = SummaryTables.Residuals(command.Model);
        return new CommandResult(command, SolveStatus.Determinate)
        {
            Summaries = [all],
            Printed = [command.OwnOptions.Get(ModelRows.NonZero) ? WithoutZeros(all) : all],
        };
    }

    /// <summary>It succeeds wherever there is a steady state, stable or not.</summary>
    public static CommandResult SteadyState(FileCommand command, RunState run)
    {
        Solution solution = Solve(command, run);
        if (solution.Status == SolveStatus.NoSteadyState)
        {
            return Verdict(command, solution);
        }

        RuleResults.NoteLogarithms(command.Values, isInLogs: false);
        Table[] tables = [SummaryTables.SteadyState(solution)];
        return new CommandResult(command, SolveStatus.Determinate)
        {
            Solution = solution,
            Summaries = tables,
            Printed = tables,
        };
    }

    /// <summary>As in Dynare it only reports, unless there is no steady state.</summary>
    public static CommandResult Roots(FileCommand command, RunState run)
    {
        Solution solution = Solve(command, run);
        if (command.Name == "check")
        {
            command.Leave(results => results.Set("dr.eigval", RuleResults.Eigenvalues(solution)));
        }

        return Verdict(command, solution);
    }

    private static Table WithoutZeros(Table residuals)
    {
        int[] rows = [.. Enumerable.Range(0, residuals.Rows.Count).Where(IsShown)];
        string[] labels = Array.ConvertAll(rows, row => residuals.Rows[row]);
        return new Table(residuals.Name, residuals.Title, labels, residuals.Columns, At);

        bool IsShown(int row) => !(Math.Abs(residuals[row, 0]) < ZeroResidual);

        double At(int row, int column) => residuals[rows[row], column];
    }

    private static Solution Solve(FileCommand command, RunState run)
    {
        Solution solution = command.Model.Solve(needsShocks: false);
        run.Warn(solution.Warnings);
        return solution;
    }

    private static CommandResult Verdict(FileCommand command, Solution solution)
    {
        Table[] tables = [SummaryTables.Roots(solution)];
        return new CommandResult(command, solution.Status)
        {
            Solution = solution,
            ShowsVerdict = true,
            Summaries = tables,
            Printed = tables,
        };
    }
}
