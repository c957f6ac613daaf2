namespace DsgeFast.Language.Files;

/// <summary>
/// Dynare's commands that write a file. As in Dynare, each is a call of the MATLAB function of
/// that name, so it follows the current folder and fails as any other write does.
/// </summary>
internal static class WritingCommands
{
    /// <summary>The call that a command stands for. Any other command stays as it is.</summary>
    public static Statement Translate(Command command)
    {
        if (command.Keyword is not ("dynasave" or "dynatype" or "save_params_and_steady_state"))
        {
            return command;
        }

        SourcePosition position = command.Position;
        string file = FileNameIn(command);
        List<Syntax> arguments = [new TextSyntax(position, file)];
        arguments.AddRange(command.Arguments.Select(name => new TextSyntax(position, name)));
        CallSyntax call = new(position, new NameSyntax(position, command.Keyword), arguments);
        return new MatlabAction(position, Targets: [], call, $"{command.Keyword}({file})");
    }

    /// <summary>A name with no quotes or extension parses as an option with no value.</summary>
    public static string FileNameIn(Command command) =>
        command.Options switch
        {
            [{ Value: string quoted }] => quoted,
            [{ Expression: NameSyntax bare }] => bare.Name,
            _ => throw new InputException(
                $"{command.Keyword} needs the name of a file.",
                command.Position
            ),
        };
}
