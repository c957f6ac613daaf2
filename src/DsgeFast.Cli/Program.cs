using System.CommandLine;
using DsgeFast;
using DsgeFast.Cli;
using DsgeFast.Cli.Commands;
using DsgeFast.Cli.Commands.Analyses;

Command root = new("dsgefast", "Solves and estimates DSGE models written for Dynare, at first order.")
{
    new SolveCommand(), new LoglikCommand(), new EstimateCommand(), new RunCommand(), new RuleCommand(), new IrfCommand(), new MomentsCommand(), new SimulateCommand(),
    new SmoothCommand(), new DecomposeCommand(), new ForecastCommand(), new PredictiveCommand(), new PriorCommand(), new ReportCommand(), new PrepareCommand(),
    new DiagnoseCommand(), new CompareCommand(), new ExportCommand(), new BenchCommand(), new InfoCommand(),
    new System.CommandLine.Help.HelpOption { Recursive = true }, new VersionOption(),
};

// An argument that begins with @ is a value, not a file of further arguments.
ParseResult parsed = root.Parse(args.Length == 0 ? ["--help"] : [.. args.SelectMany(SplitMacro)], new() { ResponseFileTokenReplacer = null });
try
{
    return parsed.Action is System.CommandLine.Invocation.ParseErrorAction
        ? throw new InputException($"{parsed.Errors[^1].Message} See 'dsgefast {(parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ")}--help'.")
        : parsed.Invoke(new() { EnableDefaultExceptionHandler = false });
}
catch (InputException error)
{
    return Output.Fail(error, args.Contains("--json"));
}
catch (OperationCanceledException)
{
    Output.Fail(new(args.Contains("--out") ? "Interrupted. Go on from the last checkpoint with --resume." : "Interrupted."), args.Contains("--json"));
    return Output.Interrupted;
}
catch (Exception error) when (error is IOException or UnauthorizedAccessException or OutOfMemoryException)
{
    return Output.Fail(new(error.Message), args.Contains("--json"));
}

// Dynare users write -DNAME=VALUE.
static string[] SplitMacro(string argument) => argument is ['-', 'D', not ('=' or ':'), ..] ? ["-D", argument[2..]] : [argument];
