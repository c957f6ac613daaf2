using DsgeFast.Language.Matlab.Functions;

namespace DsgeFast.Language.Matlab;

/// <summary>
/// What surrounds the MATLAB code: Dynare's own statements, and its structures <c>M_</c>,
/// <c>oo_</c> and <c>options_</c>.
/// </summary>
internal interface IMatlabHost
{
    /// <summary>Chooses the code's random numbers.</summary>
    long Seed => 0;

    /// <summary>Learns that the code has seeded its random numbers.</summary>
    void Reseed(long seed) { }

    /// <summary>Null for a name that is not the host's.</summary>
    Value? Read(string name);

    /// <summary>Sets a field, whose path is as in <c>options_.bandpass.indicator</c>.</summary>
    void Write(string path, Value value, SourcePosition position);

    void SetParameter(string name, Value value);

    /// <summary>Calls a function of Dynare's. Null for a name that is not the host's.</summary>
    Value[]? Call(FunctionCall call) => null;

    /// <summary>Takes what the code prints, line ends included.</summary>
    void Print(string text) { }

    /// <summary>Passes a warning on. One that was given before is not repeated.</summary>
    void Warn(InputWarning warning) { }

    /// <summary>Passes on the warning that a statement could not be run.</summary>
    void WarnOfFailure(InputWarning warning) => Warn(warning);

    /// <summary>
    /// Runs a statement of Dynare's, or, given a doubt, learns that it may or may not have been
    /// run. False ends the file.
    /// </summary>
    bool Execute(Statement statement, Unknown? doubt);

    /// <summary>Learns of a statement that may have changed anything.</summary>
    void Obstruct(Unknown cause);
}
