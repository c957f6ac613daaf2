using DsgeFast.Facade;
using DsgeFast.Foundation;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling.Building.Values;
using DsgeFast.Running.Functions;

namespace DsgeFast.Running;

/// <summary>Carries out commands: those that stand in a file, and those that its code calls.</summary>
internal sealed class CommandRunner(RunState run)
{
    public RunState State => run;

    /// <summary>What the file's MATLAB code gets from this run.</summary>
    public Surroundings Surroundings =>
        new()
        {
            Print = run.Print,
            Warn = run.Warn,
            Seed = run.Options.Seed,
            Functions = new DynareFunctions(this).Call,
        };

    /// <summary>Runs a command of the file. False where the run cannot go on.</summary>
    public bool CarryOut(FileCommand command)
    {
        CommandResult result = Compute(command, run.Options.OnStart);
        run.Add(result);
        if (result.Status == SolveStatus.Determinate)
        {
            return true;
        }

        if (result.IsError && !command.Values.IsCatching)
        {
            return false;
        }

        string message =
            $"This {command.Name} ends with the status {StatusKeys.Of(result.Status)}. "
            + "The file goes on.";
        run.Warn(new InputWarning(message, command.Position));
        FileWalk.RaiseIfCaught(command, result.Status);
        return true;
    }

    /// <summary>
    /// Runs a command only for what it leaves in <c>oo_</c>. Where it cannot be run, or would end a
    /// run, that is unknown and the answer is false.
    /// </summary>
    public bool CarryOutForResults(FileCommand command)
    {
        try
        {
            CommandResult result = Compute(command, onStart: null);
            FileWalk.RaiseIfCaught(command, result.Status);
            if (result.IsError)
            {
                Spoil(command, $"it ends with the status {StatusKeys.Of(result.Status)}");
            }

            return !result.IsError;
        }
        catch (InputException refusal)
        {
            Spoil(command, refusal.Message.TrimEnd('.'));
            return false;
        }
    }

    /// <summary>Runs a command that the file's code calls. It is no entry, and writes no file.</summary>
    public CommandResult CallAsFunction(FileCommand command)
    {
        RunState aside = new(run.Options with { OutputFolder = null, OnWarning = run.Warn });
        CommandResult result = new CommandRunner(aside).Compute(command, onStart: null);
        run.LastSimulation = aside.LastSimulation ?? run.LastSimulation;
        run.Options.OnCall?.Invoke(result);
        return result;
    }

    public void RequireFirstOrder(FileCommand command)
    {
        if (command.IsFirstOrder || run.Options.AtFirstOrder)
        {
            return;
        }

        int? order = command.Model.Definition.Options.Order;
        string asked = order is null ? "order 2, Dynare's default" : $"order={order}";
        string message =
            $"This {command.Name} asks for {asked}, and only first order is supported. "
            + "Run it at first order with --order 1.";
        throw new InputException(message, command.Position);
    }

    private static void Spoil(FileCommand command, string reason)
    {
        Unknown cause = new(command.Position, command.Name, reason);
        DynareResults results = command.Values.Results;
        results.Spoil(cause);
        if (command.Name == "stoch_simul")
        {
            results.SetVariable("info", cause);
        }
    }

    private CommandResult Compute(FileCommand command, Action<FileCommand>? onStart)
    {
        CommandKind kind = CommandTable.Require(command);
        if (kind.DependsOnOrder)
        {
            RequireFirstOrder(command);
        }

        run.Warn(command.Model.Warnings);
        if (kind.WarnsOfOmissions)
        {
            run.Warn(OutputOptions.Omissions(command));
        }

        onStart?.Invoke(command);
        try
        {
            return kind.Run(command, run);
        }
        catch (InputException error) when (error.Position.File is null)
        {
            // An analysis knows no file, so its refusal gets the place of the command.
            throw new InputException(error.Message, command.Position);
        }
    }
}
