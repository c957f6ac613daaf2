using DsgeFast.Language.Files;
using DsgeFast.Language.Matlab.Execution;
using DsgeFast.Language.Matlab.Io;

namespace DsgeFast.Language.Matlab.Functions;

/// <summary>
/// The functions that read and write files. What they write stays among the
/// <see cref="WrittenFiles"/>, in memory. A new one that writes needs a line in
/// <see cref="WriteSpoiler"/> too.
/// </summary>
internal sealed class FileFunctions(Machine machine)
{
    private readonly OpenFiles open = new(machine);

    public Value[]? Call(FunctionCall call)
    {
        try
        {
            return Dispatch(call);
        }
        catch (InputException error) when (error.Position.File is not null)
        {
            // A bad file is an error only if a result depends on it.
            throw new MatlabException(error.Message.TrimEnd('.'));
        }
    }

    /// <inheritdoc cref="WriteSpoiler.Spoil"/>
    public bool Spoil(MatlabAction action, Unknown cause, bool isInSpoiledLoop) =>
        WrittenFiles.Current is not null
        && new WriteSpoiler(machine, open, cause, isInSpoiledLoop).Spoil(action);

    /// <summary>People keep changed copies of these beside their models.</summary>
    private bool IsUsers(FunctionCall call) =>
        machine.UserCode.Find(call.Name, call.Position) is not null;

    private Value[]? Dispatch(FunctionCall call) =>
        call.Name switch
        {
            "pwd" or "cd" or "addpath" or "rmpath" or "isfile" or "isfolder" or "isdir" =>
                new FolderFunctions(machine.Files).Call(call),
            "filesep" or "pathsep" or "fullfile" or "fileparts" => FolderFunctions.CallPure(call),
            "load" => new LoadFunction(machine, call).Run(),
            "save" => new SaveFunction(machine, call).Run(),
            "fopen" or "fclose" or "fflush" or "fprintf" or "fputs" or "fwrite" or "fread" =>
                open.Call(call),
            "delete" or "unlink" or "copyfile" or "movefile" or "mkdir" or "rmdir" => new FileMoves(
                machine,
                call
            ).Run(),
            "csvread"
            or "dlmread"
            or "readmatrix"
            or "fileread"
            or "importdata"
            or "xlsread" when !IsUsers(call) => new TableReading(machine, call).Run(),
            "csvwrite" or "dlmwrite" or "writematrix" or "xlswrite" when !IsUsers(call) =>
                new TableWriting(machine, call).Run(),
            "datatomfile"
            or "dynasave"
            or "dynatype"
            or "save_params_and_steady_state" when !IsUsers(call) => new DynareWriting(
                machine,
                call
            ).Run(),
            _ => null,
        };
}
