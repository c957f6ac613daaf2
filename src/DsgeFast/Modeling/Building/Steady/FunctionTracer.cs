using DsgeFast.Language;
using DsgeFast.Language.Matlab;
using DsgeFast.Modeling.Building.Values;

namespace DsgeFast.Modeling.Building.Steady;

/// <summary>
/// Runs a <c>_steadystate.m</c> file. Its function is
/// <c>[ys, params, check] = f(ys, exo, M_, options_)</c>, or Dynare 4's
/// <c>[ys, check] = f(ys, exo)</c>.
/// </summary>
internal static class FunctionTracer
{
    private const string WaysOut =
        "Move the formulas into a steady_state_model block, "
        + "or set the file aside and give starting values in initval.";

    public static SteadyStateFormulas Trace(string path, TracedWorkspace workspace, Struct options)
    {
        // No line of the model file names this one.
        SourcePosition noReferrer = new(File: null);
        List<Statement> file = workspace.Interpreter.ReadFile(path, noReferrer);
        if (file is not [MatlabFunction { Outputs.Count: > 0 } function, ..])
        {
            const string Message =
                "A steady-state file must begin with a function that returns the steady state.";
            throw new InputException($"{Message} {WaysOut}", new SourcePosition(path, Line: 1));
        }

        Value ys = workspace.Levels.ToColumn();
        Value exo = workspace.ShockLevels.ToColumn();
        Value[] arguments = [ys, exo, workspace.ModelStructure(), options];
        Value[] results = workspace.Interpreter.CallFunction(function, file, arguments);
        try
        {
            TakeResults(results, workspace);
        }
        catch (MatlabException failure)
        {
            string message = $"The steady-state file does not give its results: {failure.Message}.";
            throw new InputException(message, function.Position);
        }

        return workspace.Formulas(function.Position, advice: " " + WaysOut);
    }

    private static void TakeResults(Value[] results, TracedWorkspace workspace)
    {
        Value ys = workspace.Obstacle ?? results[0];
        ys.Split(workspace.Levels.Length).CopyTo(workspace.Levels, 0);

        if (results is [_, Value parameters, _, ..])
        {
            parameters.Split(workspace.Parameters.Length).CopyTo(workspace.Parameters, 0);
        }

        // The flag says whether the results hold, so it is needed as they are.
        if (results is [_, .., Unknown flag])
        {
            throw flag.Refusal("The steady state");
        }

        // A check other than zero says that the function found no steady state.
        if (results is [_, .., Matrix check])
        {
            Array.ForEach(check.Items, workspace.RequireZero);
        }
    }
}
