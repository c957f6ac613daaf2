using DsgeFast.Language.Matlab.Execution;
using DsgeFast.Language.Matlab.Functions;

namespace DsgeFast.Language.Matlab;

/// <summary>
/// Runs the part of MATLAB that sets numbers. A statement that it cannot run leaves
/// <see cref="Unknown"/> in whatever it would have set, so nothing goes on with a stale value. It
/// never starts a program.
/// </summary>
/// <remarks>
/// <para>A new built-in function goes into one of the families of <see cref="Builtins"/>.</para>
/// <para>
/// A new statement, once <see cref="FileParser"/> reads it, needs a line in
/// <see cref="StatementRunner"/> to run it and one in <see cref="Spoiler"/> to say what it sets.
/// </para>
/// <para>
/// A new kind of expression goes into <see cref="Evaluator"/>, and a new operator into
/// <see cref="Arrays.Operators"/>.
/// </para>
/// </remarks>
/// <param name="host">The surroundings.</param>
/// <param name="math">Plain or tracing arithmetic.</param>
/// <param name="file">The file whose folder is the current one.</param>
internal sealed class Interpreter(IMatlabHost host, Arithmetic math, string file)
{
    private readonly Machine machine = new(host, math, file);

    /// <summary>Those of the base scope. The host may use them whenever it is called.</summary>
    public Dictionary<string, Value> Variables => machine.Workspace.Base.Variables;

    /// <summary>
    /// Whether the code is inside a <c>try</c>. The host may then fail with
    /// <see cref="MatlabException.Raised"/> where Dynare would raise an error.
    /// </summary>
    public bool IsCatching => machine.Failures.IsCatching;

    public void Run(List<Statement> statements)
    {
        Scope scope = machine.Workspace.Current with { File = statements };
        using Workspace.Visit visit = machine.Workspace.Enter(scope);
        machine.Runner.RunFile(statements);
        scope.Settle();
    }

    /// <summary>
    /// The value of an expression, or why it has none. Names are offered to
    /// <paramref name="symbols"/> first. The statement's text is for messages.
    /// </summary>
    public Value Evaluate(Syntax syntax, string statement, Func<string, Value?>? symbols = null) =>
        Evaluate(syntax, outputs: 1, statement, symbols)[0];

    /// <summary>Likewise for a call that gives several values.</summary>
    public Value[] Evaluate(
        Syntax syntax,
        int outputs,
        string statement,
        Func<string, Value?>? symbols
    )
    {
        Scope scope = machine.Workspace.Base with { Symbols = symbols };
        using Workspace.Visit visit = machine.Workspace.Enter(scope);
        Value[] values = [];
        Unknown? failure = machine.Failures.Attempt(syntax.Position, statement, Compute);
        return failure is null ? values : [.. Enumerable.Repeat(failure, outputs)];

        void Compute()
        {
            values = machine.Evaluator.EvaluateMany(syntax, outputs);
        }
    }

    /// <summary>The statements of a <c>.m</c> file.</summary>
    public List<Statement> ReadFile(string path, SourcePosition referrer) =>
        machine.Files.ReadCode(path, referrer);

    /// <inheritdoc cref="Caller.CallFunction"/>
    /// <remarks>It gets as many of the arguments as it takes, and gives all its outputs.</remarks>
    public Value[] CallFunction(MatlabFunction function, List<Statement> file, Value[] arguments)
    {
        int taken = function.Inputs is [.., "varargin"] ? arguments.Length : function.Inputs.Count;
        Value[] given = [.. arguments.Take(taken)];
        return machine.Caller.CallFunction(function, file, given, function.Outputs.Count);
    }
}
