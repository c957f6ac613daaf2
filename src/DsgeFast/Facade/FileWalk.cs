using DsgeFast.Foundation;
using DsgeFast.Language;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling.Building;
using DsgeFast.Modeling.Building.Values;
using DsgeFast.Modeling.Options;

namespace DsgeFast.Facade;

/// <summary>Whoever carries out the commands of a file while it is followed.</summary>
/// <param name="Handle">Does a command's work. False where it fails, which ends a run.</param>
/// <param name="Surroundings">What the file's MATLAB code gets.</param>
internal sealed record Performer(Func<FileCommand, bool> Handle, Surroundings Surroundings)
{
    /// <summary>Whether <c>oo_</c> is wanted at the end, even where the file never reads it.</summary>
    public bool KeepsResults { get; init; }
}

/// <summary>Follows a file: to its end, or to the command at which a model is taken.</summary>
internal static class FileWalk
{
    /// <summary>Hands over every command. Returns what the file has set in the end.</summary>
    public static ValueFollower ToEnd(ModelFile file, Performer performer)
    {
        HashSet<Command> unread = performer.KeepsResults ? [] : UnreadCommands.Of(file, ends: []);
        ValueFollower follower = new(file, HandOver, performer.Surroundings);
        follower.Follow();
        return follower;

        bool HandOver(Command command, ValueFollower values)
        {
            FileCommand reached = new(command, values) { HasReaders = !unread.Contains(command) };
            if (!performer.Handle(reached))
            {
                return false;
            }

            KeepSteadyState(reached);
            return true;
        }
    }

    /// <summary>The model at the first of some commands, or else at the end of the file.</summary>
    /// <param name="keywords">The commands.</param>
    /// <param name="file">The file.</param>
    /// <param name="understudy">Carries out the earlier commands whose results may be read.</param>
    public static Model ToFirstOf(string[] keywords, ModelFile file, Func<Performer>? understudy)
    {
        Command? found = null;
        Performer? performer = understudy?.Invoke();
        HashSet<Command> unread = performer is null ? [] : UnreadCommands.Of(file, keywords);
        ValueFollower follower = new(file, StopIfWanted, performer?.Surroundings ?? new());
        follower.Follow();
        return new Model(file, follower.Define(found)) { Understudy = understudy };

        bool StopIfWanted(Command command, ValueFollower values)
        {
            if (keywords.Contains(command.Keyword))
            {
                found = command;
                return false;
            }

            FileCommand earlier = new(command, values);
            bool isCarriedOut = !unread.Contains(command) && TryCarryOut(earlier, performer);
            bool hasVerdict = earlier.Name is "steady" or "check" or "stoch_simul";
            if (!isCarriedOut && hasVerdict && values.IsCatching)
            {
                // Its verdict chooses the branch all the same.
                RaiseIfCaught(earlier, earlier.Model.Solve(needsShocks: false).Status);
            }

            KeepSteadyState(earlier);
            KeepPriorSet(earlier);
            return true;
        }
    }

    /// <summary>Inside <c>try</c>, leaves a command that has failed for the <c>catch</c>.</summary>
    public static void RaiseIfCaught(FileCommand command, SolveStatus status)
    {
        if (command.Values.IsCatching && command.FailsAt(status))
        {
            KeepSteadyState(command);
            throw MatlabException.Raised(
                $"{command.Name} fails with the status {StatusKeys.Of(status)}"
            );
        }
    }

    /// <summary>
    /// Statements after <c>steady</c> or <c>stoch_simul</c> may read the steady state, and later
    /// searches start from it.
    /// </summary>
    private static void KeepSteadyState(FileCommand command)
    {
        if (command.Name is "steady" or "stoch_simul")
        {
            command.KeepSteadyState();
        }
    }

    /// <summary>After <c>calib_smoother</c> the file goes on at its set, even if it is not run.</summary>
    private static void KeepPriorSet(FileCommand command)
    {
        string? set =
            command.Name == "calib_smoother"
                ? command.OwnOptions.Get(FilterRows.ParameterSet)
                : null;
        if (set is null or StatedSets.Calibration)
        {
            return;
        }

        if (StatedSets.OfPrior(command.Model.Definition, set) is { } values)
        {
            command.SetParameters(values);
        }
    }

    private static bool TryCarryOut(FileCommand command, Performer? performer)
    {
        if (performer is not null)
        {
            return performer.Handle(command);
        }

        const string Reason = "Model.Load runs no command, unlike FileRun.Load";
        command.Values.Results.NoteGap(new Unknown(command.Position, command.Name, Reason));
        return false;
    }
}
