using DsgeFast.Language;
using DsgeFast.Language.Matlab;
using DsgeFast.Language.Matlab.Functions;

namespace DsgeFast.Modeling.Building.Values;

/// <summary>
/// Dynare as a model file's MATLAB code sees it: its structures, its functions and its statements.
/// </summary>
internal sealed class DynareHost(ModelFile file, ValueFollower values, Surroundings surroundings)
    : IMatlabHost
{
    private const string OptionsPrefix = "options_.";

    /// <summary>The first statement that could not be run and may have changed anything.</summary>
    public Unknown? Obstacle { get; private set; }

    public long Seed => surroundings.Seed;

    public Value? Read(string name) =>
        name == "options_"
            ? values.Options.Read()
            : values.Structures.Read(name, values.Calibration.Parameters);

    public void Write(string path, Value value, SourcePosition position)
    {
        if (path.StartsWith(OptionsPrefix, StringComparison.Ordinal))
        {
            values.Options.Write(path[OptionsPrefix.Length..], value, position);
            return;
        }

        if (!values.Structures.TryWrite(path, value))
        {
            Unknown unsupported = new(position, $"{path} = ...", $"{path} cannot be set");
            Obstruct(value as Unknown ?? unsupported);
        }
    }

    public void SetParameter(string name, Value value)
    {
        if (file.Symbols.FindParameter(name) is not { } parameter)
        {
            throw new InputException($"set_param_value: there is no parameter '{name}'.");
        }

        values.Calibration.SetParameter(parameter.Index, value);
    }

    public Value[]? Call(FunctionCall call) => surroundings.Functions?.Invoke(call, values);

    public void Print(string text) => surroundings.Print?.Invoke(text);

    public void Warn(InputWarning warning)
    {
        if (!values.Warnings.Contains(warning))
        {
            values.Warnings.Add(warning);
            surroundings.Warn?.Invoke(warning);
        }
    }

    public bool Execute(Statement statement, Unknown? doubt) => values.Execute(statement, doubt);

    public void Obstruct(Unknown cause) => Obstacle ??= cause;
}
