using DsgeFast.Foundation;
using DsgeFast.Language;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling.Building;
using DsgeFast.Modeling.Building.Values;
using DsgeFast.Modeling.Options;

namespace DsgeFast.Facade;

/// <summary>Whoever carries out the commands of a file while it is followed.</summary>
/// <param name="Handle">Does a command's work. False ends the file.</param>
/// <param name="Surroundings">What the file's MATLAB code gets.</param>
internal sealed record Performer(Func<FileCommand, bool> Handle, Surroundings Surroundings)
{
    /// <summary>Whether <c>oo_</c> is wanted at the end, even where the file never reads it.</summary>
    public bool KeepsResults { get; init; }
}

/// <summary>Follows a file: to its end, or to the command at which a model is taken.</summary>
internal static class FileWalk
{
    /// <summary>The commands that read results, or a file that an earlier command may write.</summary>
    private static readonly HashSet<string> Readers = Keywords.Words(
        "dynasave dynatype smoother2histval histval_file prior_function posterior_function"
    );

    /// <summary>Hands over every command. Returns what the file has set in the end.</summary>
    public static ValueFollower ToEnd(ModelFile file, Performer performer)
    {
        HashSet<Command> unread = performer.KeepsResults ? [] : Unread(file, ends: []);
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
        HashSet<Command> unread = performer is null ? [] : Unread(file, keywords);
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
            if (values.IsCatching && earlier.Name is "steady" or "check" or "stoch_simul")
            {
                // Its verdict chooses the branch, even where it is not carried out.
                RaiseIfCaught(earlier, earlier.Model.Solve().Status);
            }

            if (performer is not null && !unread.Contains(command))
            {
                performer.Handle(earlier);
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
        if (command.Name is not ("steady" or "stoch_simul"))
        {
            return;
        }

        if (!command.TryKeepSteadyState() && command.Name == "steady")
        {
            command.Values.Calibration.NoteFailedSearch(command.Position);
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

    /// <summary>
    /// The commands whose results nothing can read before the next of some ends. One inside a
    /// condition or a loop is never among them.
    /// </summary>
    private static HashSet<Command> Unread(ModelFile file, string[] ends)
    {
        HashSet<Command> unread = new(ReferenceEqualityComparer.Instance);
        if (file.ExpandedText.Contains("oo_", StringComparison.Ordinal))
        {
            return unread;
        }

        bool hasLaterReader = false;
        foreach (Statement statement in Enumerable.Reverse(file.Statements))
        {
            if (statement is Command command && !hasLaterReader)
            {
                unread.Add(command);
            }

            bool isEnd = statement is Command end && ends.Contains(end.Keyword);
            hasLaterReader = !isEnd && (hasLaterReader || MayReadResults(statement));
        }

        return unread;
    }

    private static bool MayReadResults(Statement statement) =>
        statement switch
        {
            Command command => Readers.Contains(command.Keyword),
            Declaration or Block or ShocksBlock or EstimatedBlock => false,

            // MATLAB code, or a parameter's value, which may name a response such as y_e.
            _ => true,
        };
}
