using DsgeFast.Language;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling.Options;

namespace DsgeFast.Modeling.Building.Values;

/// <summary>
/// Says what becomes of each command, and of each block that is kept as words. It is carried out
/// here, or cannot change a result, or goes to the handler, which runs, refuses or passes over it.
/// What a command that is passed over would have set becomes unknown.
/// </summary>
internal sealed class CommandFollower(
    ModelFile file,
    ValueFollower values,
    CommandHandler onCommand
)
{
    /// <summary>These are read with the file, or put in force with their options.</summary>
    private static readonly HashSet<string> ReadAlready = Keywords.Words(
        "data unit_root_vars periods model_options model_remove shock_groups"
    );

    /// <summary>These serve only a plot, or a command or option that is refused.</summary>
    private static readonly HashSet<string> ServeOthers = Keywords.Words(
        """
        planner_objective osr_params osr_params_bounds optim_weights ramsey_constraints
        matched_moments matched_irfs matched_irfs_weights svar_identification pac_target_info
        epilogue init2shocks endval perfect_foresight_controlled_paths
        """
    );

    /// <summary>The fields of <c>oo_</c> whose rows Dynare's squeeze picks from.</summary>
    private static readonly HashSet<string> Squeezed = Keywords.Words(
        """
        shock_decomposition initval_decomposition realtime_shock_decomposition
        conditional_shock_decomposition realtime_conditional_shock_decomposition
        realtime_forecast_shock_decomposition
        """
    );

    /// <summary>False ends the file.</summary>
    public bool Follow(Command command)
    {
        CommandOptions.PutInForce(command, values.Options);
        if (TryFinish(command))
        {
            return true;
        }

        Prepare(command);
        try
        {
            return onCommand(command, values);
        }
        finally
        {
            values.Homotopy.End();
        }
    }

    /// <summary>Does all that a command asks for. False for one that computes something.</summary>
    private bool TryFinish(Command command)
    {
        switch (command.Keyword)
        {
            case "load_params_and_steady_state":
                SavedValues.Load(command, file, values.Calibration);
                return true;
            case "histval_file":
                ReadHistory(command);
                return true;
            case "irf_calibration" or "moment_calibration":
                values.Options.NoteUnsupported(command, changesLikelihood: false);
                return true;
            case "heteroskedastic_shocks" or "filter_initial_state" or "deterministic_trends":
                values.Options.NoteUnsupported(command, changesLikelihood: true);
                return true;
            case "squeeze_shock_decomposition":
                ForgetDecompositions(command);
                return true;
            case "set_time":
                Warn(command, "set_time is left out: only a data file's own dates label periods.");
                return true;
            case "generate_irfs":
                Warn(command, "generate_irfs gives no responses, as in Dynare.");
                return true;
            default:
                return LeavesNothingToDo(command.Keyword);
        }
    }

    private static bool LeavesNothingToDo(string keyword)
    {
        bool onlyPrints = Keywords.Reports.Contains(keyword) && keyword != "model_diagnostics";
        return onlyPrints || ReadAlready.Contains(keyword) || ServeOthers.Contains(keyword);
    }

    /// <summary>Left whole, their rows would be read as those of other variables.</summary>
    private void ForgetDecompositions(Command command)
    {
        foreach (string name in Squeezed.Where(name => values.Results.Find(name) is not null))
        {
            values.Results.Set(name, NotRun(command));
        }
    }

    /// <summary>A fault in the file matters only to what starts from the history.</summary>
    private void ReadHistory(Command command)
    {
        try
        {
            HistoryFile past = new(command, file, values.Structures.Layout);
            values.InitialValues.ReplaceHistory(past.Read());
        }
        catch (InputException error)
        {
            InputWarning fault = new(error.Message, error.Position);
            values.InitialValues.LoseHistory(fault);
            values.Warnings.Add(fault);
        }
    }

    /// <summary>Accounts for the values that a command changes, before it is handed over.</summary>
    private void Prepare(Command command)
    {
        switch (command.Keyword)
        {
            case "steady":
                values.Homotopy.Begin(values.Options.InForce);
                break;
            case "estimation" when values.Options.InForce.Get(OutputRows.Folder) is { } folder:
                values.Structures.TryWriteModel("dname", Matrix.Of(folder));
                break;
            case "stoch_simul" or "estimation":
                break;
            case "smoother2histval" when !command.Options.Has("outfile"):
                const string Message =
                    "The history is that of smoother2histval, which only `run` carries out.";
                values.InitialValues.LoseHistory(new InputWarning(Message, command.Position));
                break;
            case "perfect_foresight_with_expectation_errors_solver":
                Array.Fill(values.Calibration.ShockLevels, NotRun(command));
                break;
            case string keyword
                when Keywords.Actions.Contains(keyword) || Keywords.IsBlock(keyword):
                values.Host.Obstruct(NotRun(command));
                break;
        }
    }

    private static Unknown NotRun(Command command) =>
        new(command.Position, command.Keyword, "this command is not supported");

    private void Warn(Command command, string message) =>
        values.Host.Warn(new InputWarning(message, command.Position));
}
