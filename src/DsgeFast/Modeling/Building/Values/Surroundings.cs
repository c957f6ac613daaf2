using DsgeFast.Language.Matlab;
using DsgeFast.Language.Matlab.Functions;

namespace DsgeFast.Modeling.Building.Values;

/// <summary>Answers a call of one of Dynare's functions; null for any other name.</summary>
internal delegate Value[]? DynareFunction(FunctionCall call, ValueFollower values);

/// <summary>What later stages lend to a file's MATLAB code while the file is followed.</summary>
internal sealed record Surroundings
{
    /// <summary>Takes what the code prints.</summary>
    public Action<string>? Print { get; init; }

    /// <summary>Is told of each warning of the code's at once.</summary>
    public Action<InputWarning>? Warn { get; init; }

    /// <summary>Chooses the code's random numbers.</summary>
    public long Seed { get; init; }

    /// <summary>The functions that solve the model, such as <c>resol</c>.</summary>
    public DynareFunction? Functions { get; init; }
}
