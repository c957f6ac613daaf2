using DsgeFast.Language.Matlab.Execution;
using DsgeFast.Language.Matlab.Functions.Numeric;

namespace DsgeFast.Language.Matlab.Functions;

/// <summary>
/// MATLAB's <c>fzero</c> and <c>fsolve</c>, and Sims's <c>csolve</c>. They solve to rounding error
/// whatever their options say. Failure is an unknown value, so code sees only flags of success.
/// </summary>
internal sealed class SolverFunctions(Machine machine)
{
    public static readonly HashSet<string> Names = Keywords.Words(
        "fzero fsolve csolve optimset optimoptions"
    );

    public Value[]? Call(FunctionCall call) =>
        (call.Name, call.Arguments) switch
        {
            ("optimset" or "optimoptions", _) => [Matrix.Empty],
            ("fzero", [_, Matrix { Items: not [] } guess, ..]) => Fzero(guess, call),
            ("fsolve", [_, Matrix { Items: not [] } guess, ..]) => Fsolve(guess, call),
            ("csolve", [_, Matrix { Items: not [] } guess, ..]) => Csolve(guess, call),
            _ => null,
        };

    /// <summary><c>fzero(f, guess, options, extras...)</c>.</summary>
    private Value[] Fzero(Matrix guess, FunctionCall call) =>
        OutputsOfMatlab(FinderFor(call, firstExtra: 3).Bisect(guess));

    /// <summary><c>fsolve(f, guess, options, extras...)</c>.</summary>
    private Value[] Fsolve(Matrix guess, FunctionCall call) =>
        OutputsOfMatlab(FinderFor(call, firstExtra: 3).Solve(guess));

    /// <summary><c>[x, rc] = csolve(f, guess, gradient, crit, itmax, extras...)</c>.</summary>
    private Value[] Csolve(Matrix guess, FunctionCall call)
    {
        const int Success = 0;
        Matrix root = FinderFor(call, firstExtra: 5).Solve(guess);
        return [root, Matrix.Of(Success)];
    }

    /// <summary><c>[x, fval, exitflag, output]</c>.</summary>
    private static Value[] OutputsOfMatlab(Matrix root)
    {
        const int Success = 1;
        Matrix residuals = root.Map(_ => 0);
        return [root, residuals, Matrix.Of(Success), new Struct([])];
    }

    /// <summary>For the equations <c>f(x, extras...) = 0</c>.</summary>
    private RootFinder FinderFor(FunctionCall call, int firstExtra)
    {
        Handle f = Closure.FromArgument(machine, call.Arguments[0], call.Position);
        Value[] extras = [.. call.Arguments.Skip(firstExtra)];
        return new RootFinder(machine.Math, machine.Operators, Residuals);

        Matrix Residuals(Matrix x) => f.Call([x, .. extras], outputs: 1)[0].AsMatrix();
    }
}
